package org.panelline.instrument.vcom;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.panelline.base.Refusal;
import org.panelline.instrument.bridge.I2cChannel;
import org.panelline.instrument.bridge.Transfer;
import org.panelline.instrument.link.Port;
import org.panelline.panel.ChipSpec;
import org.panelline.panel.ChipTransfer;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.VcomProcedure;

/** A panel's VCOM chip. It cannot be made for a model without a VCOM procedure. */
public final class VcomChip {
  private final I2cChannel channel;
  private final ChipSpec chip;
  private final int harmless;

  public VcomChip(I2cChannel channel, PanelSpec spec) {
    this.channel = channel;
    chip = procedureOf(spec).chip();
    harmless = chip.harmless().orElseThrow();
  }

  public static VcomProcedure procedureOf(PanelSpec spec) {
    return Optional.ofNullable(spec.vcom())
        .orElseThrow(() -> new Refusal("vcom.no-procedure", spec.model()));
  }

  public ChipSpec spec() {
    return chip;
  }

  public boolean reloads() {
    return !chip.reload().isEmpty();
  }

  /** Loads the stored code, dropping any adjustment. It does nothing where the chip cannot. */
  public void reload() {
    write(chip.reload(), 0);
  }

  /** The code in force. */
  public int read() {
    return chip.read().stream().mapToInt(each -> each.decode(readSurely(each, 'c'))).sum();
  }

  public void adjust(int code) {
    write(chip.adjust(), code);
  }

  /** Writes the code in force to the chip's memory, which wears out. */
  public void store(int code) {
    write(chip.store(), code);
  }

  /** False if the chip has a flag for a store, and has not set it. Reading may clear it. */
  public boolean reportsStore() {
    return chip.done().stream().allMatch(each -> each.matches(channel.run(reading(each))));
  }

  private void write(List<ChipTransfer> transfers, int code) {
    if (code >> chip.bits() != 0) {
      throw new IllegalArgumentException("VCOM code " + code);
    }
    for (ChipTransfer each : transfers) {
      int value = each.encode(code) | (each.mask('k') == 0 ? 0 : readSurely(each, 'k'));
      IntStream data =
          IntStream.range(0, each.length()).map(i -> value >> (8 * (each.length() - 1 - i)));
      channel.run(
          Transfer.write(chip.address(), IntStream.concat(index(each), data).toArray())
              .stepByStep(harmless));
    }
  }

  /** Only the bits with this letter, since the others may differ between two readings. */
  private int readSurely(ChipTransfer each, char letter) {
    I2cChannel masked = transfers -> new int[] {channel.run(transfers)[0] & each.mask(letter)};
    return masked.readSurely(reading(each));
  }

  private Transfer reading(ChipTransfer each) {
    return new Transfer(
        chip.address(), Port.bytes(index(each).toArray()), each.length(), OptionalInt.of(harmless));
  }

  private static IntStream index(ChipTransfer each) {
    return Stream.ofNullable(each.index()).mapToInt(Integer::intValue);
  }
}
