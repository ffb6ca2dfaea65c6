package org.panelline.plant;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.YamlValue;
import org.panelline.label.Label;
import org.panelline.label.print.LabelUse;
import org.panelline.label.print.Template;
import org.panelline.panel.Catalog;
import org.panelline.panel.PackingSpec;
import org.panelline.panel.PanelSpec;

/** What the plant sells, and what holds for a job that names only a model. */
public final class Products {
  private final Catalog catalog;
  private final Map<String, Product> byId = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<LabelUse, Pattern> prePrinted;
  private final String origin;

  Products(YamlValue line, Catalog catalog, Map<String, Template> templates) {
    this.catalog = catalog;
    prePrinted = Product.forms(line.get("pre-printed").only("carton", "pallet"));
    origin = Product.origin(line.get("origin"));
    line.get("products")
        .entries()
        .forEach(
            (id, yaml) -> {
              if (byId.put(id, Product.read(id, yaml, catalog, templates)) != null) {
                throw yaml.refuse("yaml.repeated-key", id);
              }
            });
  }

  public List<Product> all() {
    return List.copyOf(byId.values());
  }

  public Optional<Product> find(@Nullable String id) {
    return Optional.ofNullable(id).map(byId::get);
  }

  /** A job's packing. It refuses a product that the line file no longer has. */
  public PackingSpec packing(String model, @Nullable String product) {
    return product == null ? catalog.get(model).packing() : get(product).packing();
  }

  public Product get(String id) {
    return find(id).orElseThrow(() -> new Refusal("product.unknown", Message.excerpt(id)));
  }

  /** The form of the numbers that such a job's labels, cartons or pallets come with, if they do. */
  public Optional<Pattern> prePrinted(LabelUse use, @Nullable String product) {
    return find(product)
        .map(own -> own.prePrinted().get(use))
        .or(() -> Optional.ofNullable(prePrinted.get(use)));
  }

  public boolean anyPrePrinted() {
    return !prePrinted.isEmpty()
        || byId.values().stream().anyMatch(product -> !product.prePrinted().isEmpty());
  }

  /** A country's code, or "". */
  public String origin(@Nullable String product) {
    return find(product).map(Product::origin).filter(own -> !own.isEmpty()).orElse(origin);
  }

  /** A model's or a product's name as the line has it. It refuses any other. */
  String named(String name, YamlValue where) {
    return find(name)
        .map(Product::id)
        .or(() -> catalog.find(name).map(PanelSpec::model))
        .orElseThrow(() -> where.refuse("spec.unknown-model", Message.excerpt(name), names()));
  }

  String names() {
    return Stream.concat(catalog.all().stream().map(PanelSpec::model), byId.keySet().stream())
        .collect(joining(", "));
  }

  /** By the kind of label that a scan of such a name is. */
  Map<Label.Kind, List<Pattern>> forms() {
    Map<Label.Kind, List<Pattern>> forms = new EnumMap<>(Label.Kind.class);
    Map<LabelUse, Label.Kind> kinds =
        Map.of(
            LabelUse.UNIT,
            Label.Kind.PRODUCT_SERIAL,
            LabelUse.CARTON,
            Label.Kind.CARTON_NUMBER,
            LabelUse.PALLET,
            Label.Kind.PALLET_NUMBER);
    Stream.of(
            Stream.of(prePrinted),
            all().stream().map(Product::prePrinted),
            all().stream()
                .flatMap(product -> Stream.ofNullable(product.serial()))
                .distinct()
                .map(form -> Map.of(LabelUse.UNIT, form.pattern())))
        .flatMap(each -> each)
        .forEach(
            each ->
                each.forEach(
                    (use, form) ->
                        forms
                            .computeIfAbsent(
                                requireNonNull(kinds.get(use)), kind -> new ArrayList<>())
                            .add(form)));
    return forms;
  }
}
