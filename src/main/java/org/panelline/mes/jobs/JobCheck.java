package org.panelline.mes.jobs;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.job.Instruction;
import org.panelline.job.JobField;
import org.panelline.job.JobFormat;
import org.panelline.job.JobOrder;
import org.panelline.job.JobState;
import org.panelline.panel.Freight;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.JobMapping;
import org.panelline.plant.LineFile;
import org.panelline.plant.Product;
import org.panelline.table.Saying;
import org.panelline.table.Sheet;

/** Turns a job's text into an order, or refuses it by name. */
final class JobCheck {
  private static final int MAX_SERIALS = 500_000;
  private static final int LONGEST_FIELD = 200;
  private static final Pattern SERIAL = Pattern.compile("[^\\s,;|]+");
  private static final Pattern ROW_NUMBER = Pattern.compile("\\d{1,4}");
  private static final Pattern ZERO = Pattern.compile("0*([.,]0+)?");

  private final LineFile line;
  private final DueDates dates;
  private final Quantities quantities;

  // A job may have a row for each serial, and those rows repeat its other cells.
  private final Map<String, PanelSpec> specs = new HashMap<>();
  private final Map<String, Optional<LocalDate>> dues = new HashMap<>();
  private final Map<List<Object>, Integer> counts = new HashMap<>();

  /** Refuses the whole file if it lists too many serials. */
  JobCheck(String file, LineFile line, List<RawJob> all, Set<String> totals, JobMapping mapping) {
    this.line = line;
    int serials = 0;
    for (RawJob job : all) {
      for (Matcher serial = SERIAL.matcher(job.get(JobField.SERIALS)); serial.find(); ) {
        if (++serials > MAX_SERIALS) {
          throw new Refusal("jobs.too-many-serials", file, MAX_SERIALS);
        }
      }
    }
    dates =
        new DueDates(
            all.stream().map(job -> job.get(JobField.DUE)).distinct().toList(),
            mapping.dates(),
            line.zone());
    quantities =
        new Quantities(
            Stream.concat(
                    totals.stream(),
                    all.stream().filter(job -> !job.exact()).map(job -> job.get(JobField.QUANTITY)))
                .distinct()
                .toList(),
            mapping);
  }

  /** Also with more words, as "Sea (FCL)". */
  static Optional<Freight> freight(String text) {
    String first = text.split("\\s*[(,]", 2)[0].replaceFirst("(?i)^(by|via|par|per) ", "");
    return Stream.of(Freight.values())
        .filter(freight -> Saying.valueOf(freight.name()).is(first))
        .findFirst();
  }

  Instruction check(RawJob job) {
    job.fields()
        .forEach(
            (field, text) -> {
              if (field != JobField.SERIALS && text.length() > LONGEST_FIELD) {
                throw new Refusal(
                    "jobs.too-long", field.key(), Message.excerpt(text), LONGEST_FIELD);
              }
            });
    Sheet.requireUnrounded(job.get(JobField.JOB));
    String id = FreeText.of("job ID", job.get(JobField.JOB), 64);
    // An empty cell in a column of states is a release.
    JobState state =
        job.said() == null && job.fields().containsKey(JobField.STATE)
            ? JobState.RELEASED
            : job.said();
    String quantity = job.get(JobField.QUANTITY);
    String model = line.mes().materials().known(job.get(JobField.MODEL));
    if (state != null
        && job.said() != null
        && ((model.isEmpty() && quantity.isEmpty())
            || (state != JobState.RELEASED && ZERO.matcher(quantity).matches()))) {
      return new Instruction.StateOnly(id, state);
    }
    Sheet.requireUnrounded(model);
    PanelSpec spec = specs.computeIfAbsent(model, line.mes().materials()::get);
    List<String> serials = serials(job, spec);
    boolean counted = quantity.isEmpty() && !serials.isEmpty() && job.format() != JobFormat.TABLE;
    Optional<Product> named = line.mes().materials().product(model);
    String product = named.map(Product::id).orElse(null);
    Freight freight =
        job.get(JobField.FREIGHT).isEmpty()
            ? line.defaultFreight()
            : freight(job.get(JobField.FREIGHT))
                .orElseThrow(
                    () ->
                        new Refusal(
                            "jobs.bad-freight", Message.excerpt(job.get(JobField.FREIGHT))));
    line.products().packing(spec.model(), product).palletsPerLoad(freight);
    return new JobOrder(
        id,
        spec.model(),
        counted
            ? quantities.read(String.valueOf(serials.size()), "", true)
            : counts.computeIfAbsent(
                List.of(quantity, job.get(JobField.UNIT), job.exact()),
                key -> quantities.read(quantity, job.get(JobField.UNIT), job.exact())),
        freight,
        optional(job, JobField.LOT),
        dues.computeIfAbsent(job.get(JobField.DUE), dates::read).orElse(null),
        job.format(),
        state,
        line.mes().materials().lists(model) ? model : null,
        Optional.ofNullable(optional(job, JobField.CUSTOMER))
            .or(() -> named.map(Product::customer).filter(usual -> !usual.isEmpty()))
            .orElse(null),
        serials,
        job.schedule().isEmpty() ? null : Message.excerpt(job.schedule()),
        new JobOrder.Sale(
            product,
            optional(job, JobField.CUSTOMER_ORDER),
            optional(job, JobField.CUSTOMER_PART),
            address(job)));
  }

  private static @Nullable String address(RawJob job) {
    String lines = job.get(JobField.ADDRESS).strip().replaceAll("[\\s,]*[\\p{Cc}\\v][\\s,]*", ", ");
    return lines.isEmpty() ? null : FreeText.of(JobField.ADDRESS.key(), lines, 2 * LONGEST_FIELD);
  }

  private List<String> serials(RawJob job, PanelSpec spec) {
    List<String> cells =
        SERIAL.matcher(job.get(JobField.SERIALS)).results().map(MatchResult::group).toList();
    // A sublot need not be a unit, and a column "Serial no." often numbers the rows.
    boolean mayBeOther =
        job.format().b2mml() || cells.stream().allMatch(cell -> ROW_NUMBER.matcher(cell).matches());
    if (mayBeOther
        && cells.stream().allMatch(cell -> line.grammars().readSerial(cell, spec).isEmpty())) {
      return List.of();
    }
    return cells.stream()
        .map(
            cell ->
                line.grammars()
                    .readSerial(cell, spec)
                    .orElseThrow(
                        () -> new Refusal("jobs.bad-serial", Message.excerpt(cell), spec.model()))
                    .field("serial"))
        .distinct()
        .toList();
  }

  private static @Nullable String optional(RawJob job, JobField field) {
    Sheet.requireUnrounded(job.get(field));
    return job.get(field).isEmpty() ? null : FreeText.of(field.key(), job.get(field), 64);
  }
}
