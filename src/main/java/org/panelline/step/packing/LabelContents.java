package org.panelline.step.packing;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Singleton;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.instrument.Instrument;
import org.panelline.job.Job;
import org.panelline.job.Jobs;
import org.panelline.label.Label;
import org.panelline.label.print.Template;
import org.panelline.plant.LineSetup;
import org.panelline.store.Sql;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.KeptSpecs;
import org.panelline.trace.Units;

/** What goes on the labels and packing lists of containers. The caller has a transaction. */
@Singleton
class LabelContents {
  private static final int CARTON_ROWS = 52;
  private static final int SERIALS_PER_ROW = 4;

  private final LineSetup setup;
  private final Jobs jobs;
  private final Containers containers;
  private final Units units;

  LabelContents(LineSetup setup, Jobs jobs, Containers containers, Units units) {
    this.setup = setup;
    this.jobs = jobs;
    this.containers = containers;
    this.units = units;
  }

  /**
   * Only a closed container has a label, as only then is its quantity true. Its whole label will do
   * for its ID.
   */
  Container closed(String id) {
    return containers
        .findByIdOptional(id.split("/", -1)[0].toUpperCase(Locale.ROOT))
        .filter(Container::closed)
        .orElseThrow(() -> new Refusal("print.not-closed", Message.excerpt(id)));
  }

  Template label(Container container) {
    Job job = jobs.findById(container.jobId);
    Map<String, String> fields =
        new HashMap<>(
            Map.of(
                "id",
                container.id,
                "model",
                job.model,
                "job",
                job.id,
                "freight",
                job.freight.key(),
                "label",
                PackingRules.cartonLabel(container, job.model),
                "quantity",
                String.valueOf(container.panels),
                "cartons",
                String.valueOf(container.filled),
                "date",
                LocalDate.ofInstant(requireNonNull(container.closedAt), setup.file().zone())
                    .toString(),
                "remainder",
                container.remainder ? "REMAINDER" : "",
                "emulated",
                job.emulated ? Instrument.EMULATED_MARK : ""));
    fields.put(
        "part",
        KeptSpecs.latest(Sql.of(jobs.getEntityManager()), setup.file().catalog(), job.model)
            .path("partNumber")
            .asText(""));
    fields.put("lot", requireNonNullElse(job.lot, ""));
    fields.put("load", requireNonNullElse(container.parentId, ""));
    fields.put("sscc", requireNonNullElse(container.sscc, ""));
    return template(container.kind.key()).filled(fields);
  }

  Template slot(String rack, int slot) {
    String number = String.format(Locale.ROOT, "%02d", slot);
    return template("slot")
        .filled(Map.of("rack", rack, "slot", number, "label", "SLOT/" + rack + "/" + number));
  }

  Template badge(String id) {
    Label label = setup.file().grammars().readText("BADGE/" + id);
    return template("badge").filled(Map.of("id", label.field("id"), "label", label.text()));
  }

  /** A pallet's or load's serials, carton by carton, on A4 pages. */
  List<Template> packingList(Container container) {
    Job job = jobs.findById(container.jobId);
    containers.requireNoHold(container);
    List<List<String>> rows = new ArrayList<>();
    for (Container pallet :
        container.kind == Container.Kind.LOAD
            ? containers.inside(container.id)
            : List.of(container)) {
      rows.add(
          List.of(
              "Pallet " + pallet.id,
              pallet.panels + " panels",
              pallet.sscc == null ? "" : "SSCC " + pallet.sscc));
      for (Container carton : containers.inside(pallet.id)) {
        List<String> serials = units.within(carton.id);
        for (int from = 0; from < serials.size(); from += SERIALS_PER_ROW) {
          rows.add(
              Stream.concat(
                      Stream.of(from == 0 ? carton.id + " (" + serials.size() + ")" : ""),
                      serials.stream().skip(from).limit(SERIALS_PER_ROW))
                  .toList());
        }
      }
    }
    int pages = (rows.size() + CARTON_ROWS - 1) / CARTON_ROWS;
    String summary =
        container.panels
            + " of "
            + job.model
            + " by "
            + job.freight.key()
            + ", job "
            + job.id
            + (container.remainder ? ", a remainder" : "");
    return IntStream.range(0, pages)
        .mapToObj(
            page -> {
              List<Template.Element> text =
                  new ArrayList<>(
                      List.of(
                          text(
                              "Packing list " + container.id + (job.emulated ? "  (EMULATED)" : ""),
                              15,
                              12,
                              150,
                              7),
                          text("Page " + (page + 1) + " of " + pages, 172, 14, 25, 4),
                          text(summary, 15, 21, 180, 4.5)));
              for (int row = page * CARTON_ROWS;
                  row < Math.min(rows.size(), (page + 1) * CARTON_ROWS);
                  row++) {
                for (int column = 0; column < rows.get(row).size(); column++) {
                  String cell = rows.get(row).get(column);
                  text.add(
                      text(
                          cell,
                          15 + 36 * column,
                          32 + 4.8 * (row % CARTON_ROWS),
                          cell.startsWith("SSCC") ? 70 : 34,
                          3.6));
                }
              }
              return new Template("packing-list", 210, 297, text);
            })
        .toList();
  }

  private static Template.Element text(
      String content, double x, double y, double width, double height) {
    return new Template.Element(Template.Type.TEXT, content, x, y, width, height);
  }

  private Template template(String name) {
    return Optional.ofNullable(setup.file().templates().get(name))
        .orElseThrow(() -> new Refusal("print.unknown-template", name));
  }
}
