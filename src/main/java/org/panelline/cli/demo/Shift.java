package org.panelline.cli.demo;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.base.SystemClock;
import org.panelline.cli.Columns;
import org.panelline.cli.Exit;
import org.panelline.cli.Server;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.PanelStock;
import org.panelline.job.JobOrder;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.quality.JobSummary;
import org.panelline.station.BackgroundFaults;
import org.panelline.station.LineGateway;
import org.panelline.station.Stations;
import org.panelline.store.Sql;
import org.panelline.trace.Step;

/** One run of the demo: waits for the jobs, sets the crew to work, and reports. */
final class Shift {
  private static final Duration SHOWN_EVERY = Duration.ofSeconds(2);
  private static final Set<Answer.Status> SETBACKS =
      Set.of(Answer.Status.ERROR, Answer.Status.REFUSED, Answer.Status.ABORTED);

  private final LineSetup setup;
  private final EmulatedLine line;
  private final PanelStock stock;
  private final List<JobOrder> orders;
  private final AtomicBoolean stopping;
  private final Set<String> reported = new HashSet<>();

  Shift(
      LineSetup setup,
      EmulatedLine line,
      PanelStock stock,
      List<JobOrder> orders,
      AtomicBoolean stopping) {
    this.setup = setup;
    this.line = line;
    this.stock = stock;
    this.orders = orders;
    this.stopping = stopping;
  }

  static <T> T read(Function<Sql, T> report) {
    return Sql.report(Server.bean(DataSource.class)::getConnection, report);
  }

  /** With visitors the crew stays on after the jobs, and may be kept waiting. */
  int work(Optional<Visitors> visitors, Path printed) {
    Floor floor = new Floor(setup, line, stock);
    Crew crew = new Crew(floor, stopping);
    try {
      follow(
          crew,
          () -> {
            crew.start();
            visitors.ifPresent(door -> door.open(floor, crew));
          },
          visitors.isPresent());
    } finally {
      if (visitors.isEmpty() || stopping.get()) {
        crew.dismiss();
      }
    }
    List<String> breaches =
        Stream.concat(stock.breaches().stream(), line.breaches().stream()).toList();
    breaches.forEach(breach -> System.out.println("BREACH " + breach));
    if (stopping.get()) {
      return Exit.FAILED;
    }
    new Printouts(setup.file(), line, printed)
        .keep(new DockHands(setup, Server.bean(LineGateway.class)).shipAll());
    System.out.println(
        "Breaches of power order, I2C window, bus speed or write protection: " + breaches.size());
    read(sql ->
            sql.first(
                "select serial from unit where carton_id is not null and job_id = ? order by serial"
                    + " limit 1",
                row -> row.getString(1),
                orders.get(0).id()))
        .ifPresent(
            serial ->
                System.out.println(
                    "To see a unit's history: ./panelline trace "
                        + serial
                        + "  (with the same --data, if you gave one)"));
    return breaches.isEmpty() && reported.size() == orders.size() ? Exit.OK : Exit.FAILED;
  }

  private void follow(Crew crew, Runnable begin, boolean patient) {
    long start = setup.clock().nanos();
    StallWatch watch = new StallWatch();
    long shownAt = System.nanoTime() - SHOWN_EVERY.toNanos();
    String shown = "";
    boolean started = false;
    while (reported.size() < orders.size() && !stopping.get()) {
      List<JobSummary> jobs =
          read(
              sql ->
                  orders.stream()
                      .flatMap(order -> JobSummary.of(sql, order.id()).stream())
                      .toList());
      if (!started && jobs.size() == orders.size()) {
        requireUnchanged(jobs);
        begin.run();
        started = true;
      }
      crew.rethrow();
      jobs.stream()
          .filter(
              job ->
                  job.completed() && job.acknowledged() == job.results() && reported.add(job.id()))
          .forEach(Shift::summarise);
      String progress = progress(jobs);
      if (!patient && watch.stalled(progress, System.nanoTime())) {
        throw new Fault("demo.stalled", progress, setbacks());
      }
      if (started
          && !progress.equals(shown)
          && System.nanoTime() - shownAt > SHOWN_EVERY.toNanos()
          && reported.size() < orders.size()) {
        shownAt = System.nanoTime();
        shown = progress;
        Duration elapsed = Duration.ofNanos(setup.clock().nanos() - start);
        System.err.printf(
            Locale.ROOT,
            "line time %d:%02d  %s%n",
            elapsed.toHours(),
            elapsed.toMinutesPart(),
            progress);
      }
      SystemClock.pause(Duration.ofMillis(500));
    }
  }

  /** What each station last failed at or refused, and the warnings of the line's page. */
  private static String setbacks() {
    return Stream.concat(
            Server.bean(Stations.class).all().stream()
                .flatMap(
                    station ->
                        station.last().stream()
                            .filter(answer -> SETBACKS.contains(answer.status()))
                            .map(answer -> station.id() + ": " + answer.message())),
            Server.bean(BackgroundFaults.class).all().stream().map(Message::text))
        .map(text -> "\n  " + text)
        .collect(joining());
  }

  private void requireUnchanged(List<JobSummary> jobs) {
    for (int i = 0; i < jobs.size(); i++) {
      JobSummary job = jobs.get(i);
      JobOrder order = orders.get(i);
      if (!job.model().equals(order.model())
          || job.quantity() != order.quantity()
          || !job.freight().equals(order.freight().key())) {
        throw new Refusal("demo.other-job", job.id(), job.quantity(), job.model(), job.freight());
      }
    }
  }

  private String progress(List<JobSummary> jobs) {
    Map<String, Long> waiting = new LinkedHashMap<>();
    orders.stream()
        .flatMap(
            order ->
                setup
                    .file()
                    .processes()
                    .of(setup.spec(order.model()), order.sale().product())
                    .stream())
        .map(Step::name)
        .forEach(
            step ->
                waiting.put(
                    step,
                    jobs.stream().mapToLong(job -> job.waiting().getOrDefault(step, 0L)).sum()));
    return waiting.entrySet().stream()
            .map(step -> step.getKey() + " " + step.getValue())
            .collect(joining("  "))
        + "  failed "
        + jobs.stream().mapToLong(job -> job.judged() - job.firstPass()).sum()
        + "  packed "
        + jobs.stream().mapToInt(JobSummary::packed).sum()
        + "/"
        + jobs.stream().mapToInt(JobSummary::quantity).sum();
  }

  private static void summarise(JobSummary job) {
    System.out.println(
        "\nJob "
            + job.id()
            + " completed: "
            + job.quantity()
            + " of "
            + job.model()
            + " by "
            + job.freight()
            + "  (EMULATED)");
    Columns table =
        new Columns()
            .row("units", job.units() + " started, " + job.packed() + " packed")
            .row(
                "first-pass yield",
                job.firstPassYield() + " (" + job.firstPass() + " of " + job.judged() + ")")
            .row("failures", job.failures().isEmpty() ? "none" : job.judged() - job.firstPass());
    job.failures().forEach((cause, count) -> table.row("", count + " × " + cause));
    table
        .row(
            "cartons",
            job.cartons()
                + (job.remainderCartons() > 0
                    ? ", of which a remainder: " + job.remainderCartons()
                    : ""))
        .row("pallets", job.pallets())
        .row("loads", job.loads())
        .row("results acknowledged", job.acknowledged() + " of " + job.results())
        .print(System.out, "  ");
    System.out.println();
  }
}
