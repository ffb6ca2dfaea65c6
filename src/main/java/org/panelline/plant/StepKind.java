package org.panelline.plant;

import java.util.List;
import java.util.Optional;
import org.panelline.files.YamlValue;
import org.panelline.panel.Catalog;
import org.panelline.panel.PanelSpec;
import org.panelline.panel.TestPattern;
import org.panelline.trace.Step;

/**
 * One kind of step: its stations, and the settings that it reads. The line file is read before any
 * bean exists, so a kind is found by {@link java.util.ServiceLoader}.
 */
public interface StepKind {
  /** Its name in the line file. */
  String key();

  /** The kinds of station where it is worked. None, if its results come another way. */
  List<StationKind> stations();

  /** False for what is done to every unit whatever its process, as identifying and packing are. */
  default boolean inProcess() {
    return true;
  }

  /** True for what no unit gets past without a station of it, whatever its process. */
  default boolean always() {
    return !inProcess();
  }

  /** The pictures that one of the plant's own steps shows, beside those of its kind of station. */
  default List<TestPattern> patterns(Processes processes, Step step) {
    return List.of();
  }

  /** Whether its stations take a text that no grammar knows, as a part's label or a reference. */
  default boolean takesParts() {
    return false;
  }

  /** Refuses a model that cannot take a step of this kind. */
  default void requireFit(PanelSpec spec) {}

  /** Reads one of the plant's own steps of this kind. {@link Processes#settings} hands that out. */
  default Optional<Record> readStep(YamlValue step) {
    step.only("kind");
    return Optional.empty();
  }

  /** What {@link #readSettings} reads: "block/key", or "block" for one that it checks by itself. */
  default List<String> settingKeys() {
    return List.of();
  }

  /** Reads its part of the line file. {@link LineFile#settings} hands that out by its class. */
  default Optional<Record> readSettings(YamlValue line, Catalog catalog) {
    return Optional.empty();
  }
}
