package org.panelline.quality;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.panelline.plant.LineFile;
import org.panelline.process.Contents;
import org.panelline.process.Goods;
import org.panelline.process.PalletLine;
import org.panelline.store.Sql;

/**
 * A shipment's documents as tables: the delivery note with a row for each pallet, and the packing
 * list with one for each unit.
 */
public record ShipmentTables(Sql sql, LineFile line, ShipmentView shipment) {
  private static final String OF_A_PALLET =
      "shipment,reference,shipped at,customer,address,order,customer"
          + " part,part,description,model,job,origin,emulated,pallet,pallet pre-printed,SSCC";

  public byte[] write(ShipmentDocuments.Kind kind, Table.Format format) {
    boolean units = kind == ShipmentDocuments.Kind.PACKING_LIST;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      Table table =
          format.open(
              out,
              List.of(
                  (OF_A_PALLET
                          + (units
                              ? ",carton,carton pre-printed,serial,product serial,lots,net"
                                  + " kg,carton gross kg"
                              : ",lots,cartons,units,net kg,gross kg"))
                      .split(",")));
      for (PalletLine pallet : shipment.pallets()) {
        if (units) {
          units(table, pallet);
        } else {
          table.row(
              row(
                  pallet,
                  String.join(", ", pallet.lots()),
                  pallet.cartons(),
                  pallet.units(),
                  pallet.netKg(),
                  pallet.grossKg()));
        }
      }
      table.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  /** A carton's weight stands in its first row, so that the column adds up. */
  private void units(Table table, PalletLine pallet) throws IOException {
    Double each =
        pallet.netKg() == null ? null : PalletLine.inGrams(pallet.netKg() / pallet.units());
    for (Contents.Carton carton : Contents.of(sql, pallet.pallet()).cartons()) {
      Double gross =
          carton.grossKg(pallet.goods().packing(line)).map(PalletLine::inGrams).orElse(null);
      for (Contents.Packed unit : carton.units()) {
        table.row(
            row(
                pallet,
                carton.id(),
                carton.prePrinted(),
                unit.serial(),
                unit.productSerial(),
                String.join(", ", unit.lots()),
                each,
                gross));
        gross = null;
      }
    }
  }

  private List<@Nullable Object> row(PalletLine pallet, @Nullable Object... more) {
    Goods goods = pallet.goods();
    List<@Nullable Object> cells =
        new ArrayList<>(
            Arrays.asList(
                shipment.id(),
                shipment.reference(),
                Exports.time(shipment.shippedAt(), line.zone()),
                shipment.name(),
                goods.address(),
                goods.order(),
                goods.customerPart(),
                goods.part(),
                goods.description(),
                goods.model(),
                goods.job(),
                goods.origin(),
                pallet.emulated(),
                pallet.pallet(),
                pallet.prePrinted(),
                pallet.sscc()));
    cells.addAll(Arrays.asList(more));
    return cells;
  }
}
