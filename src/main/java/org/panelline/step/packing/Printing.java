package org.panelline.step.packing;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.FreeText;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.instrument.Drivers;
import org.panelline.instrument.label.LabelPrinter;
import org.panelline.label.print.Pdf;
import org.panelline.label.print.Template;
import org.panelline.label.print.Zpl;
import org.panelline.plant.LineSetup;
import org.panelline.plant.StationSettings;
import org.panelline.process.Answer;
import org.panelline.station.BackgroundFaults;
import org.panelline.station.Station;
import org.panelline.station.StationRequest;
import org.panelline.station.Stations;
import org.panelline.trace.Container;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Stamp;

/**
 * Prints labels, on a station's printer or as PDF. Each print of a container's label is on record.
 */
@Singleton
@Named("printing")
public class Printing {
  private final LineSetup setup;
  private final Stations stations;
  private final LabelContents contents;
  private final PrintQueue queue;
  private final History history;
  private final BackgroundFaults troubles;

  /** What can be printed. For slots the ID is a rack's. */
  public enum What implements Keyed {
    LABEL,
    PACKING_LIST,
    SLOTS,
    BADGE
  }

  /** A reprint needs a {@code reason}. Without a {@code station}, it is for a PDF. */
  public record Request(
      What what, String id, @Nullable String station, String operator, @Nullable String reason)
      implements StationRequest {
    @Override
    public String route() {
      return "print";
    }

    @Override
    public boolean shown() {
      return false;
    }
  }

  Printing(
      LineSetup setup,
      Stations stations,
      LabelContents contents,
      PrintQueue queue,
      History history,
      BackgroundFaults troubles) {
    this.setup = setup;
    this.stations = stations;
    this.contents = contents;
    this.queue = queue;
    this.history = history;
    this.troubles = troubles;
  }

  /**
   * Queues a closed container's label, in the transaction that closed it, if the station has a
   * printer. A label that cannot be printed stops nothing: the reason is shown until the next one
   * prints.
   */
  void closed(Container container, Stamp stamp) {
    StationSettings station =
        Stream.of(stamp.station(), container.station)
            .flatMap(id -> stations.listed(id).stream())
            .filter(each -> each.printer().isPresent())
            .findFirst()
            .orElse(null);
    if (station == null) {
      return;
    }
    String source = BackgroundFaults.source(station.id(), container.kind.key());
    try {
      queue.add(
          station.id(),
          container.id,
          Zpl.render(
              contents.label(container),
              new Drivers(setup.opener()).printer(station.printer().orElseThrow()).dpi()));
      history.append(
          container, Entry.Kind.LABELLED, stamp, Map.of("on", station.id(), "reprint", false));
      troubles.clear(source);
    } catch (Refusal refusal) {
      troubles.report(source, Message.of("print.no-label", container.id, refusal.reason()));
    }
  }

  /**
   * Why the label of a container that has just closed at a station was not printed, if it was not.
   */
  Optional<Message> unprinted(String container) {
    return troubles.all().stream()
        .filter(
            trouble ->
                trouble.code().equals("print.no-label")
                    && trouble.values().get(0).equals(container))
        .findFirst();
  }

  public Answer print(Request request) {
    Station station = stations.get(requireNonNullElse(request.station(), ""));
    LabelPrinter printer =
        printer(station)
            .filter(found -> request.what() != What.PACKING_LIST)
            .orElseThrow(() -> new Refusal("print.no-printer", station.id(), request.what().key()));
    return QuarkusTransaction.requiringNew()
        .call(
            () -> {
              List<Template> labels = pages(request, station.id());
              labels.forEach(
                  label ->
                      queue.add(
                          station.id(),
                          request.what() == What.LABEL ? contents.closed(request.id()).id : null,
                          Zpl.render(label, printer.dpi())));
              return Answer.ok(request.id(), "print.queued", labels.size(), station.id());
            });
  }

  public byte[] pdf(Request request) {
    return QuarkusTransaction.requiringNew().call(() -> Pdf.render(pages(request, "PDF")));
  }

  /** Sends what waits. A label leaves the queue only when its printer has confirmed it. */
  public void send(Station station) {
    LabelPrinter printer = printer(station).orElse(null);
    String source = BackgroundFaults.source(station.id(), "printer");
    try {
      for (QueuedLabel label :
          printer == null ? List.<QueuedLabel>of() : queue.waiting(station.id())) {
        requireNonNull(printer).print(label.zpl);
        QuarkusTransaction.requiringNew().run(() -> queue.delete("id", label.id));
      }
      troubles.clear(source);
    } catch (Fault fault) {
      troubles.report(source, Message.of("print.waiting", station.id(), fault.reason()));
    }
  }

  private List<Template> pages(Request request, String on) {
    return switch (request.what()) {
      case BADGE -> List.of(contents.badge(request.id()));
      case SLOTS -> {
        StationSettings rack =
            stations.listed(request.id()).orElseThrow(() -> stations.unknown(request.id()));
        if (!rack.hasSlots()) {
          throw new Refusal("print.not-for", request.what().key(), rack.id());
        }
        yield IntStream.rangeClosed(1, rack.slots())
            .mapToObj(slot -> contents.slot(rack.id(), slot))
            .toList();
      }
      case PACKING_LIST -> contents.packingList(container(request, Container.Kind.CARTON));
      case LABEL -> {
        Container container = container(request, Container.Kind.LOAD);
        record(container, request, on);
        yield List.of(contents.label(container));
      }
    };
  }

  private Container container(Request request, Container.Kind butNot) {
    Container container = contents.closed(request.id());
    if (container.kind == butNot) {
      throw new Refusal("print.not-for", request.what().key(), container.id);
    }
    return container;
  }

  private void record(Container container, Request request, String on) {
    boolean reprint =
        history
            .find(
                "subject = ?1 and subjectId = ?2 and kind in ?3 order by id desc",
                Entry.Subject.CONTAINER,
                container.id,
                List.of(Entry.Kind.CLOSED, Entry.Kind.LABELLED))
            .firstResultOptional()
            .filter(last -> last.kind == Entry.Kind.LABELLED)
            .isPresent();
    Map<String, Object> facts = new HashMap<>(Map.of("on", on, "reprint", reprint));
    if (reprint) {
      facts.put("reason", FreeText.of("reason for the reprint", request.reason(), 500));
    }
    history.append(
        Entry.Subject.CONTAINER,
        container.id,
        Entry.Kind.LABELLED,
        setup.stamp(Stamp.OFFICE, FreeText.of("operator", request.operator(), 64)),
        facts);
  }

  private static Optional<LabelPrinter> printer(Station station) {
    return station.equipment().find(LabelPrinter.class);
  }
}
