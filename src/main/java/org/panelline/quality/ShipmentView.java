package org.panelline.quality;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.plant.LineFile;
import org.panelline.process.PalletLine;
import org.panelline.store.Page;
import org.panelline.store.Sql;
import org.panelline.trace.Shipment;

/**
 * A shipment with its pallets. Once it has left, they are as history recorded them then.
 *
 * @param name the customer's
 * @param aboard the IDs of the pallets that were scanned at the dock
 * @param held the IDs of those with a unit on hold
 */
public record ShipmentView(
    String id,
    String customer,
    String name,
    @Nullable String reference,
    String state,
    Instant createdAt,
    @Nullable Instant shippedAt,
    List<PalletLine> pallets,
    List<String> aboard,
    List<String> held) {

  /** A row of the list of shipments. */
  public record Summary(
      String id,
      String customer,
      @Nullable String reference,
      String state,
      Instant createdAt,
      @Nullable Instant shippedAt,
      int pallets,
      int aboard,
      int units) {}

  /** A closed pallet that is in no shipment, and has not left. */
  public record Waiting(
      String id,
      @Nullable String prePrinted,
      String load,
      String job,
      String goods,
      @Nullable String customer,
      int units) {}

  public static ShipmentView of(Sql sql, LineFile line, String given) {
    String id = given.toUpperCase(Locale.ROOT);
    Optional<JsonNode> left =
        sql.first(
            "select data from history where subject_id = ? and subject = 'SHIPMENT' and kind ="
                + " 'SHIPPED'",
            row -> Json.tree(row.getString(1)),
            id);
    return sql.first(
            "select * from shipment where id = ?",
            row -> {
              String customer = row.getString("customer");
              return new ShipmentView(
                  id,
                  customer,
                  left.map(facts -> facts.path("name").asText())
                      .orElse(line.customers().get(customer).name()),
                  row.getString("reference"),
                  Traces.key(row.getString("state")),
                  requireNonNull(Sql.instant(row, "created_at")),
                  Sql.instant(row, "shipped_at"),
                  left.map(
                          facts ->
                              Json.read(
                                  facts.path(Shipment.LINES).toString(),
                                  new TypeReference<List<PalletLine>>() {}))
                      .orElseGet(() -> PalletLine.of(sql, line, id, customer)),
                  sql.list(
                      "select id from container where shipment_id = ? and aboard_at is not null"
                          + " order by id",
                      each -> each.getString(1),
                      id),
                  sql.list(
                      "select distinct pallet.id from container pallet join container carton on"
                          + " carton.parent_id = pallet.id join unit on carton_id = carton.id where"
                          + " pallet.shipment_id = ? and held order by 1",
                      each -> each.getString(1),
                      id));
            },
            id)
        .orElseThrow(() -> new Refusal("ship.unknown", Message.excerpt(given)));
  }

  /** A load as a shipment of its own, for its packing list. */
  public static ShipmentView ofLoad(Sql sql, LineFile line, Trace.OfGroup load) {
    Trace.Shipment left = load.shipped();
    String customer =
        left != null && left.customer() != null
            ? left.customer()
            : sql.first(
                    "select coalesce(customer, '') from job where id = ?",
                    row -> row.getString(1),
                    load.job())
                .orElseThrow();
    return new ShipmentView(
        load.id(),
        customer,
        line.customers().get(customer).name(),
        left == null ? null : left.reference(),
        load.state(),
        load.events().isEmpty() ? Instant.EPOCH : load.events().get(0).at(),
        left == null ? null : left.at(),
        load.closed() ? PalletLine.of(sql, line, load.id(), customer) : List.of(),
        List.of(),
        List.of());
  }

  /** Whether it is a load by itself. */
  boolean load() {
    return pallets.stream().anyMatch(pallet -> pallet.load().equals(id));
  }

  /** The newest first. */
  public static Page<Summary> all(Sql sql, Page.Request page) {
    return page.page(
        sql.list(
            """
            select * from shipment s, lateral (select count(*) pallets, count(aboard_at) aboard, coalesce(sum(panels), 0) units
              from container where shipment_id = s.id) of where id < coalesce(?, 'T') order by id desc limit ?
            """,
            row ->
                new Summary(
                    row.getString("id"),
                    row.getString("customer"),
                    row.getString("reference"),
                    Traces.key(row.getString("state")),
                    requireNonNull(Sql.instant(row, "created_at")),
                    Sql.instant(row, "shipped_at"),
                    row.getInt("pallets"),
                    row.getInt("aboard"),
                    row.getInt("units")),
            page.after(),
            page.rows()),
        Summary::id);
  }

  /** The newest {@code most}, by customer. */
  public static List<Waiting> waiting(Sql sql, int most) {
    return sql.list(
        """
        select * from (select p.*, coalesce(product, model) goods, customer
          from container load join container p on p.parent_id = load.id join job on job.id = p.job_id
          where load.kind = 'LOAD' and load.shipped_at is null and p.shipment_id is null order by load.id desc limit ?) newest
        order by customer, id
        """,
        row ->
            new Waiting(
                row.getString("id"),
                row.getString("pre_printed"),
                row.getString("parent_id"),
                row.getString("job_id"),
                row.getString("goods"),
                row.getString("customer"),
                row.getInt("panels")),
        most);
  }

  public boolean emulated() {
    return pallets.stream().anyMatch(PalletLine::emulated);
  }

  public int units() {
    return pallets.stream().mapToInt(PalletLine::units).sum();
  }

  /** The text of its barcode. */
  public String label() {
    return Shipment.label(id);
  }
}
