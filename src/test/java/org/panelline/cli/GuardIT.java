package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Node;
import org.panelline.Program;
import org.panelline.SharedLine;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.WholeFiles;

/** A plant's route goes wrong when a file appears in "signals", with a panel in the rack. */
@Tag("long")
class GuardIT {
  private static final String STUCK_SWEEP =
      """
      - route:
          id: sweep-racks
          from:
            uri: timer:sweep-racks?period=100
            steps:
              - split:
                  method: {ref: racks, method: due}
                  steps:
                    - bean: {ref: racks, method: startSweep}
      - route:
          from:
            uri: file:signals
            steps:
              - setBody: {simple: "${camelContext.routeController.stopRoute('sweep-racks')}"}
      """;

  private static final String LEAK =
      """
      - route:
          from:
            uri: file:signals
            steps:
              - setBody: {simple: "${camelContext.routeController.startRoute('leak')}"}
      - route:
          id: leak
          autoStartup: false
          from:
            uri: timer:leak?period=1
            steps:
              - setVariable:
                  name: global:${exchangeId}
                  simple: ${exchange.getExchangeId().repeat(2000)}
      """;

  @TempDir Path folder;

  @Test
  void aGuardThatHasStoppedEndsTheProgram() throws Exception {
    assertThat(endOf(STUCK_SWEEP)).contains("The guard of RACK", "[guard.stopped]");
  }

  @Test
  void aHeapThatStaysFullEndsTheProgram() throws Exception {
    assertThat(endOf(LEAK)).containsPattern("\\[guard.(no-memory|stopped)]");
  }

  private String endOf(String routes) throws Exception {
    WholeFiles.write(folder.resolve("routes/own.yaml"), routes.getBytes(UTF_8));
    try (SharedLine shared = new SharedLine(folder, 600)) {
      EmulatedPanel panel = shared.mountRack().get(0);
      Map<String, String> environment = new HashMap<>(shared.environment(shared.port()));
      environment.merge(
          "PANELLINE_JAVA_OPTS", " -Xmx160m -Dpanelline.guard-seconds=5", String::concat);
      try (Node node = new Node(folder, "data", environment).launch()) {
        Api api = Api.admin(node.ready().address, shared.database, folder);
        api.scan("RACK", "SLOT/RACK/1").ok();
        assertThat(api.scan("RACK", panel.label()).code()).isEqualTo("aging.started");
        assertThat(panel.pins().vdd()).isTrue();

        WholeFiles.write(folder.resolve("signals/now"), new byte[1]);
        Program.Result ended = node.program.finish();
        // A full heap can fill the log too.
        String said =
            ended.err().lines().filter(line -> line.contains("[guard.")).collect(joining("\n"));
        assertThat(ended.exit()).as(said).isEqualTo(Exit.SYSTEM);
        assertThat(panel.pins()).as(said).isEqualTo(EmulatedPanel.Pins.OFF);
        assertThat(panel.breaches()).isEmpty();
        assertThat(shared.texts("select name from lease where until > now()")).isEmpty();
        return said;
      }
    }
  }
}
