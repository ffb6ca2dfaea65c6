package org.panelline.quality;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Node;
import org.panelline.Timings;

/** This release beside release 1: how soon it is ready, and how it takes over a large history. */
class ReleaseOneBenchmark {
  private static final Map<String, String> HEAP = Map.of("PANELLINE_JAVA_OPTS", "-Xmx512m");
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
}
