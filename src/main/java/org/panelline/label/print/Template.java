package org.panelline.label.print;

import static java.util.stream.Collectors.joining;

import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.base.Refusal;
import org.panelline.files.Build;

/**
 * A label's layout, in millimetres from its top left corner. A name in braces stands for a field,
 * and an element with an empty field is left out.
 *
 * @param required the fields without which the label is not printed
 * @param longest how many characters the plant expects in the fields of open length
 */
public record Template(
    String name,
    double width,
    double height,
    List<Element> elements,
    List<String> required,
    Map<String, Integer> longest) {
  static final Pattern FIELD = Pattern.compile("\\{([^}]*)}");

  /** From one line of a text to the next, in the height of its letters. */
  private static final double LEADING = 1.15;

  /** What an element shows. */
  public enum Type implements Keyed {
    TEXT,
    CODE128,
    /** Code 128 that is marked as GS1 data. */
    GS1,
    DATAMATRIX,
    QR,
    IMAGE,
    BOX,
    LINE;

    public boolean isSymbol() {
      return isBars() || isSquare();
    }

    boolean isBars() {
      return this == CODE128 || this == GS1;
    }

    boolean isSquare() {
      return this == DATAMATRIX || this == QR;
    }
  }

  /**
   * {@code height} is of the letters or the bars, and {@code width} the most that they may take.
   */
  public record Element(
      Type type, String content, double x, double y, double width, double height, Style style) {
    public Element(Type type, String content, double x, double y, double width, double height) {
      this(type, content, x, y, width, height, Style.PLAIN);
    }

    Element saying(String text, double down) {
      return new Element(type, text, x, y + down, width, height, style);
    }
  }

  /**
   * What only some types of element have.
   *
   * @param lines how many a text may wrap into
   * @param thickness of a box's edge
   */
  public record Style(
      DataFormat format, int lines, double thickness, @Nullable BufferedImage image) {
    static final Style PLAIN = new Style(DataFormat.PLAIN, 1, 0, null);
  }

  /** A page that has no fields. */
  public Template(String name, double width, double height, List<Element> elements) {
    this(name, width, height, elements, List.of(), Map.of());
  }

  /** The packaged templates and the plant's, which replace those of the same name. */
  public static Map<String, Template> load(Optional<Path> plant) {
    Map<String, Template> templates = new TreeMap<>();
    for (Path file : Build.packagedFiles("labels/print", plant)) {
      Template template = read(file);
      templates.put(template.name(), template);
    }
    return templates;
  }

  public static Template read(Path file) {
    return TemplateReader.read(file);
  }

  /** The names of the fields that it shows or requires. */
  public Set<String> fields() {
    return Stream.concat(
            required.stream(), elements.stream().flatMap(element -> fieldsIn(element.content())))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The label with its fields filled in. A field's text is never read as a field again. */
  public Template filled(Map<String, String> fields) {
    for (String field : required) {
      if (fields.getOrDefault(field, "").isEmpty()) {
        throw new Refusal("print.required", name, field);
      }
    }
    return new Template(
        name,
        width,
        height,
        elements.stream().flatMap(element -> filled(element, fields).stream()).toList());
  }

  /** All that a filled label says in letters. */
  public String texts() {
    return elements.stream()
        .filter(element -> element.type() == Type.TEXT)
        .map(Element::content)
        .collect(joining(" "));
  }

  /** What a scanner reads from each symbol of a filled label. */
  public List<String> symbols() {
    return elements.stream()
        .filter(element -> element.type().isSymbol())
        .map(Element::content)
        .toList();
  }

  static List<Element> filled(Element element, Map<String, String> fields) {
    Optional<String> content = element.style().format().fill(element.content(), fields);
    if (content.isEmpty() || element.style().lines() == 1) {
      return content.map(text -> element.saying(text, 0)).stream().toList();
    }
    List<String> lines =
        TextLines.wrap(content.get(), element.width(), element.height(), element.style().lines());
    return IntStream.range(0, lines.size())
        .mapToObj(line -> element.saying(lines.get(line), line * LEADING * element.height()))
        .toList();
  }

  static double heightOf(int lines, double letters) {
    return letters * (1 + (lines - 1) * LEADING);
  }

  static Stream<String> fieldsIn(String content) {
    return FIELD.matcher(content).results().map(field -> field.group(1));
  }
}
