package org.panelline.plant;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.YamlValue;
import org.panelline.panel.Catalog;
import org.panelline.panel.PanelSpec;
import org.panelline.trace.Step;

/** The line file's steps, and the order in which each model takes them. */
public final class Processes {
  private final Map<String, Step> steps = new LinkedHashMap<>();
  private final Map<Step, Record> settings = new HashMap<>();

  /** By model or product. */
  private final Map<String, List<Step>> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  Processes(YamlValue own, YamlValue processes, Catalog catalog, Products products) {
    Step.PACKAGED.forEach(step -> steps.put(step.name(), step));
    own.entries().forEach(this::declare);
    processes
        .entries()
        .forEach(
            (name, list) -> {
              String goods = products.named(name, list);
              PanelSpec spec = catalog.get(products.find(goods).map(Product::model).orElse(goods));
              if (byName.put(goods, order(name, list, spec)) != null) {
                throw list.refuse("process.model-twice", name, goods);
              }
            });
  }

  /** A product that is not named takes its model's steps. */
  public List<Step> of(PanelSpec spec, @Nullable String product) {
    return product == null ? of(spec) : byName.getOrDefault(product, of(spec));
  }

  /**
   * What a job takes when its first unit joins. A model that is not named takes the packaged steps.
   */
  public List<Step> of(PanelSpec spec) {
    return byName.getOrDefault(spec.model(), Step.packagedFor(spec));
  }

  public boolean names(PanelSpec spec) {
    return byName.containsKey(spec.model());
  }

  /** The packaged steps, and then the plant's own. */
  public List<Step> steps() {
    return List.copyOf(steps.values());
  }

  /** What the kind of one of the plant's own steps has read for it. */
  public <T extends Record> T settings(Step step, Class<T> type) {
    return type.cast(requireNonNull(settings.get(step)));
  }

  /** The plant's own steps of one kind, each with what the kind has read for it. */
  public <T extends Record> Map<Step, T> ofKind(String kind, Class<T> type) {
    Map<Step, T> found = new LinkedHashMap<>();
    steps.values().stream()
        .filter(step -> step.kind().equals(kind))
        .forEach(step -> found.put(step, settings(step, type)));
    return found;
  }

  /** The step that a station takes. It need not name it, if there is only one of its kind. */
  Step takenAt(StepKind kind, YamlValue station) {
    List<Step> fitting =
        steps.values().stream().filter(step -> step.kind().equals(kind.key())).toList();
    YamlValue named = station.get("step");
    List<Step> chosen =
        fitting.stream()
            .filter(step -> named.text(step.name()).equalsIgnoreCase(step.name()))
            .toList();
    if (chosen.size() != 1) {
      throw fitting.isEmpty()
          ? named.refuse("process.none-of-kind", kind.key())
          : named.refuse("process.which-step", list(fitting));
    }
    return chosen.get(0);
  }

  private void declare(String name, YamlValue yaml) {
    if (!name.matches(Step.NAME) || steps.containsKey(name) || isFixed(name)) {
      throw yaml.refuse("process.bad-name", Message.excerpt(name));
    }
    YamlValue key = yaml.get("kind");
    StepKind kind =
        StepKinds.find(key.text())
            .filter(
                found ->
                    found.inProcess()
                        && Step.PACKAGED.stream()
                            .noneMatch(step -> step.kind().equals(found.key())))
            .orElseThrow(() -> key.refuse("process.bad-kind", Message.excerpt(key.text())));
    Step step = new Step(name, kind.key());
    steps.put(name, step);
    kind.readStep(yaml).ifPresent(own -> settings.put(step, own));
  }

  private List<Step> order(String model, YamlValue yaml, PanelSpec spec) {
    // A list that was forgotten must not pass for an empty one, which tests nothing.
    if (!yaml.present() || yaml.isText()) {
      throw yaml.refuse("process.not-list", model, list(Step.packagedFor(spec)));
    }
    List<Step> order = new ArrayList<>();
    for (YamlValue item : yaml.items()) {
      Step step = find(item);
      if (order.contains(step)) {
        throw item.refuse("process.step-twice", step.name());
      }
      try {
        StepKinds.find(step.kind()).orElseThrow().requireFit(spec);
      } catch (Refusal unfit) {
        throw item.refuse("process.unfit", step.name(), unfit.reason());
      }
      order.add(step);
    }
    return List.copyOf(order);
  }

  private Step find(YamlValue item) {
    String name = Step.named(item.text());
    if (isFixed(name)) {
      throw item.refuse("process.always", name);
    }
    return Optional.ofNullable(steps.get(name))
        .orElseThrow(
            () -> item.refuse("process.unknown-step", Message.excerpt(item.text()), list(steps())));
  }

  private static boolean isFixed(String name) {
    return StepKinds.find(name).filter(kind -> !kind.inProcess()).isPresent();
  }

  private static String list(List<Step> some) {
    return some.stream().map(Step::name).collect(joining(", "));
  }
}
