package org.panelline.cli;

import java.io.PrintStream;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.base.Refusal;
import org.panelline.label.Grammars;
import org.panelline.label.Label;
import org.panelline.plant.LineFile;
import org.panelline.process.Answer;
import org.panelline.station.Attendant;

/**
 * The calibrator's conversation at several benches. Each works on a thread of its own, so the
 * operator mounts the next panel meanwhile.
 */
final class Benches {

  /** A row that wrapped could not be drawn over. */
  private static final int WIDTH = 79;

  private final Batch.Order order;
  private final Grammars grammars;
  private final BatchResults results;
  private final Map<String, Bench> benches = new LinkedHashMap<>();
  private final boolean live = Keyboard.atTerminal();
  private @Nullable Bench chosen;
  private boolean ending;
  private int drawn;

  Benches(Batch.Order order, LineFile line, boolean json) {
    this.order = order;
    grammars = line.grammars();
    results = new BatchResults(false, json);
    line.stations().forEach(station -> benches.put(station.id(), new Bench(station.id())));
  }

  int run() {
    benches
        .values()
        .forEach(
            bench ->
                bench.start(
                    "starting",
                    () -> {
                      Optional<Message> fault = Batch.prepare(bench.id, bench);
                      fault.ifPresent(reason -> say(System.err, bench.id + "  " + reason.text()));
                      return fault.map(reason -> "ERROR  " + reason.text()).orElse("free");
                    }));
    // A panel that is mounted before its meter's zero would spoil that. The prompts need the
    // keyboard meanwhile.
    CompletableFuture<Void> ready =
        CompletableFuture.allOf(
                benches.values().stream()
                    .map(bench -> bench.work)
                    .toArray(CompletableFuture[]::new))
            .thenRun(
                () -> say(System.err, "Ready. Mount a panel, then scan its bench and its serial."));
    Keyboard keyboard = new Keyboard();
    for (String line = keyboard.nextLine(); line != null; line = keyboard.nextLine()) {
      take(line);
    }
    end();
    ready.join();
    benches.values().forEach(bench -> bench.work.join());
    return results.finish();
  }

  private synchronized void end() {
    ending = true;
    benches.values().forEach(bench -> bench.reply(false));
  }

  /**
   * Any line forgets the bench that was chosen, so that no panel is recorded on a bench by an old
   * scan.
   */
  private synchronized void take(String line) {
    // The terminal has echoed the line under the table.
    drawn += live ? 1 : 0;
    Bench before =
        chosen == null && benches.size() == 1 ? benches.values().iterator().next() : chosen;
    Bench named = benches.get(benchIn(line));
    chosen = line.isBlank() ? chosen : null;
    if (named != null) {
      chosen = named.reply(true) ? null : named;
    } else if (before == null && !line.isBlank()) {
      turnAway("-", line, new Refusal("bench.first", String.join(", ", benches.keySet())));
    } else if (before != null && !line.isBlank()) {
      trim(before, line);
    }
    draw();
  }

  /** A panel that waited for its bench could be another by then, so it waits only for the start. */
  private void trim(Bench bench, String line) {
    if (bench.trimming) {
      turnAway(bench.id, line, new Refusal("station.busy", bench.id));
      return;
    }
    bench.trimming = true;
    bench.start(
        Message.excerpt(line.strip()) + "  trimming",
        () -> {
          Answer answer = order.trim(bench.id, line, bench, null);
          BatchResults.Row row = results.add(bench.id, line, answer);
          synchronized (this) {
            bench.trimming = false;
            say(System.out, results.line(row, true));
          }
          return BatchResults.words(row);
        });
  }

  private void turnAway(String bench, String line, RuntimeException reason) {
    say(System.out, results.line(results.add(bench, line, Answer.of(reason)), true));
  }

  /** The ID in a bench's label, or the line as it was typed. */
  private String benchIn(String line) {
    try {
      Label label = grammars.readText(line);
      return label.kind() == Label.Kind.BENCH ? label.field("id") : line.strip();
    } catch (Refusal noLabel) {
      return line.strip().toUpperCase(Locale.ROOT);
    }
  }

  private synchronized void say(PrintStream out, String text) {
    erase();
    out.println(text);
    draw();
  }

  private void erase() {
    if (drawn > 0) {

      // Up by so many lines, and clear from there.
      System.err.print("\033[" + drawn + "F\033[J");
      drawn = 0;
    }
  }

  private synchronized void draw() {
    if (!live) {
      return;
    }
    erase();
    int widest = benches.keySet().stream().mapToInt(String::length).max().orElseThrow();
    System.err.println("-".repeat(WIDTH));
    for (Bench bench : benches.values()) {
      String row =
          (bench == chosen ? "> " : "  ")
              + bench.id
              + " ".repeat(widest - bench.id.length() + 2)
              + (bench.asked != null
                  ? "WAITS  " + bench.asked.text()
                  : bench == chosen && !bench.trimming ? "Scan its panel." : bench.state);
      System.err.println(row.length() <= WIDTH ? row : row.substring(0, WIDTH - 3) + "...");
    }
    drawn = 1 + benches.size();
  }

  /** All but its {@code work} is guarded by the enclosing object. */
  private final class Bench implements Attendant {
    private final String id;
    private CompletableFuture<?> work = CompletableFuture.completedFuture(true);
    private String state = "";
    private boolean trimming;
    private @Nullable Message asked;
    private CompletableFuture<Boolean> reply = new CompletableFuture<>();

    Bench(String id) {
      this.id = id;
    }

    /** {@code task} returns what the bench shows once it is done. */
    void start(String meanwhile, Supplier<String> task) {
      work =
          work.thenRunAsync(
              () -> {
                show(meanwhile);
                try {
                  show(task.get());
                } catch (RuntimeException e) {
                  synchronized (Benches.this) {
                    trimming = false;
                    turnAway(id, meanwhile, e);
                  }
                  show("ERROR  " + Problem.explain(e).text());
                }
              },
              each -> new Thread(each, "bench-" + id).start());
    }

    private void show(String text) {
      synchronized (Benches.this) {
        state = text;
        draw();
      }
    }

    /** Returns whether it was waiting for that. */
    boolean reply(boolean done) {
      return asked != null && reply.complete(done);
    }

    @Override
    public boolean ask(Message instruction, Duration patience) {
      CompletableFuture<Boolean> awaited = new CompletableFuture<>();
      synchronized (Benches.this) {
        if (Batch.unasked(instruction) || ending) {
          return Batch.unasked(instruction);
        }
        asked = instruction;
        reply = awaited;
        say(System.err, id + "  " + instruction.text() + " " + Message.of("bench.confirm").text());
      }
      boolean done =
          awaited.completeOnTimeout(false, patience.toMillis(), TimeUnit.MILLISECONDS).join();
      synchronized (Benches.this) {
        asked = null;
        draw();
      }
      return done;
    }
  }
}
