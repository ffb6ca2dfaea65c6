package org.panelline.trace;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import java.util.List;
import java.util.Optional;
import org.panelline.base.Refusal;
import org.panelline.store.NamedLock;
import org.panelline.store.Sql;

/** The units on record. */
@ApplicationScoped
public class Units implements PanacheRepositoryBase<Unit, String> {

  /** Locks a unit until the transaction ends, so that two stations cannot both move it. */
  public Unit lock(String serial) {
    return findByIdOptional(serial, LockModeType.PESSIMISTIC_WRITE)
        .orElseThrow(() -> new Refusal("unit.unknown", serial));
  }

  /** Locks a serial that may have no row yet, so that two stations cannot both make it. */
  public void lockName(String serial) {
    NamedLock.SERIAL.take(Sql.of(getEntityManager()), serial);
  }

  /** The panel's serial, for either of a unit's serials. Any other text stays as it is. */
  public String panelSerial(String either) {
    return ProductSerials.carrier(Sql.of(getEntityManager()), either).orElse(either);
  }

  /** The serials in a carton, pallet or load. */
  public List<String> within(String container) {
    flush();
    Sql sql = Sql.of(getEntityManager());
    return Containers.serialsIn(sql, Containers.tree(sql, container));
  }

  /** A unit that was shipped and has come back keeps its place. */
  public int countIn(String jobId) {
    return (int) countOf(jobId, "") + Returns.ofJob(Sql.of(getEntityManager()), jobId).size();
  }

  /** The states are literals, so that the partial index serves. */
  public long countLost(String jobId) {
    return countOf(jobId, " and state in (FAILED, SCRAPPED)");
  }

  /** Panache's own count translates its query anew at each call. */
  private long countOf(String jobId, String condition) {
    return getEntityManager()
        .createQuery("select count(*) from Unit where jobId = ?1" + condition, Long.class)
        .setParameter(1, jobId)
        .getSingleResult();
  }

  public List<Unit> inCarton(String cartonId) {
    return list("cartonId = ?1 order by serial", cartonId);
  }

  /**
   * Read without loading the unit, so that nothing stale is in the session once its job is locked.
   */
  public Optional<String> findJobOf(String serial) {
    return getEntityManager()
        .createQuery("select jobId from Unit where serial = ?1 and jobId is not null", String.class)
        .setParameter(1, serial)
        .getResultList()
        .stream()
        .findFirst();
  }

  public String jobOf(String serial) {
    return findJobOf(serial).orElseThrow(() -> new Refusal("unit.unknown", serial));
  }

  public List<String> goodSerials(String jobId) {
    return getEntityManager()
        .createQuery(
            "select serial from Unit where jobId = ?1 and state in (IN_WORK, PASSED, PACKED)",
            String.class)
        .setParameter(1, jobId)
        .getResultList();
  }

  public boolean anyHeldPacked(String jobId) {
    return countOf(jobId, " and held and cartonId is not null") > 0;
  }

  /** Keeps the {@link Tags} that a record gives its unit. */
  public void tag(Entry entry) {
    Tags.in(entry)
        .forEach(
            tag ->
                Sql.of(getEntityManager())
                    .update(
                        "insert into unit_lot values (upper(?), ?) on conflict do nothing",
                        tag,
                        entry.subjectId));
  }
}
