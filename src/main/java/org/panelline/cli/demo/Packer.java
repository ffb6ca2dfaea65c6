package org.panelline.cli.demo;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.panelline.emulator.LabelCamera;
import org.panelline.emulator.device.ScaleDevice;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.line.Answer;
import org.panelline.line.Entrance;
import org.panelline.line.PackingStation;
import org.panelline.line.Scan;
import org.panelline.panel.Catalog;
import org.panelline.panel.PackingSpec;
import org.panelline.quality.JobSummary;

/** The demo's packer. It starts a carton only when it has the panels to finish it. */
final class Packer {
  static final String STATION = "PACKING";

  private final Entrance entrance;
  private final Catalog catalog;
  private final ScaleDevice scale;
  private final Map<String, Queue<EmulatedPanel>> waiting = new ConcurrentHashMap<>();
  private final Map<String, Integer> left = new HashMap<>();
  private @Nullable String packing;

  Packer(Entrance entrance, Catalog catalog, ScaleDevice scale) {
    this.catalog = catalog;
    this.scale = scale;
    this.entrance = entrance;
  }

  void add(String job, EmulatedPanel panel) {
    waiting.computeIfAbsent(job, id -> new ConcurrentLinkedQueue<>()).add(panel);
  }

  /** Finishes what an earlier run left half done. */
  void resume() {
    Shift.read(
            sql ->
                sql.list(
                    "select id, quantity - packed from job where completed_at is null",
                    row -> Map.entry(row.getString(1), row.getInt(2))))
        .forEach(job -> left.put(job.getKey(), job.getValue()));
    Shift.read(
            sql ->
                sql.list(
                    "select c.id || '/' || model || '/' || panels from container c join job on"
                        + " job.id = job_id where kind = 'CARTON' and closed_at is not null and"
                        + " parent_id is null",
                    row -> row.getString(1)))
        .forEach(this::ontoPallet);
    List.copyOf(left.keySet()).forEach(this::closeIfDone);
    packing =
        Shift.read(
                sql ->
                    sql.first(
                        "select job_id from container where kind = 'CARTON' and closed_at is null"
                            + " and filled > 0",
                        row -> row.getString(1)))
            .orElse(null);
  }

  boolean pack() {
    if (packing == null) {
      packing = waiting.keySet().stream().filter(this::fillsCarton).findFirst().orElse(null);
    }
    String job = packing;
    EmulatedPanel panel = job == null ? null : waiting.getOrDefault(job, new ArrayDeque<>()).poll();
    if (job == null || panel == null) {
      return false;
    }
    String label =
        Crew.expect(
                entrance.scan(
                    Scan.ofPicture(STATION, Crew.OPERATOR, LabelCamera.panel(panel.label()))),
                Answer.Status.OK)
            .label();
    if (label != null) {
      ontoPallet(label);
    }
    if (left.merge(job, -1, Integer::sum) == 0 || label != null) {
      packing = null;
      closeIfDone(job);
    }
    return true;
  }

  private boolean fillsCarton(String job) {
    Queue<EmulatedPanel> panels = requireNonNull(waiting.get(job));
    return !panels.isEmpty()
        && panels.size()
            >= Math.min(
                left.getOrDefault(job, 0), panels.element().spec().packing().panelsPerCarton());
  }

  private void closeIfDone(String job) {
    if (left.getOrDefault(job, 0) == 0
        && !Shift.read(sql -> JobSummary.of(sql, job)).orElseThrow().completed()) {
      String label =
          Crew.expect(
                  entrance.send(
                      "close-remainder",
                      new PackingStation.Remainder(
                          job, "demo supervisor", "The job's quantity ends here")),
                  Answer.Status.OK)
              .label();
      Optional.ofNullable(label).stream().flatMap(String::lines).forEach(this::ontoPallet);
    }
  }

  private void ontoPallet(String label) {
    String[] parts = label.split("/", -1);
    PackingSpec packing = catalog.get(parts[1]).packing();
    scale.load(
        packing.cartonKg()
            - (packing.panelsPerCarton() - Integer.parseInt(parts[2])) * packing.panelKg()
            + new Random(label.hashCode()).nextDouble(-0.2, 0.2));
    Crew.expect(
        entrance.scan(Scan.ofPicture(STATION, Crew.OPERATOR, LabelCamera.carton(label))),
        Answer.Status.OK);
  }
}
