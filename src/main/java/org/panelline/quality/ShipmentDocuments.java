package org.panelline.quality;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Audience;
import org.panelline.base.Keyed;
import org.panelline.instrument.Instrument;
import org.panelline.plant.LineFile;
import org.panelline.process.Contents;
import org.panelline.process.Goods;
import org.panelline.process.PalletLine;
import org.panelline.step.shipping.ShippingKind;
import org.panelline.store.Sql;

/** A shipment's delivery note and packing list, as PDF. */
public final class ShipmentDocuments {
  private static final double[] PAIR = {0, 38};
  private static final double[] PALLETS = {0, 42, 88, 108, 128, 152};
  private static final double[] CARTONS = {0, 36, 52, 72, 92};
  private static final double[] SERIALS = {4, 38, 72, 106, 140};

  private final Sql sql;
  private final LineFile line;
  private final ShipmentView shipment;
  private final Audience reader;
  private final TextPages pages;

  /** The documents, by their names. */
  public enum Kind implements Keyed {
    DELIVERY_NOTE,
    PACKING_LIST
  }

  public ShipmentDocuments(Sql sql, LineFile line, ShipmentView shipment, Locale language) {
    this.sql = sql;
    this.line = line;
    this.shipment = shipment;
    reader = new Audience(language, line.zone());
    pages = new TextPages(reader, line.fonts());
  }

  public byte[] pdf(Kind kind) {
    String title = reader.title(kind.key());
    pages.title(title).barcode(shipment.load() ? shipment.id() : shipment.label());
    if (shipment.emulated()) {
      pages.heading(pages.say("document.emulated-goods"));
    }
    pages.heading(reader.title(shipment.load() ? "load" : "shipment") + " " + shipment.id());
    pair("reference", requireNonNullElse(shipment.reference(), ""));
    pair(
        "shipped",
        shipment.shippedAt() == null
            ? pages.say("document.not-left")
            : reader.time(shipment.shippedAt()));
    pair("shipper", line.settings(ShippingKind.Settings.class).shipper());
    pair("customer", shipment.name());
    List<String> addresses =
        shipment.pallets().stream().map(pallet -> pallet.goods().address()).distinct().toList();
    pair("address", addresses.size() == 1 ? addresses.get(0) : "");
    shipment.pallets().stream()
        .collect(Collectors.groupingBy(PalletLine::goods, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (goods, pallets) -> {
              describe(goods, pallets, addresses.size() > 1);
              if (kind == Kind.DELIVERY_NOTE) {
                palletHeadings();
                pallets.forEach(this::pallet);
              } else {
                pallets.forEach(this::contents);
              }
            });
    pages.heading(reader.title("total"));
    palletHeadings();
    counts(pages.say("document.pallets", shipment.pallets().size()), "", shipment.pallets());
    if (kind == Kind.DELIVERY_NOTE) {
      pages
          .heading(pages.say("document.received"))
          .text("")
          .text("")
          .rule()
          .row(
              new double[] {0, 60, 120},
              reader.title("name"),
              reader.title("date"),
              reader.title("signature"));
    }
    return pages.pdf(
        (shipment.emulated() ? Instrument.EMULATED_MARK + ". " : "")
            + pages.say("document.footer", title, shipment.id(), line.zone()));
  }

  private void describe(Goods goods, List<PalletLine> pallets, boolean ownAddress) {
    pages.heading(requireNonNullElse(goods.product(), goods.model()));
    pair("description", goods.description());
    pair("customer-order", goods.order());
    pair("customer-part", goods.customerPart());
    pair("part-number", goods.part());
    pair("model", goods.model());
    pair("job", goods.job());
    pair(
        "lots",
        pallets.stream()
            .flatMap(pallet -> pallet.lots().stream())
            .distinct()
            .sorted()
            .collect(joining(", ")));
    pair("origin", goods.origin());
    pair("address", ownAddress ? goods.address() : "");
  }

  private void palletHeadings() {
    pages
        .text("")
        .columns(
            PALLETS,
            reader.title("pallet"),
            "SSCC",
            reader.title("cartons"),
            reader.title("units"),
            reader.title("net-kg"),
            reader.title("gross-kg"));
  }

  private void pallet(PalletLine pallet) {
    counts(
        named(pallet.pallet(), pallet.prePrinted()),
        requireNonNullElse(pallet.sscc(), ""),
        List.of(pallet));
  }

  private void contents(PalletLine pallet) {
    pages.heading(reader.title("pallet") + " " + pallet.pallet());
    palletHeadings();
    pallet(pallet);
    pages
        .text("")
        .columns(
            CARTONS,
            reader.title("carton"),
            reader.title("units"),
            reader.title("net-kg"),
            reader.title("gross-kg"),
            reader.title("lots"));
    for (Contents.Carton carton : Contents.of(sql, pallet.pallet()).cartons()) {
      int count = carton.units().size();
      pages.row(
          CARTONS,
          named(carton.id(), carton.prePrinted()),
          String.valueOf(count),
          kilograms(Optional.ofNullable(pallet.netKg()).map(kg -> kg * count / pallet.units())),
          kilograms(carton.grossKg(pallet.goods().packing(line))),
          String.join(", ", carton.lots()));
      boolean wide = carton.units().stream().anyMatch(unit -> unit.shown().length() > 20);
      double[] columns = wide ? new double[] {4, 90} : SERIALS;
      for (int from = 0; from < count; from += columns.length) {
        pages.row(
            columns,
            carton.units().stream()
                .skip(from)
                .limit(columns.length)
                .map(Contents.Packed::shown)
                .toArray(String[]::new));
      }
    }
  }

  private void counts(String name, String sscc, List<PalletLine> pallets) {
    pages.row(
        PALLETS,
        name,
        sscc,
        String.valueOf(pallets.stream().mapToInt(PalletLine::cartons).sum()),
        String.valueOf(pallets.stream().mapToInt(PalletLine::units).sum()),
        sum(pallets, PalletLine::netKg),
        sum(pallets, PalletLine::grossKg));
  }

  private void pair(String term, String value) {
    if (!value.isEmpty()) {
      pages.row(PAIR, reader.title(term), value);
    }
  }

  /** A sum with a weight missing would be too light. */
  private static String sum(
      List<PalletLine> pallets, Function<PalletLine, @Nullable Double> weight) {
    List<Double> known =
        pallets.stream().flatMap(pallet -> Stream.ofNullable(weight.apply(pallet))).toList();
    return kilograms(
        known.stream().reduce(Double::sum).filter(total -> known.size() == pallets.size()));
  }

  private static String kilograms(Optional<Double> weight) {
    return weight.map(kg -> String.format(Locale.ROOT, "%.1f", kg)).orElse("–");
  }

  private static String named(String id, @Nullable String prePrinted) {
    return prePrinted == null ? id : prePrinted + " (" + id + ")";
  }
}
