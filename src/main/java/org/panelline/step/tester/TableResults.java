package org.panelline.step.tester;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.panelline.base.Refusal;
import org.panelline.plant.StepLimits;
import org.panelline.table.Sheet;
import org.panelline.table.Wanted;

/**
 * Reads a tester's table. It has a row for each unit and a column for each limit, or a row for each
 * reading.
 */
final class TableResults {
  /** Each of these that a table has counts, since any may be the one that says "fail". */
  private static final List<String> VERDICTS =
      List.of(
          "outcome",
          "verdict",
          "result",
          "status",
          "judgement",
          "judgment",
          "pass/fail",
          "test result",
          "overall result",
          "结果",
          "判定",
          "测试结果");

  private static final List<Wanted> COLUMNS =
      List.of(
          Wanted.of(
              "serial", true, "serial number", "serial no", "sn", "dut id", "barcode", "序列号", "条码"),
          Wanted.of("step", false),
          Wanted.of("name", false, "measurement", "parameter", "项目"),
          Wanted.of("value", false, "reading", "measured value", "测量值"),
          Wanted.of("unit", false, "units", "单位"),
          Wanted.of("id", false, "test id"),
          Wanted.of("date", false, "日期"),
          Wanted.of("at", false, "time", "timestamp", "date time", "时间"),
          Wanted.of("tester", false, "station", "station id"));

  /** With three digits after it, a comma may as well part thousands. */
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("(?![+-]?[1-9]\\d{0,2},\\d{3}$)[+-]?\\d+,\\d+([eE][+-]?\\d+)?");

  private static final Pattern BRACKETED = Pattern.compile("\\((.*)\\)");
  private static final String LIMIT = "limit ";

  private TableResults() {}

  /** {@code limits} are those of the steps that the rows may be for. */
  static List<Told> read(String file, byte[] bytes, List<StepLimits> limits) {
    List<Wanted> columns = new ArrayList<>(COLUMNS);
    VERDICTS.forEach(name -> columns.add(Wanted.of(name, false)));
    limits.forEach(
        each ->
            each.names()
                .forEach(
                    name ->
                        columns.add(Wanted.of(LIMIT + name, false, name, name + each.unit(name)))));
    List<Told> all = new ArrayList<>();
    for (Sheet.Row row : Sheet.read(file, bytes, columns).rows()) {
      if (VERDICTS.stream().noneMatch(row.columns()::containsKey)) {
        throw new Refusal("sheet.no-header", file, "outcome", row.grid().names());
      }
      try {
        add(row, all);
      } catch (Refusal refusal) {
        throw new Refusal("file.at", file, row.place(), refusal.reason());
      }
    }
    return all;
  }

  /**
   * A row with a reading goes on with the result above, until the unit changes or a name comes
   * again.
   */
  private static void add(Sheet.Row row, List<Told> all) {
    if (row.grid().shifted(row.line())) {
      throw new Refusal("tester.shifted");
    }
    row.flaw()
        .ifPresent(
            flaw -> {
              throw Refusal.of(flaw);
            });
    Sheet.requireUnrounded(row.get("serial"));
    Told told =
        new Told(
            row.get("serial"),
            row.get("step"),
            VERDICTS.stream().map(row::get).filter(word -> !word.isEmpty()).toList(),
            readings(row),
            row.get("id"),
            (row.get("date") + " " + row.get("at")).strip(),
            row.get("tester"));
    Told above = all.isEmpty() ? null : all.get(all.size() - 1);
    if (above != null && row.columns().containsKey("value") && continues(told, above)) {
      all.set(
          all.size() - 1,
          new Told(
              above.serial(),
              above.step(),
              Stream.concat(above.verdicts().stream(), told.verdicts().stream()).toList(),
              Stream.concat(above.readings().stream(), told.readings().stream()).toList(),
              above.id(),
              above.at(),
              above.tester()));
    } else if (!told.serial().isEmpty()) {
      all.add(told);
    } else if (!told.verdicts().isEmpty()) {
      throw new Refusal("tester.lacks", "serial");
    }
  }

  private static boolean continues(Told row, Told above) {
    return row.serial().isEmpty()
        || (List.of(row.serial(), row.step(), row.id())
                .equals(List.of(above.serial(), above.step(), above.id()))
            && row.readings().stream()
                .noneMatch(
                    reading ->
                        above.readings().stream()
                            .anyMatch(other -> other.name().equals(reading.name()))));
  }

  private static List<Told.Reading> readings(Sheet.Row row) {
    return row.columns().keySet().stream()
        .sorted()
        .filter(key -> (key.startsWith(LIMIT) || key.equals("value")) && !row.get(key).isEmpty())
        .map(
            key -> {
              Matcher unit = BRACKETED.matcher(row.heading(key));

              return new Told.Reading(
                  key.equals("value") ? row.get("name") : key.substring(LIMIT.length()),
                  plain(row.get(key)),
                  unit.find() ? unit.group(1) : row.get("unit"));
            })
        .toList();
  }

  /**
   * Without separators of thousands, and with a decimal point, where there is no doubt which is
   * which.
   */
  private static String plain(String number) {
    if (number.matches("[+-]?\\d{1,3}([,'’\\h]\\d{3})+\\.\\d+|[+-]?\\d{1,3}(['’\\h]\\d{3})+")) {
      return number.replaceAll("[,'’\\h]", "");
    } else if (number.matches("[+-]?\\d{1,3}([.'’\\h]\\d{3})+,\\d+")) {
      return number.replaceAll("[.'’\\h]", "").replace(',', '.');
    }
    return DECIMAL_COMMA.matcher(number).matches() ? number.replace(',', '.') : number;
  }
}
