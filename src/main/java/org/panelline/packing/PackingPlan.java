package org.panelline.packing;

import org.panelline.panel.Freight;
import org.panelline.panel.PanelSpec;
import org.panelline.trace.Container;

/** How one job is packed. */
public record PackingPlan(PanelSpec spec, Freight freight) {

  /** How many panels, cartons or pallets a container takes. */
  public int places(Container.Kind kind) {
    return switch (kind) {
      case CARTON -> spec.packing().panelsPerCarton();
      case PALLET -> spec.packing().cartonsPerPallet();
      case LOAD -> spec.packing().palletsPerLoad(freight);
    };
  }

  /** How many panels a full container holds. */
  public int panels(Container.Kind kind) {
    return switch (kind) {
      case CARTON -> spec.packing().panelsPerCarton();
      case PALLET -> spec.packing().panelsPerPallet();
      case LOAD -> spec.packing().load(freight).panels();
    };
  }
}
