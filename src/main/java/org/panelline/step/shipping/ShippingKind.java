package org.panelline.step.shipping;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import org.panelline.files.YamlValue;
import org.panelline.panel.Catalog;
import org.panelline.plant.StationKind;
import org.panelline.plant.StepKind;

/** Pallets leave the plant. A line with a dock scans each aboard. */
public final class ShippingKind implements StepKind {
  public static final String DOCK = "dock";
  static final String KEY = "shipping";
  private static final String SHIPPER = "shipper";

  /** {@code shipper} is the plant's name and address on its documents. */
  public record Settings(String shipper) {}

  @Override
  public String key() {
    return KEY;
  }

  @Override
  public List<StationKind> stations() {
    return List.of(StationKind.unpowered(DOCK));
  }

  @Override
  public boolean inProcess() {
    return false;
  }

  @Override
  public boolean always() {
    return false;
  }

  @Override
  public boolean takesParts() {
    return true;
  }

  @Override
  public List<String> settingKeys() {
    return List.of(SHIPPER);
  }

  @Override
  public Optional<Record> readSettings(YamlValue line, Catalog catalog) {
    return Optional.of(
        new Settings(
            line.get(SHIPPER).text(line.get("name").text("")).lines().collect(joining(", "))));
  }
}
