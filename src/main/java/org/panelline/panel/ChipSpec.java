package org.panelline.panel;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.files.Build;
import org.panelline.files.YamlValue;

/**
 * A kind of VCOM chip, as its datasheet has it.
 *
 * @param adjust writes a code that is lost with the power
 * @param reload loads the stored code. Where it is empty, only a power cycle does
 * @param done reads a flag by which the chip reports a store, if it has one
 */
public record ChipSpec(
    int address,
    int maxClockKhz,
    List<ChipTransfer> read,
    List<ChipTransfer> adjust,
    List<ChipTransfer> store,
    List<ChipTransfer> reload,
    List<ChipTransfer> done,
    Duration storeTime,
    @Nullable Integer mostStores) {
  private static final List<String> PACKAGED = List.of("auo", "stvm100");

  /** Below this, a byte is no command to an I2CDriver. */
  private static final int FIRST_COMMAND = 0x20;

  public static ChipSpec packaged(String name) {
    return from(YamlValue.parse(name, Build.resource("chips/" + name + ".yaml")));
  }

  /** A packaged chip's name, or a block that describes another. */
  static ChipSpec from(YamlValue yaml) {
    if (yaml.isText()) {
      String name = yaml.text().toLowerCase(Locale.ROOT);
      if (!PACKAGED.contains(name)) {
        throw yaml.refuse(
            "yaml.not-choice", "chip", Message.excerpt(name), String.join(", ", PACKAGED));
      }
      return packaged(name);
    }
    yaml.only(
        "address",
        "max-clock-khz",
        "read",
        "adjust",
        "store",
        "reload",
        "done",
        "store-ms",
        "most-stores");
    ChipSpec chip =
        new ChipSpec(
            address(yaml),
            clock(yaml),
            ChipTransfer.read(yaml.get("read").required(), "cx"),
            ChipTransfer.read(yaml.get("adjust").required(), "01ck"),
            ChipTransfer.read(yaml.get("store").required(), "01ck"),
            ChipTransfer.read(yaml.get("reload"), "01k"),
            ChipTransfer.read(yaml.get("done"), "01x"),
            Duration.ofMillis(yaml.get("store-ms").integer(0, 10_000, 0)),
            yaml.get("most-stores").optional(value -> value.integer(1, 10_000_000)).orElse(null));
    int stored = ChipTransfer.codeBits(chip.store);
    if (chip.bits() < 6
        || chip.bits() > 12
        || ChipTransfer.codeBits(chip.adjust) != chip.bits()
        || (stored != 0 && stored != chip.bits())
        || chip.store.isEmpty()
        || Stream.concat(chip.read.stream(), chip.done.stream())
            .anyMatch(each -> each.length() == 0)) {
      throw yaml.refuse("chip.bad-bits");
    }
    if (Stream.concat(chip.adjust.stream(), chip.reload.stream()).anyMatch(chip.storing()::overlaps)
        || chip.harmless().isEmpty()) {
      throw yaml.get("store").refuse("chip.may-store");
    }
    return chip;
  }

  /** From the keys of release 1, which knew only chips that are laid out as AUO's. */
  static ChipSpec fromRegisters(YamlValue yaml) {
    int code = yaml.get("code-register").integer(0, 255);
    Function<String, List<ChipTransfer>> command =
        key ->
            List.of(
                new ChipTransfer(
                    yaml.get("control-register").integer(0, 255),
                    Integer.toBinaryString(0x100 | yaml.get(key).integer(0, 255)).substring(1),
                    0));
    return new ChipSpec(
        address(yaml),
        clock(yaml),
        List.of(new ChipTransfer(code, "cccccccx", 0)),
        List.of(new ChipTransfer(code, "ccccccc0", 0)),
        command.apply("store"),
        command.apply("reset"),
        List.of(),
        Duration.ZERO,
        null);
  }

  public int bits() {
    return ChipTransfer.codeBits(read);
  }

  /** The transfer that writes the memory. Any before it only prepare that. */
  public ChipTransfer storing() {
    return store.get(store.size() - 1);
  }

  /** A byte that stores nothing if the chip gets it in place of its first byte of data. */
  public OptionalInt harmless() {
    ChipTransfer storing = storing();
    IntStream usual =
        Stream.concat(reload.stream(), adjust.stream())
            .filter(each -> each.length() == 1)
            .mapToInt(each -> each.encode(0));
    return IntStream.concat(usual, IntStream.range(0, FIRST_COMMAND))
        .filter(value -> value < FIRST_COMMAND)
        .filter(
            value ->
                storing.length() == 0
                    || !new ChipTransfer(null, storing.data().substring(0, 8), 0).matches(value))
        .findFirst();
  }

  private static int address(YamlValue yaml) {
    return yaml.get("address").integer(0x08, 0x77);
  }

  /** Every bridge runs at 100 kHz, so a slower chip cannot be served. */
  private static int clock(YamlValue yaml) {
    return yaml.get("max-clock-khz").integer(100, 3400, 100);
  }
}
