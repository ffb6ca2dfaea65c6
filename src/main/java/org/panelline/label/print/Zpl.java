package org.panelline.label.print;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.zxing.common.BitMatrix;
import java.util.HexFormat;

/** A filled label as ZPL. No text in it can become a printer command. */
public final class Zpl {
  /** The widest module that ^BY takes. */
  private static final int MOST_DOTS = 10;

  /** The smallest size that ^A takes for a scalable font. */
  private static final int SMALLEST_FONT = 10;

  /** The printer's own font has the Latin letters up to here. */
  private static final int LAST_LATIN = 0x17F;

  private Zpl() {}

  public static String render(Template label, int dpi, Fonts fonts) {
    double dots = dpi / 25.4;
    StringBuilder zpl =
        new StringBuilder(
            "^XA^CI28^LH0,0^PW"
                + Math.round(label.width() * dots)
                + "^LL"
                + Math.round(label.height() * dots)
                + "\n");
    for (Template.Element element : label.elements()) {
      zpl.append(
              switch (element.type()) {
                case TEXT ->
                    element.content().codePoints().anyMatch(letter -> letter > LAST_LATIN)
                            && fonts.lack(element.content()).isEmpty()
                        ? graphic(element, dots, 0, Dots.ofText(element, dots, fonts))
                        : text(element, dots);
                case CODE128, GS1 -> barcode(element, dots);
                case DATAMATRIX, QR -> squares(element, dots);
                case IMAGE -> graphic(element, dots, 0, Dots.ofImage(element, dots));
                case BOX, LINE ->
                    field(
                        element,
                        dots,
                        0,
                        "^GB"
                            + Math.max(1, Math.round(element.width() * dots))
                            + ","
                            + Math.max(1, Math.round(element.height() * dots))
                            + ","
                            + Math.max(1, Math.round(element.style().thickness() * dots)));
              })
          .append('\n');
    }
    return zpl.append("^XZ\n").toString();
  }

  /** Whether a text stays within its width, when it is narrowed as far as the printer can. */
  static boolean fits(Template.Element text, double dots) {
    return TextLines.widthOf(text.content()) * SMALLEST_FONT * 0.9 <= text.width() * dots;
  }

  /** A printer chooses a symbol's size for itself, and then it may not fit. A graphic is exact. */
  private static String squares(Template.Element element, double dots) {
    Squares squares = Squares.of(element, dots);
    return graphic(element, dots, squares.margin(), Dots.of(squares));
  }

  /** A colon stands for a row that is like the one above. */
  private static String graphic(
      Template.Element element, double dots, int margin, BitMatrix picture) {
    int bytes = (picture.getWidth() + 7) / 8;
    StringBuilder rows = new StringBuilder();
    String above = "";
    for (int y = 0; y < picture.getHeight(); y++) {
      byte[] row = new byte[bytes];
      for (int x = 0; x < picture.getWidth(); x++) {
        row[x / 8] |= (byte) (picture.get(x, y) ? 0x80 >> (x % 8) : 0);
      }
      String hex = HexFormat.of().withUpperCase().formatHex(row);
      rows.append(hex.equals(above) ? ":" : hex);
      above = hex;
    }
    int total = bytes * picture.getHeight();
    return field(
        element.saying("", margin / dots),
        dots,
        margin,
        "^GFA," + total + "," + total + "," + bytes + "," + rows);
  }

  private static String text(Template.Element element, double dots) {
    long height = Math.max(SMALLEST_FONT, Math.round(element.height() * dots));
    // The font's letters are about 0.55 of its nominal width.
    long fitting = Math.round(element.width() * dots / (0.55 * element.content().length()));
    long width = Math.max(SMALLEST_FONT, Math.min(height, fitting));
    return field(
        element, dots, 0, "^A0N," + height + "," + width + "^FH_^FD" + escaped(element.content()));
  }

  /** How many modules a barcode is long, as the printer will have it. */
  static int modules(Template.Element element) {
    Bars.requireEncodable(element);
    int length = element.content().length();
    return element.type() != Template.Type.GS1
        ? 11 * length + 35
        : isInPairs(element) ? 11 * (1 + length / 2) + 35 : Bars.modules(element).length;
  }

  static int dotsPerModule(Template.Element element, double dots) {
    int wanted = Bars.dotsPerModule(element, modules(element), dots);
    return element.type() == Template.Type.GS1 ? wanted : Math.min(MOST_DOTS, wanted);
  }

  private static boolean isInPairs(Template.Element element) {
    return element.content().matches("(\\d\\d)+");
  }

  private static String barcode(Template.Element element, double dots) {
    String content = element.content();
    long height = Math.round(element.height() * dots);
    boolean gs1 = element.type() == Template.Type.GS1;
    int module = dotsPerModule(element, dots);
    if (gs1 && (module > MOST_DOTS || !isInPairs(element))) {
      return boxes(element, dots, height);
    }
    // In Code 128 data ">" starts a code: subset B or C, FNC1, or one of these three characters.
    String data =
        gs1
            ? ">;>8" + content
            : ">:" + content.replace(">", ">0").replace("^", "><").replace("~", ">=");
    return field(element, dots, 0, "^BY" + module + "^BCN," + height + ",N,N,N^FD" + data);
  }

  /**
   * Each bar as a filled box: for GS1 data that mixes subsets, and at 600 dpi, where GS1's width is
   * beyond ^BY.
   */
  private static String boxes(Template.Element element, double dots, long height) {
    Bars bars = Bars.of(element, dots);
    int module = bars.dotsPerModule();
    return bars.all().stream()
        .map(
            bar -> {
              int width = bar.width() * module;
              return field(
                  element,
                  dots,
                  bar.start() * module,
                  "^GB" + width + "," + height + "," + Math.min(width, height));
            })
        .collect(joining());
  }

  private static String field(Template.Element element, double dots, int right, String commands) {
    return "^FO"
        + (Math.round(element.x() * dots) + right)
        + ","
        + Math.round(element.y() * dots)
        + commands
        + "^FS";
  }

  private static String escaped(String text) {
    StringBuilder escaped = new StringBuilder();
    for (byte value : text.replaceAll("\\p{Cc}", " ").getBytes(UTF_8)) {
      escaped.append(
          value < ' ' || "^~_\\".indexOf(value) >= 0
              ? "_" + HexFormat.of().withUpperCase().toHexDigits(value)
              : String.valueOf((char) value));
    }
    return escaped.toString();
  }
}
