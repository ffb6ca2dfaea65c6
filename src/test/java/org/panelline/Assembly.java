package org.panelline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.panelline.cli.Server;
import org.panelline.files.Json;
import org.panelline.process.Answer;
import org.panelline.process.Decisions;
import org.panelline.quality.Trace;
import org.panelline.station.Attendant;
import org.panelline.station.LineGateway;
import org.panelline.station.RawScan;
import org.panelline.step.tester.Tester;
import org.panelline.trace.Decision;
import org.panelline.trace.Stamp;

/** What is done to a unit of {@link Factory#DISPLAY}. */
@Singleton
public class Assembly {
  private final AtomicInteger numbers = new AtomicInteger();
  @Inject Factory factory;

  /** The serial of a new unit of a new job, which has passed this many steps. */
  public String unit(int steps) {
    return unit(factory.job(Factory.DISPLAY, 1), steps);
  }

  public String unit(String job, int steps) {
    String serial = serial();
    join(job, serial + "/A1");
    return pass(serial, steps);
  }

  public String serial() {
    return String.format(Locale.ROOT, "D%011d", numbers.incrementAndGet());
  }

  public void join(String job, String label) {
    expect("identify.ready", factory.scan("IN", "JOB/" + job));
    assertThat(factory.scan("IN", label).code()).startsWith("identify.joined");
  }

  /** Its first steps. */
  public String pass(String serial, int steps) {
    List.<Supplier<Answer>>of(
            () -> boards(serial),
            () -> hiPot(serial, "pass", 1),
            () -> age(serial),
            () -> look("LOOK", serial))
        .subList(0, steps)
        .forEach(step -> expect("result.pass", step.get()));
    return serial;
  }

  public String tcon() {
    return String.format(Locale.ROOT, "TC%08d", numbers.incrementAndGet());
  }

  /** It has the form of a panel's serial. */
  public String mainBoard() {
    return String.format(Locale.ROOT, "MB%010d", numbers.incrementAndGet());
  }

  public Answer boards(String serial) {
    expect("parts.chosen", factory.scan("BOARDS", serial));
    expect("parts.linked", factory.scan("BOARDS", tcon()));
    return factory.scan("BOARDS", mainBoard());
  }

  /** A new test, with an ID of its own. */
  public Answer hiPot(String serial, String outcome, double leakage) {
    return send(
        Json.write(
            Map.of(
                "serial",
                serial,
                "id",
                numbers.incrementAndGet(),
                "outcome",
                outcome,
                "measurements",
                List.of(Map.of("name", "leakage", "value", leakage)))));
  }

  public Answer send(String body) {
    return factory.send("tester-results", new Tester.Sent("", "", body.getBytes(UTF_8), "tester"));
  }

  public Answer age(String serial) {
    expect("room.entered", factory.scan("ROOM", serial));
    factory.clock.sleep(Duration.ofHours(1));
    return factory.scan("ROOM", serial);
  }

  /** The codes are scanned at the first pattern. */
  public Answer look(String station, String serial, String... codes) {
    Queue<String> unmarked = new ArrayDeque<>(List.of(codes));
    return attend(
        station,
        serial,
        (instruction, patience) -> {
          while (!unmarked.isEmpty()) {
            assertThat(factory.scan(station, unmarked.remove()).status())
                .isEqualTo(Answer.Status.OK);
          }
          return true;
        });
  }

  public Answer attend(String station, String serial, Attendant inspector) {
    factory.clock.sleep(Duration.ofSeconds(2));
    return Server.bean(LineGateway.class)
        .scan(RawScan.ofText(station, "inspector", serial).attendedBy(inspector));
  }

  public Answer decide(String serial, Decision decision, String step) {
    return factory.send(
        "decide",
        new Decisions.Request(serial, decision, "other", null, "supervisor", step, Stamp.OFFICE));
  }

  public Trace.OfUnit trace(String id) {
    return (Trace.OfUnit) factory.trace(id);
  }

  /** The unit's messages for the MES, as JSON. */
  public List<JsonNode> told(String serial) {
    return factory.read(
        sql ->
            sql.list(
                "select report from outbox where subject_id = ? and receiver = 'mes' order by id",
                row -> Json.tree(row.getString(1)),
                serial));
  }
}
