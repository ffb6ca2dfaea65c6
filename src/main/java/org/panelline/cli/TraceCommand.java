package org.panelline.cli;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.label.Grammars;
import org.panelline.quality.Trace;
import org.panelline.quality.Traces;
import org.panelline.store.Database;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Sql;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "trace",
    header = "Shows the history of a serial, carton, pallet, load, shipment or job.",
    description = "Works whether or not the line is running. Times are UTC.")
final class TraceCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "ID",
      description = "A serial or a whole panel label, or the ID of a container or job.")
  private String id;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Where records are kept. Default: data/line, and then data/demo.")
  private @Nullable Path data;

  @Option(names = "--json", description = "Print JSON.")
  private boolean json;

  @Mixin private final PlantOption plant = new PlantOption();

  @Override
  public Integer call() {
    Grammars grammars = plant.read().grammars();
    List<Path> wanted = data == null ? List.of(DataFolders.LINE, DataFolders.DEMO) : List.of(data);
    List<Supplier<Database>> databases = new ArrayList<>();
    wanted.stream()
        .filter(LocalPostgres::existsIn)
        .forEach(folder -> databases.add(() -> LocalPostgres.open(folder)));
    Database.server(System.getenv()).ifPresent(server -> databases.add(0, () -> server));
    if (databases.isEmpty()) {
      throw new Refusal(
          "trace.no-data", wanted.stream().map(Path::toString).collect(joining(" or ")));
    }
    for (Supplier<Database> source : databases) {
      try (Database database = DataFolders.known(source.get())) {
        Optional<Trace> trace =
            Sql.report(database::connect, sql -> new Traces(sql).find(id, grammars));
        if (trace.isPresent()) {
          print(trace.get());
          return Exit.OK;
        }
      }
    }
    throw new Refusal("trace.unknown", Message.excerpt(id));
  }

  private void print(Trace trace) {
    if (json) {
      System.out.println(Json.pretty(trace));
    } else if (trace instanceof Trace.OfUnit unit) {
      print(unit);
    } else if (trace instanceof Trace.OfGroup group) {
      System.out.println(
          group.kind()
              + " "
              + group.id()
              + ", "
              + group.state()
              + (group.state().equals("shipped") ? "" : mark(group.shipped()))
              + mark(group.emulated()));
      Columns facts = new Columns();
      group.details().forEach(facts::row);
      facts
          .row("job", group.job())
          .row("model", group.model())
          .row("in", group.in())
          .row("shipped", describe(group.shipped()))
          .row(
              "containers",
              group.containers().isEmpty() ? null : String.join(" ", group.containers()))
          .row("units", group.units().size())
          .print(System.out, "  ");
      group.units().forEach(serial -> System.out.println("    " + serial));
      ending(group.events(), group.mes());
    }
  }

  private static void print(Trace.OfUnit unit) {
    System.out.println(
        "unit "
            + unit.serial()
            + ", "
            + unit.state()
            + mark(unit.shipped())
            + (unit.held() ? ", ON HOLD" : "")
            + mark(unit.emulated()));
    new Columns()
        .row("product's serial", unit.productSerial())
        .row("model", unit.model())
        .row("job", unit.job())
        .row("process", unit.process() == null ? null : unit.process().describe())
        .row("lot", unit.lot())
        .row("supplier carton", unit.supplierCarton())
        .row("carton", unit.carton())
        .row("pallet", unit.pallet())
        .row("load", unit.load())
        .row("shipped", describe(unit.shipped()))
        .print(System.out, "  ");
    for (Trace.StepResult step : unit.steps()) {
      System.out.println(
          "\n"
              + step.step()
              + ": "
              + step.outcome().toUpperCase(Locale.ROOT)
              + mark(step.emulated()));
      if (step.cause() != null) {
        System.out.println("  " + step.message());
      }
      System.out.println(
          "  "
              + step.at()
              + " at "
              + step.station()
              + " by "
              + step.operator()
              + "; spec "
              + step.spec()
              + "; PanelLine "
              + step.software());
      Stream.of(step.instrumentList(), step.detailList())
          .filter(text -> !text.isEmpty())
          .forEach(text -> System.out.println("  " + text));
      Columns table = new Columns();
      for (Measurement m : step.measurements()) {
        table.row(
            m.name(),
            m.reading(),
            m.limit().describe(),
            (m.outcome() != Outcome.PASS ? "OUT" : m.marginal() ? "marginal" : "")
                + (m.deviation() == null ? "" : " deviation: " + m.deviation()));
      }
      table.print(System.out, "    ");
    }
    ending(unit.events(), unit.mes());
  }

  private static void ending(List<Trace.Happening> events, List<Trace.Delivered> messages) {
    System.out.println("\nevents");
    Columns table = new Columns();
    events.forEach(
        event ->
            table.row(
                event.at().truncatedTo(ChronoUnit.SECONDS),
                event.event(),
                event.station(),
                event.operator(),
                event.factList()));
    table.print(System.out, "  ");
    if (!messages.isEmpty()) {
      System.out.println("\nMES");
      Columns mes = new Columns();
      messages.forEach(
          message ->
              mes.row(
                  message.receiver(),
                  message.type(),
                  message.messageId(),
                  message.state(),
                  message.answeredAt(),
                  message.answer()));
      mes.print(System.out, "  ");
    }
  }

  private static @Nullable String describe(Trace.@Nullable Shipment shipped) {
    return shipped == null
        ? null
        : shipped.at().truncatedTo(ChronoUnit.SECONDS)
            + " by "
            + shipped.by()
            + (shipped.customer() == null ? "" : " to " + shipped.customer())
            + (shipped.shipment() == null ? "" : " in " + shipped.shipment())
            + (shipped.reference() == null ? "" : ", reference " + shipped.reference());
  }

  private static String mark(Trace.@Nullable Shipment shipped) {
    return shipped == null ? "" : ", SHIPPED";
  }

  private static String mark(boolean emulated) {
    return emulated ? "  (EMULATED)" : "";
  }
}
