package org.panelline.plant;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.InputFiles;
import org.panelline.files.YamlValue;
import org.panelline.panel.Catalog;
import org.panelline.panel.PanelSpec;
import org.panelline.table.CellText;
import org.panelline.table.Heading;
import org.panelline.table.Sheet;
import org.panelline.table.Term;
import org.panelline.table.Wanted;

/**
 * The plant's material numbers for its models and products, and its products' own. Leading zeros
 * and letter case do not matter.
 */
public final class MaterialNumbers {
  private static final Pattern CODE_AND_NAME = Pattern.compile("\\[([^]]+)] *(.*)");

  private final Catalog catalog;
  private final Products products;
  private final Map<String, PanelSpec> byNumber = new HashMap<>();
  private final Map<String, Product> productOf = new HashMap<>();

  /** {@code yaml} maps numbers to models, or names a table that does. */
  MaterialNumbers(YamlValue yaml, Catalog catalog, Products products, Path folder) {
    this.catalog = catalog;
    this.products = products;
    products.all().forEach(product -> add(product.id(), product.id()));
    if (!yaml.isText()) {
      yaml.entries().forEach((number, model) -> model.as(name -> add(number, name)));
      return;
    }
    Path file = folder.resolve(yaml.text());
    List<Wanted> columns =
        List.of(
            Wanted.of("model", true, "panel model", "型号", "型號")
                .meaning(Term.MODEL, Term.PANEL)
                .holding(name -> catalog.find(name).isPresent()),
            Wanted.of(
                    "material",
                    true,
                    "material number",
                    "material no",
                    "part number",
                    "item",
                    "料号",
                    "料號",
                    "物料")
                .meaning(Term.MATERIAL, Term.PRODUCT));
    for (Sheet.Row row :
        Sheet.read(file.toString(), InputFiles.read(file, 10 << 20), columns).rows()) {
      try {
        row.flaw()
            .ifPresent(
                flaw -> {
                  throw Refusal.of(flaw);
                });
        String number = row.get("material");
        // A total or a remark under the table maps nothing.
        if (find(row.get("model")).isPresent()
            || !(CellText.isProse(number) || Heading.of(number).has(Term.TOTAL))) {
          add(number, row.get("model"));
        }
      } catch (Refusal refusal) {
        throw new Refusal("file.at", file, row.place(), refusal.reason());
      }
    }
  }

  /** The product that a number names, if it names more than a model. */
  public Optional<Product> product(String number) {
    return Optional.ofNullable(productOf.isEmpty() ? null : productOf.get(folded(known(number))));
  }

  public boolean lists(String number) {
    return !byNumber.isEmpty() && byNumber.containsKey(folded(number));
  }

  /** By material number, or else by the model's own name. */
  public Optional<PanelSpec> find(String name) {
    return name.length() > 200 ? Optional.empty() : exactly(known(name));
  }

  /** Of a cell such as "[4711] Panel", the part that names a model. Any other stays as it is. */
  public String known(String name) {
    Matcher both = CODE_AND_NAME.matcher(name);
    return !name.startsWith("[") || exactly(name).isPresent() || !both.matches()
        ? name
        : Stream.of(both.group(1), both.group(2))
            .filter(part -> exactly(part).isPresent())
            .findFirst()
            .orElse(name);
  }

  private Optional<PanelSpec> exactly(String name) {
    return Optional.ofNullable(byNumber.isEmpty() ? null : byNumber.get(folded(name)))
        .or(() -> catalog.find(name));
  }

  public PanelSpec get(String name) {
    return find(name)
        .orElseThrow(
            () -> new Refusal("jobs.unknown-material", Message.excerpt(name), products.names()));
  }

  private PanelSpec add(String number, String model) {
    Sheet.requireUnrounded(number);
    Optional<Product> product = products.find(model);
    PanelSpec spec = catalog.get(product.map(Product::model).orElse(model));
    PanelSpec other = find(FreeText.of("material number", number, 64)).orElse(spec);
    if (!other.model().equals(spec.model())) {
      throw new Refusal("jobs.material-twice", number, other.model());
    }
    byNumber.put(folded(number), spec);
    Product rival = product.map(named -> productOf.put(folded(number), named)).orElse(null);
    if (rival != null && !rival.id().equalsIgnoreCase(model)) {
      throw new Refusal("jobs.material-twice", number, rival.id());
    }
    return spec;
  }

  private static String folded(String number) {
    return number.strip().toUpperCase(Locale.ROOT).replaceFirst("^0+(?=.)", "");
  }
}
