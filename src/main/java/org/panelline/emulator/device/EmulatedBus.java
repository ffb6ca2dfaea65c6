package org.panelline.emulator.device;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.panelline.base.LineClock;
import org.panelline.panel.TestPattern;

/** An I2C bus with slot boards on it, directly or behind TCA9548A multiplexers. */
public final class EmulatedBus {
  private final LineClock clock;
  private final List<EmulatedBoard> boards = new ArrayList<>();
  private final Map<Integer, Multiplexer> multiplexers = new LinkedHashMap<>();
  private final Map<Integer, I2cPart> resetExpanders = new HashMap<>();
  private final List<I2cPart> addressed = new ArrayList<>();
  private final List<String> breaches = new ArrayList<>();
  private final Random random;
  private int index;
  private int khz = 400;
  private long now;
  private long busNanos;
  private boolean powered = true;
  private boolean stuck;
  private int refusals;
  private volatile TestPattern pattern = TestPattern.BLACK;

  /** With no multiplexers, there is one board. */
  public EmulatedBus(LineClock clock, int slots, List<Integer> multiplexerAddresses, long seed) {
    this.clock = clock;
    random = new Random(seed);
    multiplexerAddresses.forEach(
        address -> multiplexers.put(address, new Multiplexer(multiplexers.size() * 8)));
    for (int i = 0; i < slots; i++) {
      boards.add(new EmulatedBoard(this));
    }
  }

  /** Slots count from 1. */
  public EmulatedBoard board(int slot) {
    return boards.get(slot - 1);
  }

  public TestPattern pattern() {
    return pattern;
  }

  public void show(TestPattern next) {
    pattern = next;
  }

  /** Every part loses its power, and later wakes with its registers reset. */
  public synchronized void cutPower() {
    powered = false;
    addressed.clear();
    boards.forEach(EmulatedBoard::reset);
    multiplexers.values().forEach(Multiplexer::reset);
  }

  public synchronized void restorePower() {
    powered = true;
  }

  synchronized boolean powered() {
    return powered;
  }

  /** What is wrong with a multiplexer. */
  public enum Ailment {
    NONE,
    /** It is off the bus with its slots, and comes back with the channel that it had. */
    CUT_OFF,
    /** It does not answer, and keeps its channel open until it is reset. */
    HUNG
  }

  public synchronized void afflict(int multiplexer, Ailment ailment) {
    requireNonNull(multiplexers.get(multiplexer)).ailment = ailment;
  }

  /** Puts a PCA9554 before the multiplexers, with P0 on their RESET line. */
  public synchronized void wireReset(int address) {
    int[] registers = {0, 0xFF, 0, 0xFF};
    resetExpanders.put(
        address,
        new RegisterPart(
            1,
            register -> registers[register & 3],
            (register, value) -> {
              registers[register & 3] = value;
              if (((registers[1] | registers[3]) & 1) == 0) {
                multiplexers.values().forEach(Multiplexer::reset);
              }
            },
            () -> true));
  }

  /** A part holds the data line low until the bus is reset. */
  public synchronized void stick() {
    stuck = true;
  }

  /** The next addresses or writes are not acknowledged. */
  public synchronized void refuse(int count) {
    refusals = count;
  }

  /** What the line did wrong that no one panel could see. */
  public synchronized List<String> breaches() {
    return List.copyOf(breaches);
  }

  synchronized void arrival() {
    long pause = clock.nanos() - now;
    now += pause;
    addressed.removeIf(part -> part.timesOut(pause));
  }

  synchronized void speed(int next) {
    khz = next;
  }

  synchronized int khz() {
    return khz;
  }

  synchronized boolean stuck() {
    return stuck;
  }

  synchronized void reset() {
    stuck = false;
    stop();
  }

  synchronized boolean start(int addressByte) {
    tick();
    addressed.clear();
    index = 0;
    if (!powered || stuck || refused()) {
      return false;
    }
    int address = addressByte >> 1;
    Multiplexer multiplexer = multiplexers.get(address);
    if (multiplexer != null && multiplexer.ailment == Ailment.NONE) {
      addressed.add(multiplexer);
    }
    Optional.ofNullable(resetExpanders.get(address)).ifPresent(addressed::add);
    if (multiplexers.isEmpty()) {
      reach(boards.get(0), address);
    }
    for (Multiplexer each : multiplexers.values()) {
      for (int channel = 0;
          each.open != 0
              && each.ailment != Ailment.CUT_OFF
              && channel < 8
              && each.first + channel < boards.size();
          channel++) {
        if ((each.open >> channel & 1) != 0) {
          reach(boards.get(each.first + channel), address);
        }
      }
    }
    if (addressed.size() > 1) {
      breaches.add("two slots were on the bus at once");
    }
    return !addressed.isEmpty();
  }

  synchronized boolean write(int value) {
    tick();
    if (stuck || (!addressed.isEmpty() && index == 0 && refused())) {
      addressed.clear();
    }
    for (I2cPart part : addressed) {
      part.write(index, value);
    }
    index++;
    return !addressed.isEmpty();
  }

  synchronized int read() {
    tick();
    int value = stuck ? 0 : 0xFF;
    for (I2cPart part : addressed) {
      value &= part.read(index);
    }
    index++;
    return value;
  }

  synchronized void stop() {
    addressed.forEach(I2cPart::stop);
    addressed.clear();
  }

  LineClock clock() {
    return clock;
  }

  Random random() {
    return random;
  }

  synchronized long now() {
    return now;
  }

  synchronized long busNanos() {
    return busNanos;
  }

  private void reach(EmulatedBoard board, int address) {
    board.part(address).filter(I2cPart::start).ifPresent(addressed::add);
  }

  private boolean refused() {
    return refusals > 0 && refusals-- > 0;
  }

  private void tick() {
    busNanos += 9_000_000 / khz;
  }

  /** Its channels change at the stop. */
  private static final class Multiplexer implements I2cPart {
    private final int first;
    private int open;
    private int written = -1;
    private Ailment ailment = Ailment.NONE;

    Multiplexer(int first) {
      this.first = first;
    }

    void reset() {
      open = 0;
      ailment = ailment == Ailment.HUNG ? Ailment.NONE : ailment;
    }

    @Override
    public void write(int position, int value) {
      written = value;
    }

    @Override
    public int read(int position) {
      return open;
    }

    @Override
    public void stop() {
      open = written < 0 ? open : written;
      written = -1;
    }
  }
}
