package org.panelline.shift;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.panelline.Factory;
import org.panelline.Program;
import org.panelline.process.HoldRule;
import org.panelline.shift.Truth.Box;
import org.panelline.shift.Truth.Order;
import org.panelline.shift.Truth.Panel;
import org.panelline.store.Sql;
import org.panelline.trace.Decision;
import org.panelline.trace.Unit;

/**
 * Plays random shifts against {@link Truth}. {@code -Dshifts=10000} plays more, and {@code
 * -Dshift=17} begins with that seed.
 */
@QuarkusTest
class ShiftPropertyTest {
  private static final int FIRST = Integer.getInteger("shift", 1);
  private static final int SHIFTS = Integer.getInteger("shifts", 10);
  @Inject Factory factory;
  @Inject DataSource database;
  private Random random;
  private Shift shift;
  private Truth truth;

  @Test
  void noShiftBreaksAnInvariantOrEndsStuck() throws Exception {
    Map<String, Integer> produced = new HashMap<>();
    for (int seed = FIRST; seed < FIRST + SHIFTS; seed++) {
      random = new Random(new SplittableRandom(seed).nextLong());
      shift = new Shift(factory, seed);
      truth = shift.truth;
      try {
        shift.newJob(1 + random.nextInt(9), any(List.of("air", "sea")), 0);
        for (int left = (15 + random.nextInt(60)) * (shift.own == null ? 1 : 2); left > 0; left--) {
          step(random.nextInt(100) < 62 ? this::workOn : this::anything);
          if (random.nextInt(3) == 0) {
            maybe(new Dispatcher(shift, random).actions(), this::step);
          }
        }
        finish();
      } catch (AssertionError e) {
        throw new AssertionError(
            "Shift " + seed + ":\n" + String.join("\n", shift.log) + "\n" + e.getMessage(), e);
      }
      truth.jobs.forEach(job -> produced.put(job.id, truth.produced(job)));
      if (seed % 500 == 0) {
        System.out.println(Instant.now() + " played shift " + seed);
      }
    }
    Program.await(
        "the MES",
        () ->
            rows("select 1 from outbox where state = 'PENDING' and job_id like ? limit 1", "SH%")
                .isEmpty());
    Map<String, Integer> told = new HashMap<>();
    produced.keySet().forEach(job -> told.put(job, 0));
    for (String document : factory.mes.documents()) {
      Pattern.compile(">(SH\\d{8}-\\d+)<")
          .matcher(document)
          .results()
          .findFirst()
          .ifPresent(
              job ->
                  Pattern.compile("<QuantityString>(-?\\d+)<")
                      .matcher(document)
                      .results()
                      .forEach(
                          quantity ->
                              told.merge(
                                  job.group(1),
                                  Integer.parseInt(quantity.group(1)),
                                  Integer::sum)));
    }
    assertThat(told).isEqualTo(produced);
    assertThat(factory.read(factory::verify).finding()).isNull();
  }

  /** What a good crew would do next, so that shifts get far. */
  private void workOn() {
    List<Runnable> due = new ArrayList<>();
    truth.jobs.stream()
        .filter(job -> job.released() && !job.completed && truth.good(job) < job.quantity)
        .forEach(
            job ->
                due.add(
                    () -> {
                      List<Panel> leftOver =
                          truth.panels(
                              panel ->
                                  panel.job != null
                                      && panel.job != job
                                      && truth.letsGo(panel.job)
                                      && panel.carton == null
                                      && panel.state != Unit.State.SCRAPPED);
                      shift.identify(
                          leftOver.isEmpty() || random.nextBoolean()
                              ? shift.newPanel()
                              : any(leftOver),
                          job,
                          any(List.of("A", "B")));
                    }));
    truth
        .panels(panel -> panel.mayMove(Unit.State.IN_WORK))
        .forEach(panel -> due.add(() -> shift.test(panel, random.nextInt(7) > 0)));
    truth
        .panels(panel -> panel.mayMove(Unit.State.PASSED))
        .forEach(
            panel -> due.add(() -> shift.pack(panel, Shift.PACKING.get(random.nextInt(6) / 5))));
    truth
        .boxes(box -> box.is('C') && box.closed && box.parent == null)
        .forEach(carton -> due.add(() -> stack(carton)));
    if (due.isEmpty()) {
      anything();
    } else {
      any(due).run();
    }
  }

  /** Any action on any subject, in its turn or not. */
  private void anything() {
    Order job = any(truth.jobs);
    List<Runnable> actions =
        new ArrayList<>(
            List.of(
                () ->
                    shift.newJob(
                        1 + random.nextInt(6), any(List.of("air", "sea")), random.nextInt(2)),
                () ->
                    shift.change(
                        job, Math.max(1, truth.packed(job) + random.nextInt(5) - 1), job.state),
                () -> shift.change(job, Math.max(1, truth.packed(job)), job.state),
                () ->
                    shift.change(
                        job,
                        job.quantity,
                        any(
                            List.of(
                                "released",
                                "released",
                                "released",
                                "held",
                                "cancelled",
                                "closed"))),
                () -> shift.remainder(job),
                () -> shift.remainder(job),
                () -> {
                  if (random.nextBoolean()) {
                    shift.hold(HoldRule.Kind.LOT, job.lot, panel -> panel.lots.contains(job.lot));
                  } else {
                    shift.hold(HoldRule.Kind.JOB, job.id, panel -> panel.job == job);
                  }
                },
                shift::restart));
    addForPanels(job, actions);
    addForContainersAndHolds(actions);
    any(actions).run();
  }

  private void addForPanels(Order job, List<Runnable> actions) {
    maybe(
        truth.panels(panel -> panel.job != null),
        panel ->
            actions.addAll(
                List.of(
                    () -> shift.identify(panel, job, "A"),
                    () -> {
                      if (shift.own == null) {
                        shift.test(panel, random.nextBoolean());
                      } else {
                        shift.own.take(panel, random.nextInt(4), random.nextBoolean());
                      }
                    },
                    () -> shift.takeBack(panel),
                    () ->
                        shift.decide(
                            panel,
                            any(
                                List.of(
                                    Decision.RETEST,
                                    Decision.REPAIR,
                                    Decision.SCRAP,
                                    Decision.FAIL,
                                    Decision.VOID))),
                    () -> shift.pack(panel, any(Shift.PACKING)),
                    () -> shift.unpack(panel, any(Shift.PACKING)),
                    () -> {
                      if (random.nextBoolean()) {
                        shift.hold(null, "unit " + panel.serial, panel::equals);
                      } else {
                        shift.hold(
                            HoldRule.Kind.SUPPLIER_CARTON,
                            panel.supplierCarton,
                            other -> panel.supplierCarton.equals(other.supplierCarton));
                      }
                    })));
    maybe(
        truth.panels(panel -> panel.job == null && panel.supplierCarton != null),
        voided -> actions.addAll(Collections.nCopies(3, () -> shift.identify(voided, job, "B"))));
    maybe(
        truth.panels(panel -> panel.state == Unit.State.FAILED),
        panel -> actions.add(() -> shift.decide(panel, Decision.RETEST)));
  }

  private void addForContainersAndHolds(List<Runnable> actions) {
    maybe(
        truth.boxes(box -> box.is('C')),
        carton ->
            actions.addAll(
                List.of(
                    () -> stack(carton),
                    () -> shift.unstack(carton),
                    () -> shift.unstack(carton),
                    () -> shift.releaseCarton(carton))));
    maybe(
        truth.boxes(box -> true),
        box ->
            actions.add(
                () -> shift.hold(HoldRule.Kind.CONTAINER, box.id, panel -> panel.within(box))));
    maybe(
        truth.boxes(box -> box.is('L')),
        load -> actions.addAll(Collections.nCopies(2, () -> shift.ship(load))));
    maybe(
        truth.holds,
        hold -> {
          actions.addAll(Collections.nCopies(7, () -> shift.release(hold)));
          maybe(
              truth.panels(panel -> panel.holds.contains(hold)),
              panel -> actions.addAll(Collections.nCopies(4, () -> shift.free(panel, hold))));
        });
  }

  private void stack(Box carton) {
    List<Box> pallets = truth.boxes(box -> box.is('P') && (!box.closed || random.nextInt(4) == 0));
    shift.stack(
        carton,
        any(Arrays.asList(null, null, true, true, false)),
        pallets.isEmpty() || random.nextInt(3) > 0 ? null : any(pallets));
  }

  /**
   * Nothing is stuck if a supervisor can still get all that is packed shipped, and the rest
   * scrapped.
   */
  private void finish() {
    List.copyOf(truth.holds).forEach(hold -> step(() -> shift.release(hold)));
    truth
        .panels(panel -> panel.state == Unit.State.FAILED)
        .forEach(panel -> step(() -> shift.decide(panel, Decision.SCRAP)));
    for (Order job : truth.jobs) {
      if (job.state.equals("held") || (!job.completed && !job.ended())) {
        step(
            () ->
                shift.change(
                    job,
                    Math.max(1, truth.packed(job)),
                    truth.packed(job) == 0 ? "cancelled" : "released"));
      }
      if (!job.completed && truth.packed(job) > 0) {
        step(() -> assertThat(shift.remainder(job)).isTrue());
      }
      for (Box carton : truth.boxes(box -> box.job == job && box.is('C') && box.parent == null)) {
        step(
            () ->
                assertThat(
                        shift.stack(
                            carton, true, truth.openPallets(job).stream().findFirst().orElse(null)))
                    .isTrue());
      }
      assertThat(job.completed).as("%s is completed", job.id).isEqualTo(truth.packed(job) > 0);
    }
    for (Lorries.Lorry lorry : List.copyOf(shift.lorries.open)) {
      shift.lorries.on(lorry).forEach(pallet -> step(() -> shift.lorries.load(lorry, pallet)));
      step(() -> shift.lorries.leave(lorry));
    }
    assertThat(shift.lorries.open).isEmpty();
    truth.boxes(box -> box.is('L') && !box.shipped).forEach(load -> step(() -> shift.ship(load)));
    assertThat(truth.panels(panel -> panel.carton != null))
        .allMatch(panel -> panel.carton.parent.parent.shipped);
    maybe(
        truth.panels(panel -> panel.carton != null),
        panel -> {
          step(() -> shift.takeBack(panel));
          step(() -> shift.newJob(1, "air", 0));
          step(() -> shift.identify(panel, truth.jobs.get(truth.jobs.size() - 1), "A"));
          IntStream.range(0, 5).forEach(time -> step(() -> shift.test(panel, true)));
          assertThat(panel.state).isEqualTo(Unit.State.PASSED);
        });
  }

  /** Does one action, and holds the line's records against the truth. */
  private void step(Runnable action) {
    action.run();
    Map<String, Order> jobs =
        truth.jobs.stream().collect(Collectors.toMap(job -> job.id, job -> job));
    List<List<String>> rows =
        rows(
            """
            with jobs as (select * from job where id = any (?))
            select 'box', c.id, job_id, parent_id, (closed_at is not null)::text, remainder::text, shipment_id
            from container c where job_id = any (array(select id from jobs))
            union all select 'unit', serial, job_id, u.state, carton_id, held::text, null
            from unit u where job_id = any (array(select id from jobs))
            union all select 'job', id, lower(state), (completed_at is not null)::text, packed::text, (
              select coalesce(sum((substring(report from '"produced":(-?\\d+)'))::int), 0)::text
              from outbox where job_id = jobs.id and receiver = 'mes'), null from jobs
            order by 1, 2
            """,
            jobs.keySet().toArray(String[]::new));
    rows.stream()
        .filter(row -> row.get(0).equals("box"))
        .sorted(Comparator.comparing(row -> row.get(1).charAt(0) == 'L'))
        .forEach(
            row ->
                truth.follow(
                    row.get(1),
                    jobs.get(row.get(2)),
                    row.get(3),
                    row.get(4).equals("true"),
                    row.get(5).equals("true")));
    rows.stream()
        .filter(row -> row.get(0).equals("box"))
        .forEach(
            row ->
                assertThat(row.get(6))
                    .as("the one shipment of %s", row.get(1))
                    .isEqualTo(truth.boxes.get(row.get(1)).shipment));
    truth.applyHolds();
    rows.stream()
        .filter(row -> row.get(0).equals("job"))
        .forEach(
            row -> {
              Order job = jobs.get(row.get(1));
              job.completed = row.get(3).equals("true");
              assertThat(List.of(row.get(2), row.get(4), row.get(5)))
                  .as("state, packed and produced of %s", job.id)
                  .isEqualTo(List.of(job.state, "" + truth.packed(job), "" + truth.produced(job)));
              assertThat(
                      !job.completed || truth.boxes(box -> box.job == job && !box.closed).isEmpty())
                  .as("completed with all closed")
                  .isTrue();
            });
    assertThat(
            rows.stream()
                .filter(row -> row.get(0).equals("unit"))
                .map(row -> row.subList(1, 6))
                .toList())
        .isEqualTo(
            truth.panels(panel -> panel.job != null).stream()
                .map(
                    panel ->
                        Arrays.asList(
                            panel.serial,
                            panel.job.id,
                            panel.state.name(),
                            panel.carton == null ? null : panel.carton.id,
                            "" + !panel.holds.isEmpty()))
                .toList());
  }

  private List<List<String>> rows(String query, Object value) {
    return Sql.direct(
        database::getConnection,
        sql ->
            sql.list(
                query,
                row -> {
                  List<String> cells = new ArrayList<>();
                  for (int column = 1; column <= row.getMetaData().getColumnCount(); column++) {
                    cells.add(row.getString(column));
                  }
                  return cells;
                },
                value));
  }

  private <T> T any(List<T> all) {
    return all.get(random.nextInt(all.size()));
  }

  private <T> void maybe(List<T> all, Consumer<T> with) {
    if (!all.isEmpty()) {
      with.accept(any(all));
    }
  }
}
