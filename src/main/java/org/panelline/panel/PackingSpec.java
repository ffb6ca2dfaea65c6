package org.panelline.panel;

/**
 * How a model is packed. A load is one pallet, or several stacked.
 *
 * @param weightOnlyWarns set where the datasheet's weights contradict each other
 */
public record PackingSpec(
    double panelKg,
    int panelsPerCarton,
    double cartonKg,
    int cartonsPerPallet,
    double emptyPalletKg,
    Load air,
    Load sea,
    boolean weightOnlyWarns) {

  /** A load as the datasheet gives it. */
  public record Load(int panels, double kg) {}

  public Load load(Freight freight) {
    return freight == Freight.AIR ? air : sea;
  }

  public int panelsPerPallet() {
    return panelsPerCarton * cartonsPerPallet;
  }

  public int palletsPerLoad(Freight freight) {
    return load(freight).panels() / panelsPerPallet();
  }
}
