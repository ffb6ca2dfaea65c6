package org.panelline.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Bench;
import org.panelline.Node;
import org.panelline.Program;
import org.panelline.SharedLine;
import org.panelline.base.SystemClock;
import org.panelline.emulator.panel.Defect;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.Json;

/**
 * Kills two processes and their database at random, under a working line. {@code -Dkills=100} is
 * the full form.
 */
@Tag("long")
class SoakIT {
  private static final int KILLS = Integer.getInteger("kills", 4);
  private final Queue<JsonNode> acknowledged = new ConcurrentLinkedQueue<>();
  private final Map<String, String> cartons = new ConcurrentHashMap<>();
  private final List<String> surprises = new CopyOnWriteArrayList<>();
  private final List<EmulatedPanel> tested = new CopyOnWriteArrayList<>();
  private volatile boolean working = true;
  private List<Api> doors;

  @Test
  void nothingIsLostOrDoubled(@TempDir Path folder) throws Exception {
    try (SharedLine shared = new SharedLine(folder, 8)) {
      List<EmulatedPanel> racked = shared.mountRack();
      List<String> passed = shared.seed.passed("PACK", SharedLine.SPEC, 120 * KILLS);
      shared.seed.job("NEW", SharedLine.SPEC, 100_000, List.of(), 0);
      List<Node> nodes =
          List.of(
              shared.node("a", shared.port()).launch(), shared.node("b", shared.port()).launch());
      Api api = Api.admin(nodes.get(0).ready().address, shared.database, folder);
      doors = List.of(api, api.at(nodes.get(1).ready().address));
      ExecutorService crew = Executors.newCachedThreadPool();
      List<Future<?>> hands =
          List.of(
              crew.submit(() -> test(shared)),
              crew.submit(() -> age(racked)),
              crew.submit(() -> pack("PACK-1", passed, shared)),
              crew.submit(() -> pack("PACK-2", passed, shared)));
      int databaseKills;
      try {
        Program.await("work", () -> cartons.size() > 6);
        databaseKills = kill(shared, nodes);
        int before = acknowledged.size();
        Program.await("work after the last kill", () -> acknowledged.size() > before + 10);
      } finally {
        working = false;
        crew.shutdown();
      }
      for (Future<?> hand : hands) {
        hand.get();
      }
      Program.await(
          "the MES",
          () -> shared.texts("select id from outbox where state <> 'ACKNOWLEDGED'").isEmpty());
      checkResults(shared);
      checkRack(racked);
      checkMes(shared);
      Program.Result verify = shared.run("verify", "--data", "a", "--seals", "b/seals");
      assertThat(verify.exit()).as(verify.out() + verify.err()).isZero();
      System.out.printf(
          "soak: %d kills, %d of them of PostgreSQL; %d acknowledged answers, %d units packed, %d"
              + " messages, %d repeats. %s",
          KILLS,
          databaseKills,
          acknowledged.size(),
          cartons.size(),
          shared.mes.documents().size(),
          shared.mes.repeats(),
          verify.out());
      assertThat(surprises).isEmpty();
    }
  }

  /** Some kills strike a process that is still starting. Returns how many were of the database. */
  private int kill(SharedLine shared, List<Node> nodes) throws Exception {
    Random random = new Random(8);
    int ofDatabase = 0;
    for (int kill = 0; kill < KILLS; kill++) {
      Thread.sleep(random.nextInt(4000));
      int victim = kill < 3 ? kill : random.nextInt(3);
      if (victim == 2) {
        shared.killDatabase();
        ofDatabase++;
        Program.await("the database", () -> catchThrowable(() -> shared.texts("select 1")) == null);
      } else {
        nodes.get(victim).program.killHard();
        nodes.get(victim).launch();
      }
      if (random.nextInt(4) > 0 || kill == KILLS - 1) {
        int before = acknowledged.size();
        Program.await(
            "both processes, and work",
            () -> {
              for (Node node : nodes) {
                // One that starts while the database is down gives up, and its supervisor starts it
                // again.
                if (!node.program.process.isAlive()) {
                  node.launch();
                }
              }
              return acknowledged.size() > before
                  && doors.stream().allMatch(door -> door.get("/q/health/ready").status() == 200);
            });
      }
    }
    return ofDatabase;
  }

  private void checkResults(SharedLine shared) {

    Set<String> recorded =
        Set.copyOf(
            shared.texts(
                "select subject_id || ' ' || coalesce(outcome, kind) from history where station <>"
                    + " 'SEED'"));
    Map<String, String> kinds =
        Map.of(
            "identify.joined",
            "IDENTIFIED",
            "result.limit",
            "FAIL",
            "message.joined",
            "PASS",
            "result.pass",
            "PASS",
            "aging.started",
            "RACKED",
            "decision.recorded",
            "DECISION");
    List<String> promised =
        acknowledged.stream()
            .filter(answer -> kinds.containsKey(answer.get("code").asText()))
            .map(
                answer ->
                    answer.get("subject").asText() + " " + kinds.get(answer.get("code").asText()))
            .toList();
    assertThat(promised)
        .anyMatch(text -> text.endsWith("PASS"))
        .anyMatch(text -> text.endsWith("FAIL"))
        .allMatch(recorded::contains);
    assertThat(
            Set.copyOf(
                shared.texts(
                    "select serial || ' ' || carton_id from unit where carton_id is not null")))
        .containsAll(
            cartons.entrySet().stream()
                .map(packed -> packed.getKey() + " " + packed.getValue())
                .toList());
    assertThat(
            shared.texts(
                "select subject_id from history where kind = 'PACKED' group by 1 having count(*) >"
                    + " 1"))
        .isEmpty();
    assertThat(
            shared.texts(
                "select id from container c where kind = 'CARTON' and filled <> (select count(*)"
                    + " from unit where carton_id = c.id)"))
        .isEmpty();
  }

  private void checkRack(List<EmulatedPanel> racked) {
    for (EmulatedPanel panel : racked) {
      Duration credited =
          Duration.parse(
              doors
                  .get(0)
                  .get("stations/RACK")
                  .ok()
                  .at("/slots/" + racked.indexOf(panel) + "/credited")
                  .asText());
      assertThat(credited).isPositive().isLessThanOrEqualTo(panel.litTime());
      System.out.printf(
          "soak: credited %d s of %d s lit%n", credited.toSeconds(), panel.litTime().toSeconds());
    }
    assertThat(
            Stream.concat(racked.stream(), tested.stream())
                .flatMap(panel -> panel.breaches().stream()))
        .isEmpty();
  }

  private static void checkMes(SharedLine shared) {
    assertThat(shared.mes.documents())
        .extracting(text -> Json.tree(text).get("messageId").asText())
        .containsExactlyInAnyOrderElementsOf(shared.texts("select message_id from outbox"));
    assertThat(
            shared.texts(
                """
                select subject_id from history where outcome = 'FAIL' or kind = 'DECISION' or kind = 'CLOSED' and subject_id not like 'P-%'
                except all select subject_id from outbox
                """))
        .as("results without a message")
        .isEmpty();
  }

  /** Every other panel fails at power-on, and is scrapped. */
  private void test(SharedLine shared) {
    for (int number = 100; working; number++) {
      boolean bad = number % 2 == 0;
      EmulatedPanel panel =
          Bench.panel(
              SharedLine.SPEC,
              number,
              shared.clock,
              traits ->
                  Optional.of(Defect.OVER_CURRENT)
                      .filter(defect -> bad)
                      .ifPresent(defect -> defect.afflict(traits, SharedLine.SPEC)));
      tested.add(panel);
      scan("IN", "JOB/NEW");
      scan("IN", panel.label());
      shared.line.bus("ON").board(1).mount(panel);
      if (scan("ON", panel.label()).path("status").asText().equals("fail")) {
        send(
            "decisions",
            Map.of("serial", panel.serial(), "decision", "scrap", "reason", "electrical"));
      }
      // Nobody unplugs a panel that a crash has left lit.
      while (working && !panel.pins().equals(EmulatedPanel.Pins.OFF)) {
        SystemClock.pause(Duration.ofMillis(100));
      }
      if (working) {
        shared.line.bus("ON").board(1).mount(null);
      }
    }
  }

  /** Loads the rack, and scans a slot again where its screen asks for that. */
  private void age(List<EmulatedPanel> racked) {
    while (working) {
      for (JsonNode slot :
          doors
              .get(ThreadLocalRandom.current().nextInt(2))
              .get("stations/RACK")
              .json()
              .path("slots")) {
        if (slot.get("state").asText().matches("empty|unplugged")) {
          scan("RACK", "SLOT/RACK/" + slot.get("slot"));
          scan("RACK", racked.get(slot.get("slot").asInt() - 1).label());
        }
      }
      SystemClock.pause(Duration.ofSeconds(1));
    }
  }

  /** Both stations go for the same panels, in the same order. */
  private void pack(String station, List<String> passed, SharedLine shared) {
    for (Iterator<String> serials = passed.iterator();
        working && serials.hasNext();
        SystemClock.pause(Duration.ofMillis(150))) {
      String serial = serials.next();
      JsonNode answer = scan(station, serial);
      if (answer.path("code").asText().startsWith("pack.carton-f")
          && cartons.put(serial, answer.get("subject").asText()) != null) {
        surprises.add(serial + " was packed twice");
      }
      if (answer.has("label")) {
        scan(station, answer.get("label").asText());
      }
    }
  }

  private JsonNode scan(String station, String text) {
    return send("stations/" + station + "/scans", Map.of("text", text));
  }

  /** Tries either process, until the line has taken it or refused it. */
  private JsonNode send(String path, Object body) {
    while (working) {
      Api.Reply reply = doors.get(ThreadLocalRandom.current().nextInt(2)).post(path, body);
      if (reply.code().equals("system.unexpected")) {
        surprises.add(reply.text());
      } else if (reply.status() == 200) {
        acknowledged.add(reply.json());
        return reply.json();
      } else if (reply.status() == 422 && !reply.code().startsWith("station.")) {
        return Json.tree("{}");
      }
      SystemClock.pause(Duration.ofMillis(400));
    }
    return Json.tree("{}");
  }
}
