package org.panelline.shift;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import javax.sql.DataSource;
import org.panelline.Factory;
import org.panelline.cli.Server;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.process.Decisions;
import org.panelline.process.HoldRule;
import org.panelline.process.Holds;
import org.panelline.shift.Truth.Box;
import org.panelline.shift.Truth.Hold;
import org.panelline.shift.Truth.Order;
import org.panelline.shift.Truth.Panel;
import org.panelline.station.Choices;
import org.panelline.station.Station;
import org.panelline.station.Stations;
import org.panelline.step.packing.PackingStation;
import org.panelline.step.packing.Unpacking;
import org.panelline.step.shipping.Shipping;
import org.panelline.trace.Decision;
import org.panelline.trace.Unit;

/**
 * The things that people do on a line, each done through the routes and followed by {@link Truth}.
 */
final class Shift {
  static final List<String> PACKING = List.of("SHIFT", "SHIFT-TYPED");
  final Truth truth = new Truth();
  final List<String> log = new ArrayList<>();
  private final Factory factory;
  private final String name;

  final Lorries lorries = new Lorries(this);

  /** In every other shift, the units take the plant's own steps. */
  final OwnWork own;

  Shift(Factory factory, long seed) {
    own = seed % 2 == 0 ? new OwnWork(factory, this) : null;
    this.factory = factory;
    name = String.format(Locale.ROOT, "%08d", seed);
  }

  void newJob(int quantity, String freight, int lot) {
    Order job = new Order();
    job.id = "SH" + name + "-" + truth.jobs.size();
    job.lot = "LOT" + name + "-" + lot;
    job.freight = freight;
    job.state = "new";
    truth.jobs.add(job);
    change(job, quantity, "released");
  }

  Panel newPanel() {
    Panel panel = new Panel();
    panel.serial = "S" + name + String.format(Locale.ROOT, "%03d", truth.panels.size());
    truth.panels.add(panel);
    return panel;
  }

  /** A stop is obeyed even where its quantity cannot be. */
  void change(Order job, int quantity, String state) {
    boolean taken =
        factory
            .offer(
                "job,model,quantity,freight,lot,status\n"
                    + String.join(
                        ",",
                        job.id,
                        own == null ? Factory.SMALL : Factory.DISPLAY,
                        "" + quantity,
                        job.freight,
                        job.lot,
                        state))
            .receipt()
            .refused()
            .isEmpty();
    log.add(job.id + " to " + quantity + " " + state + ": " + taken);
    boolean revives = job.ended() && state.matches("released|held");
    assertThat(taken).isEqualTo(!revives && quantity >= truth.packed(job));
    job.state = !revives && (taken || !state.equals("released")) ? state : job.state;
    job.remainderAllowed &= !taken || quantity == job.quantity || job.ended();
    job.quantity = taken ? quantity : job.quantity;
  }

  void identify(Panel panel, Order job, String supplierCarton) {
    if (!expect(job.released() && !job.completed, scan("IN", "JOB/" + job.id))) {
      return;
    }
    scan("IN", "BOX/" + name + supplierCarton);
    boolean free =
        (panel.job == null && !panel.hasFailed)
            || panel.job != null
                && (truth.letsGo(panel.job)
                    && panel.holds.isEmpty()
                    && (panel.state == Unit.State.IN_WORK || panel.state == Unit.State.PASSED));
    if (expect(free && truth.good(job) < job.quantity, scan("IN", panel.serial + "-0000"))) {
      panel.job = job;
      panel.lots.add(job.lot);
      panel.state = requireNonNullElse(panel.state, Unit.State.IN_WORK);
      panel.supplierCarton = requireNonNullElse(panel.supplierCarton, name + supplierCarton);
    }
  }

  /** The step fails a panel whose label is short. */
  void test(Panel panel, boolean good) {
    if (own != null) {
      own.take(panel, Math.min(3, panel.passed), good);
      return;
    }
    Answer answer = scan("STICKER", good ? panel.serial + "-0000" : panel.serial);
    if (expect(panel.mayMove(Unit.State.IN_WORK), answer)) {
      assertThat(answer.status()).isEqualTo(good ? Answer.Status.PASS : Answer.Status.FAIL);
      panel.state = good ? Unit.State.PASSED : Unit.State.FAILED;
      panel.hasFailed |= !good;
    }
  }

  void decide(Panel panel, Decision decision) {
    boolean failed = panel.state == Unit.State.FAILED;
    boolean good = panel.state == Unit.State.IN_WORK || panel.state == Unit.State.PASSED;
    boolean fits =
        switch (decision) {
          case SCRAP, VOID -> good || failed;
          case FAIL -> good;
          default ->
              failed
                  ? panel.retests < Server.bean(LineSetup.class).file().inspection().maxRetests()
                  : panel.state == Unit.State.PASSED;
        };
    if (expect(
        fits && (panel.inRoomSince == null || decision == Decision.SCRAP),
        send(
            "decide",
            new Decisions.Request(panel.serial, decision, "other", null, "supervisor")))) {
      panel.state =
          switch (decision) {
            case SCRAP -> Unit.State.SCRAPPED;
            case FAIL -> Unit.State.FAILED;
            case VOID -> null;
            default -> Unit.State.IN_WORK;
          };
      panel.retests += failed ? 1 : 0;
      panel.hasFailed |= decision == Decision.FAIL;
      panel.failedHiPot = false;
      panel.passed =
          decision == Decision.RETEST
              ? Math.min(3, panel.passed)
              : decision == Decision.FAIL ? panel.passed : 0;
      if (decision == Decision.VOID) {
        panel.job = null;
        panel.retests = 0;
        panel.tcon = null;
      }
    }
  }

  void takeBack(Panel panel) {
    boolean shipped =
        truth.boxes.values().stream().anyMatch(box -> box.shipped && panel.within(box));
    if (expect(
        shipped,
        send(
            "decide",
            new Decisions.Request(panel.serial, Decision.RETURN, "other", null, "supervisor")))) {
      Panel left = new Panel();
      left.job = panel.job;
      left.state = panel.state;
      left.carton = panel.carton;
      truth.returned.add(left);
      panel.job = null;
      panel.state = null;
      panel.carton = null;
      panel.passed = 0;
      panel.retests = 0;
      panel.hasFailed = false;
    }
  }

  boolean pack(Panel panel, String station) {
    Answer answer = scan(station, panel.serial + "-0000");
    boolean allowed =
        panel.mayMove(Unit.State.PASSED) && truth.packed(panel.job) < panel.job.quantity;
    if (!expect(allowed && !answer.code().equals("pack.other-job"), answer)) {
      return false;
    }
    panel.state = Unit.State.PACKED;
    panel.carton = truth.box(answer.subject(), panel.job);
    return true;
  }

  /** {@code rightWeight} is null at the station that has no scale, and so may {@code pallet} be. */
  boolean stack(Box carton, Boolean rightWeight, Box pallet) {
    String station = PACKING.get(rightWeight == null ? 0 : 1);
    List<Box> open = truth.openPallets(carton.job);
    boolean chosen = pallet != null && expect(!pallet.closed, scan(station, pallet.id));
    if (rightWeight != null) {
      scan(station, (2 * truth.in(carton).size() + (rightWeight ? 1 : -1)) + " kg");
    }
    Answer answer = scan(station, carton.id);
    boolean due =
        carton.closed
            && carton.parent == null
            && truth.in(carton).stream().allMatch(panel -> panel.holds.isEmpty())
            && (carton.job.released() || (carton.job.ended() && carton.job.remainderAllowed));
    if (Boolean.FALSE.equals(rightWeight)) {
      carton.failedWeighing |= expect(due, answer);
      assertThat(answer.status()).isNotEqualTo(Answer.Status.OK);
      return false;
    }
    boolean allowed =
        due
            && (rightWeight != null || !carton.failedWeighing)
            && (chosen ? open.contains(pallet) : open.size() < 2);
    if (!expect(allowed && !cannotClose(carton.job, answer), answer)) {
      return false;
    }
    assertThat(answer.subject())
        .isEqualTo(chosen ? pallet.id : open.isEmpty() ? answer.subject() : open.get(0).id);
    carton.failedWeighing = false;
    carton.parent = truth.box(answer.subject(), carton.job);
    return true;
  }

  void releaseCarton(Box carton) {
    expect(
        carton.failedWeighing,
        send(
            "decide",
            new Decisions.Request(carton.id, Decision.RELEASE, "other", null, "supervisor")));
    carton.failedWeighing = false;
  }

  void hold(HoldRule.Kind kind, String what, Predicate<Panel> rule) {
    Hold hold = new Hold();
    hold.rule = rule;
    List<String> now =
        truth.panels(panel -> panel.job != null && rule.test(panel)).stream()
            .map(panel -> panel.serial)
            .toList();
    Answer answer =
        send(
            "hold",
            new Holds.Placing(
                now,
                what,
                "other",
                null,
                "auditor",
                kind == null ? null : HoldRule.of(kind, what)));
    expect(true, answer);
    hold.id = answer.subject();
    truth.holds.add(hold);
  }

  void release(Hold hold) {
    send("release", new Holds.Release(hold.id, null, "other", null, "supervisor"));
    truth.holds.remove(hold);
    truth.panels.forEach(panel -> panel.holds.remove(hold));
  }

  void free(Panel panel, Hold hold) {
    if (expect(
        panel.holds.remove(hold),
        send("release", new Holds.Release(hold.id, panel.serial, "other", null, "supervisor")))) {
      panel.freedFrom.add(hold);
    }
  }

  boolean unpack(Panel panel, String station) {
    Answer answer =
        send("unpack", new Unpacking.Request(station, panel.serial, "supervisor", "Scratched"));
    boolean allowed = panel.carton != null && panel.carton.parent == null;
    if (!expect(allowed && !answer.code().matches("pack.(open-elsewhere|finish-first)"), answer)) {
      return false;
    }
    panel.carton = null;
    panel.state = Unit.State.PASSED;
    panel.job.remainderAllowed = false;
    return true;
  }

  void unstack(Box carton) {
    boolean allowed =
        carton.parent != null
            && carton.parent.shipment == null
            && (carton.parent.parent == null || !carton.parent.parent.shipped);
    if (expect(
        allowed,
        send("unpack", new Unpacking.Request(PACKING.get(0), carton.id, "supervisor", "Dented")))) {
      carton.parent = null;
      carton.job.remainderAllowed = false;
    }
  }

  boolean remainder(Order job) {
    Answer answer =
        send("close-remainder", new PackingStation.Remainder(job.id, "supervisor", "No more"));
    boolean allowed =
        !job.completed
            && !job.state.equals("held")
            && truth.packed(job) > 0
            && (job.ended() || truth.packed(job) == job.quantity);
    boolean taken = expect(allowed && !cannotClose(job, answer), answer);
    job.remainderAllowed |= taken;
    return taken;
  }

  void ship(Box load) {
    boolean allowed =
        load.closed
            && !load.shipped
            && truth.boxes(pallet -> pallet.parent == load && pallet.shipment != null).isEmpty()
            && truth.mayLeave(load)
            && !load.job.state.equals("held");
    load.shipped |=
        expect(allowed, send("ship", new Shipping.Request(load.id, null, "dispatcher")));
  }

  /** The stations are closed and opened again, with nothing but what the database has. */
  void restart() {
    log.add("restart");
    Stations stations = Server.bean(Stations.class);
    for (String id :
        List.of("IN", "STICKER", "BOARDS", "SHIFT-DOCK", PACKING.get(0), PACKING.get(1))) {
      Station old = stations.get(id);
      stations.remove(old);
      stations.add(
          new Station(
              old.settings(),
              old.equipment(),
              new Choices(old.id(), Server.bean(DataSource.class)::getConnection)));
    }
  }

  /**
   * A pallet or load does not close over a held unit, or over a short carton whose leave has ended.
   */
  private boolean cannotClose(Order job, Answer answer) {
    return (answer.code().equals("hold.inside")
            && !truth
                .panels(panel -> panel.job == job && panel.carton != null && !panel.holds.isEmpty())
                .isEmpty())
        || (answer.code().equals("pack.short-inside") && !job.remainderAllowed);
  }

  Answer scan(String station, String text) {
    return logged(station + " " + text, factory.scan(station, text));
  }

  Answer send(String route, Object request) {
    return logged(request.toString(), factory.send(route, request));
  }

  Answer logged(String what, Answer answer) {
    log.add(what + ": " + answer.message());
    assertThat(answer.status()).isNotEqualTo(Answer.Status.ERROR);
    return answer;
  }

  static boolean expect(boolean allowed, Answer answer) {
    assertThat(answer.status() != Answer.Status.REFUSED).as("taken").isEqualTo(allowed);
    return allowed;
  }
}
