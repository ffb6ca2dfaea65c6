package org.panelline.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.LabelMaker;
import org.panelline.emulator.OwnSteps;
import org.panelline.emulator.device.EmulatedBoard;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.plant.LineSetup;
import org.panelline.plant.StationSettings;
import org.panelline.process.Answer;
import org.panelline.station.Attendant;
import org.panelline.station.LineGateway;
import org.panelline.station.RawScan;
import org.panelline.step.parts.PartsKind;
import org.panelline.step.tester.Tester;
import org.panelline.step.tester.TesterKind;
import org.panelline.step.visual.VisualKind;
import org.panelline.trace.Step;

/** What is done with a panel at each kind of station where it stays for one step. */
record BenchHands(LineSetup setup, LineGateway gateway, EmulatedLine line) {
  /** A {@code visitor} answers the prompts, and marks the defects. */
  Answer work(
      StationSettings station, EmulatedPanel panel, String operator, @Nullable Attendant visitor) {
    String id = station.id();
    EmulatedBoard board = line.bus(id).board(1);
    setup.clock().sleep(Floor.HANDLING);
    board.mount(panel);
    Answer answer =
        gateway.scan(
            RawScan.ofText(id, operator, panel.label())
                .attendedBy(attendant(station, panel, operator, visitor)));
    if (station.kind().key().equals(PartsKind.KEY) && answer.status() == Answer.Status.OK) {
      for (Map.Entry<String, Pattern> part :
          settings(station, PartsKind.Settings.class).parts().entrySet()) {
        setup.clock().sleep(Floor.HANDLING);
        answer =
            gateway.scan(
                RawScan.ofText(
                    id,
                    operator,
                    LabelMaker.matching(
                        part.getValue(), panel.serial() + part.getKey() + setup.clock().nanos())));
      }
    }
    board.mount(null);
    setup.clock().sleep(Floor.HANDLING);
    return answer;
  }

  /** The emulated tester sends its result as over the API. */
  void sendResult(Step step, EmulatedPanel panel) {
    setup.clock().sleep(Floor.HANDLING);
    gateway.send(
        "tester-results",
        new Tester.Sent(
            "",
            step.name(),
            OwnSteps.tested(
                    panel,
                    setup.file().processes().settings(step, TesterKind.Settings.class).limits(),
                    UUID.randomUUID().toString())
                .getBytes(UTF_8),
            Crew.OPERATOR));
  }

  private Attendant attendant(
      StationSettings station, EmulatedPanel panel, String operator, @Nullable Attendant visitor) {
    if (!station.kind().key().equals(VisualKind.KEY)) {
      return (instruction, patience) ->
          (visitor == null || visitor.ask(instruction, patience))
              && line.attendant(station.id()).ask(instruction, patience);
    }
    Queue<String> unmarked =
        new ArrayDeque<>(
            OwnSteps.seen(panel, settings(station, VisualKind.Settings.class).defects()));
    return visitor != null
        ? visitor
        : (instruction, patience) -> {
          while (!unmarked.isEmpty()) {
            setup.clock().sleep(Floor.HANDLING);
            gateway.scan(RawScan.ofText(station.id(), operator, unmarked.remove()));
          }
          return true;
        };
  }

  private <T extends Record> T settings(StationSettings station, Class<T> type) {
    return setup.file().processes().settings(requireNonNull(station.step()), type);
  }
}
