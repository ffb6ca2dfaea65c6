package org.panelline.quality;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Node;
import org.panelline.Timings;
import org.panelline.Together;
import org.panelline.base.SystemClock;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Sql;
import org.panelline.trace.Shipment;

/**
 * Four docks at a scan a second each, over HTTP, on top of a large history. Each pallet holds 144
 * units.
 */
class DockBenchmark {
  private static final int DOCKS = 4;
  private static final int LORRY = 20;
  private static final int LORRIES = 5;

  @Test
  void palletToCommittedVerdict(@TempDir Path folder) throws Exception {
    int units = Collections.max(MadeHistory.SIZES);
    Path data = MadeHistory.copy(MadeHistory.of(units), folder);
    Files.writeString(
        folder.resolve("line.yaml"),
        "emulated: true\nstations:\n"
            + IntStream.range(0, DOCKS)
                .mapToObj(dock -> "  - {id: DOCK-" + dock + ", kind: dock}\n")
                .collect(Collectors.joining()));
    try (Node node = new Node(folder, data.toString(), MadeHistory.HEAP)) {
      Api api = node.start().admin();
      List<String> pallets;
      try (LocalPostgres database = LocalPostgres.open(data)) {
        pallets =
            Sql.direct(
                database::connect,
                sql ->
                    sql.list(
                        "select id from container where kind = 'PALLET' and job_id like 'PAST-%'"
                            + " and shipment_id is null order by md5(id) limit ?",
                        row -> row.getString(1), 2 * DOCKS * LORRIES * LORRY));
      }
      MadeHistory.readIntoMemory(data);
      // The first half warms the process up, with as many scans as ScanBenchmark does.
      List<String> first = pallets.subList(0, pallets.size() / 2);
      for (int round = 0; round < 48; round++) {
        load(api, first, Duration.ZERO);
      }
      Timings scans =
          load(api, pallets.subList(first.size(), pallets.size()), Duration.ofSeconds(1));
      System.out.printf("scans at the dock on %,d units: %s%n", units, scans);
      assertThat(scans.percentile(0.99)).isLessThanOrEqualTo(50);
    }
  }

  /** Each shipment is cancelled again, so its pallets can be loaded anew. */
  private static Timings load(Api api, List<String> pallets, Duration pace) {
    Timings scans = new Timings();
    List<String> shipments =
        IntStream.range(0, DOCKS * LORRIES)
            .mapToObj(
                lorry ->
                    api.post(
                            "shipments",
                            Map.of(
                                "customer",
                                "ACME",
                                "pallets",
                                pallets.subList(lorry * LORRY, (lorry + 1) * LORRY)))
                        .ok()
                        .get("subject")
                        .asText())
            .toList();
    Together.run(
        DOCKS,
        dock -> {
          Random random = new Random(dock);
          for (int lorry = dock; lorry < shipments.size(); lorry += DOCKS) {
            api.scan("DOCK-" + dock, Shipment.label(shipments.get(lorry))).ok();
            for (String pallet : pallets.subList(lorry * LORRY, (lorry + 1) * LORRY)) {
              SystemClock.pause(Duration.ofMillis(random.nextLong(2 * pace.toMillis() + 1)));
              long start = System.nanoTime();
              assertThat(api.scan("DOCK-" + dock, pallet).ok().get("status").asText())
                  .isEqualTo("ok");
              scans.since(start);
            }
          }
        });
    shipments.forEach(
        id -> api.post("shipments/" + id + "/cancel", Map.of("reason", "Benchmark")).ok());
    return scans;
  }
}
