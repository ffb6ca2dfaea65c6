package org.panelline.plant;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.files.YamlValue;
import org.panelline.label.print.LabelUse;
import org.panelline.label.print.Template;

/**
 * Those whom the plant ships to, and the label that each gets. A job may name one that is not
 * listed.
 */
public final class Customers {
  private final Products products;
  private final List<Customer> all = new ArrayList<>();
  private final Map<String, Customer> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /**
   * @param id as jobs name it
   * @param goods by product or model
   */
  public record Customer(
      String id,
      String name,
      String address,
      Map<LabelUse, String> labels,
      Map<String, Terms> goods) {
    /** What holds for a product, or else for its model. */
    public Optional<Terms> terms(String model, @Nullable String product) {
      return Optional.ofNullable(product)
          .map(goods::get)
          .or(() -> Optional.ofNullable(goods.get(model)));
    }
  }

  /** A customer's own part number for one product or model, or "", and its templates. */
  public record Terms(String part, Map<LabelUse, String> labels) {}

  Customers(YamlValue yaml, Products products, Map<String, Template> templates) {
    this.products = products;
    yaml.entries()
        .forEach(
            (id, entry) -> {
              entry.only("name", "address", "labels", "products");
              Map<String, Terms> goods = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
              entry
                  .get("products")
                  .entries()
                  .forEach(
                      (name, terms) ->
                          goods.put(
                              products.named(name, terms),
                              new Terms(
                                  terms.only("part", "labels").get("part").text(""),
                                  Product.labels(terms.get("labels"), templates))));
              Customer customer =
                  new Customer(
                      id,
                      entry.get("name").text(id),
                      entry.get("address").itemsOrItself().stream()
                          .flatMap(address -> address.text().lines())
                          .map(String::strip)
                          .collect(joining(", ")),
                      Product.labels(entry.get("labels"), templates),
                      goods);
              if (byName.put(id, customer) != null) {
                throw entry.refuse("yaml.repeated-key", id);
              }
              all.add(customer);
            });
    // Two sites of one company may share its name, which then stands for neither.
    all.stream()
        .filter(
            customer ->
                all.stream().filter(other -> other.name.equalsIgnoreCase(customer.name)).count()
                    == 1)
        .forEach(customer -> byName.putIfAbsent(customer.name, customer));
  }

  public List<Customer> all() {
    return List.copyOf(all);
  }

  public boolean lists(String name) {
    return byName.containsKey(name);
  }

  /** By its key or its name, in any case. One that is not listed has only the name given. */
  public Customer get(@Nullable String name) {
    String given = requireNonNullElse(name, "");
    return byName.getOrDefault(given, new Customer(given, given, "", Map.of(), Map.of()));
  }

  public boolean same(String one, String other) {
    return get(one).id.equalsIgnoreCase(get(other).id);
  }

  /**
   * The name of a label's template: the customer's for these goods, the customer's, the product's,
   * or ours.
   */
  public String template(LabelUse use, Customer customer, String model, @Nullable String product) {
    return Stream.of(
            customer.terms(model, product).map(Terms::labels),
            Optional.of(customer.labels),
            products.find(product).map(Product::labels))
        .flatMap(Optional::stream)
        .flatMap(labels -> Stream.ofNullable(labels.get(use)))
        .findFirst()
        .orElse(use.key());
  }
}
