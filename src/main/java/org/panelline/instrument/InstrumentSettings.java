package org.panelline.instrument;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.YamlValue;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.link.TcpLink;
import org.panelline.instrument.modbus.ModbusBus;
import org.panelline.instrument.pattern.PatternPage;

/**
 * One instrument of the line file.
 *
 * @param assetId the plant's own number for it, kept with every result
 * @param options the driver's own settings, which the driver reads
 */
public record InstrumentSettings(
    String role,
    String driver,
    String address,
    @Nullable String assetId,
    @Nullable LocalDate calibrationDue,
    YamlValue options) {

  private static final List<String> COMMON =
      List.of("use", "id", "calibration-due", "baud", "timeout-ms");

  /** Reads {@code driver:address}, or a block that has it under {@code use}. */
  public static InstrumentSettings read(String role, YamlValue yaml) {
    if (yaml.required().isText()) {
      return yaml.as(text -> parse(role, text));
    }
    InstrumentSettings plain = yaml.get("use").as(text -> parse(role, text));
    return new InstrumentSettings(
        role,
        plain.driver,
        plain.address,
        yaml.get("id").optional(YamlValue::text).orElse(null),
        yaml.get("calibration-due").optional(YamlValue::date).orElse(null),
        yaml);
  }

  public static InstrumentSettings parse(String role, String text) {
    String[] parts = text.split(":", 2);
    String driver = parts[0].toLowerCase(Locale.ROOT);
    List<String> known = Drivers.namesFor(role);
    if (!known.contains(driver)) {
      throw new Refusal(
          "instrument.unknown-driver", role, Message.excerpt(text), String.join(", ", known));
    }
    String address = parts.length == 2 ? parts[1].strip() : "";
    if (driver.equals(ModbusBus.TCP) && !address.startsWith("tcp:")) {
      address =
          "tcp://" + address.replaceFirst("^//", "") + (address.matches(".*:\\d+") ? "" : ":502");
    }
    boolean needed = !driver.equals(PatternPage.DRIVER);
    if (needed
        && (address.isEmpty() || (address.startsWith("tcp:") && !TcpLink.wellFormed(address)))) {
      throw new Refusal("instrument.bad-address", Message.excerpt(text), driver);
    }
    return new InstrumentSettings(role, driver, address, null, null, YamlValue.empty());
  }

  /** The options, once any key but the common ones and these has been refused. */
  public YamlValue allowing(String... own) {
    return options.only(Stream.concat(COMMON.stream(), Stream.of(own)).toList());
  }

  public int baud(int otherwise) {
    return options.get("baud").integer(300, 4_000_000, otherwise);
  }

  /**
   * For a driver that allows {@code data-bits}, {@code parity} and {@code stop-bits}. With no
   * parity there are {@code stopBits} by default, and else one.
   */
  public Link.Framing framing(int baud, int stopBits) {
    Link.Parity parity =
        options
            .get("parity")
            .optional(value -> value.choice(Link.Parity.class))
            .orElse(Link.Parity.NONE);
    return new Link.Framing(
        baud(baud),
        options.get("data-bits").integer(7, 8, 8),
        parity,
        options.get("stop-bits").integer(1, 2, parity == Link.Parity.NONE ? stopBits : 1),
        false);
  }

  public Duration timeout(int otherwiseMillis) {
    return Duration.ofMillis(options.get("timeout-ms").integer(20, 120_000, otherwiseMillis));
  }

  /** How messages name this instrument, as "the meter (ca310:/dev/ttyUSB0)". */
  public Message named() {
    return Message.of("instrument.named", role, name());
  }

  /** As the line file has it. */
  public String name() {
    return address.isEmpty() ? driver : driver + ":" + address;
  }

  /** The due date itself is still within calibration. */
  public void requireCalibrated(LocalDate today) {
    if (calibrationDue != null && today.isAfter(calibrationDue)) {
      throw new Refusal(
          "instrument.overdue", role, requireNonNullElse(assetId, name()), calibrationDue);
    }
  }
}
