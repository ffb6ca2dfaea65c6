package org.panelline.base;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.panelline.access.Role;
import org.panelline.files.InputFiles;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.job.JobState;
import org.panelline.label.Label;
import org.panelline.mes.messages.Outbox;
import org.panelline.panel.Freight;
import org.panelline.panel.Metric;
import org.panelline.plant.LineFile;
import org.panelline.plant.MessageType;
import org.panelline.process.Answer;
import org.panelline.quality.ControlChart;
import org.panelline.station.print.Printing;
import org.panelline.step.aging.RunState;
import org.panelline.trace.Container;
import org.panelline.trace.Decision;
import org.panelline.trace.Entry;
import org.panelline.trace.Outcome;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;

class MessagesTest {
  private static final Map<String, String> ENGLISH = texts("[a-z0-9]+");
  private static final Map<String, String> CHINESE = texts("[a-z0-9]+_zh");
  private static final List<String> MESSAGES =
      ENGLISH.keySet().stream().filter(code -> !code.startsWith("word.")).toList();
  private static final Pattern PAGE_TEXT = Pattern.compile("p\\.t\\('([^']+)'");
  private static final Audience IN_ENGLISH =
      new Audience(Locale.ENGLISH, ZoneId.of("Asia/Shanghai"));
  private static final Audience IN_CHINESE =
      new Audience(Locale.CHINESE, ZoneId.of("Asia/Shanghai"));

  @Test
  void everyCodeInTheSourceHasAMessageAndEveryMessageIsUsed() throws IOException {
    String groups =
        ENGLISH.keySet().stream()
            .map(code -> code.split("\\.")[0])
            .distinct()
            .collect(joining("|"));
    Pattern code =
        Pattern.compile("\"((?:" + groups + ")\\.(?!(?:yaml|log|html|name|key)\")[a-z0-9-]+)\"");
    Pattern thrown =
        Pattern.compile("(?:new Refusal|new Fault|Message\\.of|refuse)\\(\\s*\"([^\"]+)\"");
    Set<String> used = new TreeSet<>();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String source = Files.readString(file);
        Stream.of(code, thrown)
            .flatMap(pattern -> pattern.matcher(source).results())
            .forEach(found -> used.add(found.group(1)));
      }
    }
    templates()
        .forEach(
            text ->
                PAGE_TEXT.matcher(text).results().forEach(key -> used.add("page." + key.group(1))));
    assertThat(MESSAGES.stream().filter(each -> !used.remove(each))).as("unused").isEmpty();
    assertThat(used).as("without a text").isEmpty();
  }

  @Test
  void everyMessageTakesItsValuesAsPlainText() {
    for (String code : ENGLISH.keySet()) {
      assertThat(Message.of(code, "a", "b", "c", "d", "e", "f").text())
          .as(code)
          .doesNotContain("{");
    }
    assertThat(Message.of("job.unknown", "it's {1}").text()).contains("\"it's {1}\"");
    assertThat(Message.of("aging.too-short", 12000, 0.1 + 0.2).text())
        .contains("12000 minutes", "datasheet's 0.3.");
  }

  @Test
  void theChineseHasEveryMessageWithTheSameValues() {
    assertThat(CHINESE.keySet().stream().filter(code -> !code.startsWith("word.")))
        .containsExactlyElementsOf(MESSAGES);
    MESSAGES.forEach(
        code ->
            assertThat(places(CHINESE.get(code))).as(code).isEqualTo(places(ENGLISH.get(code))));
  }

  @Test
  void noTemplateOrScriptHasATextOfItsOwn() throws IOException {
    for (String template : templates()) {
      String markup = template.replaceAll("\\{[^{}]*}", " ");
      String shown =
          markup.replaceAll("<[^>]*>|&\\w+;", " ")
              + Pattern.compile(" (?:aria-label|placeholder|title|alt|data-confirm)=\"([^\"]*)\"")
                  .matcher(markup)
                  .results()
                  .map(found -> found.group(1))
                  .collect(joining(" "));
      assertThat(shown.replaceAll("PanelLine|OpenAPI|English|中文|CSV|XLSX|PDF|[CP]pk?|RACK-", ""))
          .doesNotContainPattern("\\p{L}");
    }
    for (String script : files("src/main/resources/META-INF/resources", ".js")) {
      assertThat(script.replaceAll("(?s)/\\*.*?\\*/|//[^\n]*", ""))
          .doesNotContainPattern("['`][A-Z][a-z]+ [a-z]+");
    }
  }

  @Test
  void everyTermHasWordsInBothLanguages() throws IOException {
    Stream<String> keys =
        Stream.of(
                Metric.values(),
                Outcome.values(),
                Unit.State.values(),
                Decision.values(),
                Role.values(),
                Label.Kind.values(),
                Container.Kind.values(),
                Answer.Status.values(),
                JobState.values(),
                Freight.values(),
                MessageType.values(),
                Outbox.State.values(),
                ControlChart.Rule.values(),
                RunState.Phase.values(),
                Printing.What.values())
            .flatMap(Stream::of)
            .map(Keyed::key);
    Stream<String> events =
        Stream.of(Entry.Kind.values())
            .map(Keyed::key)
            .filter(kind -> !kind.matches("frozen|step|restored|confirmed|kept|baseline|noted"));
    Pattern inSource =
        Pattern.compile(
            "findings\\.note\\(\"(?!powerUps?|readings|instruments|warnings|curve)(\\w+)\"|Measurement\\.of\\(\\s*\"([a-z-]+[a-z])\"|Outcome\\.FAIL,"
                + " Message\\.of\\(\"(vcom[^\"]+)\"|new IOException\\(\"(no such port)\"");
    Stream<String> named =
        files("src/main/java", ".java").stream()
            .flatMap(source -> inSource.matcher(source).results())
            .flatMap(found -> IntStream.rangeClosed(1, found.groupCount()).mapToObj(found::group))
            .filter(Objects::nonNull);
    Stream<String> onPages =
        templates().stream()
            .flatMap(
                text -> Pattern.compile("p\\.word\\('(?!mes')([^']+)'").matcher(text).results())
            .map(found -> found.group(1));
    assertThat(
            Stream.of(
                    keys,
                    events,
                    named,
                    onPages,
                    Step.PACKAGED.stream().map(Step::name),
                    LineFile.defaults().inspection().reasons().stream())
                .flatMap(terms -> terms))
        .hasSizeGreaterThan(150)
        .allSatisfy(
            term -> {
              assertThat(IN_CHINESE.words(term)).as(term).containsPattern("\\p{IsHan}");
              assertThat(IN_ENGLISH.title(term).replaceAll("Power-on|warm-up", ""))
                  .as(term)
                  .doesNotContainPattern("^[a-z]|[a-z][-.A-Z]");
            });
  }

  @Test
  void peopleGetWordsAndTheirZoneWhereProgramsGetKeys() {
    Message failed =
        Message.of(
            "message.joined",
            Message.of(
                "result.limit",
                "vdd-current-white-highest",
                Message.of("result.at-least", "2 A"),
                "0.2 to 0.9"),
            Message.of("result.next", "vcom"));
    assertThat(failed.text())
        .startsWith("vdd-current-white-highest is at least 2 A")
        .endsWith("Take it to vcom.");
    assertThat(IN_ENGLISH.say(failed))
        .startsWith("Highest VDD current on white is at least 2 A; the limit is 0.2 to 0.9.")
        .endsWith("Take it to VCOM trim.");
    assertThat(IN_CHINESE.say(failed).replaceAll("VDD|VCOM| A", ""))
        .doesNotContainPattern("[A-Za-z]");
    assertThat(IN_ENGLISH.title("aging: surface-temperature-highest"))
        .isEqualTo("Aging: highest surface temperature");
    Message behind = Message.of("clock.behind", Instant.parse("2027-01-11T06:00:00Z"));
    assertThat(IN_ENGLISH.say(behind)).contains("2027-01-11 14:00:00");
    assertThat(behind.text()).contains("2027-01-11T06:00:00Z");
    assertThat(IN_ENGLISH.say(Message.of("pack.pallet-closed", "P", 1, "L")))
        .contains("1 carton,", "Put its label");
    assertThat(IN_ENGLISH.say(Message.of("jobs.empty", "orders.csv"))).startsWith("orders.csv");
  }

  @Test
  void anInstrumentIsNamedByItsRoleAndItsCauseIsTranslated() {
    Message reason =
        Message.of(
            "instrument.cannot-open",
            InstrumentSettings.parse("meter", "ca310:/dev/ttyUSB0").named(),
            "no such port");
    assertThat(IN_ENGLISH.say(reason))
        .startsWith("The meter (ca310:/dev/ttyUSB0) cannot be opened: no such port.");
    assertThat(IN_CHINESE.say(reason)).contains("色彩分析仪（ca310:/dev/ttyUSB0）").doesNotContain("such");
  }

  private static List<String> templates() throws IOException {
    return files("src/main/resources/templates", ".html");
  }

  private static List<String> files(String folder, String ending) throws IOException {
    try (Stream<Path> all = Files.walk(Path.of(folder))) {
      return all.filter(file -> file.toString().endsWith(ending))
          .map(file -> InputFiles.text(InputFiles.read(file, 1 << 20)))
          .toList();
    }
  }

  /** A count that only picks a word is left out, as Chinese has no plural. */
  private static Set<String> places(String text) {
    return Pattern.compile("\\{(\\d(,words)?)}")
        .matcher(text)
        .results()
        .map(found -> found.group(1))
        .collect(Collectors.toSet());
  }

  private static Map<String, String> texts(String names) {
    Map<String, String> texts = new TreeMap<>();
    for (File file : new File("src/main/resources/messages").listFiles()) {
      if (file.getName().matches(names + "\\.properties")) {
        Properties group = new Properties();
        try {
          group.load(new StringReader(Files.readString(file.toPath())));
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
        group.forEach((code, text) -> texts.put((String) code, (String) text));
      }
    }
    return texts;
  }
}
