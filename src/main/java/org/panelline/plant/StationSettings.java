package org.panelline.plant;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.files.YamlValue;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.instrument.power.BoardSettings;
import org.panelline.instrument.power.FixtureSettings;
import org.panelline.instrument.power.Multiplexers;
import org.panelline.trace.Step;

/**
 * One station of the line file. One that powers panels has either our {@code board} or its own
 * {@code fixture}. {@code step} is absent at a station that identifies or packs.
 */
public record StationSettings(
    String id,
    StationKind kind,
    @Nullable Step step,
    Map<String, InstrumentSettings> instruments,
    @Nullable BoardSettings board,
    @Nullable FixtureSettings fixture,
    int slots,
    List<Integer> multiplexers,
    boolean typedWeight,
    @Nullable Path cameraFolder,
    @Nullable Duration referenceEvery) {
  static final String REFERENCE_HOURS = "reference-hours";

  public static final String ID = "[0-9A-Z][0-9A-Z-]{0,19}";

  static StationSettings read(YamlValue yaml, Processes processes, Path folder) {
    yaml.only(
        StepKinds.stations().stream().flatMap(each -> each.keys().stream()).distinct().toList());
    StationKind kind = kind(yaml.get("kind"));
    StepKind worked = StepKinds.workedAt(kind.key()).orElseThrow();
    String id = yaml.get("id").text();
    if (!id.matches(ID)) {
      throw yaml.get("id").refuse("line.bad-station-id", Message.excerpt(id));
    }
    yaml.entries()
        .forEach(
            (key, value) -> {
              if (!kind.keys().contains(key) || (key.equals("step") && !worked.inProcess())) {
                throw value.refuse("line.key-not-for-kind", key, kind.key());
              }
            });
    boolean typedWeight = yaml.get("scale").isText() && yaml.get("scale").text().equals("typed");
    Map<String, InstrumentSettings> instruments = new LinkedHashMap<>();
    boolean byFixture = byFixture(yaml, kind);
    List<String> needed = byFixture ? kind.besideFixture() : kind.instruments();
    Stream.of(kind.instruments(), kind.optional(), kind.fixtureRoles(), List.of("scanner"))
        .flatMap(List::stream)
        .filter(
            role ->
                needed.contains(role)
                    || (yaml.get(role).present() && !(typedWeight && role.equals("scale"))))
        .forEach(role -> instruments.put(role, InstrumentSettings.read(role, yaml.get(role))));
    boolean rack = kind.power() == StationKind.Power.SLOTS;
    int slots = rack ? yaml.get("slots").integer(1, Multiplexers.MAX_SLOTS) : 1;
    return new StationSettings(
        id,
        kind,
        worked.inProcess() ? processes.takenAt(worked, yaml) : null,
        instruments,
        instruments.containsKey("bridge") && !byFixture
            ? BoardSettings.read(yaml.get("board"))
            : null,
        byFixture ? FixtureSettings.read(yaml.get("fixture")) : null,
        slots,
        rack && !byFixture ? Multiplexers.addresses(yaml.get("multiplexers"), slots) : List.of(),
        typedWeight,
        yaml.get("camera-folder").optional(path -> folder.resolve(path.text())).orElse(null),
        yaml.get(REFERENCE_HOURS)
            .optional(hours -> Duration.ofSeconds(Math.round(3600 * hours.number(0.1, 8760))))
            .orElse(null));
  }

  /**
   * A relay cannot keep the delays of a power sequence, so the line file must say that its fixture
   * does.
   */
  private static boolean byFixture(YamlValue yaml, StationKind kind) {
    String keeper = yaml.get("power-order").text("panelline").toLowerCase(Locale.ROOT);
    if (!keeper.matches("panelline|fixture")) {
      throw yaml.get("power-order")
          .refuse("yaml.not-choice", "power-order", Message.excerpt(keeper), "panelline, fixture");
    }
    boolean byFixture = keeper.equals("fixture");
    Stream<String> barred =
        !byFixture
            ? Stream.concat(kind.fixtureRoles().stream(), Stream.of("fixture"))
            : kind.power() == StationKind.Power.SLOTS
                ? Stream.of("board", "multiplexers", "bridge")
                : Stream.of("board");
    barred
        .filter(key -> yaml.get(key).present())
        .findFirst()
        .ifPresent(
            key -> {
              throw yaml.get(key).refuse(byFixture ? "line.board-key" : "line.fixture-key", key);
            });
    if (yaml.get(ModbusPart.BACKLIGHT).present()) {
      yaml.get(ModbusPart.VDD).required();
    }
    return byFixture;
  }

  private static StationKind kind(YamlValue yaml) {
    return StepKinds.station(yaml.text())
        .orElseThrow(
            () ->
                yaml.refuse(
                    "yaml.not-choice",
                    "kind",
                    yaml.text(),
                    StepKinds.stations().stream().map(StationKind::key).collect(joining(", "))));
  }

  /** A calibration bench, whose fixture supplies power, pattern and write enable. */
  public static StationSettings bench(
      String id, InstrumentSettings bridge, Optional<InstrumentSettings> meter) {
    Map<String, InstrumentSettings> instruments = new LinkedHashMap<>(Map.of("bridge", bridge));
    meter.ifPresent(present -> instruments.put("meter", present));
    return new StationSettings(
        id,
        StepKinds.station(Step.VCOM.kind()).orElseThrow(),
        Step.VCOM,
        instruments,
        null,
        FixtureSettings.read(YamlValue.empty()),
        1,
        List.of(),
        false,
        null,
        null);
  }

  public Optional<InstrumentSettings> printer() {
    return Optional.ofNullable(instruments.get("printer"));
  }

  /** Whether another computer could run it: it has no serial port, and no camera's folder. */
  public boolean movable() {
    return cameraFolder == null
        && instruments.values().stream()
            .allMatch(each -> each.address().isEmpty() || each.address().startsWith("tcp://"));
  }

  /** Whether scans also come without a page: from a wired scanner, or a camera's folder. */
  public boolean hasFeeds() {
    return cameraFolder != null || instruments.containsKey("scanner");
  }

  /** Its step's name. A station that identifies or packs has that of its kind. */
  public String stepName() {
    return step != null ? step.name() : StepKinds.workedAt(kind.key()).orElseThrow().key();
  }

  public boolean hasSlots() {
    return kind.power() == StationKind.Power.SLOTS;
  }
}
