package org.panelline.mes.jobs;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.job.JobField;
import org.panelline.job.JobFormat;
import org.panelline.plant.JobFormats;
import org.panelline.plant.JobMapping;
import org.panelline.plant.LineFile;
import org.panelline.table.CellText;
import org.panelline.table.Grid;
import org.panelline.table.Header;
import org.panelline.table.Heading;

/** Finds the jobs in a file's grids, and accounts for each sheet. */
final class JobTables {
  private final String file;
  private final LineFile line;
  private final Function<String, JobMapping> kept;

  JobTables(String file, LineFile line, Function<String, JobMapping> kept) {
    this.file = file;
    this.line = line;
    this.kept = kept;
  }

  Header header() {
    JobFormats formats = line.mes().formats();
    ColumnRanks ranks = new ColumnRanks(line, new JobStates(line.mes(), formats.mapping()));
    List<Predicate<Heading>> required = new ArrayList<>();
    for (JobField field : List.of(JobField.JOB, JobField.MODEL, JobField.QUANTITY)) {
      Set<String> names =
          Stream.concat(Stream.of(formats.mapping()), formats.profiles().stream())
              .flatMap(mapping -> mapping.fields().getOrDefault(field, List.of()).stream())
              .filter(name -> !name.startsWith("#"))
              .map(Heading::key)
              .collect(Collectors.toSet());
      required.add(
          heading ->
              heading.keys().stream().anyMatch(names::contains)
                  || (!heading.text().matches(".*\\d{2}.*") && ranks.isNamed(field, heading)));
    }
    return new Header(required, cell -> ranks.isModel(cell) && !cell.matches("\\d{1,2}"));
  }

  /** The first sheet with jobs sets the layout. Another one counts if it has the same. */
  JobFile read(List<Grid> grids) {
    JobEntries entries = new JobEntries(file, line);
    List<JobColumns> sheets = new ArrayList<>();
    for (Grid grid : grids) {
      if (grid.hidden()) {
        entries.leaveOut(Message.of("sheet.hidden-sheet", Message.excerpt(grid.sheet())));
        continue;
      }
      JobColumns columns = new JobColumns(grid, false, line, kept);
      List<String> wanted = columns.mapping().sheets();
      if (wanted.isEmpty()
          || grid.sheet().isEmpty()
          || wanted.contains(JobMapping.key(grid.sheet()))) {
        sheets.add(columns);
      } else {
        entries.leaveOut(Message.of("sheet.other-sheet", Message.excerpt(grid.sheet())));
      }
    }
    JobColumns first =
        sheets.stream()
            .max(Comparator.comparingInt(this::promise))
            .orElseThrow(() -> new Refusal("sheet.empty", file));
    Optional<Message> lack = first.lack(file);
    if (lack.isPresent()) {
      new StopSigns(first, entries);
      entries.describe(first);
      return entries.refusedWhole(lack.get(), JobFormat.TABLE);
    }
    for (JobColumns sheet : sheets) {
      boolean chosen = !sheet.mapping().sheets().isEmpty();
      boolean stopped =
          !chosen
              && sheet.of(JobField.STATE).isEmpty()
              && StopSigns.isCaption(sheet.grid().sheet());
      if (sheet.lack(file).isEmpty()
          && !stopped
          && (chosen || layout(sheet).equals(layout(first)))) {
        new JobRows(sheet, JobFormat.TABLE, line, entries).read(file);
      } else if (mayHoldJobs(sheet, first)) {
        entries.refuse(
            JobRows.place(sheet.grid(), sheet.grid().rows().get(0)),
            "",
            stopped
                ? Message.of("jobs.under-caption", Message.excerpt(sheet.grid().sheet()))
                : Message.of("jobs.other-layout", sheet.grid().names(), first.grid().names()));
      } else {
        entries.leaveOut(Message.of("sheet.other-sheet", Message.excerpt(sheet.grid().sheet())));
      }
    }
    entries.describe(first);
    return entries.finish(JobFile.Origin.of(JobFormat.TABLE), "");
  }

  private int promise(JobColumns sheet) {
    return (sheet.lack(file).isEmpty() ? 8 : 0)
        + (holdsModels(sheet) ? 4 : 0)
        + (sheet.grid().rows().isEmpty() ? 0 : 2)
        + (StopSigns.isCaption(sheet.grid().sheet()) ? 0 : 1);
  }

  private static boolean holdsModels(JobColumns sheet) {
    return sheet.of(JobField.MODEL).stream()
        .anyMatch(column -> column.some(sheet.ranks()::isModel));
  }

  private static List<String> layout(JobColumns sheet) {
    return Stream.of(JobField.JOB, JobField.MODEL, JobField.QUANTITY)
        .flatMap(field -> sheet.of(field).stream())
        .map(column -> Heading.key(column.name()))
        .toList();
  }

  /** It has models, and the IDs of jobs that the first sheet lacks. */
  private boolean mayHoldJobs(JobColumns sheet, JobColumns first) {
    List<String> ids = first.of(JobField.JOB).get(0).samples();
    Set<String> shapes =
        ids.stream()
            .map(CellText::shape)
            .filter(shape -> !shape.equals("9"))
            .collect(Collectors.toSet());
    return !sheet.grid().rows().isEmpty()
        && (sheet.lack(file).isEmpty()
            || (holdsModels(sheet)
                && sheet.grid().columns().size() > 2
                && (sheet.of(JobField.JOB).stream()
                        .anyMatch(
                            column ->
                                ColumnRanks.job(column) < 30 && !ids.containsAll(column.samples()))
                    || sheet.grid().columns().stream()
                        .anyMatch(
                            column ->
                                column.some(
                                    cell ->
                                        shapes.contains(CellText.shape(cell))
                                            && !ids.contains(cell))))));
  }
}
