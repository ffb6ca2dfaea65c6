package org.panelline.step.shipping;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.label.Label;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.station.DecodedScan;
import org.panelline.station.Station;
import org.panelline.station.StationHooks;
import org.panelline.station.StationView;
import org.panelline.station.print.ScanBack;
import org.panelline.store.Sql;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Shipment;
import org.panelline.trace.Shipments;
import org.panelline.trace.Stamp;

/** A shipment is chosen, and each of its pallets is scanned as it goes aboard. */
@Singleton
@Named("dock")
public class DockStation implements StationHooks {
  private static final String LIST =
      """
      select coalesce(pre_printed, c.id), aboard_at is not null, panels, coalesce(product, model)
      from shipment s join container c on shipment_id = s.id join job on job.id = job_id
      where s.id = ? and s.state = 'OPEN' order by 2, c.id
      """;

  private final LineSetup setup;
  private final Shipments shipments;
  private final Containers containers;
  private final History history;
  private final PalletChecks checks;
  private final ScanBack scanBack;
  private final DataSource database;

  DockStation(
      LineSetup setup,
      Shipments shipments,
      Containers containers,
      History history,
      PalletChecks checks,
      ScanBack scanBack,
      DataSource database) {
    this.setup = setup;
    this.shipments = shipments;
    this.containers = containers;
    this.history = history;
    this.checks = checks;
    this.scanBack = scanBack;
    this.database = database;
  }

  @Override
  public String stationKind() {
    return ShippingKind.DOCK;
  }

  @Override
  public Screen screen(Station station, boolean whole) {
    String id = station.chosen(Label.Kind.SHIPMENT).orElse("");
    List<StationView.Item> pallets =
        !whole || id.isEmpty()
            ? List.of()
            : Sql.direct(
                database::getConnection,
                sql ->
                    sql.list(
                        LIST,
                        row ->
                            new StationView.Item(
                                row.getString(1),
                                row.getInt(3) + " × " + row.getString(4),
                                row.getBoolean(2) ? "done" : "due"),
                        id));
    long left = pallets.stream().filter(pallet -> pallet.state().equals("due")).count();
    return pallets.isEmpty()
        ? Screen.saying(Message.of("next.shipment"))
        : Screen.saying(
                left > 0 ? Message.of("next.aboard", left) : Message.of("ship.all-aboard", id))
            .with(new StationView.Sheet(id, pallets, List.of(), null));
  }

  /** Any label but a pallet's chooses the shipment: its own barcode, its ID, or its reference. */
  public Answer take(DecodedScan scan) {
    return scan.station()
        .alone(
            scan,
            () ->
                QuarkusTransaction.requiringNew()
                    .call(() -> scan.has(Label.Kind.PALLET.key()) ? aboard(scan) : choose(scan)));
  }

  private Answer choose(DecodedScan scan) {
    Label label = scan.find(Label.Kind.SHIPMENT).orElse(scan.labels().get(0));
    String[] names =
        (label.kind() == Label.Kind.SHIPMENT
                ? Stream.of(label.field("id"))
                : label.spellings().stream())
            .map(name -> name.toUpperCase(Locale.ROOT))
            .toArray(String[]::new);
    List<String> found =
        sql()
            .list(
                "select id from shipment where id = any (?) or state = 'OPEN' and upper(reference)"
                    + " = any (?) order by id",
                row -> row.getString(1),
                names,
                names);
    if (found.isEmpty() && label.kind() != Label.Kind.SHIPMENT) {
      throw label.kind() == Label.Kind.PART || label.kind() == Label.Kind.PALLET_NUMBER
          ? new Refusal("ship.unknown-scan", Message.excerpt(label.text()))
          : new Refusal("label.wrong-kind", label.kind().key(), Label.Kind.PALLET.key());
    }
    // The next pallets must not go to the shipment before.
    scan.station().forget(Label.Kind.SHIPMENT);
    if (found.size() > 1) {
      throw new Refusal("ship.which", String.join(", ", found));
    }
    Shipment shipment = shipments.lock(found.isEmpty() ? label.field("id") : found.get(0));
    shipment.requireOpen();
    scan.station().choose(Label.Kind.SHIPMENT, shipment.id);
    return Answer.ok(
        shipment.id,
        "ship.chosen",
        shipment.id,
        setup.file().customers().get(shipment.customer).name(),
        missing(shipment));
  }

  private Answer aboard(DecodedScan scan) {
    String name = scan.require(Label.Kind.PALLET).field("id");
    String id =
        Containers.named(sql(), name).orElseThrow(() -> new Refusal("ship.no-pallet", name));
    Shipment shipment = shipments.lock(loading(scan));
    shipment.requireOpen();
    Container pallet = checks.lock(List.of(id)).get(0);
    checks.requireCustomer(pallet, shipment);
    if (!shipment.id.equals(pallet.shipmentId)) {
      throw new Refusal("ship.not-listed", pallet.id, shipment.id);
    }
    Stamp stamp = setup.stamp(scan.station().id(), scan.operator());
    Optional<Refusal> held = checks.held(pallet, stamp);
    if (held.isPresent()) {
      return Answer.of(held.get());
    } else if (pallet.aboardAt != null) {
      throw new Refusal("ship.already-aboard", pallet.id, pallet.aboardAt);
    }
    scanBack.require(pallet, scan.all(Label.Kind.PALLET));
    pallet.aboardAt = stamp.at();
    history.append(pallet, Entry.Kind.ABOARD, stamp, Map.of("shipment", shipment.id));
    long left = missing(shipment);
    return left > 0
        ? Answer.ok(pallet.id, "ship.aboard", pallet.id, left)
        : Answer.ok(pallet.id, "ship.all-aboard", shipment.id);
  }

  /** The one that was chosen while it is open, or else the only one that is. */
  private String loading(DecodedScan scan) {
    String chosen =
        scan.find(Label.Kind.SHIPMENT)
            .map(label -> label.field("id"))
            .or(() -> scan.station().chosen(Label.Kind.SHIPMENT))
            .orElse("");
    List<String> open =
        sql()
            .list(
                "select id from shipment where state = 'OPEN' order by id <> ?, id limit 2",
                row -> row.getString(1),
                chosen);
    if (!open.contains(chosen) && open.size() != 1) {
      throw new Refusal("ship.choose");
    } else if (scan.station().chosen(Label.Kind.SHIPMENT).filter(open.get(0)::equals).isEmpty()) {
      scan.station().choose(Label.Kind.SHIPMENT, open.get(0));
    }
    return open.get(0);
  }

  private long missing(Shipment shipment) {
    containers.flush();
    return sql()
        .first(
            "select count(*) from container where shipment_id = ? and aboard_at is null",
            row -> row.getLong(1),
            shipment.id)
        .orElseThrow();
  }

  private Sql sql() {
    return Sql.of(containers.getEntityManager());
  }
}
