package org.panelline.step.shipping;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.inject.Named;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.job.Jobs;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.process.LineEvent;
import org.panelline.process.PalletLine;
import org.panelline.process.ReleaseCheck;
import org.panelline.station.lease.Leases;
import org.panelline.store.Sql;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Sealer;
import org.panelline.trace.Shipment;
import org.panelline.trace.Shipments;
import org.panelline.trace.Stamp;

/**
 * Records that a shipment, or a load by itself, has left. After that only its reference can change.
 */
@ApplicationScoped
@Named("shipping")
public class Shipping {
  private static final String REFERENCE = "reference";

  private final LineSetup setup;
  private final Jobs jobs;
  private final Containers containers;
  private final Shipments shipments;
  private final History history;
  private final PalletChecks checks;
  private final EarlyPallets early;
  private final Sealer sealer;
  private final DataSource database;
  private final Event<LineEvent> events;

  /** {@code reference} is the plant's own, such as a delivery note's number. */
  public record Request(String load, @Nullable String reference, String operator) {}

  /** A {@code reference} replaces the one that the shipment was made with. */
  public record Departure(String shipment, @Nullable String reference, String operator) {}

  /** {@code id} is a shipment's, or that of a load which was shipped by itself. */
  public record Correction(String id, String reference, String operator) {}

  Shipping(
      LineSetup setup,
      Jobs jobs,
      Containers containers,
      Shipments shipments,
      History history,
      PalletChecks checks,
      EarlyPallets early,
      Sealer sealer,
      DataSource database,
      Event<LineEvent> events) {
    this.setup = setup;
    this.jobs = jobs;
    this.containers = containers;
    this.shipments = shipments;
    this.history = history;
    this.checks = checks;
    this.early = early;
    this.sealer = sealer;
    this.database = database;
    this.events = events;
  }

  public Answer ship(Request request) {
    checked(
        (sql, check) -> {
          check.requireLoad(sql, request.load());
          return true;
        });
    return QuarkusTransaction.joiningExisting().call(() -> record(request));
  }

  public Answer leave(Departure request) {
    String id = request.shipment().toUpperCase(Locale.ROOT);
    List<String> checked =
        checked(
            (sql, check) -> {
              check.requireShipment(sql, id);
              // A load of which only a part leaves must not be stopped by what stays.
              sql.list(
                      "select distinct case when exists (select 1 from container other where"
                          + " parent_id = c.parent_id and shipment_id is distinct from"
                          + " c.shipment_id) then id else parent_id end from container c where"
                          + " shipment_id = ?",
                      row -> row.getString(1),
                      id)
                  .forEach(part -> check.requireLoad(sql, part));
              return PalletChecks.listed(sql, id);
            });
    return QuarkusTransaction.joiningExisting().call(() -> record(request, checked));
  }

  @Transactional
  public Answer correct(Correction request) {
    String reference = FreeText.of(REFERENCE, request.reference(), 64);
    Stamp stamp = setup.stamp(Stamp.OFFICE, request.operator());
    String id = request.id().toUpperCase(Locale.ROOT);
    if (id.startsWith("S-")) {
      Shipment shipment = shipments.lock(id);
      rename(shipment, reference, stamp);
      if (shipment.state == Shipment.State.SHIPPED) {
        loadsOf(checks.lock(PalletChecks.listed(sql(), id)))
            .forEach(load -> correct(load, reference, stamp));
      }
    } else {
      Container load = lockLoad(id);
      containers.inside(load.id).forEach(Container::requireUnlisted);
      correct(load, reference, stamp);
    }
    return Answer.ok(id, "ship.corrected", id, reference);
  }

  /** The records are checked on a snapshot first, so that packing does not wait for that. */
  private <T> T checked(BiFunction<Sql, ReleaseCheck, T> check) {
    return QuarkusTransaction.suspendingExisting()
        .call(
            () ->
                Sql.report(
                    database::getConnection,
                    sql -> check.apply(sql, new ReleaseCheck(sealer, setup.file().catalog()))));
  }

  private Answer record(Request request) {
    Container load = lockLoad(request.load());
    load.requireHere();
    for (Container pallet : containers.inside(load.id)) {
      pallet.requireUnlisted();
      checks.requireNumber(pallet);
    }
    Stamp stamp = setup.stamp(Stamp.OFFICE, request.operator());
    Optional<Refusal> held = checks.held(load, stamp);
    if (held.isPresent()) {
      return Answer.of(held.get());
    }
    leave(
        load,
        given(request.reference()).map(reference -> Map.of(REFERENCE, reference)).orElse(Map.of()),
        stamp);
    return Answer.ok(load.id, "ship.done", load.id);
  }

  private Answer record(Departure request, List<String> checked) {
    Shipment shipment = shipments.lock(request.shipment());
    shipment.requireOpen();
    if (!PalletChecks.listed(sql(), shipment.id).equals(checked)) {
      throw new Refusal("ship.list-changed", shipment.id);
    }
    List<Container> pallets = checks.lock(checked);
    List<String> missing =
        pallets.stream()
            .filter(pallet -> pallet.aboardAt == null)
            .map(pallet -> pallet.id)
            .toList();
    if (!missing.isEmpty() && (missing.size() < pallets.size() || hasDock())) {
      throw new Refusal("ship.missing", shipment.id, String.join(", ", missing));
    }
    pallets.forEach(pallet -> checks.requireCustomer(pallet, shipment));
    Stamp stamp = setup.stamp(Stamp.OFFICE, request.operator());
    Optional<Refusal> held =
        pallets.stream().flatMap(pallet -> checks.held(pallet, stamp).stream()).findFirst();
    if (held.isPresent()) {
      return Answer.of(held.get());
    }
    given(request.reference()).ifPresent(reference -> rename(shipment, reference, stamp));
    early.separate(shipment, pallets, stamp);
    Map<String, String> facts =
        new TreeMap<>(Map.of("shipment", shipment.id, "customer", shipment.customer));
    Optional.ofNullable(shipment.reference).ifPresent(reference -> facts.put(REFERENCE, reference));
    for (Container load : loadsOf(pallets)) {
      Map<String, String> own = new TreeMap<>(facts);
      Optional.ofNullable(jobs.findById(load.jobId).customerOrder)
          .ifPresent(order -> own.put("order", order));
      leave(load, own, stamp);
    }
    shipment.state = Shipment.State.SHIPPED;
    shipment.shippedAt = stamp.at();
    containers.flush();
    history.append(
        shipment,
        Entry.Kind.SHIPPED,
        stamp,
        Map.of(
            "scanned",
            missing.isEmpty(),
            "name",
            setup.file().customers().get(shipment.customer).name(),
            Shipment.LINES,
            PalletLine.of(sql(), setup.file(), shipment.id, shipment.customer)));
    return Answer.ok(shipment.id, "ship.left", shipment.id, pallets.size());
  }

  private void leave(Container load, Map<String, String> facts, Stamp stamp) {
    load.shippedAt = stamp.at();
    history.append(load, Entry.Kind.SHIPPED, stamp, facts);
    events.fire(new LineEvent.Shipped(jobs.findById(load.jobId), load, facts, null, stamp));
  }

  private void rename(Shipment shipment, String reference, Stamp stamp) {
    if (!reference.equals(shipment.reference)) {
      String former = requireNonNullElse(shipment.reference, "");
      shipment.reference = reference;
      history.append(
          shipment, Entry.Kind.CHANGED, stamp, Map.of(REFERENCE, reference, "former", former));
    }
  }

  private void correct(Container load, String reference, Stamp stamp) {
    List<Entry> told =
        history.list(
            "subject = ?1 and subjectId = ?2 and kind in ?3 order by id",
            Entry.Subject.CONTAINER,
            load.id,
            List.of(Entry.Kind.SHIPPED, Entry.Kind.CHANGED));
    if (told.isEmpty()) {
      throw new Refusal("ship.not-yet", load.id);
    }
    String former = told.get(told.size() - 1).facts().path(REFERENCE).asText();
    if (!former.equals(reference)) {
      history.append(
          load, Entry.Kind.CHANGED, stamp, Map.of(REFERENCE, reference, "former", former));
      Map<String, String> facts = new TreeMap<>(Map.of("revision", String.valueOf(told.size())));
      told.get(0)
          .facts()
          .propertyStream()
          .filter(fact -> fact.getValue().isTextual())
          .forEach(fact -> facts.put(fact.getKey(), fact.getValue().asText()));
      facts.put(REFERENCE, reference);
      events.fire(new LineEvent.Shipped(jobs.findById(load.jobId), load, facts, former, stamp));
    }
  }

  private Container lockLoad(String id) {
    return sql()
        .first(
            "select id from container where id = ? and kind = 'LOAD'", row -> row.getString(1), id)
        .map(found -> checks.lock(List.of(found)).get(0))
        .filter(Container::closed)
        .orElseThrow(() -> new Refusal("ship.not-closed", Message.excerpt(id)));
  }

  private List<Container> loadsOf(List<Container> pallets) {
    return pallets.stream()
        .map(pallet -> requireNonNull(pallet.parentId))
        .distinct()
        .sorted()
        .map(containers::findById)
        .toList();
  }

  /** In this line file, or in that of another program on the database. */
  private boolean hasDock() {
    return setup.file().stations().stream()
            .anyMatch(station -> station.kind().key().equals(ShippingKind.DOCK))
        || Leases.stepsTaken(sql()).contains(ShippingKind.KEY);
  }

  private static Optional<String> given(@Nullable String reference) {
    return Optional.ofNullable(reference)
        .filter(text -> !text.isBlank())
        .map(text -> FreeText.of(REFERENCE, text, 64));
  }

  private Sql sql() {
    return Sql.of(jobs.getEntityManager());
  }
}
