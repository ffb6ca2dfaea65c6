package org.panelline.mes.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.panelline.MadeTable;
import org.panelline.files.Json;
import org.panelline.plant.JobMapping;
import org.panelline.plant.LineFile;

/** Known jobs, written in random combinations of awkward shapes. More with -Dfiles=N. */
class JobShapesPropertyTest {
  private static final LineFile LINE = LineFile.defaults();
  private static final List<String> MODELS =
      List.of("P650QVN01.0", "P500QVN04.0", "T650HVN04.1", "P645HW03 V0");

  /**
   * Job, model, quantity, due, state, flag, a sales order, a count of progress, unit and remark.
   * Then values.
   */
  private static final List<List<String>> LANGUAGES =
      Stream.of(
              "Work order|Part number|Planned qty|Due date|Status|Deleted|Order no|Qty"
                  + " (done)|UoM|Notes|Released|Cancelled|EA|Total|Prepared by: planning",
              "Fertigungsauftrag|Materialnummer|Sollmenge|Eckendtermin|Systemstatus|Löschvormerkung|Kundenauftrag|Gutmenge|ME|Bemerkung|FREI"
                  + " VOKL|TABG|ST|Summe|Seite 1 von 1",
              "生产订单号|物料编码|计划数量|计划完工日期|状态|是否作废|销售订单号|入库数量|单位|备注|已下达|已关闭|片|合计|制表人：计划科",
              "Orden de producción|Artículo|Cantidad|Fecha de"
                  + " entrega|Estado|Anulado|Pedido|Cantidad"
                  + " producida|Unidad|Observaciones|Liberada|Cerrada|UN|Total|Firma:",
              "moNo|itemCode|targetQty|planEndDate|orderStatus|isDeleted|soNo|scrapQty|unit|memo|IN_PROGRESS|COMPLETED|pcs|Sum|Exported"
                  + " on: Monday")
          .map(words -> List.of(words.split("\\|")))
          .toList();

  private record Known(String id, String model, int quantity, LocalDate due, boolean stopped) {}

  @Test
  void eachFileIsReadExactlyOrRefusedAndFewAreRefused() {
    int files = Integer.getInteger("files", 300);
    List<String> refused = new ArrayList<>();
    for (int seed = 0; seed < files; seed++) {
      Random random = new Random(seed * 7919L);
      String prefix = pick(random, List.of("WO-", "000020", "5101-27", "MO/"));
      List<Known> jobs =
          IntStream.range(0, random.nextInt(1, 7))
              .mapToObj(
                  n ->
                      new Known(
                          prefix + (100 + n),
                          pick(random, MODELS),
                          pick(
                              random,
                              List.of(8, 30, 144, 1440, 2880, 12_000, random.nextInt(1, 999))),
                          LocalDate.of(2027, 1, 1).plusDays(random.nextInt(360)),
                          random.nextInt(4) == 0))
              .toList();
      byte[] bytes = new Writer(random, jobs).bytes();
      JobFile file =
          JobInbox.read(
              new JobInbox.Offer("seed " + seed, "test", bytes, null),
              LINE,
              signature -> JobMapping.NONE);
      List<Known> read =
          file.jobs().stream()
              .map(
                  job ->
                      new Known(
                          job.id(),
                          job.model(),
                          job.quantity(),
                          job.due(),
                          job.state() != null && job.state().ended()))
              .toList();
      assertThat(read).as("seed %d", seed).isSubsetOf(jobs);
      if (file.refused().isEmpty()) {
        assertThat(read).as("seed %d", seed).isEqualTo(jobs);
      } else {
        refused.add(file.refused().get(0).reason().text());
      }
    }
    System.out.printf("shapes: %d of %d files read%n", files - refused.size(), files);
    assertThat(refused.size())
        .as(
            "%s",
            refused.stream().map(text -> text.replaceAll(".*?\": |\\d", "")).distinct().toList())
        .isLessThanOrEqualTo(files / 20);
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static final class Writer {
    private final Random random;
    private final List<Known> jobs;
    private final List<String> words;
    private final String format;
    private final List<Integer> columns = new ArrayList<>(List.of(0, 1, 2, 3));
    private final DecimalFormat numbers;
    private final DateTimeFormatter dates;
    private final boolean typed;

    Writer(Random random, List<Known> jobs) {
      this.random = random;
      this.jobs = jobs;
      words = pick(random, LANGUAGES);
      format =
          pick(
              random,
              List.of(
                  "csv", "csv", "json", "json", "xlsx", "xls", "xls1904", "html", "mhtml",
                  "xml2003"));
      columns.add(4 + random.nextInt(2));
      IntStream.range(6, 10).filter(column -> random.nextBoolean()).forEach(columns::add);
      Collections.shuffle(columns, random);
      numbers =
          new DecimalFormat(
              pick(random, List.of("0", "0", "0.00", "#,##0", "#,##0.000")),
              DecimalFormatSymbols.getInstance(pick(random, List.of(Locale.US, Locale.GERMANY))));
      dates =
          DateTimeFormatter.ofPattern(
              pick(
                  random,
                  List.of(
                      "yyyy-MM-dd",
                      "yyyy/M/d",
                      "dd.MM.yyyy",
                      "MM/dd/yyyy",
                      "d-MMM-yy",
                      "yyyyMMdd",
                      "yyyy年M月d日")),
              Locale.US);
      typed = format.startsWith("xls") && random.nextBoolean();
    }

    byte[] bytes() {
      if (format.equals("json")) {
        return json().getBytes(UTF_8);
      }
      List<String> lines =
          new ArrayList<>(random.nextBoolean() ? List.of() : List.of("Week 2", ""));
      lines.add(row(words::get));
      if (random.nextInt(4) == 0 && words != LANGUAGES.get(0)) {
        lines.add(row(LANGUAGES.get(0)::get));
      }
      List<String> header = List.copyOf(lines);
      for (int n = 0; n < jobs.size(); n++) {
        Known job = jobs.get(n);
        boolean newSheet = n > 0 && !format.equals("csv") && random.nextInt(6) == 0;
        Known above = n == 0 || newSheet || format.equals("csv") ? null : jobs.get(n - 1);
        if (newSheet) {
          lines.add("=== Part " + n);
          lines.addAll(header);
        }
        lines.add(
            row(
                column ->
                    above != null
                            && (column == 1 || column == 4)
                            && cell(above, column).equals(cell(job, column))
                        ? "^"
                        : column == 2 && !format.equals("csv") && !typed && random.nextInt(8) == 0
                            ? "~72~ " + cell(job, column)
                            : cell(job, column)));
      }
      if (random.nextBoolean()) {
        int place = random.nextInt(2);
        lines.add(
            row(
                column ->
                    column == place
                        ? words.get(13)
                        : column == 2
                            ? numbers.format(jobs.stream().mapToInt(Known::quantity).sum())
                            : ""));
      }
      if (random.nextBoolean()) {
        lines.add(words.get(14));
      }
      MadeTable table = new MadeTable(String.join("\n", lines));
      return format.equals("csv")
          ? table
              .csv(pick(random, List.of(',', ';', '\t')))
              .getBytes(pick(random, List.of(UTF_8, StandardCharsets.UTF_16)))
          : table.bytes(format);
    }

    private String json() {
      boolean lines = random.nextInt(3) == 0;
      Object list =
          jobs.stream()
              .map(
                  job -> {
                    Map<String, Object> order =
                        new LinkedHashMap<>(Map.of("id", jobs.indexOf(job) + 17));
                    Map<String, Object> line = new LinkedHashMap<>(Map.of("id", 10));
                    columns.forEach(
                        column ->
                            (lines && List.of(1, 2, 7, 8).contains(column) ? line : order)
                                .put(
                                    words.get(column),
                                    column == 5 ? job.stopped() : cell(job, column)));
                    order.put("items", lines ? List.of(line) : List.of());
                    return order;
                  })
              .toList();
      return Json.write(
          pick(
              random,
              List.of(
                  list,
                  Map.of("d", Map.of("results", list)),
                  Map.of("code", 0, "status", "ok", "data", Map.of("total", 1, "list", list)))));
    }

    private String row(IntFunction<String> cell) {
      return columns.stream().map(cell::apply).collect(joining("|"));
    }

    private String cell(Known job, int column) {
      return switch (column) {
        case 0 -> job.id();
        case 1 -> job.model();
        case 2 -> typed ? "{#,##0.000}" + job.quantity() : numbers.format(job.quantity());
        case 3 ->
            typed
                ? "{m/d/yy}"
                    + ChronoUnit.DAYS.between(
                        format.endsWith("1904")
                            ? LocalDate.of(1904, 1, 1)
                            : LocalDate.of(1899, 12, 30),
                        job.due())
                : dates.format(job.due());
        case 4 -> words.get(job.stopped() ? 11 : 10);
        case 5 -> job.stopped() ? "X" : "";
        case 6 -> "9000" + job.quantity();
        case 7 -> "3";
        case 8 -> words.get(12);
        default -> job.quantity() % 2 == 0 ? "rush; 65 inch" : "";
      };
    }
  }
}
