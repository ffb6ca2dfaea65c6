package org.panelline.step.parts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.panelline.Api;
import org.panelline.Assembly;
import org.panelline.Factory;
import org.panelline.Problems;
import org.panelline.access.Role;
import org.panelline.label.Label;
import org.panelline.plant.LineSetup;
import org.panelline.trace.Decision;

@QuarkusTest
class PartsTest {
  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;
  @Inject Assembly assembly;
  @Inject LineSetup setup;

  @Test
  void aUnitPassesOnceEachPartIsThereWhateverRestartsOrRepeats() throws Exception {
    String serial = assembly.unit(0);
    String tcon = assembly.tcon();
    expect("parts.chosen", factory.scan("BOARDS", serial));
    expect("parts.unfitting", factory.scan("BOARDS", "TC12"));
    expect("parts.linked", factory.scan("BOARDS", "]C0" + tcon.toLowerCase(Locale.ROOT)));
    expect("parts.linked", factory.scan("BOARDS", tcon));
    expect("parts.cannot-keep", factory.scan("BOARDS", PartsStation.KEEP));
    factory.restart("BOARDS");
    assertThat(factory.api(root, Role.OPERATOR).get("/stations/BOARDS").words())
        .contains(serial, tcon, "Scan: main-board");
    String board = assembly.mainBoard();
    expect("result.pass", factory.scan("BOARDS", board));
    expect("parts.panel-first", factory.scan("BOARDS", assembly.tcon()));

    assertThat(assembly.trace(tcon).serial()).isEqualTo(serial);
    assertThat(assembly.trace(serial).events())
        .filteredOn(event -> event.event().equals("fitted"))
        .hasSize(2);
  }

  @Test
  void thePartsOfARefusedPanelDoNotGoIntoTheOneBefore() {
    expect("parts.chosen", factory.scan("BOARDS", assembly.unit(0)));
    expect("unit.unknown", factory.scan("BOARDS", assembly.serial() + "/A1"));
    expect("parts.panel-first", factory.scan("BOARDS", assembly.tcon()));
  }

  @Test
  void aRepairReplacesAPartAndARecallFindsBoth() throws IOException {
    String serial = assembly.unit(4);
    String old = assembly.trace(serial).steps().get(0).details().at("/remarks/t-con").asText();
    String other = assembly.unit(0);
    expect("parts.chosen", factory.scan("BOARDS", other));
    assertThat(expect("parts.in-other", factory.scan("BOARDS", old)).message()).contains(serial);
    assertThat(factory.certificate(serial, setup.file())).contains(old);
    assertThat(assembly.told(serial).get(0).at("/segments/1/facts/t-con").asText()).isEqualTo(old);

    expect("decision.back", assembly.decide(serial, Decision.REPAIR, null));
    expect("parts.chosen", factory.scan("BOARDS", serial));
    String fresh = assembly.tcon();
    assertThat(factory.scan("BOARDS", fresh).message()).contains(fresh + " replaces " + old);
    expect("result.pass", factory.scan("BOARDS", PartsStation.KEEP));
    expect("parts.chosen", factory.scan("BOARDS", other));
    expect("parts.linked", factory.scan("BOARDS", old));

    Api auditor = factory.api(root, Role.AUDITOR);
    assertThat(auditor.get("units?part=" + old).ok().findValuesAsText("serial"))
        .containsExactly(serial, other);
    assertThat(auditor.get("units?q=" + fresh).ok().findValuesAsText("serial"))
        .containsExactly(serial);
    assertThat(auditor.get("/recall?part=" + fresh + "X").words())
        .contains(fresh + "X")
        .doesNotContain("affected");
    assertThat(assembly.trace(old).serial()).isEqualTo(other);
    assertThat(factory.read(factory::verify).finding()).isNull();
  }

  @Test
  void aHoldOnABatchOfPartsOrARevisionCoversWhatComesLater() {
    Api supervisor = factory.api(root, Role.SUPERVISOR);
    supervisor.post("holds", Map.of("part", "tc9977*", "reason", "other")).ok();
    supervisor.post("holds", Map.of("label", "revision = z9", "reason", "other")).ok();
    String serial = assembly.unit(0);
    expect("parts.chosen", factory.scan("BOARDS", serial));
    expect("parts.linked", factory.scan("BOARDS", "TC99770001"));
    expect("unit.held", factory.scan("BOARDS", assembly.mainBoard()));
    String revised = assembly.serial();
    assembly.join(factory.job(Factory.DISPLAY, 1), revised + "/Z9");

    assertThat(assembly.trace(revised).held()).isTrue();
    assertThat(supervisor.get("units?label=revision%3DZ*").ok().findValuesAsText("serial"))
        .containsExactly(revised);
    assertThat(supervisor.get("units?label=revision%3D_9").ok().get("items")).isEmpty();
    assertThat(supervisor.get("units?label=Z9").code()).isEqualTo("search.bad-label");
    assertThat(supervisor.get("/trace?id=" + revised).words())
        .containsIgnoringCase("revision")
        .contains("Z9");
  }

  @Test
  void partsThatAreAlikeFillInOrderAndAreNotGuessedAtInARepair() {
    Pattern speaker = Pattern.compile("S\\d");
    Map<String, Pattern> wanted = new TreeMap<>(Map.of("left", speaker, "right", speaker));
    Label third = setup.file().grammars().readPart("S3", "");
    Map<String, String> both = Map.of("left", "S1", "right", "S2");

    assertThat(new Fitting(wanted, Map.of("left", "S1"), Set.of("left")).place(third).name())
        .isEqualTo("right");
    assertThat(new Fitting(wanted, both, Set.of()).mayKeep()).isTrue();
    assertThat(new Fitting(wanted, both, Set.of("left")).mayKeep()).isFalse();
    Problems.assertRefused(
        "parts.which", () -> new Fitting(wanted, both, both.keySet()).place(third));
  }
}
