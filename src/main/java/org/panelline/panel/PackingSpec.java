package org.panelline.panel;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.files.YamlValue;

/**
 * How a model or a product is packed. A load is one pallet, or several stacked.
 *
 * @param cartonKg 0 for a product whose carton is not the datasheet's, and has no weight of its own
 * @param weightOnlyWarns set where the datasheet's weights contradict each other
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record PackingSpec(
    double panelKg,
    int panelsPerCarton,
    double cartonKg,
    int cartonsPerPallet,
    double emptyPalletKg,
    @Nullable Load air,
    @Nullable Load sea,
    @Nullable Load road,
    boolean weightOnlyWarns) {
  private static final List<String> KEYS =
      List.of(
          "panel-kg",
          "panels-per-carton",
          "carton-kg",
          "cartons-per-pallet",
          "empty-pallet-kg",
          "air",
          "sea",
          "road",
          "weight-only-warns");

  /** A load as the datasheet or the plant gives it. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Load(int panels, @Nullable Double kg) {}

  static PackingSpec read(YamlValue yaml) {
    Stream.of("panel-kg", "panels-per-carton", "carton-kg", "cartons-per-pallet", "empty-pallet-kg")
        .forEach(key -> yaml.only(KEYS).get(key).required());
    return new PackingSpec(0, 0, 0, 0, 0, null, null, null, false).with(yaml);
  }

  /** With what a product says otherwise. Its pallets are stacked as the model's, unless it says. */
  public PackingSpec with(YamlValue yaml) {
    double panel = yaml.only(KEYS).get("panel-kg").number(0.001, 1000, panelKg);
    int perCarton = yaml.get("panels-per-carton").integer(1, 1000, panelsPerCarton);
    int cartons = yaml.get("cartons-per-pallet").integer(1, 1000, cartonsPerPallet);
    boolean sameCarton = panel == panelKg && perCarton == panelsPerCarton;
    return new PackingSpec(
        panel,
        perCarton,
        yaml.get("carton-kg").number(0.001, 5000, sameCarton ? cartonKg : 0),
        cartons,
        yaml.get("empty-pallet-kg").number(0, 500, emptyPalletKg),
        load(yaml, Freight.AIR, air, perCarton * cartons),
        load(yaml, Freight.SEA, sea, perCarton * cartons),
        load(yaml, Freight.ROAD, road, perCarton * cartons),
        yaml.get("weight-only-warns").flag(weightOnlyWarns && !yaml.get("carton-kg").present()));
  }

  /**
   * No datasheet speaks of the road, where a load is one pallet unless the plant says otherwise.
   */
  public Optional<Load> load(Freight freight) {
    return switch (freight) {
      case AIR -> Optional.ofNullable(air);
      case SEA -> Optional.ofNullable(sea);
      case ROAD -> Optional.of(requireNonNullElse(road, new Load(panelsPerPallet(), null)));
    };
  }

  public int panelsPerPallet() {
    return panelsPerCarton * cartonsPerPallet;
  }

  /** It refuses a freight that has no count. */
  public int palletsPerLoad(Freight freight) {
    return load(freight).orElseThrow(() -> new Refusal("spec.no-load", freight.key())).panels()
        / panelsPerPallet();
  }

  /** What a carton of so many panels should weigh, if that is known. */
  public Optional<Double> expectedKg(int panels) {
    return cartonKg == 0
        ? Optional.empty()
        : Optional.of(cartonKg - (panelsPerCarton - panels) * panelKg);
  }

  private @Nullable Load load(
      YamlValue packing, Freight freight, @Nullable Load usual, int perPallet) {
    YamlValue yaml = packing.get(freight.key()).only("panels", "kg");
    if (!yaml.present()) {
      return usual == null ? null : new Load(palletsPerLoad(freight) * perPallet, null);
    }
    int panels = yaml.get("panels").integer(1, 1_000_000);
    if (panels % perPallet != 0) {
      throw yaml.refuse("spec.load-count", freight.key(), panels, perPallet);
    }
    return new Load(panels, yaml.get("kg").optional(kg -> kg.number(0.001, 50_000)).orElse(null));
  }
}
