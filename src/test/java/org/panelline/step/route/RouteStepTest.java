package org.panelline.step.route;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.panelline.Factory.expect;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import org.apache.camel.Processor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.Factory;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.YamlValue;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.quality.Trace;

@QuarkusTest
class RouteStepTest {
  private static final String MODEL = "CELL-ROUTED";

  @Inject Factory factory;
  @Inject LineSetup setup;
  private EmulatedPanel panel;

  @Test
  void theRoutesReadingsAreJudgedRecordedCertifiedAndSent() throws IOException {
    identify();
    expect(
        "result.pass",
        scan(
            exchange -> {
              assertThat(exchange.getProperty("serial")).isEqualTo(panel.serial());
              exchange.getMessage().setBody(Map.of("checksum", 0, "width", "110.5", "year", 2027));
            }));
    assertThat(factory.unit(panel).mes())
        .extracting(Trace.Delivered::type)
        .containsExactly("unit-result");
    assertThat(factory.certificate(panel.serial(), setup.file()))
        .contains("Edid: pass", "Checksum 0 exactly 0", "Width 110.5 cm min 100", "Year 2027");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\uFEFF{\"checksum\": 0, \"width\": 1.1e2} | PASS | result.pass",
        "{\"checksum\": 1, \"width\": 110} | FAIL | result.limit",
        "{\"checksum\": 1} | FAIL | result.limit",
        "{\"checksum\": 0} | ERROR | result.missing",
        "{\"checksum\": null, \"width\": 110} | ERROR | result.undecided",
        "{\"checksum\": false, \"width\": 110} | ERROR | result.undecided",
        "{\"checksum\": 0, \"width\": 1e999} | ERROR | result.undecided",
        "{\"checksum\": 1, \"checksum\": 0, \"width\": 110} | ERROR | route.no-readings",
        "{\"checksum\": 0, \"width\": 110}{\"checksum\": 1} | ERROR | route.no-readings",
        "{\"checksum\": 0, \"width\": 110, \"Bad Name\": 1} | ERROR | process.bad-reading",
        "OK | ERROR | route.no-readings",
        "null | ERROR | route.no-readings"
      })
  void onlyEveryLimitMetIsAPass(String body, Answer.Status status, String code) {
    identify();
    Answer answer =
        scan(exchange -> exchange.getMessage().setBody(body.getBytes(StandardCharsets.UTF_8)));
    assertThat(expect(code, answer).status()).isEqualTo(status);
  }

  @Test
  void aRouteThatThrowsHangsOrDoesNothingIsTheStationsError() {
    identify();
    expect(
        "route.threw",
        scan(
            exchange -> {
              throw new IOException("The reader is off");
            }));
    expect("route.slow", scan(exchange -> Thread.sleep(60_000)));
    expect("route.no-readings", scan(exchange -> {}));
    assertThat(factory.unit(panel).steps())
        .extracting(Trace.StepResult::outcome)
        .containsExactly("error", "error", "error");
    assertThat(factory.unit(panel).nextStep()).isEqualTo("edid");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{} | passes only by its limits",
        "{gain: {unit: dB}} | needs a",
        "{gain: {min: 2, max: 1}} | needs a",
        "{Gain: {min: 2}} | cannot name a reading",
        "{gain: {mni: 2}} | min"
      })
  void limitsThatCouldJudgeNothingAreRefused(String limits, String words) {
    YamlValue step = YamlValue.parse("line", "{kind: route, route: r, limits: " + limits + "}");
    assertThatThrownBy(() -> new RouteKind().readStep(step)).hasMessageContaining(words);
  }

  private void identify() {
    panel = factory.identified(factory.job(MODEL, 1), MODEL, traits -> {});
  }

  private Answer scan(Processor work) {
    EdidRoute.WORK.set(work);
    factory.clock.sleep(Duration.ofSeconds(2));
    return factory.scan("EDID", panel.label());
  }
}
