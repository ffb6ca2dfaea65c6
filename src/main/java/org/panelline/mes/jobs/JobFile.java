package org.panelline.mes.jobs;

import static java.util.Objects.requireNonNullElse;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.InputFiles;
import org.panelline.files.MemoryBudget;
import org.panelline.files.Xml;
import org.panelline.job.Instruction;
import org.panelline.job.JobFormat;
import org.panelline.job.JobOrder;
import org.panelline.plant.LineFile;
import org.panelline.table.Sheet;

/**
 * What one file or reply says about jobs, and why any in it were refused.
 *
 * @param next the link or cursor of the following page, or ""
 */
public record JobFile(
    List<Instruction> instructions, List<Refused> refused, Origin origin, String next) {
  public static final int MAX_BYTES = 10 << 20;
  public static final int MAX_JOBS = 10_000;

  /** What the densest file under the limits needs, for each byte and in all. */
  private static final int MEMORY_PER_BYTE = 60;

  private static final long MOST_MEMORY = 200L << 20;
  private static final Pattern TOTAL =
      Pattern.compile("(?i)|(grand |sub)?totals?:?|sum|[合总總小][计計]:?|#.*");

  /**
   * A job that was refused. One with no ID is known by its {@code place} in the file. Where the
   * whole file was refused, it has neither.
   */
  public record Refused(String id, String place, Message reason) {
    Refused(String id, Message reason) {
      this(id, "", reason);
    }
  }

  /** What an answer needs of the document: its form, and a B2MML verb's own ID and time. */
  public record Origin(JobFormat format, String bodId, String createdAt) {
    static Origin of(JobFormat format) {
      return new Origin(format, "", "");
    }
  }

  /** One job cannot even be split into its fields. */
  static final class BadJob extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final String place;
    private final String id;
    private final transient Message reason;

    BadJob(String place, String id, Message reason) {
      super(null, null, false, false);
      this.place = place;
      this.id = id;
      this.reason = reason;
    }
  }

  /** The reasons for each job. Each refused job has one, however many another job has. */
  private static final class Refusals {
    private static final int MOST_REPEATS = 1000;

    private final String file;
    private final Map<String, List<Refused>> byId = new LinkedHashMap<>();
    private int repeats;

    Refusals(String file) {
      this.file = file;
    }

    boolean saidEnough(String id) {
      return repeats >= MOST_REPEATS && byId.containsKey(id);
    }

    void add(String place, String id, Message reason) {
      if (!saidEnough(id)) {
        repeats += byId.containsKey(id) ? 1 : 0;
        String shown = Message.excerpt(id);
        byId.computeIfAbsent(id, first -> new ArrayList<>())
            .add(
                new Refused(
                    shown,
                    id.isEmpty() ? place : "",
                    Message.of("jobs.refused", file, place, shown, reason)));
      }
    }
  }

  public List<JobOrder> jobs() {
    return instructions.stream()
        .filter(JobOrder.class::isInstance)
        .map(JobOrder.class::cast)
        .toList();
  }

  /** Reads B2MML, JSON, CSV or XLSX. A file that is broken as a whole is refused as a whole. */
  public static JobFile read(String file, byte[] bytes, LineFile line) {
    return read(file, bytes, line, line.mes().encoding());
  }

  /** {@code codePage} is for a file that is not Unicode. Without one, it is detected. */
  public static JobFile read(String file, byte[] bytes, LineFile line, @Nullable Charset codePage) {
    long memory =
        Sheet.isWorkbook(bytes)
            ? MOST_MEMORY
            : Math.min(MOST_MEMORY, (long) MEMORY_PER_BYTE * bytes.length);
    return MemoryBudget.DECODING.spend(memory, () -> decode(file, bytes, line, codePage));
  }

  /** An entry is a row, an item or a request. Several may belong to one job. */
  static void requireFewEntries(String file, int entries) {
    if (entries > Sheet.MAX_ROWS) {
      throw new Refusal("jobs.too-many", file, MAX_JOBS);
    }
  }

  private static JobFile decode(
      String file, byte[] bytes, LineFile line, @Nullable Charset codePage) {
    if (Sheet.isWorkbook(bytes)) {
      return check(
          file,
          rows(Sheet.read(file, bytes, JobField.columns())),
          Origin.of(JobFormat.TABLE),
          "",
          line);
    }
    List<JobFile> readings = new ArrayList<>();
    List<Refusal> failures = new ArrayList<>();
    for (String text : InputFiles.readings(bytes, Xml.declared(bytes).orElse(codePage))) {
      try {
        readings.add(parse(file, text, line));
      } catch (Refusal refusal) {
        failures.add(refusal);
      }
    }
    if (readings.isEmpty()) {
      throw failures.get(0);
    }
    return readings.stream()
        .min(Comparator.comparingInt(reading -> reading.refused.size()))
        .orElseThrow()
        .withoutDoubtful(file, readings);
  }

  /** For a file that could not be read at all, the form to answer it in. */
  static JobFile unreadable(byte[] bytes, Message reason) {
    String start =
        InputFiles.text(Arrays.copyOf(bytes, Math.min(bytes.length, 2048))).stripLeading();
    JobFormat format =
        start.startsWith("<")
            ? B2mmlJobs.format(start, start.contains("ProductionSchedule"))
            : JobFormat.JSON;
    return new JobFile(List.of(), List.of(new Refused("", reason)), Origin.of(format), "");
  }

  /** Refuses each job that another, equally likely code page would read otherwise. */
  private JobFile withoutDoubtful(String file, List<JobFile> readings) {
    List<Instruction> sure = new ArrayList<>(instructions);
    readings.stream()
        .filter(other -> other.refused.size() == refused.size())
        .forEach(other -> sure.retainAll(Set.copyOf(other.instructions)));
    Set<Instruction> kept = Set.copyOf(sure);
    return new JobFile(
        sure,
        Stream.concat(
                refused.stream(),
                instructions.stream()
                    .filter(job -> !kept.contains(job))
                    .map(
                        job ->
                            new Refused(
                                job.id(), Message.of("jobs.ambiguous-encoding", file, job.id()))))
            .toList(),
        origin,
        next);
  }

  private static JobFile parse(String file, String text, LineFile line) {
    String start = text.stripLeading();
    if (start.isEmpty()) {
      throw new Refusal("jobs.empty", file);
    } else if (start.startsWith("<")) {
      B2mmlJobs schedule = new B2mmlJobs(file, Xml.parse(file, text), line.mes().materials());
      return check(file, schedule.jobs(), schedule.origin(), "", line);
    } else if (Pattern.compile("\\{|\\[\\s*([\\]{\\[\"/]|$)|//|/\\*").matcher(start).lookingAt()) {
      JsonJobs json = new JsonJobs(file, text);
      return check(file, json.jobs(), Origin.of(JobFormat.JSON), json.next(), line);
    }
    return check(
        file,
        rows(Sheet.read(file, text, JobField.columns())),
        Origin.of(JobFormat.TABLE),
        "",
        line);
  }

  private static JobFile check(
      String file, List<Supplier<RawJob>> found, Origin origin, String next, LineFile line) {
    requireFewEntries(file, found.size());
    List<RawJob> raw = new ArrayList<>();
    Refusals refused = new Refusals(file);
    Set<String> ids = new HashSet<>();
    for (Supplier<RawJob> entry : found) {
      try {
        RawJob job = entry.get();
        raw.add(job);
        ids.add(job.get(JobField.JOB));
      } catch (BadJob bad) {
        refused.add(bad.place, bad.id, bad.reason);
      }
      if (ids.size() > MAX_JOBS || refused.byId.size() > MAX_JOBS) {
        throw new Refusal("jobs.too-many", file, MAX_JOBS);
      }
    }
    JobCheck check = new JobCheck(file, line, raw);
    Map<String, Instruction> jobs = new LinkedHashMap<>();
    Map<String, Set<String>> serials = new HashMap<>();
    for (RawJob job : raw) {
      if (refused.saidEnough(job.get(JobField.JOB))) {
        continue;
      }
      try {
        Instruction read = check.check(job);
        // A table may give a job's serials on a row each.
        if (read instanceof JobOrder order) {
          serials.computeIfAbsent(order.id(), id -> new LinkedHashSet<>()).addAll(order.serials());
          read = order.withSerials(List.of());
        }
        if (!requireNonNullElse(jobs.putIfAbsent(read.id(), read), read).equals(read)) {
          throw new Refusal("jobs.twice");
        }
      } catch (Refusal refusal) {
        refused.add(job.place(), job.get(JobField.JOB), refusal.reason());
      }
    }
    jobs.keySet().removeAll(refused.byId.keySet());
    return new JobFile(
        jobs.values().stream()
            .map(
                job ->
                    job instanceof JobOrder order
                        ? withSerials(order, serials.getOrDefault(order.id(), Set.of()))
                        : job)
            .toList(),
        refused.byId.values().stream().flatMap(List::stream).toList(),
        origin,
        next);
  }

  /** Rows of one panel each, with its serial, add up. */
  private static Instruction withSerials(JobOrder order, Set<String> serials) {
    return order
        .withSerials(List.copyOf(serials))
        .withQuantity(
            order.quantity() == 1 && order.format() == JobFormat.TABLE
                ? Math.max(1, serials.size())
                : order.quantity());
  }

  private static List<Supplier<RawJob>> rows(List<Sheet.Row> rows) {
    Set<String> ids =
        rows.stream()
            .filter(row -> row.shifted().isEmpty())
            .map(row -> row.get("job"))
            .collect(Collectors.toSet());
    return rows.stream()
        // A line of totals, or a remark under the table, is no job.
        .filter(
            row ->
                !(row.shifted().isEmpty()
                    && row.get("model").isEmpty()
                    && TOTAL.matcher(row.get("job")).matches()))
        .<Supplier<RawJob>>map(row -> () -> rawJob(row, ids))
        .toList();
  }

  /** A shifted row may be one of several of a job, which must not be taken without it. */
  private static RawJob rawJob(Sheet.Row row, Set<String> ids) {
    if (!row.shifted().isEmpty()) {
      throw new BadJob(
          "line " + row.number(),
          ids.contains(row.get("job"))
              ? row.get("job")
              : row.shifted().stream().filter(ids::contains).findFirst().orElse(row.get("job")),
          Message.of("sheet.extra-cells"));
    }
    Map<JobField, String> fields = new EnumMap<>(JobField.class);
    for (JobField field : JobField.values()) {
      String cell = row.cells().get(field.column().key());
      if (cell != null) {
        fields.put(field, cell);
      }
    }
    return new RawJob("line " + row.number(), JobFormat.TABLE, fields);
  }

  /** The ID of each job, taken or refused. */
  public List<String> ids() {
    return Stream.concat(
            instructions.stream().map(Instruction::id), refused.stream().map(Refused::id))
        .toList();
  }
}
