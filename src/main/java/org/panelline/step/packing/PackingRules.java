package org.panelline.step.packing;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.panelline.base.Refusal;
import org.panelline.job.Job;
import org.panelline.label.Label;
import org.panelline.panel.Catalog;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.Product;
import org.panelline.process.Progress;
import org.panelline.trace.Container;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;

/** The checks of a packing station. Each refusal says where the unit or carton should go. */
public final class PackingRules {
  private PackingRules() {}

  /** No unit is packed unless every step passed, in order, and no hold covers it. */
  public static void requirePackable(Unit unit, Progress progress) {
    if (unit.cartonId != null) {
      throw new Refusal("pack.already-packed", unit.serial, unit.cartonId);
    }
    progress.requireMovable(unit.serial);
    Step next = progress.next();
    if (next != null) {
      throw new Refusal("pack.step-missing", unit.serial, next.name());
    }
  }

  public static void requireSameJob(Unit unit, Container carton, Job cartonJob) {
    if (!cartonJob.model.equals(unit.model)) {
      throw new Refusal("pack.other-model", unit.serial, unit.model, carton.id, cartonJob.model);
    }
    if (!cartonJob.id.equals(unit.jobId)) {
      throw new Refusal("pack.other-job", unit.serial, unit.jobId, carton.id, cartonJob.id);
    }
  }

  static void requireSerial(Unit unit, Optional<Product> product) {
    if (unit.productSerial == null && product.filter(Product::hasSerials).isPresent()) {
      throw new Refusal("pack.no-serial", unit.serial, unit.jobId);
    }
  }

  public static void requireRoom(Unit unit, Job job) {
    if (job.packed >= job.quantity) {
      throw new Refusal("pack.job-full", job.id, job.quantity, unit.serial);
    }
  }

  /** A carton goes on a pallet once it is closed, and only if its label tells the truth. */
  public static void requirePalletable(
      Container carton, Label label, List<Unit> contents, PanelSpec spec, Catalog catalog) {
    if (carton.parentId != null) {
      throw new Refusal("pack.already-on-pallet", carton.id, carton.parentId);
    }
    if (!carton.closed()) {
      throw new Refusal("pack.carton-open", carton.id, carton.filled, carton.places);
    }
    boolean model =
        label
            .optional("model")
            .map(name -> catalog.find(name).filter(spec::equals).isPresent())
            .orElse(true);
    boolean quantity =
        label.optional("quantity").map(count -> count.matches("0*" + contents.size())).orElse(true);
    if (!model || !quantity) {
      throw new Refusal("pack.wrong-label", label.text(), carton.id, contents.size(), spec.model());
    }
    heldIn(carton, contents)
        .ifPresent(
            refusal -> {
              throw refusal;
            });
  }

  static Optional<Refusal> heldIn(Container carton, List<Unit> contents) {
    return contents.stream()
        .filter(unit -> unit.held)
        .findFirst()
        .map(unit -> new Refusal("pack.holds-held", carton.id, unit.serial));
  }

  /** The pallet that a carton goes on. Absent where a new one is to be begun. */
  public static Optional<Container> pallet(
      Container carton, List<Container> open, Optional<String> chosen) {
    String ids = open.stream().map(pallet -> pallet.id).collect(Collectors.joining(", "));
    if (chosen.isEmpty() && open.size() > 1) {
      throw new Refusal("pack.which-pallet", carton.id, ids);
    }
    Optional<Container> pallet =
        open.stream().filter(each -> each.id.equals(chosen.orElse(each.id))).findFirst();
    if (chosen.isPresent() && pallet.isEmpty()) {
      throw new Refusal("pack.other-pallet", chosen.get(), carton.jobId, carton.id);
    }
    return pallet;
  }
}
