package org.panelline.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.panelline.base.Keyed;
import org.panelline.base.LineClock;
import org.panelline.emulator.panel.Defect;
import org.panelline.emulator.panel.EmulatedPanel;
import org.panelline.emulator.panel.Lot;
import org.panelline.emulator.panel.Traits;
import org.panelline.panel.Metric;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.Reference;

/** The panels that come to the emulated line. A label always stands for the same panel. */
public final class PanelStock {
  private static final String CHARACTERS = "0123456789ABCDEFGHJKLMNPQRSTUVWXYZ";
  private static final double BAD_SHARE = 0.04;

  private final LineClock clock;
  private final Path memories;
  private final LabelMaker labels;
  private final Map<String, EmulatedPanel> panels = new ConcurrentHashMap<>();
  private final Map<String, Integer> storedCodes = new HashMap<>();

  /**
   * {@code memories} keeps the VCOM codes that were stored, as the panels would across a restart.
   */
  public PanelStock(LineClock clock, Path memories, LabelMaker labels) throws IOException {
    this.labels = labels;
    this.clock = clock;
    this.memories = memories;
    if (Files.exists(memories)) {
      Files.readAllLines(memories).stream()
          .filter(line -> line.matches(".+ \\d+"))
          .forEach(
              line ->
                  storedCodes.put(
                      line.substring(0, line.lastIndexOf(' ')),
                      Integer.valueOf(line.substring(line.lastIndexOf(' ') + 1))));
    }
  }

  /** The serial of a job's nth panel. */
  public static String serial(String job, long number) {
    return characters(seeded(job + "/" + number), 12);
  }

  /** A job's nth panel, with a label of the model's grammar. */
  public EmulatedPanel panel(String job, long number, PanelSpec spec) {
    return panel(
        labels.panel(spec, serial(job, number) + "-0000", Map.of()).field("serial"), job, spec);
  }

  public EmulatedPanel panel(String serial, String job, PanelSpec spec) {
    return panels.computeIfAbsent(
        serial,
        key -> {
          Random random = seeded(serial);
          Traits traits = new Traits(spec, Lot.random(seeded(job)), random);
          if (random.nextDouble() < BAD_SHARE) {
            List<Defect> defects = Defect.possibleIn(spec);
            defects.get(random.nextInt(defects.size())).afflict(traits, spec);
            traits.flawed = true;
          }
          traits.storedCode = storedCodes.getOrDefault(serial, traits.storedCode);
          EmulatedPanel panel =
              new EmulatedPanel(
                  labels
                      .panel(spec, serial + "-" + characters(random, 4), Map.of("serial", serial))
                      .text(),
                  serial,
                  spec,
                  traits,
                  clock);
          panel.onStore(code -> remember(serial, code));
          return panel;
        });
  }

  /** A good panel whose optics are the reference's known ones. Each place has its own. */
  public EmulatedPanel reference(Reference reference, String place) {
    return panels.computeIfAbsent(
        reference.id() + " at " + place,
        key -> {
          Traits traits =
              new Traits(
                  reference.spec(), Lot.random(seeded(reference.id())), seeded(reference.id()));
          reference
              .values()
              .forEach(
                  known ->
                      Keyed.find(Metric.class, known.name())
                          .ifPresent(metric -> traits.values.put(metric, known.value())));
          return new EmulatedPanel(reference.id(), reference.id(), reference.spec(), traits, clock);
        });
  }

  public List<String> breaches() {
    return panels.values().stream().flatMap(panel -> panel.breaches().stream()).toList();
  }

  private void remember(String serial, int code) {
    try {
      Files.writeString(
          memories,
          serial + " " + code + "\n",
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Random seeded(String text) {
    return new Random(UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).getLeastSignificantBits());
  }

  private static String characters(Random random, int count) {
    return random
        .ints(count, 0, CHARACTERS.length())
        .mapToObj(i -> CHARACTERS.substring(i, i + 1))
        .collect(joining());
  }
}
