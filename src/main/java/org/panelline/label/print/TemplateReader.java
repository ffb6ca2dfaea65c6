package org.panelline.label.print;

import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.panelline.base.Keyed;
import org.panelline.files.InputFiles;
import org.panelline.files.YamlValue;
import org.panelline.label.picture.Pictures;

/** Reads a template's file, and the pictures beside it that it names. */
final class TemplateReader {
  private static final double USUAL_THICKNESS = 0.3;
  private static final int MOST_PIXELS = 4_000_000;

  private final Path file;
  private final List<String> known;
  private final double labelWidth;
  private final double labelHeight;

  private TemplateReader(Path file, String name, YamlValue yaml) {
    this.file = file;
    known = Keyed.find(LabelUse.class, name).map(LabelUse::fields).orElseGet(LabelUse::allFields);
    labelWidth = yaml.get("width-mm").number(10, 300);
    labelHeight = yaml.get("height-mm").number(5, 300);
  }

  static Template read(Path file) {
    String name = file.getFileName().toString().replaceFirst("\\.[^.]*$", "");
    YamlValue yaml =
        YamlValue.read(file).only("width-mm", "height-mm", "elements", "required", "longest");
    TemplateReader reader = new TemplateReader(file, name, yaml);
    Map<String, Integer> longest = new TreeMap<>();
    yaml.get("longest")
        .only(List.copyOf(LabelUse.OPEN_LENGTHS.keySet()))
        .entries()
        .forEach((field, length) -> longest.put(field, length.integer(1, 1000)));
    return new Template(
        name,
        reader.labelWidth,
        reader.labelHeight,
        yaml.get("elements").required().items().stream().map(reader::element).toList(),
        yaml.get("required").itemsOrItself().stream()
            .map(field -> reader.field(field, field.text()))
            .toList(),
        longest);
  }

  private Template.Element element(YamlValue yaml) {
    List<String> common = List.of("x", "y", "width", "height");
    yaml.only(
        Stream.of(Keyed.keys(Template.Type.class), common, List.of("lines", "format"))
            .flatMap(List::stream)
            .toList());
    List<Template.Type> types =
        Stream.of(Template.Type.values()).filter(type -> yaml.get(type.key()).present()).toList();
    if (types.size() != 1) {
      throw yaml.refuse("print.element-type", String.join(", ", Keyed.keys(Template.Type.class)));
    }
    Template.Type type = types.get(0);
    yaml.only(
        Stream.of(
                List.of(type.key()),
                common,
                type == Template.Type.TEXT
                    ? List.of("lines")
                    : type.isSquare() ? List.of("format") : List.<String>of())
            .flatMap(List::stream)
            .toList());
    double x = yaml.get("x").number(0, labelWidth - 1);
    double y = yaml.get("y").number(0, labelHeight - 1);
    return switch (type) {
      case TEXT, CODE128, GS1 -> written(yaml, type, x, y);
      case DATAMATRIX, QR -> square(yaml, type, x, y);
      case IMAGE -> image(yaml, x, y);
      case BOX, LINE -> ruled(yaml, type, x, y);
    };
  }

  private Template.Element written(YamlValue yaml, Template.Type type, double x, double y) {
    DataFormat format = type == Template.Type.GS1 ? DataFormat.GS1 : DataFormat.PLAIN;
    int lines = yaml.get("lines").integer(1, 100, 1);
    return new Template.Element(
        type,
        content(yaml.get(type.key()), format),
        x,
        y,
        yaml.get("width").number(1, labelWidth - x, Math.max(1, labelWidth - x - 3)),
        yaml.get("height").number(1, (labelHeight - y) / Template.heightOf(lines, 1)),
        new Template.Style(format, lines, 0, null));
  }

  private Template.Element square(YamlValue yaml, Template.Type type, double x, double y) {
    DataFormat format =
        yaml.get("format")
            .optional(value -> value.choice(DataFormat.class))
            .orElse(DataFormat.PLAIN);
    double width = yaml.get("width").number(1, labelWidth - x);
    double side = Math.min(width, yaml.get("height").number(1, labelHeight - y, width));
    if (y + side > labelHeight) {
      throw yaml.refuse("print.past-edge", type.key());
    }
    return new Template.Element(
        type,
        content(yaml.get(type.key()), format),
        x,
        y,
        side,
        side,
        new Template.Style(format, 1, 0, null));
  }

  /** A picture keeps its proportions within its width, and its height if it has one. */
  private Template.Element image(YamlValue yaml, double x, double y) {
    BufferedImage picture =
        yaml.get("image")
            .as(
                name ->
                    Pictures.decode(
                        name,
                        InputFiles.read(file.resolveSibling(name), Pictures.MAX_SHOWN_BYTES)));
    if ((long) picture.getWidth() * picture.getHeight() > MOST_PIXELS) {
      throw yaml.refuse("print.large-image", MOST_PIXELS / 1_000_000);
    }
    double tall = (double) picture.getHeight() / picture.getWidth();
    double width =
        Math.min(
            yaml.get("width").number(1, labelWidth - x),
            yaml.get("height").number(1, labelHeight - y, Double.MAX_VALUE) / tall);
    if (y + width * tall > labelHeight + 0.01) {
      throw yaml.refuse("print.past-edge", Template.Type.IMAGE.key());
    }
    return new Template.Element(
        Template.Type.IMAGE,
        "",
        x,
        y,
        width,
        width * tall,
        new Template.Style(DataFormat.PLAIN, 1, 0, picture));
  }

  /** A line runs across if it has a width, and down if it has a height. */
  private Template.Element ruled(YamlValue yaml, Template.Type type, double x, double y) {
    YamlValue value = yaml.get(type.key());
    double thickness = value.text().equals("true") ? USUAL_THICKNESS : value.number(0.1, 100);
    boolean box = type == Template.Type.BOX;
    if (!box && yaml.get("width").present() == yaml.get("height").present()) {
      throw yaml.refuse("print.line-direction");
    }
    double width =
        box || yaml.get("width").present()
            ? yaml.get("width").number(0.1, labelWidth - x)
            : thickness;
    double height =
        box || yaml.get("height").present()
            ? yaml.get("height").number(0.1, labelHeight - y)
            : thickness;
    return new Template.Element(
        type,
        "",
        x,
        y,
        width,
        height,
        new Template.Style(
            DataFormat.PLAIN, 1, Math.min(thickness, Math.min(width, height)), null));
  }

  private String content(YamlValue yaml, DataFormat format) {
    Template.fieldsIn(yaml.text()).forEach(name -> field(yaml, name));
    return yaml.as(format::check);
  }

  private String field(YamlValue where, String name) {
    if (!known.contains(name)) {
      throw where.refuse("print.unknown-field", name, String.join(", ", known));
    }
    return name;
  }
}
