package org.panelline.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.panelline.Api;
import org.panelline.Assembly;
import org.panelline.Factory;
import org.panelline.access.Role;
import org.panelline.plant.LineSetup;
import org.panelline.quality.Trace;
import org.panelline.step.shipping.Shipping;
import org.panelline.trace.Decision;

@QuarkusTest
class ReturnTest {
  @TestHTTPResource("/")
  URI root;

  @Inject Factory factory;
  @Inject Assembly assembly;
  @Inject LineSetup setup;

  @Test
  void aReturnedUnitShipsAgainAndItsFirstShipmentStaysOnRecord() throws IOException {
    String first = factory.job(Factory.DISPLAY, 5);
    List<String> serials = Stream.generate(() -> assembly.unit(first, 4)).limit(4).toList();
    String serial = serials.get(0);
    factory.pack("PACK-1", serials);
    String load = assembly.trace(serial).load();
    String tcon = assembly.trace(serial).steps().get(0).details().at("/remarks/t-con").asText();
    expect("decision.not-shipped", assembly.decide(serial, Decision.RETURN, null));
    expect(
        "ship.done",
        factory.send("ship", new Shipping.Request(load, "NOTE-" + first, "dispatcher")));

    expect("decision.returned", assembly.decide(serial, Decision.RETURN, null));
    expect("decision.not-shipped", assembly.decide(serial, Decision.RETURN, null));
    expect("decision.recorded", assembly.decide(serial, Decision.REPAIR, null));
    expect("unit.returned", factory.scan("BOARDS", serial));
    assertThat(factory.read(factory::verify).finding()).isNull();
    assembly.unit(first, 0);
    expect("identify.job-full", factory.scan("IN", serial));

    String second = factory.job(Factory.DISPLAY, 4);
    assembly.join(second, serial);
    expect("pack.step-missing", factory.scan("PACK-1", serial));
    assertThat(factory.certificate(load, setup.file()))
        .contains("4 units", "Returned since " + serial);
    assembly.pass(serial, 4);
    factory.pack(
        "PACK-1",
        Stream.concat(Stream.of(serial), Stream.generate(() -> assembly.unit(second, 4)).limit(3))
            .toList());
    expect(
        "ship.done",
        factory.send(
            "ship", new Shipping.Request(assembly.trace(serial).load(), null, "dispatcher")));

    Api auditor = factory.api(root, Role.AUDITOR);
    assertThat(((Trace.OfGroup) factory.trace(load)).units()).isEqualTo(serials);
    assertThat(
            Stream.of("q=" + load, "q=NOTE-" + first, "q=" + first, "lot=" + first, "part=" + tcon))
        .allSatisfy(query -> assertThat(auditor.get("units?" + query).text()).contains(serial));
    assertThat(auditor.get("/trace?id=" + serial).words()).contains(load, tcon);
    assertThat(assembly.told(serial))
        .extracting(
            message ->
                message.get("job").asText()
                    + " "
                    + message.get("type").asText()
                    + " "
                    + message.at("/segments/0/produced"))
        .containsExactly(
            first + " unit-result 1", first + " correction 0", second + " unit-result 1");
    assertThat(factory.read(factory::verify).finding()).isNull();
  }

  @Test
  void aReturnedUnitKeepsItsModelAndCanBeScrapped() {
    String job = factory.job(Factory.SMALL, 4);
    List<String> labels = factory.small(job, 4);
    factory.pack("PACK-1", labels);
    String serial = labels.get(0).substring(0, 12);
    expect(
        "ship.done",
        factory.send(
            "ship", new Shipping.Request(assembly.trace(serial).load(), null, "dispatcher")));
    expect("decision.returned", assembly.decide(serial, Decision.RETURN, null));
    factory.scan("IN", "JOB/" + factory.job(Factory.UNTESTED, 1));
    expect("identify.other-model", factory.scan("IN", serial));

    expect("decision.recorded", assembly.decide(serial, Decision.SCRAP, null));
    factory.scan("IN", "JOB/" + factory.job(Factory.SMALL, 1));
    expect("unit.scrapped", factory.scan("IN", serial));
    assertThat(factory.read(factory::verify).finding()).isNull();
  }
}
