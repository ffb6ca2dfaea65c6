package org.panelline.station;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.panelline.base.Refusal;
import org.panelline.label.Label;

/**
 * A scan whose labels have been read. It is {@code byProgram} unless a page or a feed brought it.
 */
public record DecodedScan(
    Station station, String operator, List<Label> labels, Attendant attendant, boolean byProgram) {

  /**
   * The route that takes it: the station's kind, unless it was a reference panel, or only a badge
   * or a defect.
   */
  public String route() {
    if (has(Label.Kind.REFERENCE.key())) {
      return "reference-check";
    }
    return Stream.of(Label.Kind.BADGE, Label.Kind.DEFECT)
        .filter(kind -> labels.stream().allMatch(label -> label.kind() == kind))
        .findFirst()
        .map(Label.Kind::key)
        .orElse(station.settings().kind().key());
  }

  /** For a route's conditions: whether one of its labels is of this kind, such as "carton". */
  public boolean has(String kind) {
    return labels.stream().anyMatch(label -> label.kind().key().equals(kind));
  }

  /** The label of a kind. Those of two different things in one picture are refused. */
  public Optional<Label> find(Label.Kind kind) {
    // A container's label may have several symbols, and a unit has its product's beside its own.
    List<Label> found =
        all(kind).stream()
            .sorted(
                Comparator.comparing(label -> label.optional(SecondNames.BY_PRODUCT).isPresent()))
            .toList();
    for (Label other : found) {
      String name =
          kind == Label.Kind.CARTON || kind == Label.Kind.PALLET
              ? "id"
              : other.optional(SecondNames.BY_PRODUCT).isPresent() ? "serial" : null;
      if (name == null
          ? !other.equals(found.get(0))
          : !other.field(name).equals(found.get(0).field(name))) {
        throw new Refusal("label.several", kind.key());
      }
    }
    return found.stream().findFirst();
  }

  public List<Label> all(Label.Kind kind) {
    return labels.stream().filter(label -> label.kind() == kind).toList();
  }

  public Label require(Label.Kind kind) {
    return find(kind)
        .orElseThrow(() -> new Refusal("label.wrong-kind", labels.get(0).kind().key(), kind.key()));
  }

  public String serial() {
    return require(Label.Kind.PANEL).field("serial");
  }
}
