package org.panelline.mes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.panelline.base.FreeText;
import org.panelline.base.InputFiles;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.base.Sheet;
import org.panelline.job.JobFormat;
import org.panelline.job.JobOrder;
import org.panelline.line.LineFile;
import org.panelline.panel.Freight;

/** The jobs in one file or reply, and why any others in it were refused. */
public record JobFile(List<JobOrder> jobs, List<Message> refused) {
  public static final int MAX_BYTES = 10 << 20;

  private static final List<Sheet.Column> COLUMNS =
      List.of(
          Sheet.Column.of(
              "job",
              true,
              "work order",
              "job id",
              "job no",
              "job number",
              "work order id",
              "work order no",
              "work order number",
              "production order",
              "order",
              "order id",
              "order no",
              "order number",
              "wo",
              "mo",
              "id",
              "工单",
              "工单号",
              "工單",
              "工單號"),
          Sheet.Column.of(
              "model",
              true,
              "model no",
              "model name",
              "panel model",
              "material",
              "material no",
              "material number",
              "product",
              "item",
              "part",
              "part no",
              "part number",
              "型号",
              "型號",
              "机种",
              "機種",
              "料号",
              "料號"),
          Sheet.Column.of(
              "quantity",
              true,
              "qty",
              "order quantity",
              "order qty",
              "planned quantity",
              "count",
              "pcs",
              "units",
              "数量",
              "數量"),
          Sheet.Column.of(
              "freight",
              false,
              "freight mode",
              "freight type",
              "shipping",
              "shipping mode",
              "shipping method",
              "ship mode",
              "ship via",
              "ship by",
              "transport",
              "运输方式",
              "運輸方式"),
          Sheet.Column.of("lot", false, "lot no", "lot id", "lot number", "batch", "批号", "批號"),
          Sheet.Column.of("due", false, "due date", "delivery date", "end date", "交期"));

  /** Reads B2MML or CSV. A file that is broken as a whole is refused as a whole. */
  public static JobFile read(String file, byte[] bytes, LineFile line) {
    boolean xml =
        InputFiles.text(Arrays.copyOf(bytes, Math.min(bytes.length, 1024)))
            .stripLeading()
            .startsWith("<");
    List<RawJob> raw = new ArrayList<>();
    List<Message> refused = new ArrayList<>();
    for (Supplier<RawJob> job :
        xml ? B2mmlJobs.read(file, Xml.parse(file, bytes), line.catalog()) : rows(file, bytes)) {
      try {
        raw.add(job.get());
      } catch (Refusal refusal) {
        refused.add(refusal.reason());
      }
    }
    DueDates dates = new DueDates(raw.stream().map(RawJob::due).toList());
    Map<String, JobOrder> jobs = new LinkedHashMap<>();
    Set<String> conflicting = new HashSet<>();
    for (RawJob job : raw) {
      try {
        JobOrder order = check(job, line, dates);
        if (!jobs.computeIfAbsent(order.id(), id -> order).equals(order)) {
          conflicting.add(order.id());
          throw new Refusal("jobs.twice");
        }
      } catch (Refusal refusal) {
        refused.add(
            Message.of(
                "jobs.refused", file, job.place(), Message.excerpt(job.id()), refusal.reason()));
      }
    }
    jobs.keySet().removeAll(conflicting);
    return new JobFile(List.copyOf(jobs.values()), refused);
  }

  private static List<Supplier<RawJob>> rows(String file, byte[] bytes) {
    return Sheet.read(file, bytes, COLUMNS).stream()
        // A line of totals, or a remark under the table, is no job.
        .filter(
            row ->
                !(row.get("model").isEmpty()
                    && row.get("job").matches("(?i)|(grand )?totals?:?|sum|合计|总计|合計|#.*")))
        .<Supplier<RawJob>>map(
            row ->
                () ->
                    new RawJob(
                        "line " + row.number(),
                        row.get("job"),
                        row.get("model"),
                        row.get("quantity"),
                        row.get("freight"),
                        row.get("lot"),
                        row.get("due"),
                        JobFormat.TABLE))
        .toList();
  }

  private static JobOrder check(RawJob job, LineFile line, DueDates dates) {
    if (job.id().matches("\\d[.,]\\d+[eE]\\+\\d+")) {
      throw new Refusal("sheet.exponent", job.id());
    }
    return new JobOrder(
        FreeText.of("job ID", job.id(), 64),
        line.catalog().get(job.model()).model(),
        Quantities.read(job.quantity(), job.format() == JobFormat.TABLE),
        freight(job.freight(), line.defaultFreight()),
        job.lot().isEmpty() ? null : FreeText.of("lot", job.lot(), 64),
        dates.read(job.due()).orElse(null),
        job.format());
  }

  private static Freight freight(String text, Freight otherwise) {
    return switch (text.toLowerCase(Locale.ROOT).replaceAll("^by |[ -]?freight$", "")) {
      case "" -> otherwise;
      case "air", "空运", "空運" -> Freight.AIR;
      case "sea", "ocean", "海运", "海運" -> Freight.SEA;
      default -> throw new Refusal("jobs.bad-freight", Message.excerpt(text));
    };
  }
}
