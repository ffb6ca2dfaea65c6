package org.panelline.label.print;

import com.google.zxing.oned.Code128Writer;
import org.panelline.base.Message;
import org.panelline.base.Refusal;

/** An element's Code 128 modules, each a whole number of printer dots wide. */
record Bars(boolean[] modules, int dotsPerModule) {
  private static final char FNC1 = '\u00F1';
  private static final double WIDEST_MM = 0.5;

  /** {@code length} is in modules, as the printer will encode it. */
  static int dotsPerModule(Template.Element element, int length, double dotsPerMm) {
    int dots = (int) (Math.min(WIDEST_MM, element.width() / length) * dotsPerMm + 0.01);
    if (dots < 1) {
      throw new Refusal("print.too-long", Message.excerpt(element.content()), element.width());
    }
    return dots;
  }

  static Bars of(Template.Element element, double dotsPerMm) {
    requireEncodable(element);
    boolean[] modules =
        new Code128Writer()
            .encode(
                (element.type() == Template.Type.GS1 ? String.valueOf(FNC1) : "")
                    + element.content());
    return new Bars(modules, dotsPerModule(element, modules.length, dotsPerMm));
  }

  static void requireEncodable(Template.Element element) {
    if (!element
        .content()
        .matches(element.type() == Template.Type.GS1 ? "(\\d\\d){1,24}" : "[ -~]{1,80}")) {
      throw new Refusal("print.not-encodable", Message.excerpt(element.content()));
    }
  }
}
