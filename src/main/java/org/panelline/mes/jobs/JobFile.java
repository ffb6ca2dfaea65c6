package org.panelline.mes.jobs;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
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
import org.panelline.plant.JobMapping;
import org.panelline.plant.LineFile;
import org.panelline.table.Sheet;
import org.panelline.table.Tables;

/**
 * What one file or reply says about jobs, and why any in it were refused.
 *
 * @param next the link or cursor of the following page, or ""
 */
public record JobFile(
    List<Instruction> instructions,
    List<Refused> refused,
    Origin origin,
    String next,
    JobReading reading) {
  public static final int MAX_BYTES = 10 << 20;
  public static final int MAX_JOBS = 10_000;

  /** What the densest file under the limits needs, for each byte and in all. */
  private static final int MEMORY_PER_BYTE = 60;

  private static final long MOST_MEMORY = 200L << 20;
  private static final Pattern JSON = Pattern.compile("\\{|\\[\\s*([\\]{\\[\"/]|$)|//|/\\*");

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

  public List<JobOrder> jobs() {
    return instructions.stream()
        .filter(JobOrder.class::isInstance)
        .map(JobOrder.class::cast)
        .toList();
  }

  /** The instructions that give a state alone. */
  public List<Instruction> states() {
    return instructions.stream().filter(each -> !(each instanceof JobOrder)).toList();
  }

  /** Reads a table, JSON or XML. A file that is broken as a whole is refused as a whole. */
  public static JobFile read(String file, byte[] bytes, LineFile line) {
    return read(file, bytes, line, line.mes().encoding(), signature -> JobMapping.NONE).whole();
  }

  /**
   * Where its columns were found but will not do, the refusal of the whole file comes back with the
   * reading.
   *
   * @param codePage for a file that is not Unicode. Without one, it is detected
   * @param kept gives the mapping for files with these columns, by their {@link
   *     JobReading#signature}
   */
  public static JobFile read(
      String file,
      byte[] bytes,
      LineFile line,
      @Nullable Charset codePage,
      Function<String, JobMapping> kept) {
    long memory =
        Tables.isWorkbook(bytes)
            ? MOST_MEMORY
            : Math.min(MOST_MEMORY, (long) MEMORY_PER_BYTE * bytes.length);
    return MemoryBudget.DECODING.spend(memory, () -> decode(file, bytes, line, codePage, kept));
  }

  /** Throws the refusal of the whole file, if there is one. */
  public JobFile whole() {
    if (isRefusedWhole()) {
      throw Refusal.of(refused.get(0).reason());
    }
    return this;
  }

  private boolean isRefusedWhole() {
    return refused.stream().anyMatch(each -> each.id().isEmpty() && each.place().isEmpty());
  }

  /** An entry is a row, an item or a request. Several may belong to one job. */
  static void requireFewEntries(String file, int entries) {
    if (entries > Sheet.MAX_ROWS) {
      throw new Refusal("jobs.too-many", file, MAX_JOBS);
    }
  }

  private static JobFile decode(
      String file,
      byte[] bytes,
      LineFile line,
      @Nullable Charset codePage,
      Function<String, JobMapping> kept) {
    if (Tables.isWorkbook(bytes)) {
      JobTables tables = new JobTables(file, line, kept);
      return tables.read(Tables.ofWorkbook(file, bytes, tables.header()));
    }
    List<JobFile> readings = new ArrayList<>();
    List<Refusal> failures = new ArrayList<>();
    Consumer<String> reader =
        text -> {
          try {
            readings.add(parse(file, text, line, kept));
          } catch (Refusal refusal) {
            failures.add(refusal);
          }
        };
    InputFiles.readings(bytes, Xml.declared(bytes).orElse(codePage)).forEach(reader);
    if (codePage == null
        && !readings.isEmpty()
        && readings.stream().allMatch(JobFile::isRefusedWhole)) {
      InputFiles.unlikelyReadings(bytes).forEach(reader);
    }
    if (readings.isEmpty()) {
      throw failures.get(0);
    }
    return readings.stream()
        .min(Comparator.comparingLong(JobFile::flaws))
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
    return new JobFile(
        List.of(), List.of(new Refused("", reason)), Origin.of(format), "", JobReading.NONE);
  }

  /**
   * In the wrong code page a column that stops a job is not understood, so that counts before
   * refusals.
   */
  private long flaws() {
    return isRefusedWhole()
        ? Long.MAX_VALUE
        : (reading.columns().stream()
                    .filter(use -> use.role().equals(JobReading.Use.UNKNOWN))
                    .count()
                << 20)
            + refused.size();
  }

  /** Refuses each job that another, equally likely code page would read otherwise. */
  private JobFile withoutDoubtful(String file, List<JobFile> readings) {
    List<Instruction> sure = new ArrayList<>(instructions);
    readings.stream()
        .filter(other -> other.flaws() == flaws())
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
        next,
        reading);
  }

  private static JobFile parse(
      String file, String text, LineFile line, Function<String, JobMapping> kept) {
    String start = text.stripLeading();
    if (start.isEmpty()) {
      throw new Refusal("jobs.empty", file);
    } else if (start.startsWith("<") && !Tables.isMarkedUp(start)) {
      Xml root = Xml.parse(file, text);
      return B2mmlJobs.isSchedule(root)
          ? new B2mmlJobs(file, root, line).read()
          : new JobRecords(file, line, kept).ofXml(root);
    } else if (JSON.matcher(start).lookingAt()) {
      JsonJobs json = new JsonJobs(file, text);
      return new JobRecords(file, line, kept).ofJson(json.roots(), json.next());
    }
    JobTables tables = new JobTables(file, line, kept);
    return tables.read(Tables.ofText(file, text, tables.header()));
  }

  /** The ID of each job, whether taken, refused or another site's. */
  public List<String> ids() {
    return Stream.of(
            instructions.stream().map(Instruction::id),
            refused.stream().map(Refused::id),
            reading.elsewhere().stream())
        .flatMap(ids -> ids)
        .toList();
  }
}
