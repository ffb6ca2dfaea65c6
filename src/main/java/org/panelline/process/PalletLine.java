package org.panelline.process;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.panelline.plant.LineFile;
import org.panelline.store.Sql;

/** What a shipment's documents say of one pallet. A weight that is not known is absent. */
public record PalletLine(
    String pallet,
    @Nullable String prePrinted,
    @Nullable String sscc,
    String load,
    Goods goods,
    List<String> lots,
    int cartons,
    int units,
    @Nullable Double netKg,
    @Nullable Double grossKg,
    boolean emulated) {

  /** Those of a shipment or a load, as the rows and the line file have them now. */
  public static List<PalletLine> of(Sql sql, LineFile line, String holder, String customer) {
    Map<String, Goods> byJob = new HashMap<>();
    return sql.list(
        "select * from container where shipment_id = ? or parent_id = ? order by id",
        row -> {
          Goods goods =
              byJob.computeIfAbsent(
                  row.getString("job_id"), job -> Goods.of(sql, line, job, customer));
          Contents contents = Contents.of(sql, row.getString("id"));
          int units = row.getInt("panels");
          return new PalletLine(
              row.getString("id"),
              row.getString("pre_printed"),
              row.getString("sscc"),
              row.getString("parent_id"),
              goods,
              contents.lots(),
              row.getInt("filled"),
              units,
              goods.packing(line).map(packing -> inGrams(units * packing.panelKg())).orElse(null),
              contents.grossKg(goods.packing(line)).map(PalletLine::inGrams).orElse(null),
              goods.emulated() || contents.units().stream().anyMatch(Contents.Packed::emulated));
        },
        holder,
        holder);
  }

  public static double inGrams(double kilograms) {
    return Math.rint(kilograms * 1000) / 1000;
  }
}
