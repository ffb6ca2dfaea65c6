package org.panelline.step.visual;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.panelline.Api;
import org.panelline.Assembly;
import org.panelline.Factory;
import org.panelline.Program;
import org.panelline.Together;
import org.panelline.access.Role;
import org.panelline.cli.Server;
import org.panelline.emulator.LabelCamera;
import org.panelline.emulator.device.EmulatedBus;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.Digests;
import org.panelline.files.Json;
import org.panelline.panel.TestPattern;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.quality.Defects;
import org.panelline.quality.Trace;
import org.panelline.store.Sql;
import org.panelline.trace.Attachments;
import org.panelline.trace.Decision;
import org.panelline.trace.Flaw;
import org.panelline.trace.Spot;

@QuarkusTest
class VisualTest {
  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;
  @Inject Assembly assembly;
  @Inject LineSetup setup;

  @Test
  void aScannerAloneStepsThroughThePatternsAndMarksDefects() throws Exception {
    String serial = assembly.unit(3);
    Api operator = factory.api(root, Role.OPERATOR);
    CompletableFuture<Api.Reply> step = Together.start(() -> operator.scan("LOOK", serial));
    Program.await(
        "the first pattern",
        () -> operator.get("stations/LOOK").text().contains("Show black, 1 of 2"));
    assertThat(operator.scan("LOOK", "DEFECT/MURA").code()).isEqualTo("visual.unknown-defect");
    assertThat(operator.scan("LOOK", assembly.serial()).code()).isEqualTo("station.busy");
    Stream.of("DEFECT/BRIGHT-DOT", "DEFECT/UNDO", "CMD/OK")
        .forEach(text -> operator.scan("LOOK", text).ok());
    Program.await(
        "the second pattern",
        () -> operator.get("stations/LOOK").text().contains("Show white, 2 of 2"));
    Stream.of("defect/dark-dot/999/0", "CMD/OK").forEach(text -> operator.scan("LOOK", text).ok());

    assertThat(step.get().ok().get("status").asText()).isEqualTo("pass");
    assertThat(operator.scan("LOOK", "DEFECT/DARK-DOT").code()).isEqualTo("visual.none-running");
    assertThat(Spot.in(assembly.trace(serial).steps().get(3).details()))
        .containsExactly(new Spot("dark-dot", "white", 999, 0));
    assertThat(factory.certificate(serial, setup.file())).contains("Dark dot 1 max 1");
  }

  @Test
  void anAbortPassesNothingAndHidesNoDefect() {
    String serial = assembly.unit(3);
    expect("step.aborted", assembly.attend("LOOK", serial, (instruction, patience) -> false));
    Answer answer =
        assembly.attend(
            "LOOK",
            serial,
            (instruction, patience) -> factory.scan("LOOK", "DEFECT/BRIGHT-DOT") == null);

    assertThat(answer.status()).isEqualTo(Answer.Status.FAIL);
    assertThat(factory.summary(assembly.trace(serial).job()).failures())
        .containsOnlyKeys("look: bright-dot");
  }

  @Test
  void aFixtureShowsEachPatternAndGuardsThePanel() {
    String serial = assembly.unit(3);
    EmulatedBus bus = factory.line.bus("LOOK-LIT");
    EmulatedPanel panel = factory.panel(Factory.DISPLAY, traits -> {});
    bus.board(1).mount(panel);
    Answer swapped =
        assembly.attend(
            "LOOK-LIT",
            serial,
            (instruction, patience) -> {
              bus.board(1).mount(instruction.values().get(0).equals("white") ? null : panel);
              return true;
            });
    expect("slot.empty", swapped);

    List<TestPattern> seen = new ArrayList<>();
    bus.board(1).mount(panel);
    expect(
        "result.pass",
        assembly.attend(
            "LOOK-LIT",
            serial,
            (instruction, patience) -> panel.pins().backlight() && seen.add(bus.pattern())));
    assertThat(seen).containsExactly(TestPattern.BLACK, TestPattern.WHITE);
    assertThat(panel.pins()).isEqualTo(EmulatedPanel.Pins.OFF);
    assertThat(panel.breaches()).isEmpty();
    bus.board(1).mount(null);
  }

  @Test
  void theAuditorSeesEachUnitsDefectsOnceByKindAndPlace() {
    String job = factory.job(Factory.DISPLAY, 3);
    String twice = assembly.unit(job, 3);
    assembly.look(
        "LOOK", twice, "DEFECT/DARK-DOT/10/10", "DEFECT/DARK-DOT/20/20", "DEFECT/BRIGHT-DOT");
    expect("decision.recorded", assembly.decide(twice, Decision.RETEST, null));
    assembly.look("LOOK", twice, "DEFECT/DARK-DOT/10/10");
    assembly.look("LOOK", assembly.unit(job, 3), "DEFECT/DARK-DOT/999/999");
    Api auditor = factory.api(root, Role.AUDITOR);

    Defects defects = Json.read(auditor.get("defects?lot=" + job).text(), Defects.class);
    assertThat(defects)
        .isEqualTo(
            new Defects(
                2,
                true,
                List.of(
                    new Defects.Kind("dark-dot", 3, 2, 0.75),
                    new Defects.Kind("bright-dot", 1, 1, 1)),
                List.of(new Defects.Cell(0, 0, 2), new Defects.Cell(15, 8, 1)),
                1));
    assertThat(auditor.get("/quality?defect=bright-dot&lot=" + job).words())
        .contains("Dark dot 3 75.0 % 2", "1 more was marked with no place");
  }

  @Test
  void aPhotoIsKeptOnceAndVerified() throws SQLException {
    String serial = assembly.unit(0);
    byte[] photo = LabelCamera.panel(serial);
    Api operator = factory.api(root, Role.OPERATOR);
    String path = "stations/LOOK/units/" + serial + "/photos?name=a.png";
    operator.post(path, photo).ok();
    operator.post(path, photo).ok();
    assertThat(operator.post(path, "<svg/>".getBytes(UTF_8)).code())
        .isEqualTo("picture.not-showable");
    assertThat(operator.post(path, Arrays.copyOf(photo, 100)).code()).isEqualTo("picture.damaged");

    assertThat(assembly.trace(serial).events())
        .extracting(Trace.Happening::event)
        .containsExactly("identified", "attached");
    assertThat(operator.get("files/" + Digests.hex(photo)).bytes()).isEqualTo(photo);
    for (String edit :
        List.of("update attachment set bytes = bytes || '1'", "delete from attachment")) {
      try (Connection connection = Server.bean(DataSource.class).getConnection()) {
        connection.setAutoCommit(false);
        Sql sql = new Sql(connection);
        sql.update("alter table attachment disable trigger append_only");
        sql.update(edit + " where digest = ?", Digests.hex(photo));
        assertThat(Attachments.check(sql).map(Flaw::subject)).contains(serial);
        connection.rollback();
      }
    }
  }

  @Test
  void theScreenShowsItsWorkInstruction() {
    Api terminal = factory.enrolled(root, "LOOK");
    assertThat(terminal.get("/stations/LOOK").text()).contains("Stand &lt;1 m&gt; away");
    assertThat(terminal.get("stations/LOOK/instruction-picture").header("Content-Type"))
        .isEqualTo("image/png");
  }
}
