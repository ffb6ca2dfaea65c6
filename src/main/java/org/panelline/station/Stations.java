package org.panelline.station;

import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.panelline.access.Authenticator;
import org.panelline.access.Caller;
import org.panelline.access.Passes;
import org.panelline.base.Fault;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.label.Grammars;
import org.panelline.label.Label;
import org.panelline.label.picture.Pictures;
import org.panelline.plant.LineSetup;
import org.panelline.plant.Reference;
import org.panelline.plant.StationSettings;
import org.panelline.plant.StepKind;
import org.panelline.plant.StepKinds;
import org.panelline.process.Answer;

/** The stations that this process runs now. */
@Singleton
@Named("stations")
public class Stations {
  private final LineSetup setup;
  private final Map<String, Station> stations = new ConcurrentHashMap<>();

  private final Authenticator authenticator;
  private final ScanLedger ledger;
  private final SecondNames names;
  private volatile boolean scanned;

  Stations(LineSetup setup, Authenticator authenticator, ScanLedger ledger, SecondNames names) {
    this.names = names;
    this.ledger = ledger;
    this.authenticator = authenticator;
    this.setup = setup;
  }

  public List<Station> all() {
    return setup.file().stations().stream()
        .flatMap(settings -> find(settings.id()).stream())
        .toList();
  }

  public List<Station> withFeeds() {
    return stations.values().stream().filter(s -> s.settings().hasFeeds()).toList();
  }

  public List<Station> withPrinters() {
    return all().stream().filter(s -> s.settings().printer().isPresent()).toList();
  }

  public Station get(String id) {
    return find(id)
        .orElseThrow(
            () -> listed(id).isPresent() ? new Fault("station.no-owner", id) : unknown(id));
  }

  public Optional<Station> find(String id) {
    return Optional.ofNullable(stations.get(id));
  }

  /** As the line file has it, whoever runs it. */
  public Optional<StationSettings> listed(String id) {
    return setup.file().stations().stream()
        .filter(settings -> settings.id().equals(id))
        .findFirst();
  }

  public Refusal unknown(String id) {
    return new Refusal(
        "station.unknown",
        Message.excerpt(id),
        setup.file().stations().stream()
            .map(StationSettings::id)
            .collect(Collectors.joining(", ")));
  }

  public void add(Station station) {
    stations.put(station.id(), station);
  }

  public void remove(Station station) {
    stations.remove(station.id());
  }

  /** Whether any scan has come since the start. */
  public boolean scanned() {
    return scanned;
  }

  /** Reads a scan's labels. */
  public DecodedScan read(RawScan scan) {
    scanned = true;
    Station station = get(scan.station());
    Grammars grammars = setup.file().grammars();
    byte[] picture = scan.picture();
    List<Label> labels =
        picture == null
            ? List.of(
                readText(
                    station.settings(),
                    requireNonNullElse(scan.text(), ""),
                    requireNonNullElse(scan.keys(), "")))
            : Pictures.symbols("The picture", picture).stream()
                .flatMap(
                    symbol ->
                        reference(symbol.text(), symbol.text())
                            .or(() -> grammars.readSymbol(symbol.text()).map(this::resolve))
                            .or(() -> printed(station.settings(), symbol.text()))
                            .or(() -> part(station.settings(), symbol.text(), ""))
                            .stream())
                .toList();
    if (labels.isEmpty()) {
      throw new Refusal("label.none");
    }
    labels.stream()
        .filter(label -> label.kind() == Label.Kind.PANEL)
        .findFirst()
        .ifPresent(label -> StationLog.serial(label.field("serial")));
    String operator =
        Optional.ofNullable(scan.operator())
            .filter(name -> !name.isBlank())
            .or(() -> feedOperator(station))
            .orElse("unnamed");
    DecodedScan decoded =
        new DecodedScan(
            station,
            FreeText.of("operator", operator, 64),
            labels,
            requireNonNullElse(scan.attendant(), station),
            !scan.bySession() && scan.operator() != null);
    if (picture != null && scan.bySession() && decoded.route().equals("badge")) {
      throw new Refusal("access.badge-picture");
    }
    ledger.read(scan, labels);
    return decoded;
  }

  /** Names the operator for the scans that follow from the station's own scanner or camera. */
  public Answer badge(DecodedScan scan) {
    Station station = scan.station();
    Caller badge = authenticator.badge(scan.require(Label.Kind.BADGE).field("id"), station.id());
    if (station.settings().hasFeeds()) {
      authenticator.change(
          setup.stamp(station.id(), badge.name()), rows -> new Passes(rows).signInAtFeeds(badge));
    }
    return Answer.ok(null, "station.badge", badge.name());
  }

  /** Asked anew for each scan, so that an account's end counts at once. */
  Optional<String> feedOperator(Station station) {
    return station.settings().hasFeeds() ? authenticator.atFeeds(station.id()) : Optional.empty();
  }

  /** Where cartons are weighed, a number that is no other label is a weight without its unit. */
  private Label readText(StationSettings station, String text, String keys) {
    Optional<Label> reference = reference(text, text).or(() -> reference(keys, keys));
    if (reference.isPresent()) {
      return reference.get();
    }
    Label known;
    try {
      known = setup.file().grammars().readKeys(text, keys);
    } catch (Refusal unknown) {
      String fraction = station.typedWeight() ? "([.,]\\d{1,3})?" : "[.,]\\d{1,3}";
      if (station.kind().optional().contains("scale")
          && text.strip().matches("\\d{1,4}" + fraction)) {
        return new Label(Label.Kind.WEIGHT, text.strip(), Map.of("kg", text.strip()));
      }
      return printed(station, keys)
          .or(() -> printed(station, text))
          .or(() -> part(station, text, keys))
          .orElseThrow(() -> unknown);
    }
    return resolve(known);
  }

  /** A reference panel is never read as a panel, so no station can take it for a unit. */
  private Label resolve(Label label) {
    Label named = names.resolve(label);
    return named
        .optional("serial")
        .flatMap(serial -> reference(serial, label.text()))
        .orElse(named);
  }

  private Optional<Label> reference(String name, String text) {
    Map<String, Reference> all = setup.file().references();
    return all.isEmpty() || name.length() > Grammars.MAX_LENGTH
        ? Optional.empty()
        : Optional.ofNullable(all.get(setup.file().grammars().plain(name)))
            .map(found -> new Label(Label.Kind.REFERENCE, text, Map.of("id", found.id())));
  }

  /** A step takes only units, and in a plant without products each of those has a grammar. */
  private Optional<Label> printed(StationSettings station, String text) {
    return station.step() == null
        ? names.recognise(text)
        : setup.file().products().all().isEmpty()
            ? Optional.empty()
            : names.recognise(text).filter(label -> label.kind() == Label.Kind.PANEL);
  }

  private Optional<Label> part(StationSettings station, String text, String keys) {
    return StepKinds.workedAt(station.kind().key())
        .filter(StepKind::takesParts)
        .map(kind -> setup.file().grammars().readPart(text, keys));
  }

  public void makeSafe() {
    stations.values().forEach(Station::makeSafe);
  }
}
