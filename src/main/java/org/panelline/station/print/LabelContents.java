package org.panelline.station.print;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.panelline.base.Refusal;
import org.panelline.files.Digests;
import org.panelline.instrument.Instrument;
import org.panelline.label.Label;
import org.panelline.label.print.LabelUse;
import org.panelline.label.print.Template;
import org.panelline.panel.PackingSpec;
import org.panelline.plant.Customers;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.process.Contents;
import org.panelline.process.Goods;
import org.panelline.store.Sql;
import org.panelline.trace.Container;
import org.panelline.trace.Containers;
import org.panelline.trace.Unit;

/** Fills in each label's template. The caller has a transaction. */
@Singleton
class LabelContents {
  private final LineSetup setup;
  private final Containers containers;

  /** A template with the values of its fields, which are those that are true now. */
  record Content(Template template, Map<String, String> fields) {
    private static final int LONGEST_KEPT = 200;

    Template label() {
      return template.filled(fields);
    }

    /**
     * What history keeps of a print. A pallet's load is left out, as it may yet leave in another.
     */
    Map<String, String> says() {
      Map<String, String> says = new TreeMap<>(Map.of("template", template.name()));
      for (String field : template.fields()) {
        String value = fields.getOrDefault(field, "");
        says.put(field, value.length() > LONGEST_KEPT ? Digests.hex(value) : value);
      }
      says.remove("load");
      return says;
    }
  }

  LabelContents(LineSetup setup, Containers containers) {
    this.setup = setup;
    this.containers = containers;
  }

  Content of(Container container) {
    Goods goods = goods(container.jobId);
    Template template = template(LabelUse.valueOf(container.kind.name()), goods);
    Optional<PackingSpec> packing = goods.packing(setup.file());
    Map<String, String> fields =
        fields(
            setup.file(),
            goods,
            LocalDate.ofInstant(requireNonNull(container.closedAt), setup.file().zone()),
            container.panels);
    fields.putAll(
        Map.of(
            "id",
            container.id,
            "number",
            requireNonNullElse(container.prePrinted, container.id),
            "label",
            container.label(goods.model()),
            "cartons",
            String.valueOf(container.filled),
            "remainder",
            container.remainder ? "REMAINDER" : "",
            "load",
            requireNonNullElse(container.parentId, ""),
            "sscc",
            requireNonNullElse(container.sscc, "")));
    if (!Collections.disjoint(template.fields(), Set.of("lots", "serials", "gross-kg"))) {
      Contents contents = Contents.of(sql(), container.id);
      fields.put("lots", String.join(",", contents.lots()));
      fields.put(
          "serials", contents.units().stream().map(Contents.Packed::shown).collect(joining(" ")));
      // A carton is labelled before it is weighed.
      fields.put(
          "gross-kg",
          kilograms(
              container.kind == Container.Kind.CARTON
                  ? packing.flatMap(spec -> spec.expectedKg(container.panels))
                  : contents.grossKg(packing)));
    }
    return new Content(template, fields);
  }

  /** Its date is the day on which it got its serial. */
  Content of(Unit unit) {
    Goods goods = goods(requireNonNull(unit.jobId));
    Instant named =
        sql()
            .first(
                "select at from history where subject_id = ? and subject = 'UNIT' and kind ="
                    + " 'NAMED' order by id + 0 desc limit 1",
                row -> requireNonNull(Sql.instant(row, "at")),
                unit.serial)
            .orElseThrow();
    Map<String, String> fields =
        fields(setup.file(), goods, LocalDate.ofInstant(named, setup.file().zone()), 1);
    fields.putAll(
        Map.of(
            "serial",
            requireNonNull(unit.productSerial),
            "panel-serial",
            unit.serial,
            "lots",
            unit.lot));
    return new Content(template(LabelUse.UNIT, goods), fields);
  }

  Template slot(String rack, int slot) {
    String number = String.format(Locale.ROOT, "%02d", slot);
    return template(LabelUse.SLOT.key())
        .filled(Map.of("rack", rack, "slot", number, "label", "SLOT/" + rack + "/" + number));
  }

  Template badge(String id) {
    Label label = setup.file().grammars().readText("BADGE/" + id);
    return template(LabelUse.BADGE.key())
        .filled(Map.of("id", label.field("id"), "label", label.text()));
  }

  /** Those that any label of such goods has. */
  static Map<String, String> fields(LineFile line, Goods goods, LocalDate day, int units) {
    Map<String, String> fields =
        new HashMap<>(
            Map.of(
                "model",
                goods.model(),
                "product",
                requireNonNullElse(goods.product(), goods.model()),
                "part",
                goods.part(),
                "description",
                goods.description(),
                "gtin",
                goods.gtin(),
                "origin",
                goods.origin(),
                "job",
                goods.job(),
                "lot",
                goods.lot(),
                "freight",
                goods.freight()));
    fields.putAll(
        Map.of(
            "customer",
            line.customers().get(goods.customer()).name(),
            "address",
            goods.address(),
            "order",
            goods.order(),
            "customer-part",
            goods.customerPart(),
            "date",
            day.toString(),
            "week",
            String.format(
                Locale.ROOT,
                "%02d%02d",
                day.get(IsoFields.WEEK_BASED_YEAR) % 100,
                day.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR)),
            "quantity",
            String.valueOf(units),
            "net-kg",
            kilograms(goods.packing(line).map(packing -> units * packing.panelKg())),
            "emulated",
            goods.emulated() ? Instrument.EMULATED_MARK : ""));
    return fields;
  }

  static String kilograms(Optional<Double> weight) {
    return weight.map(kg -> String.format(Locale.ROOT, "%.1f", kg)).orElse("");
  }

  private Goods goods(String job) {
    containers.flush();
    return Goods.of(sql(), setup.file(), job, "");
  }

  private Template template(LabelUse use, Goods goods) {
    Customers customers = setup.file().customers();
    return template(
        customers.template(use, customers.get(goods.customer()), goods.model(), goods.product()));
  }

  private Template template(String name) {
    Map<String, Template> all = setup.file().templates();
    return Optional.ofNullable(all.get(name))
        .orElseThrow(
            () -> new Refusal("print.unknown-template", name, String.join(", ", all.keySet())));
  }

  private Sql sql() {
    return Sql.of(containers.getEntityManager());
  }
}
