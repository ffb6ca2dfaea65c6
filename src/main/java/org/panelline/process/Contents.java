package org.panelline.process;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.panel.PackingSpec;
import org.panelline.store.Sql;
import org.panelline.trace.Returns;

/** The cartons of a container, each with the units that are in it or were shipped in it. */
public record Contents(List<Carton> cartons) {
  private static final String UNITS =
      """
      select p.*, emulated, array(select lot from unit_lot where serial = p.serial and lot not like '%=%' order by 1) others
      from (select serial, carton_id carton, product_serial, lot from unit where carton_id = any (?) union all
          select serial, carton, facts ->> 'productSerial', facts ->> 'lot' from <returns> returned where carton = any (?)) p
        join unit using (serial)
      order by coalesce(p.product_serial, serial)
      """
          .replace("<returns>", Returns.TABLE);

  /** A weighing counts only for the contents that the carton was last closed with. */
  private static final String CARTONS =
      """
      select id, pre_printed, (select substring(data ->> 'kg' from '[0-9.]+')::float8 from history where subject_id = c.id
          and subject = 'CONTAINER' and kind in ('WEIGHED', 'CLOSED') order by id + 0 desc limit 1) kg
      from container c where (id = ? or parent_id = ?) and kind = 'CARTON' order by id
      """;

  /** {@code lots} has its job's, and those on its label and of the jobs that it has left. */
  public record Packed(
      String serial, @Nullable String productSerial, List<String> lots, boolean emulated) {
    /** The serial that its customer sees. */
    public String shown() {
      return requireNonNullElse(productSerial, serial);
    }
  }

  /** {@code weighedKg} is absent if it has met no scale. */
  public record Carton(
      String id, @Nullable String prePrinted, @Nullable Double weighedKg, List<Packed> units) {
    /** As weighed, or else as it should weigh. */
    public Optional<Double> grossKg(Optional<PackingSpec> packing) {
      return Optional.ofNullable(weighedKg)
          .or(() -> packing.flatMap(spec -> spec.expectedKg(units.size())));
    }

    public List<String> lots() {
      return lotsOf(units);
    }
  }

  /** Of a carton or a pallet. */
  public static Contents of(Sql sql, String container) {
    Map<String, Carton> cartons = new LinkedHashMap<>();
    sql.each(
        CARTONS,
        row ->
            cartons.put(
                row.getString(1),
                new Carton(
                    row.getString(1),
                    row.getString(2),
                    row.getObject(3, Double.class),
                    new ArrayList<>())),
        container,
        container);
    String[] ids = cartons.keySet().toArray(String[]::new);
    sql.each(
        UNITS,
        row ->
            requireNonNull(cartons.get(row.getString("carton")))
                .units
                .add(
                    new Packed(
                        row.getString("serial"),
                        row.getString("product_serial"),
                        Stream.concat(
                                Stream.of(row.getString("lot")), Sql.texts(row, "others").stream())
                            .toList(),
                        row.getBoolean("emulated"))),
        ids,
        ids);
    return new Contents(List.copyOf(cartons.values()));
  }

  public List<Packed> units() {
    return cartons.stream().flatMap(carton -> carton.units.stream()).toList();
  }

  public List<String> lots() {
    return lotsOf(units());
  }

  /** With its pallet. Absent unless each carton's weight is known. */
  public Optional<Double> grossKg(Optional<PackingSpec> packing) {
    return cartons.stream()
        .map(carton -> carton.grossKg(packing))
        .reduce(
            packing.map(PackingSpec::emptyPalletKg),
            (sum, next) -> sum.flatMap(kg -> next.map(more -> kg + more)));
  }

  private static List<String> lotsOf(List<Packed> units) {
    return List.copyOf(
        units.stream()
            .flatMap(unit -> unit.lots.stream())
            .collect(Collectors.toCollection(() -> new TreeSet<>(String.CASE_INSENSITIVE_ORDER))));
  }
}
