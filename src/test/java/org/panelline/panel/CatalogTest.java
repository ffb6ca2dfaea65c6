package org.panelline.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Problems.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.Bench;
import org.panelline.Shared;
import org.panelline.base.Message;
import org.panelline.files.Build;
import org.panelline.files.YamlValue;

class CatalogTest {
  @TempDir Path plant;

  /** Typed from the datasheets apart from the spec files, so that a slip in either shows. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          P500QVN04.0 | 0.84 | 0.89 | 1.81 |      |      | 40  |    | 640 | 1000 | 45 | 3200 |     |      | 18 | 39.68 | 8 | 144 | 288
          P500QVF01.0 | 1.00 | 2.99 | 2.28 |      | 2.99 | 40  |    | 640 | 1000 | 45 | 3200 | 400 | 1.33 | 4  | 48    | 3 | 12  | 12
          P650QVN01.0 | 4    | 4    | 4    |      | 6.25 | 10  |    | 670 | 500  | 45 | 3200 | 360 | 1.33 | 5  | 135   | 3 | 15  | 30
          T650HVN04.1 | 1.93 | 1.93 |      |      | 8.89 | 0.1 | 50 | 450 | 500  | 45 | 3200 | 240 | 1.3  | 4  | 124   | 3 | 12  | 24
          P645HW03 V0 | 1.1  | 1.1  |      | 15.2 | 17.2 | 0.1 | 50 | 450 | 500  | 60 | 3000 | 550 | 1.3  | 6  | 198   | 2 | 12  | 24
          """)
  void theSpecsHoldTheDatasheetsValues(org.junit.jupiter.params.aggregator.ArgumentsAccessor row) {
    PanelSpec spec = Bench.CATALOG.get(row.getString(0));
    PowerSequence power = spec.power();
    PackingSpec packing = spec.packing();
    List<Number> actual =
        Arrays.asList(
            spec.limit(Metric.VDD_CURRENT_BLACK).max(),
            spec.limit(Metric.VDD_CURRENT_WHITE).max(),
            spec.limit(Metric.VDD_CURRENT_H_STRIPE).max(),
            spec.limit(Metric.BACKLIGHT_CURRENT).min(),
            spec.limit(Metric.BACKLIGHT_CURRENT).max(),
            power.vddToSignalMin().toNanos() / 1e6,
            power.vddToSignalMax() == null ? null : power.vddToSignalMax().toMillis(),
            power.signalToBacklight().toMillis(),
            power.offBeforeOn().toMillis(),
            spec.warmUp().toMinutes(),
            spec.limit(Metric.CONTRAST).min(),
            spec.limit(Metric.WHITE_LUMINANCE).min(),
            spec.limit(Metric.UNIFORMITY).max(),
            packing.panelsPerCarton(),
            packing.cartonKg(),
            packing.cartonsPerPallet(),
            packing.air().panels(),
            packing.sea().panels());
    assertThat(actual.stream().map(value -> value == null ? null : value.doubleValue()).toList())
        .isEqualTo(IntStream.range(1, row.size()).mapToObj(row::getDouble).toList());
    assertThat(spec.limit(Metric.VDD_VOLTAGE).describe()).isEqualTo("10.8 to 13.2");
    assertThat(spec.limit(Metric.AMBIENT_TEMPERATURE).describe())
        .isEqualTo(
            Map.of("P500QVF01.0", "0 to 40", "P650QVN01.0", "5 to 40")
                .getOrDefault(spec.model(), "0 to 50"));
    assertThat(spec.limit(Metric.SURFACE_TEMPERATURE).describe()).isEqualTo("max 65");
    assertThat(spec.vcom() != null).isEqualTo(spec.model().equals("P500QVN04.0"));
    assertThat(spec.contradictions()).isNotEmpty();
  }

  @Test
  void everyTypicalValueAndWeightStandsInItsDatasheet() throws IOException {
    for (PanelSpec spec : Bench.CATALOG.all()) {
      String sheet =
          Files.readString(Shared.path("datasheets/" + spec.model().replace(' ', '-') + ".txt"));
      Set<Double> numbers =
          Pattern.compile("\\d+(\\.\\d+)?")
              .matcher(sheet)
              .results()
              .map(found -> Double.valueOf(found.group()))
              .collect(Collectors.toSet());
      List<Double> typical =
          Stream.concat(spec.limits().values().stream(), spec.reference().values().stream())
              .map(Limit::typ)
              .filter(Objects::nonNull)
              .toList();
      assertThat(numbers)
          .as(spec.model())
          .containsAll(typical)
          .contains(
              spec.packing().air().kg(), spec.packing().sea().kg(), spec.packing().emptyPalletKg());
    }
  }

  @Test
  void aModelIsFoundByItsAliases() {
    assertThat(
            Stream.of("T650HVN04.0", "t650hvn04 v1", "T650HVN04.1")
                .map(name -> Bench.CATALOG.get(name).model()))
        .containsOnly("T650HVN04.1");
    assertThat(assertRefused("spec.unknown-model", () -> Bench.CATALOG.get("P500QVN04")))
        .contains("P500QVN04.0");
  }

  @Test
  void aSixthModelNeedsNoJava() throws IOException {
    assertThat(withSpec("model: P500QVN04.0", "model: X1").all())
        .hasSize(6)
        .last()
        .extracting(PanelSpec::model)
        .isEqualTo("X1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          warm-up-minutes: 45      | warmup-minutes: 45       | yaml.misspelt-key
          contrast: {              | contrats: {              | yaml.misspelt-key
          {typ: 0.7, max: 0.84}    | {typ: 0.7, mx: 0.84}     | yaml.misspelt-key
          min: 10.8, typ: 12,      | min: 14,                 | spec.limit-order
          {typ: 0.7, max: 0.84}    | {typ: 0.9, max: 0.84}    | spec.limit-order
          {typ: 0.7, max: 0.84}    | {max: -1}                | yaml.out-of-range
          {typ: 0.7, max: 0.84}    | {max: .nan}              | yaml.not-number
          {min: 40}                | {min: 40, max: 30}       | spec.limit-order
          panels: 288              | panels: 290              | spec.load-count
          aging-minutes: 60        | aging-minutes: 30        | yaml.out-of-range
          {typ: 0.7, max: 0.84}    | {typ: 0.7, max: 0.9}     | spec.loosened
          input: V-by-One          | description: again       | yaml.repeated-key
          """)
  void aBadSpecIsRefusedWithItsFileAndLine(String good, String bad, String code) {
    String text = Build.resource("panels/P500QVN04.0.yaml");
    long line = text.substring(0, text.indexOf(good) + 1).lines().count();
    assertThat(assertRefused(code, () -> withSpec(good, bad)))
        .contains("own.yaml, line " + line + ":");
  }

  @Test
  void aPlantsSpecCannotShortenAPowerDelay() {
    assertRefused(
        "spec.unsafe-override", () -> withSpec("off-before-on-ms: 1000", "off-before-on-ms: 100"));
  }

  @Test
  void aChangedLimitChangesTheSpecsVersion() throws IOException {
    assertThat(withSpec("# t7", "").get("P500QVN04.0").version()).isEqualTo(Bench.CELL.version());
    assertThat(withSpec("max: 0.84", "max: 0.8").get("P500QVN04.0").version())
        .isNotEqualTo(Bench.CELL.version());
  }

  @Test
  void aPlantMayTightenButLoosensOnlyWithADeviation() {
    assertThat(contrast("contrast: {min: 3500, margin: 100}").marginal(3550)).isTrue();
    assertRefused("spec.loosened", () -> contrast("contrast: {min: 3000}"));
    assertThat(contrast("contrast: {min: 3000, deviation: DEV-7}"))
        .extracting(Limit::min, Limit::deviation)
        .containsExactly(3000.0, "DEV-7");
    assertRefused(
        "spec.protective-limit",
        () -> contrast("surface-temperature: {max: 70, deviation: DEV-8}"));
  }

  @ParameterizedTest
  @CsvSource({
    "ripple,VDD ripple",
    "condensation,condensation",
    "spike noise,spike noise",
    "100□,driver temperature",
    "TCON Surface,T-con temperature",
    "on T-con PCB,T-con temperature",
    "When BLU off,backlight-off current",
    "Color Gamut,colour gamut"
  })
  void whatADatasheetRequiresAndTheLineCannotMeasureIsListed(String words, String entry)
      throws IOException {
    for (PanelSpec spec : Bench.CATALOG.all()) {
      String sheet =
          Files.readString(Shared.path("datasheets/" + spec.model().replace(' ', '-') + ".txt"));
      if (sheet.replaceAll("\\s+", " ").contains(words)) {
        assertThat(spec.laboratory()).as(spec.model()).containsKey(entry);
      }
    }
  }

  @Test
  void aCopyThatReleaseOneAcceptedTakesTheTighterLimitWithAWarning() throws IOException {
    String copy =
        Build.resource("panels/P650QVN01.0.yaml").replaceFirst("former-limits.*\\R.*", "");
    Path file = Files.createDirectories(plant.resolve("panels")).resolve("own.yaml");
    Files.writeString(file, copy.replace("{min: 5, max: 40}", "{min: 10, max: 50}"));
    Catalog catalog = Bench.CATALOG.withPlant(plant);
    assertThat(catalog.get("P650QVN01.0").limit(Metric.AMBIENT_TEMPERATURE).describe())
        .isEqualTo("10 to 40");
    assertThat(catalog.warnings())
        .singleElement()
        .extracting(Message::text)
        .asString()
        .contains("own.yaml, line", "10 to 40 is used");

    Files.writeString(file, copy.replace("{min: 5, max: 40}", "{min: 0, max: 50}"));
    assertThat(Bench.CATALOG.withPlant(plant).get("P650QVN01.0").version())
        .as("the version names the limits in force")
        .isEqualTo(Bench.CATALOG.get("P650QVN01.0").version());

    Files.writeString(file, copy.replace("{min: 5, max: 40}", "{min: 5, max: 51}"));
    assertRefused("spec.loosened", () -> Bench.CATALOG.withPlant(plant));
  }

  @Test
  void aLineFilesLimitThatReleaseOneAcceptedDoesTheSame() {
    Catalog catalog =
        Bench.CATALOG.withLimits(
            YamlValue.parse("line", "P500QVF01.0: {ambient-temperature: {min: 10, max: 45}}"));
    assertThat(catalog.get("P500QVF01.0").limit(Metric.AMBIENT_TEMPERATURE).describe())
        .isEqualTo("10 to 40");
    assertThat(catalog.warnings()).hasSize(1);
    assertThat(Bench.CATALOG.warnings()).isEmpty();
  }

  private static Limit contrast(String limit) {
    return Bench.CATALOG
        .withLimits(YamlValue.parse("line", "P500QVN04.0: {" + limit + "}"))
        .get("P500QVN04.0")
        .limit(Metric.CONTRAST);
  }

  private Catalog withSpec(String from, String to) throws IOException {
    Files.writeString(
        Files.createDirectories(plant.resolve("panels")).resolve("own.yaml"),
        Build.resource("panels/P500QVN04.0.yaml").replace(from, to));
    return Bench.CATALOG.withPlant(plant);
  }
}
