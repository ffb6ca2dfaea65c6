package org.panelline.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.panelline.Factory;
import org.panelline.Together;
import org.panelline.cli.Server;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.files.Json;
import org.panelline.job.JobFormat;
import org.panelline.job.JobOrder;
import org.panelline.panel.Freight;
import org.panelline.quality.Trace;
import org.panelline.station.LineGateway;
import org.panelline.station.RawScan;
import org.panelline.trace.Decision;
import org.panelline.trace.Stamp;

@QuarkusTest
class JobChangesTest {
  private static final String MODEL = "P645HW03 V0";

  @Inject Factory factory;

  @Test
  void theSameJobTwiceIsOneAndABadOneBlocksNoOther() {
    String file = "job,model,qty\nTWICE," + MODEL + ",4\nWRONG,P1,4";
    assertThat(effects(file)).containsExactly("created", "refused");
    assertThat(effects(file)).containsExactly("unchanged", "refused");
  }

  @Test
  void aHoldAQuantityAndACancellationApplyToUnitsInWork() {
    String job = factory.job(MODEL, 2);
    EmulatedPanel panel = factory.identified(job, MODEL, traits -> {});
    effects("{\"id\": \"" + job + "\", \"state\": \"on hold\"}");
    expect("job.held", factory.test("ON", panel));
    assertThat(effects("job,model,qty,status\n" + job + "," + MODEL + ",1,released"))
        .containsExactly("changed");
    expect("identify.job-full", factory.scan("IN", factory.panel(MODEL, traits -> {}).label()));
    expect("result.pass", factory.test("ON", panel));
    assertThat(
            factory
                .offer("job,model,qty\n" + job + ",P650QVN01.0,1")
                .receipt()
                .refused()
                .get(0)
                .code())
        .isEqualTo("jobs.in-work");
    effects(
        "<CancelOperationsSchedule><OperationsRequest><ID>"
            + job
            + "</ID></OperationsRequest></CancelOperationsSchedule>");
    expect("job.ended", factory.atSlot(30, panel));
    assertThat(((Trace.OfGroup) factory.trace(job)).events().toString())
        .contains("released → held", "2 → 1", "released → cancelled");

    factory.scan("IN", "JOB/" + factory.job(MODEL, 1));
    assertThat(expect("identify.joined", factory.scan("IN", panel.label())).message())
        .as("it keeps what it has passed")
        .contains("aging");
  }

  @Test
  void aQuantityCannotGoBelowWhatIsPackedAndOneThatIsReachedEndsTheJob() {
    String job = factory.job(MODEL, 24);
    factory.pack("PACK-14", factory.onRecordAsPassed(job, MODEL, 12));
    assertThat(
            factory
                .offer("job,model,qty,freight\n" + job + "," + MODEL + ",6,air")
                .receipt()
                .refused()
                .get(0)
                .code())
        .isEqualTo("jobs.below-packed");
    effects("job,model,qty,freight\n" + job + "," + MODEL + ",12,air");
    assertThat(factory.summary(job).completed()).isTrue();
  }

  @Test
  void aJobThatOpensAgainDoesNotCountTheUnitsThatHaveLeftIt() {
    String job = factory.job(MODEL, 24);
    factory.pack("PACK-14", factory.onRecordAsPassed(job, MODEL, 12));
    EmulatedPanel leftOver = factory.identified(job, MODEL, traits -> {});
    effects("job,model,qty,freight\n" + job + "," + MODEL + ",12,air");
    factory.scan("IN", "JOB/" + factory.job(MODEL, 1));
    expect("identify.joined", factory.scan("IN", leftOver.label()));

    effects("job,model,qty,freight\n" + job + "," + MODEL + ",13,air");
    factory.scan("IN", "JOB/" + job);
    expect("identify.joined", factory.scan("IN", factory.panel(MODEL, traits -> {}).label()));
    expect("identify.job-full", factory.scan("IN", factory.panel(MODEL, traits -> {}).label()));
  }

  @Test
  void aJobThatListsItsSerialsTakesOnlyThose() {
    effects(
        Json.write(
            Map.of(
                "id",
                "LISTED",
                "model",
                MODEL,
                "serials",
                List.of("LISTED000001", "LISTED000002"))));
    factory.scan("IN", "JOB/" + factory.job(MODEL, 1));
    expect("identify.listed-elsewhere", factory.scan("IN", "LISTED000001-0000"));
    factory.scan("IN", "JOB/LISTED");
    expect("identify.not-listed", factory.scan("IN", "LISTED000003-0000"));
    expect("identify.joined", factory.scan("IN", "LISTED000001-0000"));
    assertThat(factory.summary("LISTED").quantity()).isEqualTo(2);
  }

  private List<String> effects(String file) {
    return factory.offer(file).receipt().jobs().stream().map(line -> line.effect().key()).toList();
  }

  @Test
  void whatTheMesIsToldAddsUpWhenUnitsMoveOrAreScrapped() {
    String cut = factory.job(Factory.SMALL, 8);
    List<String> labels = factory.small(cut, 8);
    factory.changeQuantity(cut, Factory.SMALL, 4, "air");
    factory.pack("SHIFT", labels.subList(0, 4));
    String next = factory.job(Factory.SMALL, 4);
    factory.scan("IN", "JOB/" + next);
    labels.subList(4, 8).forEach(label -> expect("identify.joined", factory.scan("IN", label)));
    assertThat(List.of(produced(cut), produced(next))).containsExactly(4, 4);
    factory.send(
        "decide",
        new Decisions.Request(
            labels.get(7).substring(0, 12), Decision.SCRAP, "other", null, "supervisor"));
    assertThat(produced(next)).isEqualTo(3);
  }

  @Test
  void aCancelledJobStaysCancelled() {
    String job = factory.job(MODEL, 2);
    effects("{\"id\": \"" + job + "\", \"state\": \"cancelled\"}");
    assertThat(
            factory
                .offer("job,model,qty,status\n" + job + "," + MODEL + ",3,released")
                .receipt()
                .refused())
        .singleElement()
        .satisfies(line -> assertThat(line.code()).isEqualTo("jobs.ended-for-good"));
    assertThat(factory.summary(job).state()).isEqualTo("cancelled");
  }

  @Test
  void anotherMaterialNumberIsAChangeOnRecord() {
    for (String material : List.of("M-1", "M-2")) {
      JobOrder order =
          new JobOrder(
              "MATERIAL",
              Factory.SMALL,
              1,
              Freight.AIR,
              null,
              null,
              JobFormat.JSON,
              null,
              material,
              null,
              List.of(),
              null,
              JobOrder.Sale.NONE);
      assertThat(
              QuarkusTransaction.requiringNew()
                  .call(
                      () ->
                          Server.bean(JobChanges.class)
                              .apply(
                                  order,
                                  "test",
                                  new Stamp("office", "MES", factory.clock.now(), true)))
                  .effect())
          .isNotEqualTo(JobChanges.Effect.UNCHANGED);
    }
    assertThat(((Trace.OfGroup) factory.trace("MATERIAL")).events().toString())
        .contains("M-1 → M-2");
  }

  @Test
  void oneNewSerialAtTwoStationsJoinsOneJob() {
    List<String> stations = List.of("IN", "FED");
    stations.forEach(station -> factory.scan(station, "JOB/" + factory.job(Factory.SMALL, 20)));
    for (int round = 10; round < 30; round++) {
      String label = "TWOSTATION" + round + "-0000";
      List<String> codes = new CopyOnWriteArrayList<>();
      Together.run(
          2,
          index ->
              codes.add(
                  Server.bean(LineGateway.class)
                      .scan(RawScan.ofText(stations.get(index), "operator", label))
                      .code()));
      assertThat(codes).containsExactlyInAnyOrder("identify.joined", "identify.already");
    }
  }

  private int produced(String job) {
    return factory
        .read(
            sql ->
                sql.list(
                    "select report from outbox where job_id = ? and receiver = 'mes'",
                    row -> Json.tree(row.getString(1)),
                    job))
        .stream()
        .mapToInt(report -> report.at("/segments/0/produced").asInt())
        .sum();
  }
}
