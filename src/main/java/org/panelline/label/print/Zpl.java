package org.panelline.label.print;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;

/** A filled label as ZPL. No text in it can become a printer command. */
public final class Zpl {
  private Zpl() {}

  public static String render(Template label, int dpi) {
    double dots = dpi / 25.4;
    StringBuilder zpl =
        new StringBuilder(
            "^XA^CI28^LH0,0^PW"
                + Math.round(label.width() * dots)
                + "^LL"
                + Math.round(label.height() * dots)
                + "\n");
    for (Template.Element element : label.elements()) {
      long height = Math.round(element.height() * dots);
      String content = element.content();
      zpl.append("^FO")
          .append(Math.round(element.x() * dots))
          .append(',')
          .append(Math.round(element.y() * dots));
      if (element.type() == Template.Type.TEXT) {
        // The font's letters are about 0.55 of its nominal width.
        long width =
            Math.max(
                10,
                Math.min(height, Math.round(element.width() * dots / (0.55 * content.length()))));
        zpl.append("^A0N,")
            .append(height)
            .append(',')
            .append(width)
            .append("^FH_^FD")
            .append(escaped(content));
      } else {
        Bars.requireEncodable(element);
        boolean gs1 = element.type() == Template.Type.GS1;
        int characters = gs1 ? 1 + content.length() / 2 : content.length();
        // In Code 128 data ">" starts a code: subset B or C, FNC1, or one of these three
        // characters.
        String data =
            gs1
                ? ">;>8" + content
                : ">:" + content.replace(">", ">0").replace("^", "><").replace("~", ">=");
        zpl.append("^BY")
            .append(Bars.dotsPerModule(element, 11 * characters + 35, dots))
            .append("^BCN,")
            .append(height)
            .append(",N,N,N^FD")
            .append(data);
      }
      zpl.append("^FS\n");
    }
    return zpl.append("^XZ\n").toString();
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
