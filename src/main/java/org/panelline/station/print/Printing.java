package org.panelline.station.print;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.FreeText;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.instrument.Drivers;
import org.panelline.instrument.label.LabelPrinter;
import org.panelline.job.Jobs;
import org.panelline.label.print.LabelUse;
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
import org.panelline.store.Sql;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Stamp;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;

/**
 * Prints labels, on a station's printer or as PDF. Each print of a container's or unit's label is
 * on record.
 */
@Singleton
@Named("printing")
public class Printing {
  /** The fact in which a print keeps the values of its fields. */
  static final String SAYS = "says";

  private final LineSetup setup;
  private final Stations stations;
  private final LabelContents contents;
  private final PrintQueue queue;
  private final History history;
  private final BackgroundFaults troubles;
  private final Containers containers;
  private final Units units;
  private final Jobs jobs;

  /** A label, and what it is on. */
  private record Due(Entry.Subject subject, String id, LabelContents.Content content) {}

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
      BackgroundFaults troubles,
      Containers containers,
      Units units,
      Jobs jobs) {
    this.containers = containers;
    this.units = units;
    this.jobs = jobs;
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
  public List<Message> closed(Container container, Stamp stamp) {
    return queue(
        List.of(stamp.station(), container.station),
        container.kind.key(),
        container.id,
        () -> due(container),
        stamp);
  }

  /** As {@link #closed}, for a unit that has joined its job with a product's serial. */
  public List<Message> named(Unit unit, Stamp stamp) {
    return queue(
        List.of(stamp.station()), LabelUse.UNIT.key(), unit.serial, () -> due(unit), stamp);
  }

  /** What is wrong with the label of a container that has just closed at a station. */
  public Optional<Message> unprinted(String container) {
    return troubles.all().stream()
        .filter(
            trouble ->
                trouble.code().matches("print.(no-label|letters-lost)")
                    && trouble.values().get(0).equals(container))
        .findFirst();
  }

  private List<Message> queue(
      List<String> places, String kind, String id, Supplier<Due> label, Stamp stamp) {
    StationSettings station =
        places.stream()
            .flatMap(place -> stations.listed(place).stream())
            .filter(each -> each.printer().isPresent())
            .findFirst()
            .orElse(null);
    if (station == null) {
      return List.of();
    }
    Optional<Message> trouble;
    try {
      Due due = label.get();
      Template filled = due.content.label();
      queue.add(
          station.id(),
          id,
          Zpl.render(
              filled,
              new Drivers(setup.opener()).printer(station.printer().orElseThrow()).dpi(),
              setup.file().fonts()));
      history.append(
          due.subject,
          id,
          Entry.Kind.LABELLED,
          stamp,
          Map.of("on", station.id(), "reprint", false, SAYS, due.content.says()));
      trouble =
          setup
              .file()
              .fonts()
              .lack(filled.texts())
              .map(lack -> Message.of("print.letters-lost", id, lack));
    } catch (Refusal refusal) {
      trouble = Optional.of(Message.of("print.no-label", id, refusal.reason()));
    }
    String source = BackgroundFaults.source(station.id(), kind);
    trouble.ifPresentOrElse(
        reason -> troubles.report(source, reason), () -> troubles.clear(source));
    return trouble.stream().toList();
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
                          request.what() == What.LABEL ? due(request).id : null,
                          Zpl.render(label, printer.dpi(), setup.file().fonts())));
              return Answer.ok(request.id(), "print.queued", labels.size(), station.id())
                  .followedBy(setup.file().fonts().lack(labels.get(0).texts()).stream().toList());
            });
  }

  public byte[] pdf(Request request) {
    return QuarkusTransaction.requiringNew()
        .call(() -> Pdf.render(pages(request, "PDF"), setup.file().fonts()));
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
      case PACKING_LIST -> {
        Container container = container(request, Container.Kind.CARTON);
        yield new PackingListPages(containers, jobs.findById(container.jobId)).of(container);
      }
      case LABEL -> {
        Due due = due(request);
        record(due, request, on);
        yield List.of(due.content.label());
      }
    };
  }

  private Due due(Request request) {
    return units
        .findByIdOptional(units.panelSerial(request.id()))
        .filter(unit -> unit.productSerial != null && unit.jobId != null)
        .map(this::due)
        .orElseGet(() -> due(container(request, Container.Kind.LOAD)));
  }

  private Due due(Container container) {
    return new Due(Entry.Subject.CONTAINER, container.id, contents.of(container));
  }

  private Due due(Unit unit) {
    return new Due(Entry.Subject.UNIT, unit.serial, contents.of(unit));
  }

  /**
   * Only a closed container has a label, as only then is its quantity true. Its whole label will do
   * for its ID.
   */
  private Container container(Request request, Container.Kind butNot) {
    Sql sql = Sql.of(containers.getEntityManager());
    Container container =
        Containers.named(sql, request.id())
            .or(() -> Containers.named(sql, request.id().split("/", -1)[0]))
            .map(containers::findById)
            .filter(Container::closed)
            .orElseThrow(() -> new Refusal("print.not-closed", Message.excerpt(request.id())));
    if (container.kind == butNot) {
      throw new Refusal("print.not-for", request.what().key(), container.id);
    }
    return container;
  }

  private void record(Due due, Request request, String on) {
    boolean reprint = lastPrint(due.subject, due.id).isPresent();
    Map<String, Object> facts =
        new HashMap<>(Map.of("on", on, "reprint", reprint, SAYS, due.content.says()));
    if (reprint) {
      facts.put("reason", FreeText.of("reason for the reprint", request.reason(), 500));
    }
    history.append(
        due.subject,
        due.id,
        Entry.Kind.LABELLED,
        setup.stamp(Stamp.OFFICE, FreeText.of("operator", request.operator(), 64)),
        facts);
  }

  /** Since the container closed, or the unit got its serial. */
  Optional<Entry> lastPrint(Entry.Subject subject, String id) {
    return history
        .find(
            "subject = ?1 and subjectId = ?2 and kind in (?3, ?4) order by id + 0 desc",
            subject,
            id,
            subject == Entry.Subject.UNIT ? Entry.Kind.NAMED : Entry.Kind.CLOSED,
            Entry.Kind.LABELLED)
        .firstResultOptional()
        .filter(last -> last.kind == Entry.Kind.LABELLED);
  }

  private static Optional<LabelPrinter> printer(Station station) {
    return station.equipment().find(LabelPrinter.class);
  }
}
