package org.panelline.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.InputFiles;
import org.panelline.panel.Freight;
import org.panelline.plant.LineFile;
import org.panelline.plant.Product;
import org.panelline.step.packing.ListedRows;
import org.panelline.step.packing.PackingList;
import org.panelline.step.packing.PackingPlan;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "pack", header = "Works with packing lists.", subcommands = PackCommand.Check.class)
final class PackCommand {

  @Command(
      name = "check",
      header = "Checks a packing list.",
      description =
          "Finds short and over-full cartons, pallets and loads, and repeated or malformed serials,"
              + " each with its row. Exits with 1 if it finds any.")
  static final class Check implements Callable<Integer> {
    private static final int MOST_SHOWN = 10_000;

    @Parameters(
        paramLabel = "FILE",
        description =
            "A table with the columns pallet, carton and serial, and load for stacked"
                + " pallets.")
    private Path file;

    @Option(
        names = "--model",
        required = true,
        paramLabel = "M",
        description = "The panels' model, or a product of the line file.")
    private String model;

    @Option(
        names = "--freight",
        required = true,
        paramLabel = "air|sea|road",
        description = "How the load is shipped.")
    private Freight freight;

    @Mixin private final PlantOption plant = new PlantOption();

    @Override
    public Integer call() {
      LineFile line = plant.read();
      Optional<Product> product = line.products().find(model);
      PackingPlan plan =
          PackingPlan.of(
              line,
              product.map(Product::model).orElse(model),
              product.map(Product::id).orElse(null),
              freight);
      ListedRows rows =
          new ListedRows(
              file.toString(), InputFiles.read(file, ListedRows.MAX_BYTES), plan.spec(), line);
      PackingList.Report report = PackingList.check(rows, plan);
      rows.notes().forEach(Exit::report);
      if (report.panels() == 0 && report.findings().isEmpty()) {
        throw new Refusal("list.empty", file);
      }
      report.findings().stream()
          .limit(MOST_SHOWN)
          .forEach(
              finding ->
                  System.out.println(
                      "row " + finding.row().name() + ": " + finding.message().text()));
      if (report.findings().size() > MOST_SHOWN) {
        System.out.println(Message.of("list.more", MOST_SHOWN).text());
      }
      System.out.println(
          (report.findings().isEmpty() ? "OK" : "Problems: " + report.findings().size())
              + ". Panels "
              + report.panels()
              + ", cartons "
              + report.cartons()
              + ", pallets "
              + report.pallets()
              + ", of "
              + plan.spec().model()
              + " by "
              + freight.key()
              + ".");
      return report.findings().isEmpty() ? Exit.OK : Exit.FAILED;
    }
  }
}
