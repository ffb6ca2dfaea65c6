package org.panelline.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Node;
import org.panelline.Program;
import org.panelline.base.SystemClock;
import org.panelline.files.Json;

/**
 * One line works with every connector at once, while the servers are stopped and the line is
 * killed.
 */
class BadDayRun {
  private static final int UNITS = Integer.getInteger("results", 1000);
  private static final String MODEL = "P650QVN01.0";
  private static final String ORDER = "1000001";
  private static final String ENVELOPE =
      "<s:Envelope xmlns:s='http://schemas.xmlsoap.org/soap/envelope/'><s:Body><%1$s"
          + " xmlns='urn:sfc'>%2$s</%1$s></s:Body></s:Envelope>";

  @TempDir Path folder;
  private final AtomicInteger done = new AtomicInteger();
  private Peers peers;
  private Clerk clerk;
  private Peer maria;
  private Peer postgres;
  private Peer sshd;
  private Peer mosquitto;
  private Peer kafka;
  private Peer soap;
  private Peer sap;

  @BeforeEach
  void startServers() throws Exception {
    peers = new Peers(folder);
    clerk = new Clerk(folder);
    maria = peers.mariadb();
    postgres = peers.postgres();
    sshd = peers.sshd();
    mosquitto = peers.mosquitto();
    kafka = peers.kafka();
    soap = peers.node("soap.mjs", "");
    sap = peers.node("sap.mjs", "" + UNITS * 2 / 5);
    peers.start();
    fill();
    writeLine();
  }

  @AfterEach
  void stopServers() {
    peers.close();
  }

  @Test
  void everyJobComesInAndNoResultIsMissingOrOutOfOrder() throws Exception {
    Program.Result doctor = Program.run(folder, "doctor", "--line", "line.yaml");
    assertThat(doctor.exit()).as(doctor.out() + doctor.err()).isZero();
    assertThat(doctor.out()).contains("MariaDB", "PostgreSQL", "H2");
    try (Node node = new Node(folder, "data", Map.of()).start()) {
      Api api = node.admin();
      awaitJobs(api, "MARIA-1", "PG-1", "H2-1", "SOAP-1", ORDER, "1000002", "1000003");
      sendJobs(1);
      awaitJobs(api, "SFTP-1", "MQTT-1", "KAFKA-1");
      api.scan("IN", "JOB/" + ORDER).ok();
      assertThat(api.scan("IN", "UNIT00000009").text())
          .contains("mes.vetoed", "Go to REPAIR first");
      CompletableFuture<Void> work =
          CompletableFuture.runAsync(
              () -> IntStream.range(0, UNITS).forEach(number -> work(api, number)));
      awaitUnits(UNITS / 4, work);
      peers.close();
      awaitUnits(done.get() + 20, work);
      peers.start();
      awaitUnits(UNITS * 3 / 4, work);
      node.program.killHard();
      sendJobs(2);
      node.start();
      awaitJobs(api, "SFTP-2", "MQTT-2", "KAFKA-2");
      work.join();
      Clerk.planner(sap)
          .send(
              "MERGE",
              "/API_PRODUCTION_ORDER_2_SRV/A_ProductionOrder_2('1000003')",
              Map.of("OrderIsMarkedForDeletion", "X"))
          .ok();
      Program.await("the deletion", () -> api.get("jobs").text().contains("cancelled"));
      Program.await(
          "empty backlogs",
          Duration.ofMinutes(4),
          () ->
              api.get("backlog").ok().findValues("pending").stream()
                  .allMatch(count -> count.asInt() == 0));
      assertThat(api.get("messages?state=rejected").ok().findValues("receiver")).isEmpty();
    }
    assertWhole(
        "MariaDB",
        Clerk.sql(
            Clerk.maria(maria), "select concat_ws(' ', message, sn, kind) from told order by n"));
    assertWhole(
        "PostgreSQL",
        Clerk.sql(
            Clerk.postgres(postgres),
            "select concat_ws(' ', message, sn, kind) from told order by n"));
    assertWhole(
        "SOAP",
        Files.readAllLines(folder.resolve("soap.jsonl")).stream()
            .map(Json::tree)
            .map(
                call ->
                    Stream.of("MessageId", "SN", "Kind")
                        .map(name -> call.get(name).asText())
                        .collect(joining(" ")))
            .toList());
    assertWhole("MQTT", peers.heard(mosquitto));
    assertWhole("Kafka", clerk.topic(kafka, "results"));
    try (Stream<Path> files = Files.list(folder.resolve("sftp/results"))) {
      assertWhole(
          "SFTP",
          files
              .sorted(
                  Comparator.comparingLong((Path file) -> file.toFile().lastModified())
                      .thenComparing(Path::toString))
              .map(file -> org.assertj.core.util.Files.contentOf(file.toFile(), UTF_8))
              .toList());
    }
    assertThat(Clerk.booked(sap, ORDER, "ConfirmationYieldQuantity")).isEqualTo(UNITS - UNITS / 25);
    assertThat(Clerk.booked(sap, ORDER, "ConfirmationScrapQuantity")).isEqualTo(UNITS / 25);
  }

  /** Each line is a message's ID, serial and kind. A repeat must be the same line. */
  private static void assertWhole(String server, List<String> lines) {
    Map<String, List<String>> told =
        lines.stream()
            .distinct()
            .map(line -> line.strip().split(" "))
            .collect(
                Collectors.groupingBy(
                    words -> words[1], Collectors.mapping(words -> words[2], Collectors.toList())));
    assertThat(told).as(server).hasSize(UNITS);
    for (int number = 0; number < UNITS; number++) {
      assertThat(String.join(" ", told.get(serial(number))))
          .as("%s: %d", server, number)
          .isEqualTo(
              "unit"
                  + (number % 10 == 0 ? " hold release" : "")
                  + (number % 25 == 0 ? " reversed unit" : ""));
    }
    System.out.printf(
        "%s: %d messages, %d repeats%n",
        server,
        lines.stream().distinct().count(),
        lines.size() - lines.stream().distinct().count());
  }

  private void awaitUnits(int count, CompletableFuture<Void> work) throws Exception {
    Program.await(count + " units", () -> work.getNow(null) == null && done.get() >= count);
  }

  private static void awaitJobs(Api api, String... ids) throws Exception {
    for (String id : ids) {
      Program.await(
          id,
          Duration.ofSeconds(60),
          () -> api.get("jobs").json().findValuesAsText("id").contains(id));
    }
  }

  /** The process has no step, so a unit passes as it joins. */
  private void work(Api api, int number) {
    String serial = serial(number);
    until(
        () ->
            api.scan("IN", serial)
                .json()
                .path("codes")
                .toString()
                .matches(".*identify.(joined|already).*"));
    for (String decision :
        ((number % 10 == 0 ? "hold release" : "") + (number % 25 == 0 ? " scrap" : ""))
            .split(" ")) {
      if (!decision.isEmpty()) {
        until(
            () -> {
              Api.Reply trace = api.get("trace?id=" + serial);
              return trace.status() == 200
                  && (trace.json().findValuesAsText("decision").contains(decision)
                      || api.post(
                                  "decisions",
                                  Map.of("serial", serial, "decision", decision, "reason", "other"))
                              .status()
                          == 200);
            });
      }
    }
    done.incrementAndGet();
  }

  private static void until(BooleanSupplier done) {
    for (int tries = 0; !done.getAsBoolean(); tries++) {
      assertThat(tries).isLessThan(200);
      SystemClock.pause(Duration.ofMillis(500));
    }
  }

  /** The SOAP server refuses those that end with 9. */
  private static String serial(int number) {
    return String.format("UNIT%07d0", number);
  }

  private void sendJobs(int round) throws Exception {
    String job = "{\"id\":\"%s-" + round + "\",\"model\":\"" + MODEL + "\",\"quantity\":15}";
    peers.write("sftp/orders/" + round + ".json", job.formatted("SFTP"));
    peers.mqtt(mosquitto, "pub", "-t orders -m " + job.formatted("MQTT"));
    clerk.publish(kafka, "orders", "no job at all");
    clerk.publish(kafka, "orders", job.formatted("KAFKA"));
  }

  private void fill() throws Exception {
    String orders =
        "create table orders as select '%s-1' as order_no, '" + MODEL + "' as model, 15 as qty";
    Clerk.sql(
        Clerk.maria(maria),
        orders.formatted("MARIA"),
        "create table told (n serial, message text, sn text, kind text)",
        "create procedure save(m text, s text, k text, out res text) begin insert into told"
            + " (message, sn, kind) values (m, s, k); set res = 'OK'; end");
    Clerk.sql(
        Clerk.postgres(postgres),
        orders.formatted("PG"),
        "create table told (n serial, message uuid, sn text, kind text, at timestamptz, whole"
            + " jsonb)");
    clerk.topics(kafka, "orders", "results");
    peers.listen(mosquitto);
    Clerk.order(sap, ORDER, MODEL, UNITS);
    Clerk.order(sap, "1000002", MODEL, 15);
    Clerk.order(sap, "1000003", MODEL, 15);
    Files.copy(
        Path.of(
            Class.forName("org.h2.Driver")
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI()),
        Files.createDirectory(folder.resolve("drivers")).resolve("h2.jar"));
  }

  private void writeLine() throws Exception {
    peers.write("line.txt", "{messageId} {serial} {kind}");
    peers.write("orders.xml", ENVELOPE.formatted("GetOrders", "<Line>1</Line>"));
    peers.write(
        "ask.xml", ENVELOPE.formatted("CheckRoute", "<SN>{serial}</SN><Step>{step}</Step>"));
    peers.write(
        "save.xml",
        ENVELOPE.formatted(
            "Save",
            "<Password>{secret.word}</Password><MessageId>{messageId}</MessageId><Job>{job}</Job><SN>{serial}</SN><Kind>{kind}</Kind>"));
    String shaped = "results-template: line.txt, send: [unit-result, hold, correction]";
    peers.write(
        "line.yaml",
        """
        processes: {P650QVN01.0: []}
        stations: [{id: IN, kind: identify}, {id: PACK, kind: packing}]
        mes:
          ask: {on-silence: allow}
          connectors:
            maria: {type: sql, url: 'jdbc:mariadb://127.0.0.1:%d/mes', SECURE, jobs: select * from orders,
              results: 'call save(:messageId, :serial, :kind, :reply)'}
            pg: {type: sql, url: 'jdbc:postgresql://127.0.0.1:%d/postgres', SECURE, jobs: select * from orders,
              results: 'insert into told (message, sn, kind, at, whole) values (:messageId, :serial, :kind, :at, :json)'}
            own: {type: sql, url: 'jdbc:h2:mem:own', jobs: "select 'H2-1' as job, 'P650QVN01.0' as model, 15 as qty"}
            sfc: {type: soap, url: 'http://127.0.0.1:%d/sfc', secrets: {word: 'a&b'},
              jobs: {template: orders.xml, action: 'urn:sfc/GetOrders', answer: GetOrdersResult/Order},
              ask: {template: ask.xml, action: 'urn:sfc/CheckRoute', answer: CheckRouteResult/anyType},
              results: {template: save.xml, action: 'urn:sfc/Save', answer: SaveResult}}
            erp: {type: sftp, url: 'sftp://127.0.0.1:%d', host-key: '%s', auth: {type: key, user: %s, key: line-key},
              jobs: orders, results: results, settle-seconds: 1, poll-seconds: 1, SHAPED}
            broker: {type: mqtt, url: 'mqtts://127.0.0.1:%d', SECURE, jobs: orders, results: 'results/{type}', SHAPED}
            stream: {type: kafka, url: '127.0.0.1:%d', SECURE, jobs: orders, results: results, SHAPED}
            sap: {type: sap, url: '%s', auth: {type: basic, user: LINE, password: secret},
              jobs: true, results: true, poll-seconds: 10, timeout-seconds: 4}
        """
            .formatted(
                maria.port,
                postgres.port,
                soap.port,
                sshd.port,
                peers.hostKey(),
                Peers.USER,
                mosquitto.port,
                kafka.port,
                Clerk.sap(sap))
            .replace("SECURE", Peers.SIGN_IN + ", " + Peers.TLS)
            .replace("SHAPED", shaped));
  }
}
