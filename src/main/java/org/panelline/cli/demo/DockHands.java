package org.panelline.cli.demo;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.panelline.base.Fault;
import org.panelline.base.SystemClock;
import org.panelline.plant.LineSetup;
import org.panelline.plant.StationSettings;
import org.panelline.process.Answer;
import org.panelline.process.PalletLine;
import org.panelline.quality.ShipmentView;
import org.panelline.station.LineGateway;
import org.panelline.station.RawScan;
import org.panelline.step.shipping.ShipmentLists;
import org.panelline.step.shipping.Shipping;
import org.panelline.step.shipping.ShippingKind;
import org.panelline.trace.Shipment;

/** At a line with a dock, the demo sends each customer's pallets off in a shipment. */
record DockHands(LineSetup setup, LineGateway gateway) {
  private static final int PALLETS_A_LORRY = 26;
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  /** Returns the shipments that have left. */
  List<ShipmentView> shipAll() {
    String dock =
        setup.file().stations().stream()
            .filter(station -> station.kind().key().equals(ShippingKind.DOCK))
            .map(StationSettings::id)
            .findFirst()
            .orElse(null);
    List<ShipmentView> gone = new ArrayList<>();
    Map<String, List<String>> loads =
        Shift.read(sql -> ShipmentView.waiting(sql, dock == null ? 0 : Integer.MAX_VALUE)).stream()
            .filter(pallet -> !pallet.job().startsWith("PAST-"))
            .collect(
                Collectors.groupingBy(
                    pallet ->
                        setup
                            .file()
                            .customers()
                            .get(requireNonNullElse(pallet.customer(), "Customer"))
                            .id(),
                    TreeMap::new,
                    Collectors.mapping(ShipmentView.Waiting::load, Collectors.toList())));
    loads.forEach(
        (customer, ofEachPallet) -> {
          List<String> left = new ArrayList<>(ofEachPallet);
          while (!left.isEmpty()) {
            List<String> lorry = left.stream().limit(PALLETS_A_LORRY).distinct().toList();
            left.removeAll(lorry);
            gone.add(
                ship(
                    requireNonNull(dock),
                    new ShipmentLists.Creation(
                        customer, "DN-" + (1001 + gone.size()), lorry, null, Crew.OPERATOR)));
          }
        });
    for (long end = System.nanoTime() + PATIENCE.toNanos();
        !gone.isEmpty()
            && System.nanoTime() - end < 0
            && Shift.read(
                    sql ->
                        sql.first("select 1 from outbox where state = 'PENDING' limit 1", row -> 1))
                .isPresent(); ) {
      SystemClock.pause(Duration.ofMillis(200));
    }
    return gone;
  }

  private ShipmentView ship(String dock, ShipmentLists.Creation list) {
    String id = requireNonNull(require(gateway.send("make-shipment", list)).subject());
    require(gateway.scan(RawScan.ofText(dock, Crew.OPERATOR, Shipment.label(id))));
    for (PalletLine pallet : view(id).pallets()) {
      require(
          gateway.scan(
              RawScan.ofText(
                  dock,
                  Crew.OPERATOR,
                  pallet.sscc() == null ? pallet.pallet() : "00" + pallet.sscc())));
    }
    require(gateway.send("ship-shipment", new Shipping.Departure(id, null, Crew.OPERATOR)));
    return view(id);
  }

  private ShipmentView view(String id) {
    return Shift.read(sql -> ShipmentView.of(sql, setup.file(), id));
  }

  private static Answer require(Answer answer) {
    if (answer.status() != Answer.Status.OK) {
      throw Fault.of(answer.reason());
    }
    return answer;
  }
}
