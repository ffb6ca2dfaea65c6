package org.panelline.quality;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.panelline.files.Json;
import org.panelline.plant.LineFile;
import org.panelline.step.visual.VisualKind;
import org.panelline.store.Sql;
import org.panelline.trace.Spot;
import org.panelline.trace.Step;

/**
 * The defects that visual steps found in a period. Of a unit that was looked at more than once, the
 * look that found most counts.
 *
 * @param inspected the looks that count
 * @param kinds the commonest first
 * @param cells where the marks lie, on a grid of 16 by 9
 */
public record Defects(
    long inspected, boolean emulated, List<Kind> kinds, List<Cell> cells, long unplaced) {
  public static final int COLUMNS = 16;
  public static final int ROWS = 9;

  /** {@code cumulative} is the share of this defect's marks and all commoner ones. */
  public record Kind(String defect, long marks, long units, double cumulative) {}

  /** Counted from 0 at the top left. */
  public record Cell(int column, int row, long marks) {}

  /** An empty {@code defect} maps all, and an empty model in the scope means all. */
  public static Defects of(Sql sql, LineFile line, Series.Scope scope, String defect) {
    Where where =
        new Where()
            .and(
                "step = any (?) and at >= ? and at < ?",
                line.processes().ofKind(VisualKind.KEY, VisualKind.Settings.class).keySet().stream()
                    .map(step -> Step.stored(step.name()))
                    .toArray(String[]::new),
                scope.period().from(),
                scope.period().to())
            .given("model = ?", scope.model())
            .given("station = upper(?)", scope.station())
            .given(
                "subject_id in (select serial from unit where upper(lot) = upper(?))", scope.lot());
    Tally tally = new Tally(defect);
    sql.each(
        // Most looks find nothing, and their records need not be parsed.
        "select distinct on (subject_id, step) emulated, json_build_object('defects', marks) from"
            + " (select subject_id, step, emulated, case when strpos(data::text, '\"defects\":[{')"
            + " > 0 then data -> 'defects' end marks from history where kind = 'STEP' and outcome"
            + " in ('PASS', 'FAIL') and "
            + where.text()
            + " offset 0) looks order by subject_id, step, json_array_length(marks) desc nulls"
            + " last",
        row -> tally.add(row.getBoolean(1), Spot.in(Json.tree(row.getString(2)))),
        where.values());
    return tally.sum();
  }

  /** How much of the fullest cell's marks this one has, from 0 to 1. */
  public double share(Cell cell) {
    return (double) cell.marks / cells.stream().mapToLong(Cell::marks).max().orElseThrow();
  }

  private static final class Tally {
    private final String mapped;
    private final Map<String, Long> marks = new TreeMap<>();
    private final Map<String, Long> units = new HashMap<>();
    private final long[] grid = new long[COLUMNS * ROWS];
    private long inspected;
    private long unplaced;
    private boolean emulated;

    Tally(String mapped) {
      this.mapped = mapped;
    }

    void add(boolean marked, List<Spot> spots) {
      inspected++;
      emulated |= marked;
      spots.stream()
          .map(Spot::defect)
          .distinct()
          .forEach(defect -> units.merge(defect, 1L, Long::sum));
      for (Spot spot : spots) {
        marks.merge(spot.defect(), 1L, Long::sum);
        if (!mapped.isEmpty() && !mapped.equals(spot.defect())) {
          continue;
        }
        if (spot.x() == null || spot.y() == null) {
          unplaced++;
        } else {
          grid[spot.y() * ROWS / 1000 * COLUMNS + spot.x() * COLUMNS / 1000]++;
        }
      }
    }

    Defects sum() {
      double all = (double) marks.values().stream().mapToLong(Long::longValue).sum();
      List<Kind> kinds = new ArrayList<>();
      long counted = 0;
      for (Map.Entry<String, Long> kind :
          marks.entrySet().stream()
              .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
              .toList()) {
        counted += kind.getValue();
        kinds.add(
            new Kind(
                kind.getKey(),
                kind.getValue(),
                requireNonNull(units.get(kind.getKey())),
                counted / all));
      }
      return new Defects(
          inspected,
          emulated,
          kinds,
          IntStream.range(0, grid.length)
              .filter(i -> grid[i] > 0)
              .mapToObj(i -> new Cell(i % COLUMNS, i / COLUMNS, grid[i]))
              .toList(),
          unplaced);
    }
  }
}
