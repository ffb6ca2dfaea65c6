package org.panelline.panel;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Build;
import org.panelline.files.InputFiles;
import org.panelline.files.YamlValue;

/** The models that this line knows: the packaged specs, then the plant's own. */
public final class Catalog {
  private final List<PanelSpec> specs;
  private final List<PanelSpec> asWritten;
  private final Map<String, PanelSpec> byFoldedName = new HashMap<>();

  /** By model, the limits that an earlier release had, where today's are tighter. */
  private final Map<String, Map<Metric, Limit>> former;

  private final List<Message> warnings;

  private Catalog(
      List<PanelSpec> specs,
      List<PanelSpec> asWritten,
      Map<String, Map<Metric, Limit>> former,
      List<Message> warnings) {
    this.asWritten = List.copyOf(asWritten);
    this.specs = List.copyOf(specs);
    this.former = former;
    this.warnings = List.copyOf(warnings);
    specs.forEach(
        spec -> names(spec).forEach(name -> byFoldedName.putIfAbsent(folded(name), spec)));
  }

  public static Catalog packaged() {
    List<PanelSpec> all = new ArrayList<>();
    Map<String, Map<Metric, Limit>> former = new HashMap<>();
    for (String name : Build.resource("panels/index.txt").lines().toList()) {
      YamlValue yaml = YamlValue.parse(name, Build.resource("panels/" + name));
      PanelSpec spec = SpecReader.read(yaml);
      all.add(spec);
      former.put(spec.model(), SpecReader.limits(yaml.get("former-limits")));
    }
    return new Catalog(all, all, former, List.of());
  }

  /** Adds the spec files in a plant's {@code panels} folder. One may replace a packaged model's. */
  public Catalog withPlant(Path plant) {
    List<PanelSpec> all = new ArrayList<>(specs);
    List<Message> said = new ArrayList<>(warnings);
    for (Path file : InputFiles.yamlIn(plant.resolve("panels"))) {
      YamlValue yaml = YamlValue.read(file);
      PanelSpec spec = SpecReader.read(yaml);
      for (PanelSpec packaged : specs) {
        if (packaged.model().equals(spec.model())) {
          Map<Metric, Limit> limits = new EnumMap<>(spec.limits());
          limits.replaceAll(
              (metric, limit) ->
                  updated(yaml.get("limits").get(metric.key()), metric, limit, packaged, said));
          // Copies of release 1's specs have no limits on these.
          Stream.of(Metric.HUMIDITY, Metric.WET_BULB)
              .forEach(metric -> limits.putIfAbsent(metric, packaged.limit(metric)));
          spec = spec.revised(limits);
          requireNoLooser(yaml, spec, packaged);
          all.remove(packaged);
        }
      }
      for (String name : names(spec)) {
        Optional<PanelSpec> owner = new Catalog(all, all, former, said).find(name);
        if (owner.isPresent()) {
          throw yaml.get("model").refuse("spec.name-taken", name, owner.get().model());
        }
      }
      all.add(spec);
    }
    return new Catalog(all, all, former, said);
  }

  /** Applies the line file's limits. One that is looser than the datasheet's needs a deviation. */
  public Catalog withLimits(YamlValue byModel) {
    List<PanelSpec> all = new ArrayList<>(specs);
    List<Message> said = new ArrayList<>(warnings);
    byModel
        .entries()
        .forEach(
            (model, entries) -> {
              PanelSpec spec =
                  find(model)
                      .orElseThrow(() -> entries.refuse("spec.unknown-model", model, models()));
              Map<Metric, Limit> limits = new EnumMap<>(spec.limits());
              entries
                  .only(Keyed.keys(Metric.class))
                  .entries()
                  .forEach(
                      (name, yaml) -> {
                        Metric metric = Keyed.find(Metric.class, name).orElseThrow();
                        yaml.only("min", "max", "margin", "deviation");
                        Limit limit =
                            updated(
                                yaml,
                                metric,
                                Limit.read(metric, yaml, spec.limit(metric)),
                                spec,
                                said);
                        if (limit.looserThan(spec.limit(metric)) && metric.protective()) {
                          throw yaml.refuse("spec.protective-limit", name);
                        }
                        if (limit.looserThan(spec.limit(metric)) && limit.deviation() == null) {
                          throw yaml.refuse("spec.loosened", name, spec.model());
                        }
                        limits.put(
                            metric,
                            limit.deviation() == null
                                ? limit.under(spec.limit(metric).deviation())
                                : limit);
                      });
              all.set(specs.indexOf(spec), spec.withLimits(limits));
            });
    return new Catalog(all, asWritten, former, said);
  }

  /**
   * The specs as their files have them, and as their digests cover them: without the line file's
   * limits.
   */
  public List<PanelSpec> asWritten() {
    return asWritten;
  }

  /** A plant's limit that an earlier release accepted takes today's tighter one, with a warning. */
  private Limit updated(
      YamlValue yaml, Metric metric, Limit limit, PanelSpec spec, List<Message> said) {
    Limit today = spec.limit(metric);
    Limit earlier = former.getOrDefault(spec.model(), Map.of()).get(metric);
    if (earlier == null || !limit.looserThan(today) || limit.looserThan(earlier)) {
      return limit;
    }
    Limit tighter = limit.narrowedTo(today);
    said.add(
        yaml.refuse("spec.tightened", metric.key(), spec.model(), tighter.describe()).reason());
    return tighter;
  }

  /** What the plant should correct in its specs and limits, though the line starts. */
  public List<Message> warnings() {
    return warnings;
  }

  public List<PanelSpec> all() {
    return specs;
  }

  /** Finds a model by its name or an alias. Case and spaces do not matter. */
  public Optional<PanelSpec> find(String name) {
    for (PanelSpec spec : specs) {
      if (spec.model().equals(name)) {
        return Optional.of(spec);
      }
    }
    return Optional.ofNullable(byFoldedName.get(folded(name)));
  }

  public PanelSpec get(String name) {
    return find(name)
        .orElseThrow(() -> new Refusal("spec.unknown-model", Message.excerpt(name), models()));
  }

  private String models() {
    return specs.stream().map(PanelSpec::model).collect(joining(", "));
  }

  private static void requireNoLooser(YamlValue yaml, PanelSpec spec, PanelSpec packaged) {
    packaged
        .limits()
        .forEach(
            (metric, limit) -> {
              if (spec.limit(metric).looserThan(limit)) {
                throw yaml.get("limits")
                    .get(metric.key())
                    .refuse("spec.loosened", metric.key(), spec.model());
              }
            });
    Map<String, Boolean> kept =
        new TreeMap<>(
            Map.of(
                "power",
                spec.power().within(packaged.power()),
                "vcom",
                Objects.equals(spec.vcom(), packaged.vcom()),
                "backlight",
                spec.backlight() == packaged.backlight(),
                "uniformity-points",
                !spec.fivePoints(),
                "aging-minutes",
                spec.aging().compareTo(packaged.aging()) >= 0,
                "warm-up-minutes",
                spec.warmUp().compareTo(packaged.warmUp()) >= 0));
    kept.forEach(
        (key, ok) -> {
          if (!ok) {
            throw yaml.get(key).refuse("spec.unsafe-override", key, spec.model());
          }
        });
  }

  private static List<String> names(PanelSpec spec) {
    return Stream.concat(Stream.of(spec.model()), spec.aliases().stream()).toList();
  }

  private static String folded(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC)
        .replaceAll("[\\s_-]", "")
        .toUpperCase(Locale.ROOT);
  }
}
