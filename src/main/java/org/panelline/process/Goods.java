package org.panelline.process;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.panelline.panel.PackingSpec;
import org.panelline.panel.PanelSpec;
import org.panelline.plant.Customers;
import org.panelline.plant.LineFile;
import org.panelline.plant.Product;
import org.panelline.store.Sql;
import org.panelline.trace.KeptSpecs;
import org.panelline.trace.Step;

/**
 * What labels and documents say of a job. A text that nobody has given is "".
 *
 * @param part the plant's number for it: the product, or else the panel maker's part number
 * @param customer as the line file lists it, or else as the job names it
 */
public record Goods(
    String job,
    String model,
    @Nullable String product,
    String part,
    String description,
    String gtin,
    String origin,
    String lot,
    String freight,
    String customer,
    String order,
    String customerPart,
    String address,
    boolean emulated) {

  /** {@code buyer} stands in for the customer of a job that names none. */
  public static Goods of(Sql sql, LineFile line, String job, String buyer) {
    return sql.first(
            "select * from job where id = ?",
            row -> {
              String model = row.getString("model");
              String id = row.getString("product");
              Optional<Product> product = line.products().find(id);
              JsonNode spec = KeptSpecs.latest(sql, line.catalog(), model);
              Customers.Customer customer =
                  line.customers().get(requireNonNullElse(row.getString("customer"), buyer));
              return new Goods(
                  job,
                  model,
                  id,
                  requireNonNullElse(id, spec.path("partNumber").asText("")),
                  product
                      .map(Product::description)
                      .filter(text -> !text.isEmpty())
                      .orElse(spec.path("description").asText("")),
                  product.map(Product::gtin).orElse(""),
                  line.products().origin(id),
                  requireNonNullElse(row.getString("lot"), ""),
                  Step.named(row.getString("freight")),
                  customer.id(),
                  requireNonNullElse(row.getString("customer_order"), ""),
                  requireNonNullElse(
                      row.getString("customer_part"),
                      customer.terms(model, id).map(Customers.Terms::part).orElse("")),
                  requireNonNullElse(row.getString("address"), customer.address()),
                  row.getBoolean("emulated"));
            },
            job)
        .orElseThrow();
  }

  /** Absent once the line file has lost its product or model. */
  public Optional<PackingSpec> packing(LineFile line) {
    return product == null
        ? line.catalog().find(model).map(PanelSpec::packing)
        : line.products().find(product).map(Product::packing);
  }
}
