package org.panelline.cli;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.files.Json;
import org.panelline.panel.Catalog;
import org.panelline.panel.Freight;
import org.panelline.panel.Limit;
import org.panelline.panel.Metric;
import org.panelline.panel.PackingSpec;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.PowerSequence;
import org.panelline.plant.LineFile;
import org.panelline.process.JobProcess;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "models",
    header = "Shows the panel specs.",
    description =
        "Lists the models, or shows one with its limits, power sequence, packing, and where its"
            + " datasheet contradicts itself.")
final class ModelsCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "MODEL",
      description = "A model's name or alias, such as P500QVN04.0.")
  private @Nullable String model;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Mixin private final PlantOption plant = new PlantOption();

  @Override
  public Integer call() {
    LineFile line = plant.read();
    Catalog catalog = line.catalog();
    catalog.warnings().forEach(Exit::report);
    if (json) {
      System.out.println(Json.pretty(model == null ? catalog.all() : catalog.get(model)));
    } else if (model == null) {
      list(catalog);
    } else {
      show(catalog.get(model), line);
    }
    return Exit.OK;
  }

  private static void list(Catalog catalog) {
    Columns table =
        new Columns().row("MODEL", "KIND", "VCOM", "CARTON", "PALLET", "AIR LOAD", "SEA LOAD");
    for (PanelSpec spec : catalog.all()) {
      PackingSpec packing = spec.packing();
      table.row(
          spec.model(),
          spec.description() + (spec.preliminary() ? ", preliminary" : ""),
          spec.vcom() == null ? "no" : "yes",
          packing.panelsPerCarton(),
          packing.panelsPerPallet(),
          packing.load(Freight.AIR).map(PackingSpec.Load::panels).orElse(null),
          packing.load(Freight.SEA).map(PackingSpec.Load::panels).orElse(null));
    }
    table.print(System.out, "");
    catalog
        .all()
        .forEach(
            spec -> contradictions(spec, "Contradictions in the datasheet of " + spec.model()));
  }

  private static void show(PanelSpec spec, LineFile line) {
    System.out.println(
        spec.model()
            + ": "
            + spec.description()
            + ", "
            + spec.input()
            + " at "
            + spec.frameRateHz()
            + " Hz");
    PowerSequence power = spec.power();
    PackingSpec packing = spec.packing();
    new Columns()
        .row(
            "source",
            spec.datasheet()
                + (spec.datasheetRevision() == null ? "" : ", revision " + spec.datasheetRevision())
                + " (spec version "
                + spec.version()
                + ")")
        .row("aliases", spec.aliases().isEmpty() ? null : String.join(", ", spec.aliases()))
        .row("steps", JobProcess.of(line.processes().of(spec), spec).describe())
        .row(
            "VDD to signal",
            Limit.between(
                        millis(power.vddToSignalMin()),
                        power.vddToSignalMax() == null ? null : millis(power.vddToSignalMax()))
                    .describe()
                + " ms")
        .row("signal to backlight", "min " + power.signalToBacklight().toMillis() + " ms")
        .row("off before on", "min " + power.offBeforeOn().toMillis() + " ms")
        .row("powering down", describe(power.down()))
        .row("uniformity", spec.fivePoints() ? "over five points" : null)
        .row("aging", "over " + spec.aging().toMinutes() + " min")
        .row("warm-up", spec.warmUp().toMinutes() + " min")
        .row(
            "carton",
            packing.panelsPerCarton()
                + " panels of "
                + Message.number(packing.panelKg())
                + " kg, "
                + Message.number(packing.cartonKg())
                + " kg")
        .row("pallet", packing.cartonsPerPallet() + " cartons")
        .row("air load", describe(packing.air()))
        .row("sea load", describe(packing.sea()))
        .row("road load", describe(packing.road()))
        .print(System.out, "  ");
    limits("Limits", spec.limits());
    limits("Recorded, and judged only if the plant sets a limit", spec.reference());
    System.out.println("\nNot measured on the line");
    Columns laboratory = new Columns();
    spec.laboratory().forEach(laboratory::row);
    laboratory.print(System.out, "  ");
    contradictions(spec, "Contradictions in the datasheet");
  }

  private static void limits(String title, Map<Metric, Limit> limits) {
    if (!limits.isEmpty()) {
      System.out.println("\n" + title);
      Columns table = new Columns().row("", "MIN", "TYP", "MAX", "");
      limits.forEach(
          (metric, limit) ->
              table.row(
                  metric.key(),
                  limit.min(),
                  limit.typ(),
                  limit.max(),
                  metric.unit()
                      + (limit.deviation() == null ? "" : " deviation: " + limit.deviation())));
      table.print(System.out, "  ");
    }
  }

  private static void contradictions(PanelSpec spec, String title) {
    if (!spec.contradictions().isEmpty()) {
      System.out.println("\n" + title);
      spec.contradictions()
          .forEach(each -> System.out.println("  " + each.says() + "\n    Used: " + each.used()));
    }
  }

  private static @Nullable String describe(PackingSpec.@Nullable Load load) {
    return load == null
        ? null
        : load.panels()
            + " panels"
            + (load.kg() == null ? "" : ", " + Message.number(load.kg()) + " kg");
  }

  private static double millis(Duration duration) {
    return duration.toNanos() / 1e6;
  }

  private static @Nullable String describe(PowerSequence.@Nullable Down down) {
    return down == null
        ? null
        : "backlight to signal min "
            + down.backlightToSignal().toMillis()
            + " ms, signal to VDD "
            + Limit.between(
                    millis(down.signalToVddMin()),
                    down.signalToVddMax() == null ? null : millis(down.signalToVddMax()))
                .describe()
            + " ms, backlight to its supply min "
            + down.backlightToSupply().toMillis()
            + " ms";
  }
}
