package org.panelline.emulator.device;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.panel.ChipSpec;
import org.panelline.panel.ChipTransfer;

/** A VCOM chip that does what its description says, and reports any other bytes. */
final class DescribedChip implements I2cPart {
  private final EmulatedPanel panel;
  private final ChipSpec chip;
  private final EmulatedBus bus;
  private final List<Integer> written = new ArrayList<>();
  private @Nullable Integer index;
  private boolean stored;
  private int value;

  DescribedChip(EmulatedPanel panel, ChipSpec chip, EmulatedBus bus) {
    this.panel = panel;
    this.chip = chip;
    this.bus = bus;
  }

  @Override
  public boolean start() {
    stop();
    return panel.addressed(bus.now(), bus.khz());
  }

  @Override
  public void write(int position, int next) {
    written.add(next);
    index = position == 0 && chip.read().get(0).index() != null ? Integer.valueOf(next) : index;
    if (obey(false)) {
      written.clear();
    }
  }

  /** An index alone is a command only once the transfer has ended. */
  @Override
  public void stop() {
    boolean pointer =
        index != null
            && written.size() == 1
            && Stream.of(chip.read(), chip.adjust(), chip.store(), chip.reload(), chip.done())
                .flatMap(List::stream)
                .anyMatch(each -> Objects.equals(index, each.index()));
    if (!written.isEmpty() && !obey(true) && !pointer) {
      panel.undocumented(written);
    }
    written.clear();
  }

  private boolean obey(boolean ended) {
    List<Integer> bytes = written.subList(index == null ? 0 : 1, written.size());
    int data = bytes.stream().reduce(0, (sum, each) -> (sum << 8) | each);
    Predicate<ChipTransfer> meant =
        each ->
            Objects.equals(index, each.index())
                && each.length() == bytes.size()
                && (ended || !bytes.isEmpty())
                && each.matches(data);
    Optional<ChipTransfer> write =
        Stream.concat(chip.store().stream(), chip.adjust().stream()).filter(meant).findFirst();
    write.ifPresent(each -> panel.adjust((panel.code() & ~each.decode(-1)) | each.decode(data)));
    if (meant.test(chip.storing())) {
      panel.store();
      stored = true;
    }
    boolean reload = chip.reload().stream().anyMatch(meant);
    if (reload) {
      panel.reload();
    }
    return reload || write.isPresent();
  }

  /** Bits that mean nothing are random, unless a write has to keep them. */
  @Override
  public int read(int position) {
    Predicate<ChipTransfer> here = each -> Objects.equals(index, each.index());
    int length =
        Stream.of(chip.read(), chip.done())
            .flatMap(List::stream)
            .filter(here)
            .mapToInt(ChipTransfer::length)
            .findFirst()
            .orElse(1);
    if (position == 0) {
      int kept =
          Stream.concat(chip.adjust().stream(), chip.store().stream())
              .filter(here)
              .mapToInt(each -> each.mask('k'))
              .reduce(0, (a, b) -> a | b);
      value =
          chip.read().stream()
                  .filter(here)
                  .mapToInt(
                      each ->
                          each.encode(panel.code())
                              | (bus.random().nextInt() & each.mask('x') & ~kept))
                  .sum()
              | chip.done().stream()
                  .filter(here)
                  .mapToInt(each -> each.mask(stored ? '1' : '0'))
                  .sum();
    }
    return (value >> (8 * (length - 1 - position))) & 0xFF;
  }
}
