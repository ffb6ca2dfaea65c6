package org.panelline.step.packing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Factory.expect;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.panelline.Api;
import org.panelline.Factory;
import org.panelline.access.Role;
import org.panelline.cli.Server;
import org.panelline.plant.LineSetup;
import org.panelline.station.print.LabelTrial;

/** Two panels fill a carton, and two cartons a pallet. */
@QuarkusTest
class PalletizingTest {
  @Inject Factory factory;
  @TestHTTPResource URI root;

  @Test
  void withTwoPalletsOpenThePalletIsScannedForEachCarton() {
    String job = factory.job(Factory.SMALL, 8);
    List<String> cartons = cartons(job, 4);
    String old = factory.scan("SHIFT", cartons.get(0)).subject();
    factory.scan("SHIFT", cartons.get(1));
    String filling = factory.scan("SHIFT", cartons.get(2)).subject();
    factory.send("unpack", new Unpacking.Request("SHIFT", cartons.get(1), "supervisor", "Dented"));
    assertThat(expect("pack.which-pallet", factory.scan("SHIFT", cartons.get(3))).message())
        .contains(old, filling);
    expect("pack.pallet-chosen", factory.scan("SHIFT", filling));
    assertThat(expect("pack.pallet-closed", factory.scan("SHIFT", cartons.get(3))).subject())
        .isEqualTo(filling);
    expect("pack.no-open-pallet", factory.scan("SHIFT", filling));
    JsonNode last = factory.api(root, Role.OPERATOR).scan("SHIFT", cartons.get(1)).ok();
    assertThat(last.path("subject").asText()).isEqualTo(old);
    assertThat(last.path("codes"))
        .extracting(JsonNode::asText)
        .containsExactly("pack.pallet-closed", "pack.job-done");
  }

  @Test
  void aFailedWeighingStandsUntilAGoodOneOrASupervisorsDecision() {
    List<String> cartons = cartons(factory.job(Factory.SMALL, 4), 2);
    for (String carton : cartons) {
      factory.scan("SHIFT-TYPED", "3 kg");
      expect("pack.weight-wrong", factory.scan("SHIFT-TYPED", carton));
      expect("pack.weight-stands", factory.scan("SHIFT", carton));
    }
    factory.scan("SHIFT-TYPED", "5 kg");
    expect("pack.pallet-filling", factory.scan("SHIFT-TYPED", cartons.get(0)));
    Api api = factory.api(root, Role.SUPERVISOR);
    String id = cartons.get(1).substring(0, 10);
    assertThat(api.get("/trace?id=" + id).text())
        .contains("Failed the scale", "Release the carton");
    Map<String, String> release = Map.of("serial", id, "decision", "release", "reason", "other");
    api.post("decisions", release).ok();
    assertThat(api.post("decisions", release).code()).isEqualTo("decision.carton");
    expect("pack.pallet-closed", factory.scan("SHIFT", cartons.get(1)));
  }

  @Test
  void aLeaveToCloseShortEndsWhenTheJobGrows() {
    String job = factory.job(Factory.SMALL, 3);
    factory.pack("SHIFT", factory.small(job, 3));
    String shortCarton =
        factory
            .send("close-remainder", new PackingStation.Remainder(job, "supervisor", "No more"))
            .label();
    factory.changeQuantity(job, Factory.SMALL, 5, "air");
    expect("pack.short-inside", factory.scan("SHIFT", shortCarton));
    assertThat(factory.summary(job).loads()).isZero();
    String full = cartons(job, 1).get(0);
    factory.send("close-remainder", new PackingStation.Remainder(job, "supervisor", "Now five"));
    factory.scan("SHIFT", shortCarton);
    assertThat(factory.scan("SHIFT", full).codes()).contains("pack.job-done");
  }

  @Test
  void aLabelThatCannotBePrintedIsWarnedOfAndDoesNotStopPacking() {
    assertThat(new LabelTrial(Server.bean(LineSetup.class)).warnings())
        .anySatisfy(warning -> assertThat(warning.text()).contains("\"carton\"", "(37)"));
    factory.offer("job,model,quantity,lot\nUNPRINTABLE," + Factory.SMALL + ",2,ABC");
    List<String> labels = factory.small("UNPRINTABLE", 2);
    factory.scan("WEIGH", labels.get(0));
    assertThat(expect("pack.carton-full", factory.scan("WEIGH", labels.get(1))).message())
        .contains("was not printed", "\"ABC\"");
  }

  private List<String> cartons(String job, int count) {
    return factory.small(job, 2 * count).stream()
        .map(label -> factory.scan("SHIFT", label).label())
        .filter(Objects::nonNull)
        .toList();
  }
}
