package org.panelline.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.panelline.base.FreeText;
import org.panelline.base.Refusal;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.pattern.PatternPage;
import org.panelline.instrument.vcom.VcomChip;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.plant.NodeIdentity;
import org.panelline.plant.StationSettings;
import org.panelline.station.Equipment;
import org.panelline.store.Database;
import org.panelline.trace.Step;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "calibrate",
    header = "Trims the VCOM of a batch of panels, on one bench or several.",
    description = {
      "With --line and no --bridge, it works all of that file's VCOM stations at once. Scan a"
          + " bench's label, and then its panel's.",
      "%nWith --bridge, that one bench's fixture supplies power, the flicker pattern and write"
          + " enable. Mount and power a panel, then scan or type its serial; switch it off once its"
          + " result shows. End the input (Ctrl-D) for the batch's table.",
      "%nExits with 1 if a panel failed, 2 if a line was refused, and 3 if the bench had an error."
    })
final class CalibrateCommand implements Callable<Integer> {
  @Option(
      names = "--model",
      paramLabel = "M",
      description =
          "The panels' model. With a line's benches, needed only where neither the records nor the"
              + " label tell.")
  private @Nullable String model;

  @Option(
      names = "--bridge",
      paramLabel = "DRIVER:PORT",
      description = "i2cdriver or usb-iss, on a serial port or tcp://host:port.")
  private @Nullable String bridge;

  @Option(
      names = "--meter",
      paramLabel = "DRIVER:PORT",
      description = "ca310, ca210 or ca410, on a serial port or tcp://host:port.")
  private @Nullable String meter;

  @Option(
      names = "--manual",
      description =
          "Adjust by eye, with no meter. After each serial: u for up, d for down, s to store, q to"
              + " give up, then Enter.")
  private boolean manual;

  @Option(
      names = "--lot",
      paramLabel = "LOT",
      description = "The panels' lot. The search starts from its earlier panels.")
  private String lot = "bench";

  @Option(
      names = "--operator",
      paramLabel = "NAME",
      description = "Who is recorded as the operator. Default: the system's user.")
  private String operator = System.getProperty("user.name");

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Where records are kept. Default: data/line.")
  private Path data = DataFolders.LINE;

  @Option(
      names = "--json",
      description = "Print a line of JSON for each panel. The table then goes to stderr.")
  private boolean json;

  @Mixin private final PlantOption plant = new PlantOption();

  @Mixin private final WireLogOption wires = new WireLogOption();

  @Override
  public Integer call() throws Exception {
    LineFile line = plant.read();
    Optional<PanelSpec> spec = Optional.ofNullable(model).map(line.catalog()::get);
    spec.ifPresent(VcomChip::procedureOf);
    LineSetup setup =
        wires
            .real(line.with(bridge == null ? benchesOf(line) : List.of(bench(bridge))))
            .as(NodeIdentity.calibrator());
    setup.file().stations().forEach(station -> new Equipment(station, setup).close());
    Batch.Order order =
        new Batch.Order(
            spec.map(PanelSpec::model).orElse(""),
            FreeText.of("lot", lot, 64),
            FreeText.of("operator", operator, 64));
    IntSupplier batch =
        bridge == null
            ? new Benches(order, setup.file(), json)::run
            : new Batch(order, manual, json)::run;
    return Server.untilStopped(
        () -> {},
        () -> {
          try (wires;
              Database database = DataFolders.open(data, false)) {
            return Server.run(
                setup, data, database, Optional.empty(), () -> OptionalInt.of(batch.getAsInt()));
          }
        });
  }

  private StationSettings bench(String use) {
    if (model == null) {
      throw new Refusal("bench.no-model");
    } else if (manual == (meter != null)) {
      throw new Refusal("bench.meter-or-manual");
    }
    return StationSettings.bench(
        Batch.STATION,
        InstrumentSettings.parse("bridge", use),
        Optional.ofNullable(meter).map(text -> InstrumentSettings.parse("meter", text)));
  }

  /** There are no pages here, so none can show a pattern. */
  private List<StationSettings> benchesOf(LineFile line) {
    List<StationSettings> benches =
        line.stations().stream().filter(station -> Step.VCOM.equals(station.step())).toList();
    if (benches.isEmpty() || manual || meter != null) {
      throw new Refusal("bench.none");
    }
    for (StationSettings bench : benches) {
      if (bench.instruments().values().stream()
          .anyMatch(each -> each.driver().equals(PatternPage.DRIVER))) {
        throw new Refusal("bench.page", bench.id());
      }
    }
    return benches;
  }
}
