package org.panelline.shift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.shift.Shift.expect;

import java.time.Duration;
import java.util.stream.Stream;
import org.panelline.Assembly;
import org.panelline.Factory;
import org.panelline.cli.Server;
import org.panelline.process.Answer;
import org.panelline.shift.Truth.Panel;
import org.panelline.trace.Unit;

/** The steps of {@link Factory#DISPLAY}, in their turn or not. */
record OwnWork(Factory factory, Shift shift) {
  private static final Duration AGING = Duration.ofHours(1);

  void take(Panel panel, int step, boolean good) {
    boolean due = panel.state == Unit.State.IN_WORK && panel.passed == step;
    boolean admitted = due && panel.mayMove(Unit.State.IN_WORK);
    switch (step) {
      case 0 -> boards(panel, admitted, good);
      case 1 -> hiPot(panel, due, good);
      case 2 -> room(panel, due, admitted, good);
      default -> {
        if (expect(
            admitted,
            shift.logged(
                "look at " + panel.serial,
                assembly()
                    .look("LOOK", panel.serial, good ? "DEFECT/DARK-DOT" : "DEFECT/BRIGHT-DOT")))) {
          panel.state = good ? Unit.State.PASSED : Unit.State.FAILED;
          panel.passed += good ? 1 : 0;
          panel.hasFailed |= !good;
        }
      }
    }
  }

  /** On a bad day the operator first tries another unit's board. */
  private void boards(Panel panel, boolean admitted, boolean good) {
    if (!expect(admitted, shift.scan("BOARDS", panel.serial + "-0000"))) {
      expect(false, shift.scan("BOARDS", assembly().tcon()));
      return;
    }
    shift
        .truth
        .panels(
            other ->
                !good && other != panel && other.tcon != null && other.state != Unit.State.SCRAPPED)
        .forEach(other -> expect(false, shift.scan("BOARDS", other.tcon)));
    panel.tcon = assembly().tcon();
    expect(true, shift.scan("BOARDS", panel.tcon));
    assertThat(shift.scan("BOARDS", assembly().mainBoard()).status()).isEqualTo(Answer.Status.PASS);
    panel.passed++;
  }

  /** Each result is sent twice. */
  private void hiPot(Panel panel, boolean due, boolean good) {
    if (!good && panel.state == Unit.State.PACKED) {
      return;
    }
    String result =
        "serial,id,leakage,outcome\n"
            + panel.serial
            + ","
            + shift.log.size()
            + ","
            + (good ? 1 : 9)
            + ",pass";
    boolean counts =
        good ? due : panel.passed > 0 && panel.state != Unit.State.SCRAPPED && !panel.failedHiPot;
    Stream.of(1, 2).forEach(time -> expect(counts, shift.logged(result, assembly().send(result))));
    if (counts) {
      panel.passed = good ? 2 : 1;
      panel.state = good ? Unit.State.IN_WORK : Unit.State.FAILED;
      panel.failedHiPot = !good;
      panel.hasFailed |= !good;
    }
  }

  private void room(Panel panel, boolean due, boolean admitted, boolean patient) {
    if (panel.inRoomSince == null) {
      assertThat(shift.scan("ROOM", panel.serial).status() == Answer.Status.OK).isEqualTo(admitted);
      panel.inRoomSince = admitted ? factory.clock.nanos() : null;
      return;
    }
    factory.clock.sleep(patient ? AGING : Duration.ZERO);
    Answer.Status status = shift.scan("ROOM", panel.serial).status();
    boolean aged = factory.clock.nanos() - panel.inRoomSince >= AGING.toNanos();
    assertThat(status)
        .isEqualTo(
            !due ? Answer.Status.ABORTED : aged ? Answer.Status.PASS : Answer.Status.REFUSED);
    panel.passed += status == Answer.Status.PASS ? 1 : 0;
    panel.inRoomSince = status == Answer.Status.REFUSED ? panel.inRoomSince : null;
  }

  private static Assembly assembly() {
    return Server.bean(Assembly.class);
  }
}
