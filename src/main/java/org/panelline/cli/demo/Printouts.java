package org.panelline.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.panelline.base.Fault;
import org.panelline.emulator.EmulatedLine;
import org.panelline.files.WholeFiles;
import org.panelline.plant.LineFile;
import org.panelline.plant.StationSettings;
import org.panelline.quality.ShipmentDocuments;
import org.panelline.quality.ShipmentTables;
import org.panelline.quality.ShipmentView;
import org.panelline.quality.Table;
import org.panelline.store.LocalPostgres;

/** Keeps what a demo has printed, and its shipments' documents, for people to look at. */
record Printouts(LineFile file, EmulatedLine line, Path folder) {

  void keep(List<ShipmentView> shipments) {
    try {
      LocalPostgres.deleteTree(folder);
      for (StationSettings station : file.stations()) {
        if (station.printer().isPresent()) {
          WholeFiles.write(
              folder.resolve(station.id() + ".zpl"),
              String.join("\n", line.printer(station.id()).printed()).getBytes(UTF_8));
        }
      }
      for (ShipmentView shipment : shipments) {
        for (ShipmentDocuments.Kind kind : ShipmentDocuments.Kind.values()) {
          String name = kind.key() + "-" + shipment.id();
          WholeFiles.write(
              folder.resolve(name + ".pdf"),
              Shift.read(
                  sql -> new ShipmentDocuments(sql, file, shipment, Locale.ENGLISH).pdf(kind)));
          WholeFiles.write(
              folder.resolve(name + ".xlsx"),
              Shift.read(
                  sql -> new ShipmentTables(sql, file, shipment).write(kind, Table.Format.XLSX)));
        }
        System.out.println(
            "Shipment "
                + shipment.id()
                + " has left for "
                + shipment.name()
                + " by "
                + shipment.pallets().stream()
                    .map(pallet -> pallet.goods().freight())
                    .distinct()
                    .collect(joining(" and "))
                + ": pallets "
                + shipment.pallets().size()
                + ", units "
                + shipment.units()
                + " (EMULATED)");
      }
    } catch (IOException e) {
      throw new Fault("store.cannot-open", folder, e).because(e);
    }
    if (Files.exists(folder)) {
      System.out.println("What was printed is in " + folder);
    }
  }
}
