package org.panelline.cli.demo;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.LabelCamera;
import org.panelline.emulator.LabelMaker;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.label.print.LabelUse;
import org.panelline.panel.PackingSpec;
import org.panelline.plant.LineFile;
import org.panelline.plant.StationSettings;
import org.panelline.process.Answer;
import org.panelline.process.Goods;
import org.panelline.station.LineGateway;
import org.panelline.station.RawScan;
import org.panelline.step.packing.PackingStation;

/** The demo's packing bench. It starts a carton only when it has the panels to finish it. */
final class Packer {

  private final LineGateway gateway;
  private final LineFile file;
  private final StationSettings station;
  private final EmulatedLine line;
  private final Consumer<EmulatedPanel> carryOn;
  private final Map<String, Queue<EmulatedPanel>> waiting = new ConcurrentHashMap<>();
  private final Set<String> cartons = new java.util.concurrent.CopyOnWriteArraySet<>();
  private final Map<String, Goods> goodsOfJob = new ConcurrentHashMap<>();
  private volatile Map<String, Integer> left = Map.of();
  private volatile Optional<String> packing = Optional.empty();
  private volatile boolean stale = true;

  Packer(
      LineGateway gateway,
      LineFile file,
      StationSettings station,
      EmulatedLine line,
      Consumer<EmulatedPanel> carryOn) {
    this.file = file;
    this.station = station;
    this.line = line;
    this.gateway = gateway;
    this.carryOn = carryOn;
  }

  String station() {
    return station.id();
  }

  void add(String job, EmulatedPanel panel) {
    waiting.computeIfAbsent(job, id -> new ConcurrentLinkedQueue<>()).add(panel);
  }

  /** What was refused, or left half done, is looked at again. */
  void takeStock() {
    stale = true;
  }

  boolean pack() {
    if (stale) {
      look();
      left.forEach(
          (job, count) -> {
            if (count == 0) {
              gateway.send(
                  "close-remainder",
                  new PackingStation.Remainder(
                      job, "demo supervisor", "The job's quantity ends here"));
            }
          });
      look();
      stale = false;
    }
    Optional<String> carton = cartons.stream().findFirst();
    Optional<EmulatedPanel> panel =
        carton.isPresent() ? Optional.empty() : panels().stream().findFirst();
    carton.ifPresent(label -> ontoPallet(label, 0, Crew.OPERATOR));
    panel.ifPresent(next -> intoCarton(next, Crew.OPERATOR));
    return carton.isPresent() || panel.isPresent();
  }

  /** The labels of the closed cartons that are on no pallet. */
  List<String> cartons() {
    return List.copyOf(cartons);
  }

  /** The panels for the open carton, or for the next. */
  List<EmulatedPanel> panels() {
    return packing
        .or(() -> waiting.keySet().stream().filter(this::fillsCarton).findFirst())
        .map(waiting::get)
        .map(List::copyOf)
        .orElse(List.of());
  }

  Answer intoCarton(EmulatedPanel panel, String operator) {
    waiting.values().forEach(queue -> queue.remove(panel));
    Answer answer = gateway.scan(Floor.scanOf(station(), operator, panel));
    carryOn.accept(panel);
    look();
    stale |= left.containsValue(0);
    return answer;
  }

  /** The scale shows {@code missing} panels fewer than the label says. */
  Answer ontoPallet(String label, int missing, String operator) {
    String[] parts = label.split("/", -1);
    String job =
        Shift.read(
                sql ->
                    sql.first(
                        "select job_id from container where id = ?",
                        row -> row.getString(1),
                        parts[0]))
            .orElseThrow();
    PackingSpec spec = packing(job);
    int panels = Integer.parseInt(parts[2]) - missing;
    double kilograms =
        spec.expectedKg(panels).orElse(1.1 * panels * spec.panelKg())
            + Math.min(1, spec.panelKg()) * new Random(label.hashCode()).nextDouble(-0.2, 0.2);
    if (station.typedWeight()) {
      gateway.scan(
          RawScan.ofText(station(), operator, String.format(Locale.ROOT, "%.2f", kilograms)));
    } else if (station.instruments().containsKey("scale")) {
      line.scale(station()).load(kilograms);
    }
    Answer answer =
        gateway.scan(
            number(LabelUse.CARTON, job, parts[0])
                .map(number -> RawScan.ofText(station(), operator, number))
                .orElseGet(
                    () -> RawScan.ofPicture(station(), operator, LabelCamera.carton(label))));
    if (answer.status() != Answer.Status.FAIL) {
      cartons.remove(label);
    }
    if (answer.codes().contains("pack.scan-number")) {
      number(LabelUse.PALLET, job, String.valueOf(answer.subject()))
          .ifPresent(number -> gateway.scan(RawScan.ofText(station(), operator, number)));
    }
    return answer;
  }

  /** The number that a container came with, if this job's do. */
  private Optional<String> number(LabelUse use, String job, String container) {
    return file.products()
        .prePrinted(use, goods(job).product())
        .map(form -> LabelMaker.matching(form, container));
  }

  private PackingSpec packing(String job) {
    return goods(job).packing(file).orElseThrow();
  }

  private Goods goods(String job) {
    return goodsOfJob.computeIfAbsent(job, id -> Shift.read(sql -> Goods.of(sql, file, id, "")));
  }

  void look() {
    Shift.read(
        sql -> {
          left =
              sql
                  .list(
                      "select id, quantity - packed from job where completed_at is null and state ="
                          + " 'RELEASED' and (remainder_by is null or packed < quantity)",
                      row -> Map.entry(row.getString(1), row.getInt(2)))
                  .stream()
                  .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
          String loose =
              " from container c join job on job.id = job_id where completed_at is null and state ="
                  + " 'RELEASED' and kind = 'CARTON' and parent_id is null and filled > 0 and"
                  + " closed_at is ";
          packing = sql.first("select job_id" + loose + "null", row -> row.getString(1));
          return cartons.addAll(
              sql.list(
                  "select c.id || '/' || model || '/' || panels" + loose + "not null",
                  row -> row.getString(1)));
        });
  }

  private boolean fillsCarton(String job) {
    int wanted = left.getOrDefault(job, 0);
    return wanted > 0
        && requireNonNull(waiting.get(job)).size()
            >= Math.min(wanted, packing(job).panelsPerCarton());
  }
}
