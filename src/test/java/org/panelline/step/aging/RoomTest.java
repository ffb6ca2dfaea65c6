package org.panelline.step.aging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.panelline.Api;
import org.panelline.Assembly;
import org.panelline.Factory;
import org.panelline.access.Role;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.Json;
import org.panelline.plant.LineSetup;
import org.panelline.store.NamedLock;
import org.panelline.store.Sql;
import org.panelline.trace.Decision;

@QuarkusTest
class RoomTest {
  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;
  @Inject Assembly assembly;
  @Inject LineSetup setup;

  @Inject Rooms rooms;
  @Inject DataSource database;

  @Test
  void noRestartOrChangeOfTheClockEndsAStayEarly() throws Exception {
    String serial = assembly.unit(2);
    expect("room.entered", factory.scan("ROOM", serial));
    factory.clock.sleep(Duration.ofMinutes(40));
    factory.clock.stepWallClock(Duration.ofHours(5));
    assertThat(expect("room.not-done", factory.scan("ROOM", serial)).message()).contains("20 more");
    factory.restart("ROOM");
    factory.clock.stepWallClock(Duration.ofHours(-5));
    assertThat(expect("room.not-done", factory.scan("ROOM", serial)).message()).contains("20 more");
    assertThat(factory.api(root, Role.OPERATOR).get("/stations/ROOM").words())
        .contains(serial + " 20 min");
    factory.clock.sleep(Duration.ofMinutes(20));

    assertThat(expect("result.pass", factory.scan("ROOM", serial)).message())
        .contains("timed, not monitored");
    expect("room.passed-already", factory.scan("ROOM", serial));
    expect("result.pass", assembly.look("LOOK", serial));
    assertThat(
            List.of(
                factory.certificate(serial, setup.file()),
                assembly.told(serial).toString(),
                Json.write(assembly.trace(serial).steps().get(2))))
        .allSatisfy(text -> assertThat(text).contains("timed, not monitored"));
    assertThat(factory.api(root, Role.AUDITOR).get("units?equipment=ROOM").text()).contains(serial);
  }

  @Test
  void aUnitIsTakenOutBeforeItIsDecidedOnAndThenStartsAnew() {
    String serial = assembly.unit(2);
    expect("room.entered", factory.scan("ROOM", serial));
    factory.clock.sleep(Duration.ofMinutes(50));
    expect("room.still-in", assembly.decide(serial, Decision.FAIL, null));
    factory.scan("RACK", "SLOT/RACK/30");
    expect("room.still-in", factory.scan("RACK", serial));
    Api operator = factory.api(root, Role.OPERATOR);
    assertThat(operator.post("stations/ROOM/take-out", Map.of("text", serial + "/A1")).code())
        .isEqualTo("room.taken-out");
    assertThat(operator.post("stations/ROOM/take-out", Map.of("text", serial)).code())
        .isEqualTo("room.not-in");

    expect("room.entered", factory.scan("ROOM", serial));
    factory.clock.sleep(Duration.ofMinutes(50));
    expect("room.not-done", factory.scan("ROOM", serial));
    expect("tester.failed", assembly.hiPot(serial, "fail", 1));
    expect("step.overtaken", factory.scan("ROOM", serial));
  }

  @Test
  void timeThatWasWrittenIntoTheDatabaseDoesNotCount() {
    String serial = assembly.unit(2);
    expect("room.entered", factory.scan("ROOM", serial));
    Sql.transaction(
        database::getConnection,
        sql -> {
          NamedLock.ROOM.take(sql, "ROOM");
          return sql.update(
              "update aging_run set state = replace(state, '\"PT1H\"', '\"PT1S\"') where serial ="
                  + " ?",
              serial);
        });
    rooms.save();

    expect("copy.run", factory.scan("ROOM", serial));
    assertThat(assembly.trace(serial).nextStep()).isEqualTo("aging");
  }

  @Test
  void aRoomWarmsAPanelForItsFinalTest() {
    String cell = "P500QVN04.0";
    EmulatedPanel panel = factory.readyToAge(factory.job(cell, 1), cell, traits -> {});
    expect("result.pass", assembly.age(panel.serial()));
    factory.clock.sleep(Duration.ofMinutes(10));
    expect("final.cooled", factory.test("FINAL", panel));
    expect("result.pass", assembly.age(panel.serial()));

    expect("result.pass", factory.test("FINAL", panel));
    assertThat(factory.unit(panel).steps())
        .filteredOn(step -> step.step().equals("aging"))
        .hasSize(1);
  }
}
