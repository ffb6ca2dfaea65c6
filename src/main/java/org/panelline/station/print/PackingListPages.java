package org.panelline.station.print;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.panelline.job.Job;
import org.panelline.label.print.Template;
import org.panelline.process.Contents;
import org.panelline.store.Sql;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;

/** A pallet's or load's serials, carton by carton, on A4 pages. The caller has a transaction. */
record PackingListPages(Containers containers, Job job) {
  private static final int ROWS = 52;
  private static final int SERIALS_PER_ROW = 4;

  List<Template> of(Container container) {
    containers.requireNoHold(container);
    List<List<String>> rows = rows(container);
    int pages = (rows.size() + ROWS - 1) / ROWS;
    String summary =
        container.panels
            + " of "
            + requireNonNullElse(job.product, job.model)
            + " by "
            + job.freight.key()
            + ", job "
            + job.id
            + (container.remainder ? ", a remainder" : "");
    List<Template> all = new ArrayList<>();
    for (int page = 0; page < pages; page++) {
      List<Template.Element> text =
          new ArrayList<>(
              List.of(
                  text(
                      "Packing list " + container.id + (job.emulated ? " (EMULATED)" : ""),
                      15,
                      12,
                      150,
                      7),
                  text("Page " + (page + 1) + " of " + pages, 172, 14, 25, 4),
                  text(summary, 15, 21, 180, 4.5)));
      for (int row = page * ROWS; row < Math.min(rows.size(), (page + 1) * ROWS); row++) {
        for (int column = 0; column < rows.get(row).size(); column++) {
          String cell = rows.get(row).get(column);
          text.add(
              text(
                  cell,
                  15 + 36 * column,
                  32 + 4.8 * (row % ROWS),
                  cell.startsWith("SSCC") ? 70 : 34,
                  3.6));
        }
      }
      all.add(new Template("packing-list", 210, 297, text));
    }
    return all;
  }

  private List<List<String>> rows(Container container) {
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
      for (Contents.Carton carton :
          Contents.of(Sql.of(containers.getEntityManager()), pallet.id).cartons()) {
        int count = carton.units().size();
        for (int from = 0; from < count; from += SERIALS_PER_ROW) {
          rows.add(
              Stream.concat(
                      Stream.of(
                          from == 0
                              ? requireNonNullElse(carton.prePrinted(), carton.id())
                                  + " ("
                                  + count
                                  + ")"
                              : ""),
                      carton.units().stream()
                          .skip(from)
                          .limit(SERIALS_PER_ROW)
                          .map(Contents.Packed::shown))
                  .toList());
        }
      }
    }
    return rows;
  }

  private static Template.Element text(
      String content, double x, double y, double width, double height) {
    return new Template.Element(Template.Type.TEXT, content, x, y, width, height);
  }
}
