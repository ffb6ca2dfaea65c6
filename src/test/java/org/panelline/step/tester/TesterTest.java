package org.panelline.step.tester;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.panelline.Api;
import org.panelline.Assembly;
import org.panelline.Factory;
import org.panelline.Program;
import org.panelline.Together;
import org.panelline.access.Role;
import org.panelline.cli.Server;
import org.panelline.files.YamlValue;
import org.panelline.panel.Limit;
import org.panelline.plant.LineSetup;
import org.panelline.plant.StepLimits;
import org.panelline.process.Answer;
import org.panelline.process.Holds;
import org.panelline.quality.Trace;
import org.panelline.station.BackgroundFaults;
import org.panelline.step.shipping.Shipping;
import org.panelline.trace.Decision;
import org.panelline.trace.Findings;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;

@QuarkusTest
class TesterTest {
  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;
  @Inject Assembly assembly;
  @Inject LineSetup setup;

  private static final String LEAKAGE = "'measurements': [{'name': 'leakage', 'value': ";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'serial': '@', 'step': 'hi-pot', 'outcome': 'pass', ~5}]}                  | result.pass
          {'serial': '@/A1', 'outcome': 'PASS', ~'1.5', 'unit': 'mA'}]}               | result.pass
          {'serial': '@', 'outcome': 'pass', ~5.01}]}                                 | result.limit
          {'serial': '@', 'outcome': 'fail', ~1}]}                                    | tester.failed
          {'serial': '@', 'outcome': 'fail'}                                          | tester.failed
          {'serial': '@', 'outcome': 'pass', ~1, 'outcome': 'fail'}]}                 | tester.failed
          {'serial': '@', 'outcome': 'pass', ~9}, {'name': 'Leakage', 'value': 1}]}   | result.limit
          {'serial': '@', 'outcome': 'pass'}                                          | result.missing
          {'serial': '@', 'outcome': 'pass', ~NaN}]}                                  | result.undecided
          {'serial': '@', 'outcome': 'pass', ~true}]}                                 | result.undecided
          {'serial': '@', 'outcome': 'pass', ~0.02, 'unit': 'A'}]}                    | tester.other-unit
          {'serial': '@', 'outcome': 'error', ~1}]}                                   | tester.no-verdict
          {'serial': '@', 'outcome': 'fine', ~1}]}                                    | api.not-choice
          {'serial': '@', ~1}]}                                                       | tester.lacks
          {'serial': '@', 'outcome': 'fail', 'outcome': 'pass', ~1}]}                 | tester.broken
          {'serial': '@', 'outcome': 'pass', ~1                                       | tester.broken
          {'serial': '@', 'step': 'look', 'outcome': 'pass', ~1}]}                    | tester.which-step
          []                                                                          | tester.count
          SN;Leakage (mA);Result^@;1,5;OK                                             | result.pass
          SN;Leakage (mA);Result^@;1,500;OK                                           | result.undecided
          SN;Leakage (mA);Result^@;1.000,5;OK                                         | result.limit
          SN;Leakage (mA);Result^@;1,000.5;OK                                         | result.limit
          SN,Leakage (A),Result^@,0.02,OK                                             | tester.other-unit
          SN,leakage_mA,Status,Judgement^@,1,OK,NG                                    | tester.failed
          SN,leakage,Result^@,1,5,OK                                                  | file.at
          SN,leakage,Result^@,1,SHORT                                                 | tester.no-verdict
          SN,leakage,Result^@,1,                                                      | tester.no-verdict
          SN,leakage,Grade^@,1,NG                                                     | sheet.no-header
          serial,name,value,unit,outcome^@,Voltage,1500,V,pass^,Leakage,1,mA,pass     | result.pass
          serial,name,value,outcome^@,leakage,1,pass^@,earth,3,fail                   | tester.failed
          """)
  void aUnitPassesOnlyByTheTestersWordAndOurLimit(String body, String code) {
    String serial = assembly.unit(1);
    expect(
        code,
        assembly.send(
            body.replace("~", LEAKAGE).replace("@", serial).replace('\'', '"').replace('^', '\n')));
    assertThat(assembly.trace(serial).nextStep())
        .isEqualTo(code.equals("result.pass") ? "aging" : "hi-pot");
  }

  @ParameterizedTest
  @CsvSource({
    "PASS, PASS, PASS",
    "PASS, FAIL, FAIL",
    "TIMEOUT, PASS, ERROR",
    "ABORTED, PASS, ABORTED"
  })
  void openHtfsRecordIsJudgedWithoutItsSkippedPhases(String run, String colour, Outcome outcome) {
    Told told =
        JsonResults.read(
                "record.json",
                """
                {"dut_id": "A", "station_id": "bench-3", "start_time_millis": 1489517497562, "outcome": "%s", "phases": [
                  {"outcome": "SKIP", "measurements": {"widget_size": {"measured_value": 9, "outcome": "FAIL"}}},
                  {"measurements": {
                    "widget_size": {"measured_value": 3, "outcome": "PASS", "units": {"suffix": "mm"}},
                    "colour": {"measured_value": "Black", "outcome": "%s"},
                    "sweep": {"measured_value": [[0, 1]], "outcome": "PASS", "units": {"suffix": null}},
                    "unset": {"outcome": "UNSET"}}}]}
                """
                    .formatted(run, colour))
            .get(0);

    Findings findings = told.judge(new StepLimits(YamlValue.empty()));
    assertThat(findings.verdict().outcome()).isEqualTo(outcome);
    assertThat(findings.measurements())
        .containsExactly(Measurement.of("widget-size", 3, "mm", Limit.NONE));
  }

  @Test
  void aResultBeforeItsTurnOrForAnUnknownUnitIsKeptOnceAndDoesNotCount() {
    String serial = assembly.serial();
    Api tester = factory.api(root, Role.INTEGRATION);
    String body = result(serial, "pass", "");
    Runnable twice =
        () ->
            Stream.of(1, 2)
                .forEach(
                    time ->
                        assertThat(tester.post("results", body).code()).isEqualTo("tester.kept"));
    twice.run();
    assembly.join(factory.job(Factory.DISPLAY, 1), serial);
    twice.run();
    expect("tester.kept", assembly.hiPot(serial, "fail", 9));
    assertThat(assembly.trace(assembly.pass(serial, 1)))
        .extracting(Trace.OfUnit::state, Trace.OfUnit::nextStep)
        .containsExactly("in-work", "hi-pot");

    List<JsonNode> kept =
        tester
            .get("uncounted-results")
            .ok()
            .get("items")
            .valueStream()
            .filter(item -> item.get("serial").asText().equals(serial))
            .toList();
    assertThat(kept)
        .extracting(item -> item.at("/reason/code").asText())
        .containsExactly("unit.wrong-step", "unit.wrong-step", "unit.unknown");
    assertThat(tester.get("files/" + kept.get(2).get("file").asText()).text()).isEqualTo(body);
    assertThat(tester.get("/mes").words()).contains(serial);
    assertThat(tester.post("results", body).ok().get("status").asText()).isEqualTo("pass");
    assertThat(factory.read(factory::verify).finding()).isNull();
  }

  @Test
  void aResultThatComesTwiceOrLateNeverStandsForANewTest() throws Exception {
    String serial = assembly.unit(1);
    String failure = result(serial, "fail", "2027-01-11T10:05:00+08:00");
    CompletableFuture<Answer> other = Together.start(() -> assembly.send(failure));
    expect("tester.failed", assembly.send(failure));
    expect("tester.failed", other.get());
    expect("tester.kept", assembly.hiPot(serial, "pass", 1));
    expect("decision.recorded", assembly.decide(serial, Decision.RETEST, null));
    assertThat(assembly.send(failure).codes()).contains("tester.again");
    assertThat(assembly.send(result(serial, "pass", "2027-01-11T02:00:00Z")).message())
        .contains("before it failed");

    String pass = result(serial, "pass", "2027-01-11T02:10:00Z");
    expect("result.pass", assembly.send(pass));
    expect("decision.back", assembly.decide(serial, Decision.REPAIR, "hi-pot"));
    assertThat(assembly.send(pass).codes()).contains("tester.again");
    assertThat(assembly.trace(serial).nextStep()).isEqualTo("hi-pot");
    assertThat(assembly.trace(serial).steps())
        .extracting(Trace.StepResult::outcome)
        .containsExactly("pass", "fail", "pass");
  }

  @Test
  void aFailureAfterPackingHoldsTheUnitAndNoReleaseShipsIt() {
    String job = factory.job(Factory.DISPLAY, 4);
    List<String> serials = Stream.generate(() -> assembly.unit(job, 4)).limit(4).toList();
    factory.pack("PACK-1", serials);
    String serial = serials.get(0);
    assertThat(assembly.hiPot(serial, "pass", 7).codes()).contains("result.limit", "hold.placed");
    Trace.OfUnit unit = assembly.trace(serial);
    assertThat(assembly.told(serial))
        .extracting(message -> message.at("/segments/0/produced").asText())
        .containsExactly("1", "-1", "0", "");

    expect(
        "hold.released",
        factory.send(
            "release",
            new Holds.Release(unit.holds().get(0).id(), null, "other", null, "supervisor")));
    expect(
        "unit.failed-packed",
        factory.send("ship", new Shipping.Request(unit.load(), null, "dispatcher")));
    assertThat(factory.read(factory::verify).finding()).isNull();
  }

  @Test
  void aFolderTakesWholeFilesOnceAndShowsThoseThatItCannotRead() throws Exception {
    Path folder = setup.file().plant().orElseThrow().resolve("hi-pot");
    String first = assembly.unit(1);
    String second = assembly.unit(1);
    String rows =
        "\uFEFFHi-pot report\r\nSN\tLeakage\tResult\tStation\r\n" + first + "\t9\tNG\tHT-7\r\n";
    TesterFolders folders =
        new TesterFolders(setup, Server.bean(Tester.class), Server.bean(BackgroundFaults.class));
    Files.writeString(folder.resolve("day.csv"), rows);
    Program.await("the file", () -> Files.exists(folder.resolve("done/day.csv")));
    expect("decision.recorded", assembly.decide(first, Decision.RETEST, null));
    Files.writeString(
        folder.resolve("day.csv"),
        rows + second + "\t1\tOK\tHT-7\r\n" + first + "\t2\tOK\tHT-7\r\n",
        StandardCharsets.UTF_16LE);
    Program.await("the longer file", () -> Files.exists(folder.resolve("done/2-day.csv")));
    assertThat(Stream.of(first, second))
        .allMatch(serial -> assembly.trace(serial).nextStep().equals("aging"));
    assertThat(factory.api(root, Role.AUDITOR).get("units?equipment=ht-7").text())
        .contains(first, second);

    Files.writeString(folder.resolve("cut.json"), "{\"serial\": ");
    LongStream.of(0, 60).forEach(seconds -> folders.lookAt(seconds * 1_000_000_000));
    assertThat(folder.resolve("answers/cut.json.json")).content().contains("tester.broken");
    assertThat(factory.api(root, Role.OPERATOR).get("/").words()).contains("may hold failures");
    Files.delete(folder.resolve("refused/cut.json"));
    folders.lookAt(0);
  }

  private static String result(String serial, String outcome, String at) {
    return ("{'serial': '"
            + serial
            + "', 'outcome': '"
            + outcome
            + "', 'at': '"
            + at
            + "', "
            + LEAKAGE
            + "1}]}")
        .replace('\'', '"');
  }
}
