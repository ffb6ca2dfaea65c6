package org.panelline.mes.jobs;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.job.Instruction;
import org.panelline.job.JobField;
import org.panelline.job.JobFormat;
import org.panelline.job.JobOrder;
import org.panelline.plant.LineFile;

/**
 * Collects what one file says, entry by entry. An entry is a row, an item or a request, and several
 * may be of one job.
 */
final class JobEntries {
  private static final int MOST_REPEATS = 1000;
  private static final int MOST_NOTES = 20;

  private final String file;
  private final LineFile line;
  private final List<RawJob> raw = new ArrayList<>();
  private final Map<String, RawJob> firstById = new HashMap<>();
  private final List<Instruction> schedules = new ArrayList<>();

  /** Each refused job has a reason, however many another job has. */
  private final Map<String, List<JobFile.Refused>> refused = new LinkedHashMap<>();

  private final Set<Message> warnings = new LinkedHashSet<>();
  private final List<Message> leftOut = new ArrayList<>();
  private final Set<String> totals = new HashSet<>();
  private final Set<String> sites = new TreeSet<>();
  private final Set<String> elsewhere = new LinkedHashSet<>();
  private final Set<String> unknownStates = new LinkedHashSet<>();
  private final Set<String> unknownUnits = new LinkedHashSet<>();
  private @Nullable JobColumns columns;
  private int repeats;
  private int untold;

  JobEntries(String file, LineFile line) {
    this.file = file;
    this.line = line;
  }

  /** False for another site's order, which is then left out whatever is wrong with it. */
  boolean admits(String id, String site) {
    if (!line.mes().formats().isOurs(site)) {
      elsewhere.add(id);
    }
    if (!site.isEmpty() && sites.size() < MOST_NOTES) {
      sites.add(Message.excerpt(site));
    }
    return line.mes().formats().isOurs(site);
  }

  void add(RawJob job) {
    raw.add(job);
    firstById.putIfAbsent(job.get(JobField.JOB), job);
    requireFew();
  }

  /** More serials of a job that has been added. */
  void addSerials(String place, String id, String serials) {
    RawJob first = firstById.get(id);
    if (first != null) {
      Map<JobField, String> fields = new EnumMap<>(first.fields());
      fields.put(JobField.SERIALS, serials);
      raw.add(
          new RawJob(place, first.format(), fields, first.said(), first.exact(), first.schedule()));
    }
  }

  void add(Instruction.WholeSchedule schedule) {
    schedules.add(schedule);
    requireFew();
  }

  /**
   * Once there are too many jobs it refuses the whole file, so a caller that catches that gets it
   * again.
   */
  void refuse(String place, String id, Message reason) {
    requireFew();
    if (!saidEnough(id)) {
      repeats += refused.containsKey(id) ? 1 : 0;
      String shown = Message.excerpt(id);
      refused
          .computeIfAbsent(id, first -> new ArrayList<>())
          .add(
              new JobFile.Refused(
                  shown,
                  id.isEmpty() ? place : "",
                  Message.of("jobs.refused", file, place, shown, reason)));
    }
  }

  void warn(Message warning) {
    if (warnings.size() < MOST_NOTES) {
      warnings.add(warning);
    }
  }

  void leaveOut(Message what) {
    if (leftOut.size() < MOST_NOTES) {
      leftOut.add(what);
    } else {
      untold++;
    }
  }

  /** A total's number tells the style of its column too. */
  void showsStyle(String number) {
    totals.add(number);
  }

  void unknownState(String word) {
    if (unknownStates.size() < MOST_NOTES) {
      unknownStates.add(Message.excerpt(word));
    }
  }

  /** The columns whose mapping holds for the values, and that the reading shows. */
  void describe(JobColumns chosen) {
    columns = chosen;
  }

  JobFile refusedWhole(Message reason, JobFormat format) {
    return new JobFile(
        List.of(),
        List.of(new JobFile.Refused("", reason)),
        JobFile.Origin.of(format),
        "",
        reading());
  }

  JobFile finish(JobFile.Origin origin, String next) {
    requireFew();
    JobCheck check =
        new JobCheck(
            file,
            line,
            raw,
            totals,
            columns == null ? line.mes().formats().mapping() : columns.mapping());
    Map<String, Instruction> jobs = new LinkedHashMap<>();
    Map<String, Set<String>> serials = new HashMap<>();
    for (RawJob job : raw) {
      if (saidEnough(job.get(JobField.JOB))) {
        continue;
      }
      try {
        Instruction read = check.check(job);
        // A table may give a job's serials on a row each.
        if (read instanceof JobOrder order) {
          serials.computeIfAbsent(order.id(), id -> new LinkedHashSet<>()).addAll(order.serials());
          read = order.withSerials(List.of());
          String customer = order.customer();
          if (customer != null
              && !line.customers().all().isEmpty()
              && !line.customers().lists(customer)) {
            warn(Message.of("jobs.unlisted-customer", customer));
          }
        }
        if (!requireNonNullElse(jobs.putIfAbsent(read.id(), read), read).equals(read)) {
          throw new Refusal("jobs.twice");
        }
      } catch (Refusal refusal) {
        if (refusal.reason().code().equals("jobs.not-pieces") && unknownUnits.size() < MOST_NOTES) {
          unknownUnits.add(refusal.reason().values().get(0));
        }
        refuse(job.place(), job.get(JobField.JOB), refusal.reason());
      }
    }
    jobs.keySet().removeAll(refused.keySet());
    return new JobFile(
        Stream.concat(
                jobs.values().stream()
                    .map(
                        job ->
                            job instanceof JobOrder order
                                ? withSerials(order, serials.getOrDefault(order.id(), Set.of()))
                                : job),
                schedules.stream())
            .toList(),
        refused.values().stream().flatMap(List::stream).toList(),
        origin,
        next,
        reading());
  }

  private JobReading reading() {
    List<Message> doubts = new ArrayList<>(columns == null ? List.of() : columns.warnings());
    doubts.addAll(warnings);
    List<JobReading.Use> uses = columns == null ? List.of() : columns.uses();
    List<String> unknown =
        uses.stream()
            .filter(use -> use.role().equals(JobReading.Use.UNKNOWN))
            .map(JobReading.Use::name)
            .toList();
    if (!unknown.isEmpty() && columns != null && !columns.profiled()) {
      doubts.add(
          Message.of(
              "jobs.unknown-columns",
              unknown.size(),
              unknown.stream().limit(MOST_NOTES).collect(joining(", "))));
    }
    if (sites.size() > 1 && line.mes().formats().sites().isEmpty()) {
      doubts.add(Message.of("jobs.several-sites", String.join(", ", sites)));
    }
    List<Message> without = new ArrayList<>(leftOut);
    if (untold > 0) {
      without.add(Message.of("jobs.more-left-out", untold));
    }
    if (!elsewhere.isEmpty()) {
      without.add(
          Message.of(
              "jobs.other-sites",
              elsewhere.size(),
              elsewhere.stream().limit(5).map(Message::excerpt).collect(joining(", ")),
              String.join(", ", line.mes().formats().sites()),
              String.join(", ", sites)));
    }
    return new JobReading(
        columns == null ? "" : columns.signature(),
        columns == null ? List.of() : columns.basis(),
        uses,
        doubts,
        without,
        List.copyOf(elsewhere),
        List.copyOf(unknownStates),
        List.copyOf(unknownUnits));
  }

  private boolean saidEnough(String id) {
    return repeats >= MOST_REPEATS && refused.containsKey(id);
  }

  private void requireFew() {
    if (firstById.size() + schedules.size() > JobFile.MAX_JOBS
        || refused.size() > JobFile.MAX_JOBS) {
      throw new Refusal("jobs.too-many", file, JobFile.MAX_JOBS);
    }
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
}
