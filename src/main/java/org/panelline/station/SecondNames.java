package org.panelline.station;

import jakarta.inject.Singleton;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.label.Grammars;
import org.panelline.label.Label;
import org.panelline.plant.LineSetup;
import org.panelline.store.Sql;
import org.panelline.trace.ProductSerials;

/**
 * Reads the plant's own serials and pre-printed numbers, and the symbols of its own labels, as the
 * panel, carton or pallet that they stand for.
 */
@Singleton
public class SecondNames {
  /** The field of a panel's label that was read from its product's serial. */
  public static final String BY_PRODUCT = "product-serial";

  /** What the largest QR code holds. */
  private static final int LONGEST = 4296;

  private static final Pattern OURS = Pattern.compile("[CP]-\\d{8}");
  private static final Pattern SSCC = Pattern.compile("(?=(\\d{18}))");

  private final LineSetup setup;
  private final DataSource database;

  SecondNames(LineSetup setup, DataSource database) {
    this.setup = setup;
    this.database = database;
  }

  /** The panel's serial, for any text that stands for a unit. Any other text stays as it is. */
  public String serialIn(String text) {
    Optional<Label> label;
    try {
      label = Optional.of(resolve(setup.file().grammars().readText(text)));
    } catch (Refusal unknown) {
      label = recognise(text);
    }
    return label.flatMap(found -> found.optional("serial")).orElse(text);
  }

  /** For a label that a grammar knows. */
  Label resolve(Label label) {
    return switch (label.kind()) {
      case PRODUCT_SERIAL -> ask(sql -> unit(sql, label));
      // A serial of a form that the product once had may look like a panel's.
      case PANEL ->
          label.text().equals(label.field("serial")) && !setup.file().products().all().isEmpty()
              ? ask(sql -> carrier(sql, label.text(), Map.of())).orElse(label)
              : label;
      case CARTON_NUMBER, PALLET_NUMBER ->
          ask(sql -> container(sql, List.of(label.field("id")), label.text(), Map.of()))
              .orElse(label);
      case PALLET -> label.field("id").matches("\\d{18}") ? bySscc(label) : label;
      default -> label;
    };
  }

  /**
   * For a text that no grammar knows. What it says beside a name is checked where it is packed or
   * loaded.
   */
  Optional<Label> recognise(String scanned) {
    String text = scanned.length() > LONGEST ? "" : plain(scanned);
    Grammars grammars = setup.file().grammars();
    Map<String, String> printed = Map.of(Label.PRINTED, text);
    List<String> containers =
        Stream.of(
                OURS.matcher(text).results().map(MatchResult::group),
                grammars.namesIn(text, Label.Kind.CARTON_NUMBER).stream(),
                grammars.namesIn(text, Label.Kind.PALLET_NUMBER).stream(),
                SSCC.matcher(text).results().map(found -> found.group(1)))
            .flatMap(names -> names)
            .toList();
    List<String> serials =
        Stream.concat(
                grammars.namesIn(text, Label.Kind.PRODUCT_SERIAL).stream(),
                Stream.of(text.split("[\\s\\p{Cc},;|]+")))
            .distinct()
            .toList();
    return text.isEmpty()
        ? Optional.empty()
        : ask(
            sql ->
                carrier(sql, text, Map.of())
                    .or(() -> container(sql, containers, text, printed))
                    .or(() -> bySerials(sql, serials, text, printed)));
  }

  private Label bySscc(Label label) {
    boolean saysMore = !label.text().replaceAll("\\W", "").matches("(00)?\\d{18}");
    return ask(sql ->
            container(
                sql,
                List.of(label.field("id")),
                label.text(),
                saysMore ? Map.of(Label.PRINTED, plain(label.text())) : Map.of()))
        .orElse(label);
  }

  private static Label unit(Sql sql, Label label) {
    String name = label.field("id");
    Optional<Label> known =
        carrier(sql, name, Map.of())
            .or(
                () ->
                    sql.first(
                        "select serial from unit where serial = ?",
                        row -> new Label(Label.Kind.PANEL, name, Map.of("serial", name)),
                        name));
    if (known.isEmpty() && ProductSerials.givenTo(sql, name).isPresent()) {
      throw new Refusal("product.serial-ended", name);
    }
    return known.orElse(label);
  }

  private static Optional<Label> carrier(Sql sql, String name, Map<String, String> more) {
    return ProductSerials.carrier(sql, name)
        .map(
            serial ->
                label(Label.Kind.PANEL, name, Map.of("serial", serial, BY_PRODUCT, name), more));
  }

  /** A carton outranks the pallet that its label may name too. */
  private static Optional<Label> container(
      Sql sql, List<String> names, String text, Map<String, String> more) {
    String[] all = names.toArray(String[]::new);
    return sql.first(
        "select id, kind from container where id = any (?) or pre_printed = any (?) or sscc = any"
            + " (?) order by id limit 1",
        row ->
            label(Label.Kind.valueOf(row.getString(2)), text, Map.of("id", row.getString(1)), more),
        all,
        all,
        all);
  }

  /**
   * One product's serial stands for its unit. A list stands for the carton that has most of it, or
   * else for the pallet.
   */
  private static Optional<Label> bySerials(
      Sql sql, List<String> names, String text, Map<String, String> printed) {
    record Found(@Nullable String productSerial, String carton, String pallet) {}
    String[] all = names.toArray(String[]::new);
    List<Found> found =
        sql.list(
            "select product_serial, coalesce(carton_id, ''), coalesce(parent_id, '') from unit left"
                + " join container on id = carton_id where serial = any (?) or product_serial = any"
                + " (?)",
            row -> new Found(row.getString(1), row.getString(2), row.getString(3)),
            all,
            all);
    if (found.size() < 2) {
      return found.stream()
          .flatMap(unit -> Stream.ofNullable(unit.productSerial))
          .findFirst()
          .flatMap(name -> carrier(sql, name, printed));
    }
    List<String> cartons = found.stream().map(Found::carton).filter(id -> !id.isEmpty()).toList();
    Optional<String> holder =
        cartons.stream()
            .filter(id -> 2 * Collections.frequency(cartons, id) > cartons.size())
            .findFirst()
            .or(() -> found.stream().map(Found::pallet).filter(id -> !id.isEmpty()).findFirst());
    return container(sql, holder.stream().toList(), text, printed);
  }

  private static Label label(
      Label.Kind kind, String text, Map<String, String> fields, Map<String, String> more) {
    Map<String, String> all = new TreeMap<>(fields);
    all.putAll(more);
    return new Label(kind, text, all);
  }

  private String plain(String text) {
    return setup.file().grammars().plain(text);
  }

  private <T> T ask(Function<Sql, T> query) {
    return Sql.direct(database::getConnection, query);
  }
}
