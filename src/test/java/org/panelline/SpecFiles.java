package org.panelline;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import org.panelline.files.Build;
import org.panelline.files.Json;
import org.panelline.files.WholeFiles;

/** Texts of a plant's own specs. */
public final class SpecFiles {
  private SpecFiles() {}

  /** A packaged spec under another name, and with another {@link #packing} unless that is null. */
  public static String spec(String packaged, String model, String packing) {
    return Build.resource("panels/" + packaged + ".yaml")
        .replaceFirst("(?m)^model: .*", "model: " + model)
        .replaceFirst("(?m)^aliases: .*", "")
        .replaceFirst("(?m)^packing:\n(  .*\n)+", packing == null ? "$0" : packing);
  }

  /**
   * A panel weighs 2 kg, an empty carton 1 kg, and an empty pallet 10 kg. A load by sea is two
   * pallets.
   */
  public static String packing(int perCarton, int perPallet) {
    int panels = perCarton * perPallet;
    int kilograms = 10 + perPallet * (2 * perCarton + 1);
    return "packing: "
        + Json.write(
            Map.of(
                "panel-kg",
                2,
                "panels-per-carton",
                perCarton,
                "carton-kg",
                2 * perCarton + 1,
                "cartons-per-pallet",
                perPallet,
                "empty-pallet-kg",
                10,
                "air",
                Map.of("panels", panels, "kg", kilograms),
                "sea",
                Map.of("panels", 2 * panels, "kg", 2 * kilograms)))
        + "\n";
  }

  public static void copy(String packaged, String model, boolean small, Path plant) {
    try {
      WholeFiles.write(
          plant.resolve("panels/" + model + ".yaml"),
          spec(packaged, model, small ? packing(2, 2) : null).getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
