package org.panelline.station;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.LineClock;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.base.SystemClock;
import org.panelline.instrument.power.Slot;
import org.panelline.label.Label;
import org.panelline.plant.StationSettings;
import org.panelline.process.Answer;

/** A station as it runs: its equipment, what was last scanned there, and what it asks of people. */
public final class Station implements Attendant {
  private static final int CHECK_SECONDS = 5;

  private final StationSettings settings;
  private final Equipment equipment;
  private final AtomicReference<@Nullable Object> user = new AtomicReference<>();
  private final Choices choices;
  private final List<StationView.Point> curve = new CopyOnWriteArrayList<>();
  private final LastAnswer last = new LastAnswer();
  private volatile @Nullable String testing;

  private volatile @Nullable Prompt prompt;
  private volatile @Nullable Message waiting;
  private volatile boolean abortAsked;
  private volatile @Nullable Message trouble;
  private volatile boolean stopping;
  private String lastText = "";
  private long lastTextNanos;

  private record Prompt(Message instruction, CompletableFuture<Boolean> reply) {}

  public Station(StationSettings settings, Equipment equipment, Choices choices) {
    this.choices = choices;
    this.settings = settings;
    this.equipment = equipment;
  }

  public String id() {
    return settings.id();
  }

  public StationSettings settings() {
    return settings;
  }

  public Equipment equipment() {
    return equipment;
  }

  public Optional<Answer> last() {
    return last.get();
  }

  LastAnswer.Seen lastBeside(Set<String> faults) {
    return last.beside(faults);
  }

  public Optional<Message> prompt() {
    return Optional.ofNullable(prompt).map(Prompt::instruction);
  }

  /** What keeps its fixture from being made safe, if anything does. */
  public Optional<Message> trouble() {
    return Optional.ofNullable(trouble);
  }

  /** What the screen of a fixture says to do. */
  public Message usualNext() {
    return Message.of(
        testing != null
            ? "next.wait"
            : trouble != null
                ? "next.hands-off"
                : equipment.slots().stream().allMatch(slot -> slot.abilities().switches())
                    ? "next.connect"
                    : "next.switch-on");
  }

  public boolean busy() {
    return user.get() != null;
  }

  /** Why the running step is waiting, if it is. */
  Optional<Message> waiting() {
    return Optional.ofNullable(waiting);
  }

  /** Answers the prompt that is showing, or aborts a step that is waiting. */
  public void reply(boolean done) {
    Prompt current = prompt;
    if (current != null) {
      current.reply().complete(done);
    } else if (!done && waiting != null) {
      abortAsked = true;
    } else {
      throw new Refusal("station.no-prompt", id());
    }
  }

  @Override
  public boolean ask(Message instruction, Duration patience) {
    return ask(instruction, patience, () -> true);
  }

  @Override
  public boolean ask(Message instruction, Duration patience, BooleanSupplier fine) {
    Prompt current = new Prompt(instruction, new CompletableFuture<>());
    prompt = current;
    current
        .reply()
        .completeOnTimeout(false, Math.max(0, patience.toMillis()), TimeUnit.MILLISECONDS);
    try {
      while (!stopping && fine.getAsBoolean()) {
        if (current
            .reply()
            .thenApply(done -> true)
            .completeOnTimeout(false, CHECK_SECONDS, TimeUnit.SECONDS)
            .join()) {
          return current.reply().join();
        }
      }
      return false;
    } finally {
      prompt = null;
    }
  }

  /** The reason stays on the screen until {@link #resume}, or the end of the step. */
  boolean pause(Message reason, Duration time, LineClock clock) {
    waiting = reason;
    for (long end = clock.nanos() + time.toNanos();
        end - clock.nanos() > 0 && !abortAsked && !stopping; ) {
      clock.sleep(Duration.ofMillis(500));
    }
    return !abortAsked && !stopping;
  }

  void resume() {
    waiting = null;
  }

  /** What an earlier scan of this kind chose: a job, a slot, a supplier's carton or a panel. */
  public Optional<String> chosen(Label.Kind kind) {
    return choices.get(kind);
  }

  public void choose(Label.Kind kind, String value) {
    choices.put(kind, value);
  }

  public void forget(Label.Kind kind) {
    choices.remove(kind);
  }

  /** Whether this text came less than a second ago: a trigger that was held, not a second scan. */
  synchronized boolean repeats(String text, long nanos) {
    if (text.equals(lastText) && nanos - lastTextNanos < Duration.ofSeconds(1).toNanos()) {
      return true;
    }
    lastText = text;
    lastTextNanos = nanos;
    return false;
  }

  void show(Answer answer) {
    last.set(answer);
  }

  /** Notes which unit is on the fixture, or that its step has ended. */
  void testing(@Nullable String serial) {
    testing = serial;
    waiting = null;
    abortAsked = false;
    if (serial != null) {
      curve.clear();
    }
  }

  @Nullable String testing() {
    return testing;
  }

  public void plot(int code, double flicker) {
    if (Double.isFinite(flicker)) {
      curve.add(new StationView.Point(code, flicker));
    }
  }

  List<StationView.Point> curve() {
    return List.copyOf(curve);
  }

  /** Does a scan's work while no other scan's is done here. */
  public <T> T alone(DecodedScan scan, Supplier<T> work) {
    Runnable release = claim(scan);
    try {
      return work.get();
    } finally {
      release.run();
    }
  }

  /**
   * Takes the station for a scan, which may have it already, and returns what gives it back. The
   * fixture's watchdog may hold it for an instant, so it waits a little.
   */
  Runnable claim(DecodedScan scan) {
    if (user.get() == scan) {
      return () -> {};
    }
    for (int tries = 0; !user.compareAndSet(null, scan); tries++) {
      if (tries == 50) {
        throw new Refusal("station.busy", id());
      }
      SystemClock.pause(Duration.ofMillis(10));
    }
    if (stopping) {
      user.set(null);
      throw new Refusal("station.stopping");
    }
    return () -> user.set(null);
  }

  /** Switches off a fixture that may be live: after a crash, or a power-down that failed. */
  void makeSafe() {
    boolean fixture = !settings.hasSlots() && equipment.slots().stream().anyMatch(Slot::mayBeLive);
    if (!fixture) {
      trouble = null;
    } else if (user.compareAndSet(null, this)) {
      try {
        equipment.slots().forEach(Slot::powerDown);
        trouble = null;
      } catch (Fault fault) {
        trouble = fault.reason();
      } finally {
        user.set(null);
      }
    }
  }

  public void beginStopping() {
    stopping = true;
    Optional.ofNullable(prompt).ifPresent(current -> current.reply().complete(false));
  }

  /** Lets a running step end, since it powers down itself, and then lets go of the instruments. */
  public void stop() {
    long end = System.nanoTime() + Duration.ofMinutes(1).toNanos();
    while (busy() && end - System.nanoTime() > 0) {
      SystemClock.pause(Duration.ofMillis(20));
    }
    makeSafe();
    trouble().ifPresent(reason -> Logger.getLogger(Station.class).error(reason.text()));
    equipment.close();
  }
}
