package org.panelline.step.identify;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.job.Job;
import org.panelline.label.Label;
import org.panelline.label.print.LabelUse;
import org.panelline.plant.LineSetup;
import org.panelline.plant.Product;
import org.panelline.plant.SerialFormat;
import org.panelline.process.Answer;
import org.panelline.process.UnitSnapshot;
import org.panelline.station.Station;
import org.panelline.station.print.Printing;
import org.panelline.store.NamedLock;
import org.panelline.store.Sql;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.ProductSerials;
import org.panelline.trace.Restores;
import org.panelline.trace.Stamp;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;

/**
 * Gives a unit its product's serial: the next of the line's own, or a pre-printed one. The caller
 * has locked the unit.
 */
@Singleton
class SerialNaming {
  private final LineSetup setup;
  private final Units units;
  private final History history;
  private final Printing printing;

  SerialNaming(LineSetup setup, Units units, History history, Printing printing) {
    this.setup = setup;
    this.units = units;
    this.history = history;
    this.printing = printing;
  }

  boolean lacks(Unit unit, Job job) {
    return unit.productSerial == null
        && setup.file().products().find(job.product).filter(Product::hasSerials).isPresent();
  }

  /**
   * A serial stays through a return or a change of job, unless the product changes. Returns the one
   * that goes.
   */
  Optional<String> dropOther(UnitSnapshot known, Job job) {
    Unit unit = known.unit();
    boolean same =
        known.history().stream()
            .filter(entry -> entry.kind == Entry.Kind.NAMED)
            .reduce((earlier, later) -> later)
            .filter(named -> named.facts().path("product").asText().equalsIgnoreCase(job.product))
            .isPresent();
    Optional<String> former = Optional.ofNullable(unit.productSerial).filter(serial -> !same);
    former.ifPresent(serial -> unit.productSerial = null);
    return former;
  }

  /**
   * For a unit in this job: issues its serial and prints its label, or waits for a pre-printed one.
   */
  Answer follow(Answer answer, UnitSnapshot locked, Job job, Station station, Stamp stamp) {
    Unit unit = locked.unit();
    Product product =
        setup.file().products().find(job.product).filter(Product::hasSerials).orElse(null);
    SerialFormat format = product == null ? null : product.serial();
    if (product == null || (format == null && unit.productSerial != null)) {
      return answer;
    } else if (format == null) {
      station.choose(Label.Kind.PANEL, unit.serial);
      return answer.followedBy(List.of(Message.of("product.scan-serial")));
    } else if (unit.productSerial == null) {
      issue(locked, product, format, stamp);
    }
    return answer
        .followedBy(List.of(Message.of("product.issued", unit.productSerial)))
        .followedBy(printing.named(unit, stamp))
        .withLabel(requireNonNull(unit.productSerial));
  }

  Answer bind(UnitSnapshot locked, Job job, Label label, Stamp stamp) {
    Unit unit = locked.unit();
    String serial = label.field("id");
    if (unit.productSerial != null) {
      throw new Refusal("product.has-serial", unit.serial, unit.productSerial);
    } else if (setup
        .file()
        .products()
        .prePrinted(LabelUse.UNIT, job.product)
        .filter(form -> form.matcher(label.text()).matches())
        .isEmpty()) {
      throw new Refusal("product.other-serial", serial, requireNonNullElse(job.product, job.model));
    }
    if (isUsed(serial)) {
      throw new Refusal("product.used", serial);
    }
    name(locked, serial, Map.of("product", requireNonNull(job.product)), stamp);
    return Answer.ok(unit.serial, "product.bound", unit.serial, serial);
  }

  private void issue(UnitSnapshot locked, Product product, SerialFormat format, Stamp stamp) {
    LocalDate day = LocalDate.ofInstant(stamp.at(), setup.file().zone());
    String stem = format.stem(day);
    NamedLock.SECOND_NAMES.take(sql(), stem);
    Map.Entry<Long, Long> last =
        sql()
            .first(
                "select id, (data ->> 'count')::bigint from history where kind = 'NAMED' and data"
                    + " ->> 'stem' = ? order by id desc limit 1",
                row -> Map.entry(row.getLong(1), row.getLong(2)),
                stem)
            .orElse(Map.entry(0L, 0L));
    long count =
        last.getValue()
            + 1
            + Restores.all(sql()).stream()
                .filter(restore -> restore.record() > last.getKey())
                .mapToLong(
                    restore ->
                        SerialCounts.jump(
                            format,
                            day,
                            setup.file().zone(),
                            restore.gap(),
                            () -> busiestDay(product, restore.gap().from())))
                .sum();
    while (count <= format.room() && isUsed(format.serial(day, count))) {
      count++;
    }
    if (count > format.room()) {
      throw new Refusal("product.used-up", product.id(), stem);
    }
    name(
        locked,
        format.serial(day, count),
        Map.of("product", product.id(), "stem", stem, "count", count),
        stamp);
  }

  private long busiestDay(Product product, Instant before) {
    return sql()
        .first(
            "select coalesce(max(count), 0) from (select count(*) from history where kind = 'NAMED'"
                + " and at > ? and data ->> 'product' = ? group by (at at time zone 'UTC')::date)"
                + " days",
            row -> row.getLong(1),
            before.minus(Duration.ofDays(30)),
            product.id())
        .orElseThrow();
  }

  private void name(UnitSnapshot locked, String serial, Map<String, ?> more, Stamp stamp) {
    Map<String, Object> facts = new HashMap<>(more);
    facts.put(ProductSerials.FACT, serial);
    locked.unit().productSerial = serial;
    units.tag(
        history.append(Entry.Subject.UNIT, locked.unit().serial, Entry.Kind.NAMED, stamp, facts));
  }

  /** No other station can use it from here on. */
  private boolean isUsed(String serial) {
    NamedLock.SECOND_NAMES.take(sql(), serial);
    return ProductSerials.givenTo(sql(), serial).isPresent() || units.count("serial", serial) > 0;
  }

  private Sql sql() {
    return Sql.of(units.getEntityManager());
  }
}
