package org.panelline.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.quality.MadeHistory.HEAP;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Node;
import org.panelline.Program;
import org.panelline.Timings;
import org.panelline.store.Schema;

/** This release beside release 1: how soon it is ready, and how it takes over a large history. */
class ReleaseOneBenchmark {
  private static final Duration PATIENCE = Duration.ofHours(1);
  @TempDir Path folder;

  @BeforeEach
  void line() throws IOException {
    Files.writeString(
        folder.resolve("line.yaml"),
        "emulated: true\nstations: [{id: IN, kind: identify}, {id: OUT, kind: packing}]");
  }

  /** They take turns. The first start of each makes its database, and does not count. */
  @Test
  void fromLaunchToReady() throws Exception {
    Node former = new Node(folder, "former", HEAP);
    former.launcher = ReleaseOne.launcher();
    Node ours = new Node(folder, "ours", HEAP);
    Map<Node, Timings> starts = Map.of(former, new Timings(), ours, new Timings());
    for (int turn = 0; turn <= 7; turn++) {
      for (Node node : List.of(former, ours)) {
        long launched = System.nanoTime();
        try (node) {
          node.start();
          (turn == 0 ? new Timings() : starts.get(node)).since(launched);
        }
      }
    }
    double ratio = starts.get(ours).percentile(0.5) / starts.get(former).percentile(0.5);
    System.out.printf(
        "launch: %s. Release 1: %s. Ratio %.2f%n", starts.get(ours), starts.get(former), ratio);
    assertThat(ratio).isLessThanOrEqualTo(1.2);
  }

  /**
   * It is killed in the last migration, and again in the baseline, which are the two long parts.
   */
  @Test
  void anUpgradeThatIsKilledGoesOn() throws Exception {
    int units = Collections.max(MadeHistory.SIZES);
    Path data = MadeHistory.copy(ReleaseOne.history(units), folder);
    int stored = MadeHistory.unitsIn(data);
    try (Node node = new Node(folder, data.toString(), HEAP)) {
      long began = System.nanoTime();
      for (String stage :
          List.of("Upgrading the database, step " + Schema.VERSION, "Writing the baseline")) {
        node.launch();
        Program.await(
            stage,
            PATIENCE,
            () -> node.program.err().contains(stage) || node.program.err().contains("is running"));
        assertThat(node.program.err())
            .as("a history that is large enough to be killed in")
            .contains(stage);
        node.program.killHard();
        System.out.printf(
            "upgrade of %,d: killed after %.0f s, at \"%s\"%n", stored, secondsSince(began), stage);
      }
      node.launch();
      Program.await(
          "the upgrade",
          PATIENCE,
          () -> node.program.err().contains("is running") || !node.program.process.isAlive());
      node.ready();
      System.out.printf("upgrade of %,d: running after %.0f s%n", stored, secondsSince(began));
    }
    assertThat(MadeHistory.unitsIn(data)).isEqualTo(stored);
    try (Program verify = new Program(folder, HEAP, "verify", "--data", data)) {
      assertThat(verify.process.waitFor()).as(verify.out()).isZero();
    }
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }
}
