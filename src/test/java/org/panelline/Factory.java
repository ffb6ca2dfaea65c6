package org.panelline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.Mock;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.text.PDFTextStripper;
import org.panelline.access.Accounts;
import org.panelline.access.Authenticator;
import org.panelline.access.Caller;
import org.panelline.access.Passes;
import org.panelline.access.Role;
import org.panelline.cli.PlantCopy;
import org.panelline.cli.Server;
import org.panelline.emulator.EmulatedLine;
import org.panelline.emulator.EmulatedMes;
import org.panelline.emulator.FastClock;
import org.panelline.emulator.LabelCamera;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.panel.Traits;
import org.panelline.files.Json;
import org.panelline.files.WholeFiles;
import org.panelline.files.YamlValue;
import org.panelline.instrument.link.Link;
import org.panelline.mes.jobs.JobInbox;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.quality.Certificates;
import org.panelline.quality.JobSummary;
import org.panelline.quality.Trace;
import org.panelline.quality.Traces;
import org.panelline.quality.Verification;
import org.panelline.quality.Verifier;
import org.panelline.station.LineGateway;
import org.panelline.station.RawScan;
import org.panelline.station.Station;
import org.panelline.station.Stations;
import org.panelline.station.lease.StationOwnership;
import org.panelline.store.Sql;
import org.panelline.trace.RowRecorder;
import org.panelline.trace.Sealer;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;

/** The tests' line, and what an operator does on it. Every action enters through the routes. */
@Singleton
public class Factory {
  public static final String PASSWORD = "correct horse battery";

  /**
   * The plant's own models are packaged ones under other names, most with a process of their own.
   */
  public static final String UNTRIMMED = "CELL-UNTRIMMED";

  public static final String UNTESTED = "CELL-UNTESTED";
  public static final String STICKERED = "CELL-STICKERED";

  public static final String NINE_POINTS = "MODULE-NINE-POINTS";

  /**
   * It takes one step, and is packed two to a carton, two cartons to a pallet, and one or two
   * pallets to a load.
   */
  public static final String SMALL = "CELL-SMALL";

  /**
   * It is packed as {@link #SMALL} is, and has a margin on its contrast and a deviation on its
   * current.
   */
  public static final String LIMITED = "CELL-LIMITED";

  /** It is packed as {@link #SMALL} is, after boards, hi-pot, aging and a look. */
  public static final String DISPLAY = "DISPLAY";

  public final Path epcis = Files.createTempDirectory(Path.of("target"), "epcis").toAbsolutePath();
  public final FastClock clock = new FastClock(Instant.parse("2027-01-11T06:00:00Z"));
  public final EmulatedLine line = new EmulatedLine(clock, Optional.empty());
  public final EmulatedMes mes;
  public final ServerSocket scanner = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
  public final Path camera =
      Files.createTempDirectory(Path.of("target"), "camera").toAbsolutePath();
  private final AtomicInteger numbers = new AtomicInteger();
  private final List<EmulatedPanel> panels = new CopyOnWriteArrayList<>();

  Factory() throws IOException {
    mes = new EmulatedMes(Optional.empty());
    line.add("IN", "identify")
        .add("ON", "power-on")
        .add("VCOM", "vcom")
        .add("RACK", "rack", 32)
        .add("FINAL", "final-test")
        .add("OVERDUE", "power-on")
        .add("STICKER", "label-check")
        .with("step: sticker")
        .add("EDID", "route")
        .add("BOARDS", "parts")
        .add("ROOM", "room")
        .add("LOOK", "visual")
        .add("LOOK-LIT", "visual", 1, Map.of("bridge", "", "patterns", ""));
    IntStream.rangeClosed(1, 14).forEach(number -> line.add("PACK-" + number, "packing"));
    line.add("WEIGH", "packing")
        .withScaleAndPrinter("WEIGH")
        .add("TYPED", "packing")
        .with("scale: typed");
    line.add("CHECKED", "final-test").with("reference-hours: 8");
    line.add("SHIFT", "packing").add("SHIFT-TYPED", "packing").with("scale: typed");
    line.add("NAME", "identify", 1, Map.of("printer", ""))
        .add("SELL", "packing", 1, Map.of("printer", ""))
        .add("DOCK", "dock")
        .add("SHIFT-DOCK", "dock");
    line.add("SLOTS", "rack", 8)
        .add("LABELS", "packing")
        .withScaleAndPrinter("LABELS")
        .add("DESK", "identify");
    line.add("FED", "identify")
        .with("scanner: line:tcp://127.0.0.1:" + scanner.getLocalPort())
        .with("camera-folder: " + Json.write(camera.toString()));
  }

  @Produces
  @Singleton
  @Mock
  LineSetup setup() throws IOException {
    Path plant = Files.createTempDirectory(Path.of("target"), "plant");
    Map.of(
            UNTRIMMED,
            "P500QVN04.0",
            UNTESTED,
            "P500QVN04.0",
            STICKERED,
            "P500QVN04.0",
            SMALL,
            "P500QVN04.0",
            LIMITED,
            "P500QVN04.0",
            "CELL-ROUTED",
            "P500QVN04.0",
            DISPLAY,
            "P650QVN01.0",
            NINE_POINTS,
            "P645HW03-V0")
        .forEach(
            (model, packaged) ->
                SpecFiles.copy(
                    packaged, model, Set.of(SMALL, LIMITED, DISPLAY).contains(model), plant));
    Files.createDirectories(plant.resolve("hi-pot"));
    WholeFiles.write(plant.resolve("instructions/look.png"), LabelCamera.panel("LOOK"));
    WholeFiles.write(
        plant.resolve("labels/display.yaml"),
        "{kind: panel, models: [DISPLAY], pattern: '(?<serial>D\\d{11})/(?<revision>[A-Z]\\d)'}"
            .getBytes(UTF_8));
    // Only a lot of digits can be printed so.
    WholeFiles.write(
        plant.resolve("labels/print/carton.yaml"),
        (Files.readString(Path.of("labels/print/carton.yaml"))
                + "  - {gs1: '37{lot}', x: 6, y: 56, height: 3}\n")
            .getBytes(UTF_8));
    for (String example : List.of("signage", "contract-manufacturer")) {
      for (Map.Entry<String, byte[]> file :
          PlantCopy.of(Path.of("docs/examples", example), List.of("labels")).entrySet()) {
        WholeFiles.write(plant.resolve(file.getKey()), file.getValue());
      }
    }
    String text =
        line.lineFile(
                mes.settings()
                    + "\n"
                    + "time-zone: UTC\n"
                    + "gs1-prefix: '9521234'\ngs1-extension: 3\n"
                    + "aging: {sample-seconds: 60}\n"
                    + "epcis: [{name: acme, customers: [ACME], id-prefix: 'https://plant.example/',"
                    + " accepts-emulated: true, folder: "
                    + Json.write(epcis.toString())
                    + "}]\n"
                    + Files.readString(Path.of("src/test/resources/factory-line.yaml")))
            .replace("OVERDUE-bridge\"", "OVERDUE-bridge\", id: BR-7, calibration-due: 2027-01-10");
    return new LineSetup(
        LineFile.read(YamlValue.parse("line", text), Optional.of(plant)),
        clock,
        (address, framing) ->
            (address.startsWith("tcp://") ? Link.Opener.SYSTEM : line.opener())
                .open(address, framing));
  }

  public String job(String model, int quantity) {
    return job(model, quantity, "air");
  }

  public String job(String model, int quantity, String freight) {
    String id = "J-" + numbers.incrementAndGet();
    changeQuantity(id, model, quantity, freight);
    return id;
  }

  public void changeQuantity(String job, String model, int quantity, String freight) {
    assertThat(
            offer(
                    "job,model,quantity,freight\n"
                        + String.join(",", job, model, "" + quantity, freight))
                .receipt()
                .refused())
        .isEmpty();
  }

  public JobInbox.Taken offer(String file) {
    return Server.bean(JobInbox.class)
        .take(new JobInbox.Offer("test", "test", file.getBytes(UTF_8), null));
  }

  public <T> T change(Function<RowRecorder, T> work) {
    return Server.bean(Authenticator.class)
        .change(new Stamp("office", "test", clock.now(), true), work);
  }

  /** A client with a new token of this role. */
  public Api api(URI root, Role role) {
    return new Api(
        root.toString(), change(rows -> new Passes(rows).token(role.key(), role, "test")).secret());
  }

  /** A browser with a session of this name, which need have no account. */
  public Api session(URI root, String name, Role role) {
    return withPass(root, "panelline_session", new Caller(name, role, Caller.Kind.PASSWORD, null));
  }

  /** A browser that is enrolled at a station, with nobody signed in. */
  public Api enrolled(URI root, String station) {
    return withPass(
        root,
        "panelline_terminal",
        new Caller(station, Role.OPERATOR, Caller.Kind.TERMINAL, station));
  }

  private Api withPass(URI root, String cookie, Caller caller) {
    return new Api(root.toString())
        .with("X-Requested-With", "test")
        .with(
            "Cookie",
            cookie + "=" + change(rows -> new Passes(rows).issue(caller, "test")).secret());
  }

  /** Makes an operator with no password, whose badge is its name. */
  public String badge() {
    String name = "worker" + numbers.incrementAndGet();
    return change(rows -> new Accounts(rows).add(name, Role.OPERATOR, name)).name();
  }

  /** Stops a station and starts it again, with nothing but what the database has. */
  public void restart(String station) throws Exception {
    Station old = Server.bean(Stations.class).get(station);
    Server.bean(StationOwnership.class).leave(old);
    Program.await(station, () -> Server.bean(Stations.class).find(station).isPresent());
  }

  /** Makes an account whose password is {@link #PASSWORD}, and whose badge is its name. */
  public String account(Role role) {
    String name = role.key() + numbers.incrementAndGet();
    return change(
        rows -> {
          new Accounts(rows).add(name, Role.OPERATOR, name);
          new Accounts(rows).change(name, role, null);
          new Accounts(rows).setPassword(name, PASSWORD);
          return name;
        });
  }

  /**
   * Packs units that have passed, and puts each carton that closes on its pallet. Returns the last
   * answer.
   */
  public Answer pack(String station, List<String> serials) {
    Answer answer = null;
    for (String serial : serials) {
      answer = scan(station, serial);
      answer = answer.label() == null ? answer : scan(station, answer.label());
      assertThat(answer.status()).as(answer.message()).isEqualTo(Answer.Status.OK);
    }
    return answer;
  }

  /** Units whose passed steps are written straight to history, for tests of what comes after. */
  public List<String> onRecordAsPassed(String job, String model, int count) {
    List<String> serials = Seed.serials(job, count);
    seed().join(job, Bench.CATALOG.get(model), serials, Step.PACKAGED.size());
    return serials;
  }

  /** The labels of new units of {@link #SMALL} that have joined a job and passed. */
  public List<String> small(String job, int count) {
    expect("identify.ready", scan("IN", "JOB/" + job));
    List<String> labels =
        Stream.generate(
                () -> String.format(Locale.ROOT, "SMALL%07d-0000", numbers.incrementAndGet()))
            .limit(count)
            .toList();
    for (String label : labels) {
      expect("identify.joined", scan("IN", label));
      expect("result.pass", scan("STICKER", label));
    }
    return labels;
  }

  public Seed seed() {
    return new Seed(
        Server.bean(DataSource.class)::getConnection, Server.bean(Sealer.class).key(), clock::now);
  }

  /** The text of a certificate, with its white space folded. */
  public String certificate(String id, LineFile file) throws IOException {
    try (var pdf =
        Loader.loadPDF(
            this.<byte[]>read(
                sql ->
                    new Certificates(sql, file, Server.bean(Sealer.class), Locale.ENGLISH)
                        .pdf(id, "auditor", clock.now())))) {
      return new PDFTextStripper().getText(pdf).replaceAll("\\s+", " ");
    }
  }

  public EmulatedPanel panel(String model, Consumer<Traits> change) {
    EmulatedPanel panel =
        Bench.panel(
            Server.bean(LineSetup.class).spec(model), numbers.incrementAndGet(), clock, change);
    panels.add(panel);
    return panel;
  }

  public Answer scan(String station, String text) {
    clock.sleep(Duration.ofSeconds(1));
    return Server.bean(LineGateway.class)
        .scan(RawScan.ofText(station, "operator 1", text).attendedBy(line.attendant(station)));
  }

  public Answer photograph(String station, byte[] picture) {
    return Server.bean(LineGateway.class).scan(RawScan.ofPicture(station, "operator 1", picture));
  }

  public Answer send(String route, Object request) {
    return Server.bean(LineGateway.class).send(route, request);
  }

  public EmulatedPanel identified(String job, String model, Consumer<Traits> change) {
    EmulatedPanel panel = panel(model, change);
    expect("identify.ready", scan("IN", "JOB/" + job));
    expect("identify.joined", photograph("IN", LabelCamera.panel(panel.label())));
    return panel;
  }

  public Answer test(String station, EmulatedPanel panel) {
    clock.sleep(Duration.ofSeconds(2));
    line.bus(station).board(1).mount(panel);
    Answer answer = scan(station, panel.label());
    line.bus(station).board(1).mount(null);
    return answer;
  }

  public Answer atSlot(int slot, EmulatedPanel panel) {
    clock.sleep(Duration.ofSeconds(2));
    if (line.bus("RACK").board(slot).panel().orElse(null) != panel) {
      line.bus("RACK").board(slot).mount(panel);
    }
    expect("aging.slot-chosen", scan("RACK", "SLOT/RACK/" + slot));
    return scan("RACK", panel.label());
  }

  /** Racks the panels, waits, and takes each out and straight to {@code then}. */
  public void age(List<EmulatedPanel> batch, int minutes, Consumer<EmulatedPanel> then) {
    batch.forEach(panel -> expect("aging.started", atSlot(batch.indexOf(panel) + 1, panel)));
    clock.sleep(Duration.ofMinutes(minutes));
    for (EmulatedPanel panel : batch) {
      expect("result.pass", atSlot(batch.indexOf(panel) + 1, panel));
      line.bus("RACK").board(batch.indexOf(panel) + 1).mount(null);
      then.accept(panel);
    }
  }

  public EmulatedPanel readyToAge(String job, String model, Consumer<Traits> change) {
    EmulatedPanel panel = identified(job, model, change);
    expect("result.pass", test("ON", panel));
    if (panel.spec().vcom() != null) {
      expect("result.pass", test("VCOM", panel));
    }
    return panel;
  }

  /** Good panels that have passed every step. */
  public List<EmulatedPanel> passed(String job, String model, int count) {
    List<EmulatedPanel> batch =
        IntStream.range(0, count).mapToObj(i -> readyToAge(job, model, traits -> {})).toList();
    age(batch, 63, panel -> expect("result.pass", test("FINAL", panel)));
    return batch;
  }

  public <T> T read(Function<Sql, T> report) {
    return Sql.report(Server.bean(DataSource.class)::getConnection, report);
  }

  public Trace trace(String id) {
    return read(sql -> new Traces(sql).find(id, Server.bean(LineSetup.class).file().grammars()))
        .orElse(null);
  }

  public Trace.OfUnit unit(EmulatedPanel panel) {
    return (Trace.OfUnit) trace(panel.serial());
  }

  public JobSummary summary(String job) {
    return read(sql -> JobSummary.of(sql, job)).orElse(null);
  }

  public Verification verify(Sql sql) {
    return new Verifier(sql, Optional.of(Server.bean(Sealer.class).key()), List.of()).verify();
  }

  public List<String> breaches() {
    return Stream.concat(
            panels.stream().flatMap(panel -> panel.breaches().stream()), line.breaches().stream())
        .toList();
  }

  public static Answer expect(String code, Answer answer) {
    assertThat(answer.code()).as(answer.message()).isEqualTo(code);
    return answer;
  }
}
