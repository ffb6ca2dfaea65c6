package org.panelline.step.shipping;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.plant.Customers;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.store.Sql;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Shipment;
import org.panelline.trace.Shipments;
import org.panelline.trace.Stamp;

/** Makes a shipment, changes its list of pallets, and cancels it. */
@Singleton
@Named("shipmentLists")
public class ShipmentLists {
  /** Several times what a lorry takes. */
  static final int MOST_PALLETS = 200;

  private final LineSetup setup;
  private final Shipments shipments;
  private final Containers containers;
  private final History history;
  private final PalletChecks checks;
  private final EarlyPallets early;

  /** A supervisor's leave for pallets to go without the rest of their loads. */
  public record Leave(String supervisor, String reason) {}

  /** A pallet is named by its ID, SSCC or pre-printed number. A load stands for its pallets. */
  public record Creation(
      String customer,
      @Nullable String reference,
      List<String> pallets,
      @Nullable Leave leave,
      String operator) {}

  /** The pallets are named as in a {@link Creation}. */
  public record Change(
      String shipment,
      List<String> add,
      List<String> remove,
      @Nullable Leave leave,
      String operator) {}

  /** Its pallets are free for another shipment. */
  public record Cancellation(String shipment, String reason, String operator) {}

  ShipmentLists(
      LineSetup setup,
      Shipments shipments,
      Containers containers,
      History history,
      PalletChecks checks,
      EarlyPallets early) {
    this.setup = setup;
    this.shipments = shipments;
    this.containers = containers;
    this.history = history;
    this.checks = checks;
    this.early = early;
  }

  @Transactional
  public Answer create(Creation request) {
    Stamp stamp = setup.stamp(Stamp.OFFICE, request.operator());
    Customers customers = setup.file().customers();
    String customer = customers.get(FreeText.of("customer", request.customer(), 64)).id();
    String reference =
        request.reference() == null || request.reference().isBlank()
            ? null
            : FreeText.of("reference", request.reference(), 64);
    Set<String> pallets = pallets(request.pallets());
    Shipment shipment = shipments.open(customer, reference, stamp.at());
    history.note(shipment, stamp);
    List<Message> notes =
        new ArrayList<>(list(shipment, pallets, Set.of(), request.leave(), stamp));
    if (!customers.all().isEmpty() && !customers.lists(customer)) {
      notes.add(Message.of("ship.unlisted-customer", customer));
    }
    return Answer.ok(shipment.id, "ship.made", shipment.id, pallets.size(), customer)
        .followedBy(notes);
  }

  @Transactional
  public Answer change(Change request) {
    Shipment shipment = shipments.lock(request.shipment());
    shipment.requireOpen();
    List<Message> notes =
        list(
            shipment,
            pallets(request.add()),
            pallets(request.remove()),
            request.leave(),
            setup.stamp(Stamp.OFFICE, request.operator()));
    return Answer.ok(
            shipment.id, "ship.changed", shipment.id, containers.listedIn(shipment.id).size())
        .followedBy(notes);
  }

  @Transactional
  public Answer cancel(Cancellation request) {
    Shipment shipment = shipments.lock(request.shipment());
    shipment.requireOpen();
    Stamp stamp = setup.stamp(Stamp.OFFICE, request.operator());
    String reason = FreeText.of("reason", request.reason(), 500);
    List<Message> notes =
        unlist(shipment, checks.lock(PalletChecks.listed(sql(), shipment.id)), stamp);
    shipment.state = Shipment.State.CANCELLED;
    history.append(shipment, Entry.Kind.CANCELLED, stamp, Map.of("reason", reason));
    return Answer.ok(shipment.id, "ship.cancelled", shipment.id).followedBy(notes);
  }

  private List<Message> list(
      Shipment shipment, Set<String> add, Set<String> remove, @Nullable Leave leave, Stamp stamp) {
    List<String> before = PalletChecks.listed(sql(), shipment.id);
    for (String id : remove) {
      if (!before.contains(id)) {
        throw new Refusal("ship.not-listed", id, shipment.id);
      }
    }
    List<Container> all =
        checks.lock(Stream.concat(before.stream(), add.stream()).collect(Collectors.toSet()));
    List<Container> kept = all.stream().filter(pallet -> !remove.contains(pallet.id)).toList();
    List<Container> added = kept.stream().filter(pallet -> !before.contains(pallet.id)).toList();
    if (kept.isEmpty() || kept.size() > MOST_PALLETS) {
      throw new Refusal("ship.count", kept.size(), MOST_PALLETS);
    }
    added.forEach(pallet -> requireFree(pallet, shipment));
    Map<String, Object> facts =
        new HashMap<>(
            Map.of("pallets", kept.stream().map(pallet -> pallet.id).collect(joining(" "))));
    List<Container> unallowed =
        early.among(kept).stream()
            .filter(pallet -> early.leave(shipment, pallet).isEmpty())
            .toList();
    if (!unallowed.isEmpty()) {
      if (leave == null) {
        throw EarlyPallets.refusal(unallowed.get(0));
      }
      facts.putAll(
          Map.of(
              EarlyPallets.FACT,
              unallowed.stream().map(pallet -> pallet.id).toList(),
              "supervisor",
              leave.supervisor(),
              "reason",
              FreeText.of("reason", leave.reason(), 500)));
    }
    history.append(shipment, Entry.Kind.LISTED, stamp, facts);
    List<Message> notes =
        new ArrayList<>(
            unlist(
                shipment,
                all.stream().filter(pallet -> remove.contains(pallet.id)).toList(),
                stamp));
    for (Container pallet : added) {
      pallet.shipmentId = shipment.id;
      history.append(pallet, Entry.Kind.LISTED, stamp, Map.of("shipment", shipment.id));
    }
    added.stream()
        .flatMap(pallet -> checks.held(pallet, stamp).stream())
        .findFirst()
        .ifPresent(held -> notes.add(held.reason()));
    return notes;
  }

  private void requireFree(Container pallet, Shipment shipment) {
    if (!pallet.closed()) {
      throw new Refusal("ship.no-pallet", pallet.id);
    }
    containers.findById(requireNonNull(pallet.parentId)).requireHere();
    pallet.requireUnlisted();
    checks.requireCustomer(pallet, shipment);
    checks.requireNumber(pallet);
  }

  private List<Message> unlist(Shipment shipment, List<Container> pallets, Stamp stamp) {
    String aboard =
        pallets.stream()
            .filter(pallet -> pallet.aboardAt != null)
            .map(pallet -> pallet.id)
            .collect(joining(", "));
    for (Container pallet : pallets) {
      pallet.shipmentId = null;
      pallet.aboardAt = null;
      history.append(pallet, Entry.Kind.UNLISTED, stamp, Map.of("shipment", shipment.id));
    }
    return aboard.isEmpty() ? List.of() : List.of(Message.of("ship.unload", aboard));
  }

  private Set<String> pallets(List<String> names) {
    if (names.size() > MOST_PALLETS) {
      throw new Refusal("ship.count", names.size(), MOST_PALLETS);
    }
    Set<String> ids = new TreeSet<>();
    for (String name : names) {
      String id =
          Containers.named(sql(), name.strip().replaceFirst("^\\(?00\\)? ?(?=\\d{18}$)", ""))
              .orElse("");
      List<String> found =
          sql()
              .list(
                  "select id from container where kind = 'PALLET' and (id = ? or parent_id = ?)",
                  row -> row.getString(1),
                  id,
                  id);
      if (found.isEmpty()) {
        throw new Refusal("ship.no-pallet", Message.excerpt(name));
      }
      ids.addAll(found);
    }
    return ids;
  }

  private Sql sql() {
    return Sql.of(containers.getEntityManager());
  }
}
