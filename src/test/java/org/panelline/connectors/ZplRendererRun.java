package org.panelline.connectors;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Readers;
import org.panelline.files.Json;
import org.panelline.files.WholeFiles;
import org.panelline.label.print.Template;
import org.panelline.label.print.Zpl;
import org.panelline.plant.LineFile;
import org.panelline.station.print.LabelSamples;

/**
 * Each example's labels as npm's zpl-renderer-js draws their ZPL. {@code -Dpictures=DIR} keeps the
 * pictures.
 */
class ZplRendererRun {
  @TempDir Path folder;

  @Test
  void otherReadersReadEverySymbolAtEachResolution() throws Exception {
    Readers readers = new Readers(folder);
    Map<Path, Template> labels = new LinkedHashMap<>();
    List<String> command = new ArrayList<>(List.of("node", "zpl.mjs"));
    try (Peers peers = new Peers(folder)) {
      peers.installNodePackages();
    }
    for (String example : List.of("signage", "contract-manufacturer")) {
      LineFile line = LineFile.read(Path.of("docs/examples", example, "line.yaml"));
      for (Template template : line.templates().values()) {
        Map<String, String> fields = new HashMap<>(new LabelSamples(line, template).ordinary());
        fields.put("customer", "国际显示 國際顯示");
        if (template.name().matches("carton|pallet")) {
          fields.put("job", "订单-訂單-7");
        }
        for (int dotsPerMm : List.of(8, 12)) {
          Path file = folder.resolve(template.name() + "-" + dotsPerMm + ".zpl");
          if (labels.putIfAbsent(file, template.filled(fields)) == null) {
            Files.writeString(
                file, Zpl.render(labels.get(file), dotsPerMm == 8 ? 203 : 300, line.fonts()));
            command.add(
                Json.write(
                    List.of(file.toString(), template.width(), template.height(), dotsPerMm)));
          }
        }
      }
    }
    readers.run(command.toArray(String[]::new));
    assertThat(labels).hasSize(16);
    for (Map.Entry<Path, Template> label : labels.entrySet()) {
      Path picture = Path.of(label.getKey() + ".png");
      if (System.getProperty("pictures") != null) {
        WholeFiles.write(
            Path.of(System.getProperty("pictures")).resolve(picture.getFileName()),
            Files.readAllBytes(picture));
      }
      boolean dataMatrix =
          label.getValue().elements().stream()
              .anyMatch(element -> element.type() == Template.Type.DATAMATRIX);
      assertThat(readers.symbols(picture, dataMatrix))
          .as("%s", picture)
          .containsExactlyInAnyOrderElementsOf(label.getValue().symbols());
    }
  }
}
