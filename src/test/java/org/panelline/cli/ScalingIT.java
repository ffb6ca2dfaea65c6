package org.panelline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.Node;
import org.panelline.Program;
import org.panelline.Proxy;
import org.panelline.SharedLine;
import org.panelline.emulator.panel.EmulatedPanel;

/** The layout of k8s/ as local processes: one for pages, and two for the stations. */
@Tag("long")
class ScalingIT {
  @Test
  void aStationHasOneOwnerAndAnyProcessCanWorkIt(@TempDir Path folder) throws Exception {
    try (SharedLine shared = new SharedLine(folder, 12);
        Proxy proxy = new Proxy(shared.port())) {
      List<EmulatedPanel> panels = shared.mountRack().subList(0, 2);
      Node first = shared.node("first", proxy.port()).start();
      Node second = shared.node("second", shared.port()).launch();
      Node pages = shared.node("pages", shared.port(), "--stations", "none").start();
      second.ready();
      Api api = Api.admin(pages.address, shared.database, folder);
      assertThat(Stream.of(first, second, pages).map(node -> owns(api, node)))
          .containsExactly(true, false, false);

      load(api, api.at(second.address), panels);
      assertThat(api.with("Accept-Language", "zh").scan("ON", "?").expect(422).text())
          .contains("label.unknown")
          .containsPattern("\\p{IsHan}");
      assertThat(api.get("/stations/RACK").text()).contains(panels.get(0).serial());
      assertThat(api.get("stations").ok())
          .hasSize(5)
          .allMatch(station -> station.get("answers").asInt() >= 0);
      assertThat(first.program.err())
          .contains("station=RACK serial=" + panels.get(0).serial() + " ok aging.started");
      assertThat(shared.run("restore", backup(shared), "--replace").err())
          .contains("backup.line-running");

      // Cut off from the database, the owner powers down before its lease ends. The standby goes
      // on.
      long before = credited(api);
      proxy.cut(true);
      Program.await("the power-down", () -> panels.stream().noneMatch(panel -> panel.pins().vdd()));
      assertThat(owns(api, second)).isFalse();
      Program.await(
          "the takeover",
          () -> api.get("stations/RACK").json().at("/slots/1/state").asText().equals("unplugged"));
      assertThat(panels)
          .as("the standby cannot know why they are off")
          .noneMatch(panel -> panel.pins().vdd());
      load(api, api, panels);
      Program.await("credit", () -> credited(api) > before + 8);
      proxy.cut(false);
      assertThat(Stream.of(first, second).map(node -> owns(api, node)))
          .containsExactly(false, true);
      Program.await(
          "the first process to work the rack from afar",
          () -> credited(api.at(first.address)) > before);

      // A process that wakes after its lease has gone sends no byte, though it would like to power
      // down.
      second.signal("STOP");
      Program.await("the lease to move", () -> owns(api, first));
      Duration on = panels.get(0).onFor();
      second.signal("CONT");
      second.program.awaitOutput("station=RACK is being powered down");
      long woken = credited(api);
      Program.await("more credit", () -> credited(api) > Math.max(woken, before + 8) + 3);
      assertThat(panels.get(0).onFor()).isGreaterThan(on);
      assertThat(owns(api, second)).isFalse();

      panels.forEach(panel -> assertThat(panel.breaches()).isEmpty());
      assertThat(shared.run("verify", "--data", "pages").exit()).isZero();
      Map<String, String> otherKey = new HashMap<>(shared.environment(shared.port()));
      otherKey.remove("PANELLINE_KEY_FILE");
      try (Node stranger = new Node(folder, "stranger", otherKey).launch()) {
        assertThat(stranger.program.finish().err())
            .contains("chain.other-key", "PANELLINE_KEY_FILE");
      }
    }
  }

  private static Path backup(SharedLine shared) throws Exception {
    assertThat(shared.run("backup", "b.zip", "--data", "pages").out()).contains("8 units");
    return shared.folder.resolve("b.zip");
  }

  private static boolean owns(Api api, Node node) {
    return api.at(node.address)
        .get("/q/metrics")
        .text()
        .contains("panelline_station_owned{station=\"RACK\"} 1");
  }

  private static long credited(Api api) {
    return Duration.parse(
            api.get("stations/RACK")
                .json()
                .at("/slots/0/credited")
                .asText("PT0S")
                .replaceFirst("^$", "PT0S"))
        .toSeconds();
  }

  private static void load(Api slots, Api labels, List<EmulatedPanel> panels) {
    for (EmulatedPanel panel : panels) {
      slots.scan("RACK", "SLOT/RACK/" + (panels.indexOf(panel) + 1)).ok();
      assertThat(labels.scan("RACK", panel.label()).code()).isEqualTo("aging.started");
    }
  }
}
