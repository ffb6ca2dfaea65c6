package org.panelline.step.packing;

import org.jspecify.annotations.Nullable;
import org.panelline.panel.Freight;
import org.panelline.panel.Limit;
import org.panelline.panel.PackingSpec;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.LineFile;
import org.panelline.process.PalletLine;
import org.panelline.trace.Container;
import org.panelline.trace.Measurement;

/** How one job is packed. */
public record PackingPlan(PanelSpec spec, PackingSpec packing, Freight freight) {

  /** By the model's own counts. */
  public PackingPlan(PanelSpec spec, Freight freight) {
    this(spec, spec.packing(), freight);
  }

  public static PackingPlan of(
      LineFile line, String model, @Nullable String product, Freight freight) {
    return new PackingPlan(
        line.catalog().get(model), line.products().packing(model, product), freight);
  }

  /** How many panels, cartons or pallets a container takes. */
  public int places(Container.Kind kind) {
    return switch (kind) {
      case CARTON -> packing.panelsPerCarton();
      case PALLET -> packing.cartonsPerPallet();
      case LOAD -> packing.palletsPerLoad(freight);
    };
  }

  /** How many panels a full container holds. */
  public int panels(Container.Kind kind) {
    return switch (kind) {
      case CARTON -> packing.panelsPerCarton();
      case PALLET -> packing.panelsPerPallet();
      case LOAD -> packing.panelsPerPallet() * places(kind);
    };
  }

  /** A carton must be within half a panel of its weight, so that one more or fewer always shows. */
  public Measurement weigh(int panels, double kilograms) {
    double half = packing.panelKg() / 2;
    return Measurement.of(
        "weight",
        kilograms,
        "kg",
        packing
            .expectedKg(panels)
            .map(kg -> Limit.between(PalletLine.inGrams(kg - half), PalletLine.inGrams(kg + half)))
            .orElse(Limit.NONE));
  }
}
