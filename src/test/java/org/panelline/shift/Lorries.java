package org.panelline.shift;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.panelline.process.Answer;
import org.panelline.step.shipping.ShipmentLists;
import org.panelline.step.shipping.Shipping;

/** What is done with shipments in a {@link Shift}. */
final class Lorries {
  final List<Lorry> open = new ArrayList<>();
  private final Shift shift;
  private final Truth truth;

  /** A shipment that has not left. */
  static final class Lorry {
    String id;
    final Set<Truth.Box> aboard = new HashSet<>();
    final Set<Truth.Box> early = new HashSet<>();
  }

  Lorries(Shift shift) {
    this.shift = shift;
    truth = shift.truth;
  }

  List<Truth.Box> on(Lorry lorry) {
    return truth.boxes(box -> lorry.id.equals(box.shipment));
  }

  void make(List<Truth.Box> pallets, boolean leave) {
    Answer answer =
        shift.send(
            "make-shipment",
            new ShipmentLists.Creation(
                "ANYONE",
                null,
                pallets.stream().map(pallet -> pallet.id).toList(),
                leave ? new ShipmentLists.Leave("supervisor", "Urgent") : null,
                "dispatcher"));
    if (Shift.expect(
        pallets.stream().allMatch(Lorries::isFree) && (leave || partial(pallets).isEmpty()),
        answer)) {
      Lorry lorry = new Lorry();
      lorry.id = answer.subject();
      lorry.early.addAll(partial(pallets));
      pallets.forEach(pallet -> pallet.shipment = lorry.id);
      open.add(lorry);
    }
  }

  /** It puts a pallet on the list, or takes one off that is on it. */
  void change(Lorry lorry, Truth.Box pallet) {
    List<Truth.Box> after = new ArrayList<>(on(lorry));
    boolean off = after.remove(pallet);
    after.addAll(off ? List.of() : List.of(pallet));
    Answer answer =
        shift.send(
            "change-shipment",
            new ShipmentLists.Change(
                lorry.id,
                off ? List.of() : List.of(pallet.id),
                off ? List.of(pallet.id) : List.of(),
                null,
                "dispatcher"));
    if (Shift.expect(
        (off || isFree(pallet)) && !after.isEmpty() && lorry.early.containsAll(partial(after)),
        answer)) {
      pallet.shipment = off ? null : lorry.id;
      lorry.aboard.remove(pallet);
    }
  }

  void load(Lorry lorry, Truth.Box pallet) {
    Shift.expect(true, shift.scan("SHIFT-DOCK", lorry.id));
    if (Shift.expect(
        lorry.id.equals(pallet.shipment) && !lorry.aboard.contains(pallet) && mayLeave(pallet),
        shift.scan("SHIFT-DOCK", pallet.id))) {
      lorry.aboard.add(pallet);
    }
  }

  void leave(Lorry lorry) {
    List<Truth.Box> pallets = on(lorry);
    if (Shift.expect(
        lorry.aboard.containsAll(pallets) && pallets.stream().allMatch(this::mayLeave),
        shift.send("ship-shipment", new Shipping.Departure(lorry.id, null, "dispatcher")))) {
      partial(pallets).forEach(pallet -> pallet.parent.split = true);
      pallets.forEach(pallet -> pallet.shipped = true);
      open.remove(lorry);
    }
  }

  void cancel(Lorry lorry) {
    Shift.expect(
        true,
        shift.send(
            "cancel-shipment", new ShipmentLists.Cancellation(lorry.id, "No lorry", "dispatcher")));
    on(lorry).forEach(pallet -> pallet.shipment = null);
    open.remove(lorry);
  }

  private boolean mayLeave(Truth.Box pallet) {
    return truth.mayLeave(pallet) && !pallet.job.state.equals("held");
  }

  private static boolean isFree(Truth.Box pallet) {
    return pallet.closed && pallet.shipment == null && !pallet.parent.shipped;
  }

  private List<Truth.Box> partial(List<Truth.Box> pallets) {
    return pallets.stream()
        .filter(
            pallet ->
                !pallet.parent.closed
                    || !pallets.containsAll(truth.boxes(other -> other.parent == pallet.parent)))
        .toList();
  }
}
