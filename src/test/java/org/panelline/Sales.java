package org.panelline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.panelline.files.Json;
import org.panelline.mes.jobs.JobInbox;
import org.panelline.process.Answer;
import org.panelline.quality.Trace;
import org.panelline.step.shipping.ShipmentLists;
import org.panelline.step.shipping.Shipping;
import org.panelline.trace.Shipment;

/** Work on the products of {@link Factory}, which take no steps. */
public record Sales(Factory factory) {
  private static final AtomicInteger NUMBERS = new AtomicInteger();

  /** A job with further cells, such as "customer=ACME". */
  public String order(String goods, int quantity, String freight, String... cells) {
    String id = "SALE-" + NUMBERS.incrementAndGet();
    assertThat(offer(id, goods, quantity, freight, cells).receipt().refused()).isEmpty();
    return id;
  }

  public JobInbox.Taken offer(
      String id, String goods, int quantity, String freight, String... cells) {
    Map<String, Object> job =
        new TreeMap<>(Map.of("job", id, "model", goods, "quantity", quantity, "freight", freight));
    Stream.of(cells).map(cell -> cell.split("=", 2)).forEach(cell -> job.put(cell[0], cell[1]));
    return factory.offer(Json.write(job));
  }

  public static String newSerial() {
    return String.format(Locale.ROOT, "SOLD%08d", NUMBERS.incrementAndGet());
  }

  /** The serials of new units that have joined a job. */
  public List<String> joined(String job, int count) {
    Factory.expect("identify.ready", factory.scan("NAME", "JOB/" + job));
    List<String> serials = Stream.generate(Sales::newSerial).limit(count).toList();
    serials.forEach(
        serial ->
            assertThat(factory.scan("NAME", serial + "-0000").codes())
                .startsWith("identify.joined"));
    return serials;
  }

  /** A job's pallets, once this many more of its units are packed. */
  public List<String> pallets(String job, int count) {
    factory.pack("SELL", joined(job, count));
    return group(job).containers().stream().filter(id -> id.startsWith("P-")).toList();
  }

  /** A shipment whose pallets are all aboard. */
  public String loaded(String customer, String reference, List<String> pallets) {
    String id =
        Factory.expect(
                "ship.made",
                factory.send(
                    "make-shipment",
                    new ShipmentLists.Creation(customer, reference, pallets, null, "dispatcher")))
            .subject();
    Factory.expect("ship.chosen", factory.scan("DOCK", Shipment.label(id)));
    pallets.forEach(
        pallet -> assertThat(factory.scan("DOCK", pallet).status()).isEqualTo(Answer.Status.OK));
    return id;
  }

  public Answer ship(String shipment) {
    return factory.send("ship-shipment", new Shipping.Departure(shipment, null, "dispatcher"));
  }

  public Trace.OfGroup group(String id) {
    return (Trace.OfGroup) factory.trace(id);
  }

  public Trace.OfUnit unit(String serial) {
    return (Trace.OfUnit) factory.trace(serial);
  }
}
