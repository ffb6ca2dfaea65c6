package org.panelline.emulator;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.LineClock;
import org.panelline.emulator.device.Ca310Device;
import org.panelline.emulator.device.Ca410Device;
import org.panelline.emulator.device.Device;
import org.panelline.emulator.device.EmulatedBoard;
import org.panelline.emulator.device.EmulatedBus;
import org.panelline.emulator.device.GeneratorDevice;
import org.panelline.emulator.device.I2cDriverDevice;
import org.panelline.emulator.device.ModbusDevice;
import org.panelline.emulator.device.PrinterDevice;
import org.panelline.emulator.device.Probe;
import org.panelline.emulator.device.ScaleDevice;
import org.panelline.emulator.device.ScpiDevice;
import org.panelline.emulator.device.TopconDevice;
import org.panelline.emulator.device.UsbIssDevice;
import org.panelline.emulator.wire.Cable;
import org.panelline.emulator.wire.DirectLink;
import org.panelline.emulator.wire.Outlet;
import org.panelline.files.Json;
import org.panelline.files.YamlValue;
import org.panelline.instrument.InstrumentSettings;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.meter.TopconMeter;
import org.panelline.instrument.modbus.ModbusBus;
import org.panelline.instrument.modbus.ModbusPart;
import org.panelline.instrument.modbus.Placement;
import org.panelline.instrument.power.BoardSettings;
import org.panelline.instrument.power.Multiplexers;
import org.panelline.panel.TestPattern;
import org.panelline.plant.StationKind;
import org.panelline.plant.StationSettings;
import org.panelline.plant.StepKinds;
import org.panelline.station.Attendant;
import org.panelline.trace.Step;

/** A line of emulated stations, and the line file that describes it. */
public final class EmulatedLine implements AutoCloseable {
  private final LineClock clock;
  private final @Nullable BiFunction<Cable, String, Outlet> outlet;
  private final Map<String, EmulatedBus> buses = new LinkedHashMap<>();
  private final Map<String, Probe> probes = new HashMap<>();
  private final Map<String, Cable> cables = new ConcurrentHashMap<>();

  /** By address, the cables that {@link #opener()} reaches with no port between. */
  private final Map<String, Cable> direct = new ConcurrentHashMap<>();

  private final Map<String, ScaleDevice> scales = new HashMap<>();
  private final Map<String, PrinterDevice> printers = new HashMap<>();
  private final Map<String, ModbusDevice> modbus = new HashMap<>();
  private final List<Outlet> outlets = new ArrayList<>();
  private final StringBuilder stations = new StringBuilder("stations:\n");

  /**
   * With a folder for {@code ports}, the drivers use real ones. Without, they use {@link
   * #opener()}.
   */
  public EmulatedLine(LineClock clock, Optional<Path> ports) {
    this(
        clock,
        ports
            .<BiFunction<Cable, String, Outlet>>map(
                folder -> (cable, name) -> Outlet.open(cable, folder, name))
            .orElse(null));
  }

  /** {@code outlet} makes the real port of a cable, from the cable and its name. */
  public EmulatedLine(LineClock clock, @Nullable BiFunction<Cable, String, Outlet> outlet) {
    this.clock = clock;
    this.outlet = outlet;
  }

  public EmulatedLine add(String id, String kind) {
    return add(id, kind, 1);
  }

  /** A station with the instruments that its kind must have. */
  public EmulatedLine add(String id, String key, int slots) {
    return add(
        id,
        key,
        slots,
        StepKinds.station(key).orElseThrow().instruments().stream()
            .collect(Collectors.toMap(role -> role, role -> "")));
  }

  /**
   * A station like a plant's own. Its pattern source is the emulator's, and its scans come by hand.
   */
  public EmulatedLine addLike(StationSettings station) {
    add(
        station.id(),
        station.kind().key(),
        station.slots(),
        station.instruments().values().stream()
            .collect(Collectors.toMap(InstrumentSettings::role, InstrumentSettings::driver)));
    EmulatedBus bus = bus(station.id());
    List<EmulatedBoard> places =
        IntStream.rangeClosed(1, station.slots()).mapToObj(bus::board).toList();
    BoardSettings board = station.board();
    if (board != null) {
      places.forEach(place -> place.strap(board));
      with(
          "board: "
              + Json.write(
                  Map.of(
                      "expander",
                      board.expander(),
                      "vdd-monitor",
                      board.vddMonitor(),
                      "backlight-monitor",
                      board.backlightMonitor().isPresent()
                          ? board.backlightMonitor().getAsInt()
                          : "none",
                      "surface-sensor",
                      board.surfaceSensor(),
                      "ambient-sensor",
                      board.ambientSensor())));
    } else if (station.fixture() != null) {
      places.forEach(
          place -> place.switchFixture(!station.instruments().containsKey(ModbusPart.RELAYS)));
      bus.show(Step.VCOM.equals(station.step()) ? TestPattern.FLICKER : TestPattern.GREY);
      with("power-order: fixture");
    }
    station.instruments().values().stream()
        .filter(part -> ModbusPart.ROLES.contains(part.role()))
        .forEach(part -> addModbus(station, part));
    Optional.ofNullable(station.step()).ifPresent(step -> with("step: " + Json.write(step.name())));
    return station.typedWeight() ? with("scale: typed") : this;
  }

  /** Parts that share an address share a cable, which goes by the first one's role. */
  private void addModbus(StationSettings station, InstrumentSettings part) {
    String first =
        station.instruments().values().stream()
            .filter(other -> other.address().equals(part.address()))
            .findFirst()
            .orElseThrow()
            .role();
    String name = station.id() + "-" + first;
    ModbusDevice device =
        modbus.computeIfAbsent(
            name, key -> new ModbusDevice(bus(station.id()), part.driver().equals(ModbusBus.TCP)));
    device.wire(part.role(), Placement.read(part, station.slots()));
    // No port is needed on a fast clock, and Modbus TCP takes only an address of this form.
    String address = "tcp://" + name.toLowerCase(Locale.ROOT) + ".invalid:502";
    direct.put(address, cables.computeIfAbsent(name, key -> new Cable(device, bus(station.id()))));
    Map<String, @Nullable Object> options =
        new LinkedHashMap<>(Map.of("use", part.driver() + ":" + address));
    Stream.of("map", "unit", "channels")
        .forEach(key -> options.put(key, part.options().get(key).plain()));
    with(part.role() + ": " + Json.write(options));
  }

  public ModbusDevice modbus(String station, String role) {
    return requireNonNull(modbus.get(station + "-" + role), role);
  }

  /**
   * {@code drivers} names the driver of each instrument by its role, or is empty for the usual one.
   */
  public EmulatedLine add(String id, String key, int slots, Map<String, String> drivers) {
    stations
        .append("  - id: ")
        .append(Json.write(id))
        .append("\n    kind: ")
        .append(key)
        .append('\n');
    boolean rack = StepKinds.station(key).orElseThrow().power() == StationKind.Power.SLOTS;
    EmulatedBus bus =
        new EmulatedBus(
            clock,
            slots,
            rack ? Multiplexers.addresses(YamlValue.empty(), slots) : List.of(),
            id.hashCode());
    buses.put(id, bus);
    if (drivers.containsKey("bridge")) {
      String bridge =
          drivers.get("bridge").startsWith("usb")
              ? connect(id, "bridge", "usb-iss", new UsbIssDevice(bus), "")
              : connect(id, "bridge", "i2cdriver", new I2cDriverDevice(bus), "");
      if (rack && clock.fast()) {
        // An hour of one slot is 4,000 round trips, and through a port they would set the pace.
        direct.put(bridge, cable(id, "bridge"));
      }
    }
    if (drivers.containsKey("patterns")) {
      connect(id, "patterns", "text", new GeneratorDevice(bus), ", " + GeneratorDevice.SETTINGS);
    }
    if (drivers.containsKey("meter")) {
      Probe probe = new Probe(bus, id.hashCode());
      probes.put(id, probe);
      String driver = drivers.get("meter").isEmpty() ? "ca310" : drivers.get("meter");
      connect(
          id,
          "meter",
          driver,
          switch (driver) {
            case "ca410" -> new Ca410Device(probe);
            case TopconMeter.BM7A, TopconMeter.SR3AR ->
                new TopconDevice(probe, driver.equals(TopconMeter.BM7A));
            default -> new Ca310Device(probe);
          },
          "");
    }
    if (drivers.containsKey("supply")) {
      connect(id, "supply", "scpi", new ScpiDevice(bus.board(1)), "");
    }
    return rack ? with("slots: " + slots) : withPacking(id, drivers.keySet());
  }

  /** Gives the station that was added last a scale and a printer. */
  public EmulatedLine withScaleAndPrinter(String id) {
    return withPacking(id, Set.of("scale", "printer"));
  }

  private EmulatedLine withPacking(String id, Set<String> roles) {
    if (roles.contains("scale")) {
      connect(id, "scale", "sics", scales.computeIfAbsent(id, key -> new ScaleDevice()), "");
    }
    if (roles.contains("printer")) {
      connect(id, "printer", "zpl", printers.computeIfAbsent(id, key -> new PrinterDevice()), "");
    }
    return this;
  }

  public ScaleDevice scale(String station) {
    return requireNonNull(scales.get(station), station);
  }

  public PrinterDevice printer(String station) {
    return requireNonNull(printers.get(station), station);
  }

  /** Adds a setting to the station that was added last. */
  public EmulatedLine with(String setting) {
    stations.append("    ").append(setting).append('\n');
    return this;
  }

  /** The line file, with these settings before its stations. */
  public String lineFile(String settings) {
    return "emulated: true\n" + settings + "\n" + stations;
  }

  public Link.Opener opener() {
    return (address, framing) -> {
      Cable cable =
          outlet == null && cables.containsKey(address) ? cables.get(address) : direct.get(address);
      return cable != null || outlet == null
          ? new DirectLink(requireNonNull(cable))
          : Link.Opener.SYSTEM.open(address, framing);
    };
  }

  public EmulatedBus bus(String station) {
    return requireNonNull(buses.get(station), station);
  }

  public Probe probe(String station) {
    return requireNonNull(probes.get(station), station);
  }

  public Cable cable(String station, String role) {
    return requireNonNull(cables.get(station + "-" + role), role);
  }

  /** Someone who does at once what a station asks. */
  public Attendant attendant(String station) {
    return (instruction, patience) -> {
      if (!instruction.code().equals("ask.power-cycle")) {
        return probe(station).obey(instruction, patience);
      }
      bus(station).board(1).switchFixture(false);
      clock.sleep(Duration.ofSeconds(Long.parseLong(instruction.values().get(0))));
      bus(station).board(1).switchFixture(true);
      return true;
    };
  }

  public List<String> breaches() {
    return buses.values().stream().flatMap(bus -> bus.breaches().stream()).toList();
  }

  @Override
  public void close() {
    outlets.forEach(Outlet::close);
  }

  /** Returns the address. */
  private String connect(
      String station, String role, String driver, Device device, String options) {
    String name = station + "-" + role;
    Cable cable = new Cable(device, bus(station));
    cables.put(name, cable);
    Optional<Outlet> port = Optional.ofNullable(outlet).map(open -> open.apply(cable, name));
    port.ifPresent(outlets::add);
    String address = port.map(Outlet::address).orElse(name);
    stations
        .append("    ")
        .append(role)
        .append(": {use: ")
        .append(Json.write(driver + ":" + address))
        .append(options)
        .append("}\n");
    return address;
  }
}
