package org.panelline.label;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.panelline.base.Keyed;

/** A scanned text that a grammar has recognised, with the fields that it names. */
public record Label(Kind kind, String text, Map<String, String> fields) {

  /**
   * The field of a symbol that was known only by a name in it. All that it says is yet to be
   * checked.
   */
  public static final String PRINTED = "printed-text";

  /** What a label is on, and the fields that its grammar must give. */
  public enum Kind implements Keyed {
    PANEL("serial"),
    CARTON("id"),
    PALLET("id"),
    SUPPLIER_CARTON("id"),
    SLOT("rack", "slot"),
    JOB("id"),
    BADGE("id"),
    /** A model's name, as a carton carries it. */
    MODEL("model"),
    PART_NUMBER("id"),
    /** What goes into a unit. Its step has the pattern, so no grammar is needed. */
    PART("id"),
    /** A defect's code, and perhaps its place. */
    DEFECT("id"),
    BENCH("id"),
    SHIPMENT("id"),
    /** A reference panel, which the line file names. */
    REFERENCE("id"),
    /** A product's serial that no unit has. One that a unit has is read as its panel's label. */
    PRODUCT_SERIAL("id"),
    /** A pre-printed number that no carton has yet. */
    CARTON_NUMBER("id"),
    PALLET_NUMBER("id"),
    /** A weight that someone typed. */
    WEIGHT("kg");

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> needed;

    Kind(String... needed) {
      this.needed = List.of(needed);
    }

    List<String> needed() {
      return needed;
    }
  }

  public String field(String name) {
    return requireNonNull(fields.get(name), name);
  }

  /** What a part's label may have read, the likeliest first. */
  public List<String> spellings() {
    return Stream.concat(
            optional("keys").stream(), Stream.of(kind == Kind.PART ? field("id") : text))
        .filter(each -> !each.isEmpty())
        .flatMap(ScannerText::cases)
        .distinct()
        .toList();
  }

  public Optional<String> optional(String name) {
    return Optional.ofNullable(fields.get(name));
  }
}
