package org.panelline.label;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.panelline.Shared;
import org.panelline.Sweep;
import org.panelline.label.picture.Pictures;
import org.panelline.label.picture.Symbol;
import org.panelline.label.picture.SymbolReader;

/** A folder of pictures with the texts that they hold. */
final class LabelSet {
  private LabelSet() {}

  record Sample(String name, BufferedImage picture, int[] rgb, Set<String> texts) {}

  record Score(int read, List<String> unread, List<String> misread) {}

  static List<Sample> load(String folder) throws IOException {
    Path root = Shared.path("labels/" + folder);
    List<Sample> samples = new ArrayList<>();
    for (String line : Sweep.of(Files.readAllLines(root.resolve("expected.tsv"))).toList()) {
      List<String> fields = List.of(line.split("\t"));
      BufferedImage picture =
          Pictures.decode(fields.get(0), Files.readAllBytes(root.resolve(fields.get(0))));
      samples.add(
          new Sample(
              fields.get(0),
              picture,
              picture.getRGB(
                  0, 0, picture.getWidth(), picture.getHeight(), null, 0, picture.getWidth()),
              Set.copyOf(fields.subList(1, fields.size()))));
    }
    return samples;
  }

  static List<String> ours(Sample sample) {
    return SymbolReader.read(sample.picture()).stream().map(Symbol::text).toList();
  }

  static Score score(List<Sample> samples, Function<Sample, List<String>> reader) {
    List<String> unread = new ArrayList<>();
    List<String> misread = new ArrayList<>();
    int read = 0;
    for (Sample sample : samples) {
      List<String> texts = reader.apply(sample);
      texts.stream()
          .filter(text -> !sample.texts().contains(text))
          .forEach(text -> misread.add(sample.name() + ": " + text));
      if (!texts.containsAll(sample.texts())) {
        unread.add(sample.name());
      } else if (!sample.texts().isEmpty()) {
        read++;
      }
    }
    return new Score(read, unread, misread);
  }
}
