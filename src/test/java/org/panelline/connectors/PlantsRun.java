package org.panelline.connectors;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.MadeTable;
import org.panelline.Program;
import org.panelline.files.Json;

/**
 * Each example plant takes its jobs from real servers, fills its pallets with emulated panels, and
 * reports back.
 */
class PlantsRun {
  @TempDir Path folder;

  @Test
  void theSignageAssemblerFromSftpToMqtt() throws Exception {
    try (Peers peers = new Peers(folder)) {
      Peer sshd = peers.sshd();
      Peer broker = peers.mosquitto();
      peers.start();
      peers.listen(broker);
      Files.write(
          folder.resolve("sftp/orders/export.xlsx"),
          new MadeTable("Open orders\nOrder|Item|Quantity|Customer\nPO-7|SIGN-65|6|METRO")
              .bytes("xlsx"));
      String out =
          rehearse(
              "signage",
              Map.of(
                  "erp.example",
                  "127.0.0.1:" + sshd.port,
                  "SHA256:put-your-servers-here",
                  peers.hostKey(),
                  "user: line, key",
                  "user: " + Peers.USER + ", key",
                  "broker.example",
                  "127.0.0.1:" + broker.port + "\n      " + Peers.TLS));
      assertThat(out).containsPattern("(?s)6 packed.*left for Metro Screens by road");
      assertThat(folder.resolve("sftp/orders/done/export.xlsx")).exists();
      assertReported(peers.heard(broker), "PO-7", 6);
    }
  }

  @Test
  void theOpenCellShopAsksItsDatabaseBeforeEachStep() throws Exception {
    try (Peers peers = new Peers(folder)) {
      Peer database = peers.mariadb();
      peers.start();
      Peer.run(
          folder,
          List.of(
              "mariadb",
              "--no-defaults",
              "-h127.0.0.1",
              "-P" + database.port,
              "-utest",
              "-psecret",
              "mes",
              "-e",
              "source " + Path.of("docs/examples/open-cell/shop-floor.sql").toAbsolutePath()));
      assertThat(
              rehearse(
                  "open-cell",
                  Map.of(
                      "db.example/mes", "127.0.0.1:" + database.port + "/mes\n      " + Peers.TLS)))
          .contains("10 packed", "6 packed");
      assertThat(
              Clerk.sql(
                  Clerk.maria(database),
                  "select concat(step, ' ', count(distinct sn)) from result where step in ('unit',"
                      + " 'final-test') and outcome like 'pass%' group by step"))
          .containsExactlyInAnyOrder("unit 16", "final-test 16");
    }
  }

  @Test
  void theContractManufacturerFromSapToSapAndKafka() throws Exception {
    try (Peers peers = new Peers(folder)) {
      Peer kafka = peers.kafka();
      Peer sap = peers.node("sap.mjs", "1000");
      peers.start();
      Clerk clerk = new Clerk(folder);
      clerk.topics(kafka, "line-events");
      Map<String, Integer> orders =
          Map.of("500400", 6, "500100", 2, "650100", 3, "650410", 2, "645300", 2);
      orders.forEach((material, quantity) -> Clerk.order(sap, "1" + material, material, quantity));
      String out =
          rehearse(
              "contract-manufacturer",
              Map.of(
                  "https://sap.example/sap/opu/odata/sap",
                  Clerk.sap(sap),
                  "kafka.example:9093",
                  "127.0.0.1:" + kafka.port,
                  "tls: {}",
                  Peers.TLS));
      assertThat(out).contains("left for Acme Signs", "left for Borealis Displays");
      assertThat(Files.readString(folder.resolve("data/demo/emulator/printed/PACKING.zpl")))
          .contains("AC-50-CELL", "B6501");
      List<String> events = clerk.topic(kafka, "line-events");
      orders.forEach(
          (material, quantity) -> {
            assertReported(events, "1" + material, quantity);
            assertThat(Clerk.booked(sap, "1" + material, "ConfirmationYieldQuantity"))
                .isEqualTo(quantity);
          });
    }
  }

  private static void assertReported(List<String> messages, String job, int good) {
    List<JsonNode> own =
        messages.stream()
            .distinct()
            .map(Json::tree)
            .filter(message -> message.get("job").asText().equals(job))
            .toList();
    assertThat(own.stream().map(message -> message.get("type").asText()))
        .startsWith("job-started")
        .contains("load-closed", "job-completed", "load-shipped");
    assertThat(
            own.stream()
                .filter(message -> message.get("type").asText().matches("unit-result|correction"))
                .mapToInt(message -> message.at("/segments/0/produced").asInt())
                .sum())
        .isEqualTo(good);
  }

  /** Runs the example with these servers in place of its own. */
  private String rehearse(String plant, Map<String, String> changes) throws Exception {
    Peer.run(
        folder, List.of("cp", "-r", Path.of("docs/examples", plant).toAbsolutePath() + "/.", "."));
    String line =
        Files.readString(folder.resolve("line.yaml"))
            .replaceAll("(?m)^( +)type: .*", "$0\n$1accepts-emulated: true")
            .replaceAll("\\{env: \\w+}", "secret");
    for (Map.Entry<String, String> change : changes.entrySet()) {
      assertThat(line).contains(change.getKey());
      line = line.replace(change.getKey(), change.getValue());
    }
    assertThat(line.replace("printer.example", "")).doesNotContain(".example");
    Files.writeString(folder.resolve("line.yaml"), line);
    Program.Result demo =
        Program.run(folder, "demo", "--line", "line.yaml", "--own-mes", "--port", 0);
    assertThat(demo.exit()).as(demo.out() + demo.err()).isZero();
    return demo.out();
  }
}
