package org.panelline.plant;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.files.WholeFiles;
import org.panelline.files.Xml;
import org.panelline.files.YamlValue;
import org.panelline.mes.TrialLine;

class ConnectorSettingsTest {
  private static final String AWKWARD = "a<b>&\"c\",'d' ${secret:word}\n=e";
  @TempDir Path plant;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {type: sql, url: 'db.example', jobs: select 1}                                   | jdbc:mariadb://
          {type: sql, url: 'jdbc:x:y'}                                                     | jobs
          {type: sql, url: 'jdbc:x:y', results: 'call p(:seriall)'}                        | seriall
          {type: sql, url: 'jdbc:x:y', results: "call p(':serial')"}                       | ':serial'
          {type: sql, url: 'jdbc:x:y', jobs: select 1, tls: {trust: a.pem}}                | properties
          {type: sftp, url: 'sftp://a.example', jobs: in}                                  | auth
          {type: mqtt, url: 'mqtt://a.example', jobs: a, tls: {trust: a.pem}}              | mqtts://
          {type: mqtt, url: 'mqtt://a.example', jobs: a, results: a}                       | same
          {type: kafka, url: 'a.example:9092', jobs: a, ask: b}                            | ask
          {type: soap, url: 'http://a.example/', results: {template: none.xml}}            | none.xml
          {type: ftp, url: 'ftp://a.example/', jobs: a}                                    | sftp
          """)
  void aMistakeIsNamed(String connector, String words) {
    assertThatThrownBy(() -> read("{connectors: {own: " + connector + "}}"))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(words);
  }

  @Test
  void onlyNamesOutsideQuotesAndCastsAreBound() throws IOException {
    SqlStatement statement =
        SqlStatement.read(
            YamlValue.parse("test", "sql: \"select :job::text, '12:mm' /* :no */, :serial, :job\"")
                .get("sql"),
            Set.of("job", "serial"));
    assertThat(statement)
        .isEqualTo(
            new SqlStatement(
                "select ?::text, '12:mm' /* :no */, ?, ?", List.of("job", "serial", "job")));
  }

  @Test
  void aValueStaysAValueInEachFormAndNeverBecomesASecret() throws IOException {
    Xml xml =
        Xml.parse(
            "test",
            sent("a.xml", "<a key='{secret.word}'><b>{serial}</b><c>{secret.word}</c></a>"));
    assertThat(xml.children())
        .extracting(Xml::text)
        .containsExactly(AWKWARD.replace('\n', ' '), "s&\"t");
    assertThat(Json.readMap(sent("a.json", "{\"sn\": \"{serial}\", \"key\": \"{secret.word}\"}")))
        .isEqualTo(Map.of("sn", AWKWARD, "key", "s&\"t"));
    assertThat(sent("a.csv", "{serial},{job}"))
        .isEqualTo("\"a<b>&\"\"c\"\",'d' $ {secret:word} =e\",'=1+1");
  }

  @ParameterizedTest
  @CsvSource({
    "a.xml, <a>{seriall}</a>, seriall",
    "a.xml, <a>{serial}</b>, a.xml",
    "a.json, [{serial}, JSON",
    "a.txt, {#if job}, a.txt"
  })
  void aTemplateThatCannotWorkStopsTheStart(String name, String text, String words) {
    assertThatThrownBy(() -> sent(name, text))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(words);
  }

  @Test
  void aRouteThatNamesAMissingComponentIsRefusedWithItsFile() throws IOException {
    WholeFiles.write(
        plant.resolve("routes/own.yaml"),
        "- route: {id: own, from: {uri: 'timer:own', steps: [{to: 'amqp:queue:results'}]}}"
            .getBytes(UTF_8));
    assertThatThrownBy(() -> new TrialLine(plant, "").close())
        .isInstanceOf(Refusal.class)
        .hasMessageContainingAll("own.yaml", "line 1", "amqp");
  }

  private String sent(String name, String text) throws IOException {
    Files.writeString(plant.resolve(name), text);
    MessageTemplate template =
        read("{ask-url: 'http://a.example/', secrets: {word: 's&\"t'}, ask: {template: "
                + name
                + "}}")
            .mes()
            .ask()
            .template();
    return template.withSecrets(template.render(Map.of("serial", AWKWARD, "job", "=1+1")));
  }

  private LineFile read(String mes) throws IOException {
    return LineFile.read(
        Files.writeString(
            plant.resolve("line.yaml"), "stations: [{id: IN, kind: identify}]\nmes: " + mes));
  }
}
