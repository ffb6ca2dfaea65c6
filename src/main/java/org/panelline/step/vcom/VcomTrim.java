package org.panelline.step.vcom;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.panelline.base.Fault;
import org.panelline.base.LineClock;
import org.panelline.base.Message;
import org.panelline.instrument.meter.LightMeter;
import org.panelline.instrument.vcom.VcomChip;
import org.panelline.panel.ChipSpec;
import org.panelline.panel.Limit;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;

/** One panel's trim: read its stored code, adjust, store, and prove what its memory holds. */
public final class VcomTrim {
  public static final String CODE = "vcom-code";
  public static final String CODE_BEFORE = "vcom-code-before";
  public static final String FLICKER = "flicker";
  private static final String READINGS = "readings";

  /** The numbers of the readings that the search set aside. */
  private static final String WILD = "wild";

  private static final int READ_BACK_TRIES = 3;

  private final Supplier<VcomChip> powerCycled;
  private final VcomSettings settings;
  private final LineClock clock;
  private final Stores stores;
  private final Findings findings;
  private VcomChip chip;
  private int inForce;

  /** The count of writes to one panel's memory. */
  public interface Stores {
    int count();

    /** Called before the store is sent. If it throws, none is. */
    void add(int before, int code);
  }

  /** A key of someone who adjusts by eye. */
  public enum Key {
    UP,
    DOWN,
    STORE,
    GIVE_UP
  }

  /** {@code powerCycled} switches the panel off and on, for a chip that cannot reload. */
  public VcomTrim(
      VcomChip chip,
      Supplier<VcomChip> powerCycled,
      VcomSettings settings,
      LineClock clock,
      Stores stores,
      Findings findings) {
    this.chip = chip;
    this.powerCycled = powerCycled;
    this.settings = settings;
    this.clock = clock;
    this.stores = stores;
    this.findings = findings;
  }

  /** Searches with a meter, and teaches the lot what a passed panel showed. */
  public void byMeter(LightMeter meter, LotPrior lot) {
    byMeter(meter, lot, reading -> {});
  }

  /** {@code watcher} is shown each reading as it is taken. */
  public void byMeter(LightMeter meter, LotPrior lot, Consumer<Reading> watcher) {
    List<Reading> taken = new ArrayList<>();
    int stride = Readings.stride(chip.spec().bits());
    try {
      trim(
          own -> {
            IntUnaryOperator codeOf = step -> step * stride + own % stride;
            Readings readings =
                new Readings(
                    chip.spec().bits(),
                    step -> {
                      adjust(codeOf.applyAsInt(step));
                      Reading reading = new Reading(inForce, meter.flickerPercent());
                      taken.add(reading);
                      watcher.accept(reading);
                      return reading.flicker();
                    });
            Minimum minimum =
                FlickerSearch.find(readings, own / stride, lot, settings.maxFlicker());
            if (accept(minimum, codeOf) && minimum instanceof Minimum.Found found) {
              findings.note("slope", Math.rint(found.slope() * 1000 / stride) / 1000);
              findings.note("floor", Math.rint(found.floor() * 1000) / 1000);
              List<Integer> wild =
                  IntStream.range(0, taken.size())
                      .filter(i -> !found.trusted().contains(readings.all().get(i)))
                      .boxed()
                      .toList();
              if (!wild.isEmpty()) {
                findings.note(WILD, wild);
              }
              lot.learn(new LotPrior.Panel(own / stride, found.code(), found.trusted()));
              return OptionalInt.of(codeOf.applyAsInt(found.code()));
            }
            return OptionalInt.empty();
          });
    } finally {
      findings.note(READINGS, taken);
    }
  }

  /** What the record of a passed trim teaches its lot. */
  static LotPrior.Panel lesson(Entry pass, ChipSpec chip) {
    int stride = Readings.stride(chip.bits());
    JsonNode readings = pass.facts().path(READINGS);
    List<Integer> wild = pass.facts().path(WILD).valueStream().map(JsonNode::asInt).toList();
    return new LotPrior.Panel(
        pass.measured(CODE_BEFORE).orElseThrow().intValue() / stride,
        pass.measured(CODE).orElseThrow().intValue() / stride,
        IntStream.range(0, Math.min(readings.size(), PlainSearch.MOST_READINGS))
            .filter(i -> !wild.contains(i))
            .mapToObj(
                i ->
                    new Reading(
                        readings.get(i).path("code").asInt() / stride,
                        readings.get(i).path("flicker").asDouble()))
            .toList());
  }

  /** Follows keys. {@code keys} is told the code in force, and returns the next key. */
  public void byEye(IntFunction<Key> keys) {
    findings.note("manual", true);
    trim(
        own -> {
          while (true) {
            switch (keys.apply(inForce)) {
              case UP -> adjust(Math.min(highest(), inForce + 1));
              case DOWN -> adjust(Math.max(0, inForce - 1));
              case STORE -> {
                return OptionalInt.of(inForce);
              }
              case GIVE_UP -> {
                findings.stop(Outcome.ABORTED, Message.of("step.aborted"));
                return OptionalInt.empty();
              }
            }
          }
        });
  }

  private void trim(IntFunction<OptionalInt> choose) {
    try {
      int own = storedCode();
      findings.add(Measurement.of(CODE_BEFORE, own, "", Limit.NONE));
      OptionalInt chosen = chooseOrUndo(choose, own);
      if (chosen.isEmpty()) {
        undo(own);
      } else if (chosen.getAsInt() == own) {
        keep(own);
      } else if (stores.count()
          >= Math.min(
              settings.maxStores(),
              requireNonNullElse(chip.spec().mostStores(), Integer.MAX_VALUE))) {
        findings.stop(Outcome.FAIL, Message.of("vcom.store-limit", stores.count()));
        undo(own);
      } else {
        store(own, chosen.getAsInt());
      }
    } finally {
      findings.note("stores", stores.count());
    }
  }

  private OptionalInt chooseOrUndo(IntFunction<OptionalInt> choose, int own) {
    try {
      return choose.apply(own);
    } catch (Fault fault) {
      try {
        undo(own);
      } catch (Fault also) {
        // The adjustment is lost at power-off anyway.
        fault.addSuppressed(also);
      }
      throw fault;
    }
  }

  private boolean accept(Minimum minimum, IntUnaryOperator codeOf) {
    Limit limit = Limit.atMost(settings.maxFlicker());
    if (minimum instanceof Minimum.Found found) {
      findings.note("bestCode", codeOf.applyAsInt(found.code()));
      return findings.add(Measurement.of(FLICKER, found.flicker(), "%", limit));
    } else if (minimum instanceof Minimum.AtEnd end) {
      findings.stop(Outcome.FAIL, Message.of("vcom.at-end", codeOf.applyAsInt(end.code())));
      findings.add(Measurement.of(FLICKER, end.flicker(), "%", limit));
    } else if (minimum instanceof Minimum.Flat flat) {
      findings.stop(Outcome.ERROR, Message.of("vcom.flat", flat.flicker()));
    } else if (minimum instanceof Minimum.Unstable unstable) {
      findings.stop(Outcome.ERROR, Message.of("vcom.unstable", codeOf.applyAsInt(unstable.code())));
    }
    return false;
  }

  /**
   * Where the chip cannot reload, the code that it came with may be an adjustment that an earlier
   * attempt left.
   */
  private void keep(int own) {
    findings.note("stored", false);
    int stored = chip.reloads() ? storedCode() : afterPowerCycle(own, own, Supplier::get);
    judge(stored, own, chip.reloads(), Message.of("vcom.was-adjusted", own, stored));
  }

  private void store(int own, int code) {
    adjust(code);
    int found = chip.read();
    if (found != code) {
      undo(own);
      throw new Fault("vcom.not-adjusted", code, found);
    }
    stores.add(own, code);
    findings.note("stored", true);
    Fault doubt = null;
    try {
      chip.store(code);
    } catch (Fault fault) {
      // It may or may not have arrived. Reading back tells; sending it again would wear the memory.
      doubt = fault;
      findings.note("storeFault", fault.reason().text());
    }
    clock.sleep(Collections.max(List.of(settings.afterCommand(), chip.spec().storeTime())));
    boolean reported = patiently(chip::reportsStore);
    int stored =
        chip.reloads() ? patiently(this::storedCode) : afterPowerCycle(own, code, this::patiently);
    judge(
        stored,
        code,
        chip.reloads() && stored != own,
        doubt == null ? Message.of("vcom.not-stored", code, stored) : doubt.reason());
    if (!reported && stored == code) {
      findings.stop(Outcome.ERROR, Message.of("vcom.unreported"));
    }
  }

  /**
   * Another code than the expected one fails the panel only if its chip is surely {@code toBlame}.
   */
  private void judge(int stored, int expected, boolean toBlame, Message otherwise) {
    boolean judged = stored == expected || toBlame;
    findings.add(Measurement.of(CODE, stored, "", judged ? Limit.exactly(expected) : Limit.NONE));
    if (!judged) {
      findings.stop(Outcome.ERROR, otherwise);
    }
  }

  /** A third code is put in force first. If it is still there afterwards, the power never went. */
  private int afterPowerCycle(int own, int code, Function<Supplier<Integer>, Integer> tries) {
    int marker =
        IntStream.of(code + 1, code - 1, code + 2, code - 2)
            .filter(other -> other >= 0 && other <= highest() && other != own)
            .findFirst()
            .orElseThrow();
    int marked =
        tries.apply(
            () -> {
              chip.adjust(marker);
              return chip.read();
            });
    if (marked != marker) {
      throw new Fault("vcom.unproven");
    }
    chip = powerCycled.get();
    inForce = tries.apply(chip::read);
    if (inForce == marker) {
      throw new Fault("vcom.unproven");
    }
    return inForce;
  }

  /** A chip may not answer while it stores. */
  private <T> T patiently(Supplier<T> work) {
    for (int attempt = 1; ; attempt++) {
      try {
        return work.get();
      } catch (Fault fault) {
        if (attempt == READ_BACK_TRIES) {
          throw new Fault("vcom.store-unknown", fault.reason()).because(fault);
        }
        clock.sleep(settings.afterCommand());
      }
    }
  }

  private int storedCode() {
    if (chip.reloads()) {
      chip.reload();
      clock.sleep(settings.afterCommand());
    }
    inForce = chip.read();
    return inForce;
  }

  private void undo(int own) {
    if (chip.reloads()) {
      chip.reload();
    } else {
      chip.adjust(own);
    }
  }

  private void adjust(int code) {
    if (code != inForce) {
      chip.adjust(code);
      inForce = code;
      clock.sleep(settings.settle());
    }
  }

  private int highest() {
    return (1 << chip.spec().bits()) - 1;
  }
}
