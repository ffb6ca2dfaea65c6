package org.panelline.trace;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.panelline.base.Refusal;
import org.panelline.store.Sql;

/** The cartons, pallets and loads on record. */
@ApplicationScoped
public class Containers implements PanacheRepositoryBase<Container, String> {

  public Container open(Container.Kind kind, String jobId, String station, int places) {
    Object number =
        getEntityManager()
            .createNativeQuery("select nextval('" + kind.key() + "_number')")
            .getSingleResult();
    Container container = new Container();
    container.id =
        String.format(Locale.ROOT, "%c-%08d", kind.name().charAt(0), ((Number) number).longValue());
    container.kind = kind;
    container.jobId = jobId;
    container.station = station;
    container.places = places;
    persist(container);
    return container;
  }

  /**
   * Read without loading the carton, so that nothing stale is in the session once its job is
   * locked.
   */
  public String jobOfCarton(String id) {
    return getEntityManager()
        .createQuery("select jobId from Container where id = ?1 and kind = CARTON", String.class)
        .setParameter(1, id)
        .getResultList()
        .stream()
        .findFirst()
        .orElseThrow(() -> new Refusal("pack.unknown-carton", id));
  }

  /**
   * A container that was emptied is never used again, here or below: its ID is on record as it was.
   */
  public Optional<Container> openCartonAt(String station) {
    return find(
            "kind = ?1 and station = ?2 and closedAt is null and filled > 0",
            Container.Kind.CARTON,
            station)
        .firstResultOptional();
  }

  public List<Container> stillOpen(Container.Kind kind, String jobId) {
    return list(
        "kind = ?1 and jobId = ?2 and closedAt is null and filled > 0 order by id", kind, jobId);
  }

  /** Those of a kind that are in nothing larger yet. */
  public long countLoose(Container.Kind kind, String jobId) {
    return count("kind = ?1 and jobId = ?2 and parentId is null and filled > 0", kind, jobId);
  }

  /** The ID of the container that has this ID, SSCC or pre-printed number. */
  public static Optional<String> named(Sql sql, String name) {
    return sql.first(
        "select id from container where id = upper(?) or sscc = ? or pre_printed = upper(?)",
        row -> row.getString(1),
        name,
        name,
        name);
  }

  /** A shipment's pallets. */
  public List<Container> listedIn(String shipment) {
    return list("shipmentId = ?1 order by id", shipment);
  }

  public List<Container> inside(String parentId) {
    return list("parentId = ?1 order by id", parentId);
  }

  /** A container's ID, and those of all the containers in it. */
  public static String[] tree(Sql sql, String id) {
    List<String> all = new ArrayList<>();
    // Three levels at most. A recursive query's size is guessed so badly that it reads whole
    // tables.
    for (List<String> level = List.of(id); !level.isEmpty(); ) {
      all.addAll(level);
      level =
          sql.list(
              "select id from container where parent_id = any (?) and id <> all (?)",
              row -> row.getString(1),
              level.toArray(String[]::new),
              all.toArray(String[]::new));
    }
    return all.toArray(String[]::new);
  }

  /**
   * The units that are in the cartons among these containers, or were shipped in them, by serial.
   */
  public static List<String> serialsIn(Sql sql, String[] containers) {
    return sql.list(
        "select serial from unit where carton_id = any (?) union all select serial from "
            + Returns.TABLE
            + " returned where carton = any (?) order by serial",
        row -> row.getString(1),
        containers,
        containers);
  }

  public void setAside(Container carton) {
    carton.station = "";
    flush();
  }

  /** Refuses a pallet or load with a held unit in it, and says where that is. */
  public void requireNoHold(Container container) {
    holdIn(container)
        .ifPresent(
            refusal -> {
              throw refusal;
            });
  }

  public Optional<Refusal> holdIn(Container container) {
    flush();
    return Sql.of(getEntityManager())
        .first(
            """
            select serial, carton.id, pallet.id from container pallet
            join container carton on carton.parent_id = pallet.id join unit on carton_id = carton.id
            where (pallet.id = ? or pallet.parent_id = ?) and held order by serial limit 1
            """,
            row ->
                new Refusal(
                    "hold.inside",
                    container.id,
                    row.getString(1),
                    row.getString(2),
                    row.getString(3)),
            container.id,
            container.id);
  }
}
