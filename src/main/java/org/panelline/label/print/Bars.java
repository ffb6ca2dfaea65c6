package org.panelline.label.print;

import com.google.zxing.oned.Code128Writer;
import java.util.ArrayList;
import java.util.List;
import org.panelline.base.Message;
import org.panelline.base.Refusal;

/** An element's Code 128 modules, each a whole number of printer dots wide. */
record Bars(boolean[] modules, int dotsPerModule) {
  private static final char FNC1 = '\u00F1';

  /** GS1's width for a logistics label. Bars are this wide where they fit. */
  private static final double TARGET_MM = 0.495;

  /** The least that GS1-128 allows outside healthcare. */
  private static final double NARROWEST_GS1_MM = 0.25;

  private static final double NARROWEST_MM = 0.16;

  /** A bar of one dot changes its width with the heat of the print head. */
  private static final int FEWEST_DOTS = 2;

  /** {@code length} is in modules, as the printer will encode it. */
  static int dotsPerModule(Template.Element element, int length, double dotsPerMm) {
    int dots =
        (int)
            Math.min(Math.ceil(TARGET_MM * dotsPerMm), element.width() / length * dotsPerMm + 0.01);
    double narrowest = element.type() == Template.Type.GS1 ? NARROWEST_GS1_MM : NARROWEST_MM;
    if (dots < FEWEST_DOTS || dots / dotsPerMm < narrowest) {
      throw new Refusal("print.too-long", Message.excerpt(element.content()), element.width());
    }
    return dots;
  }

  /** One bar, in modules from the symbol's left edge. */
  record Bar(int start, int width) {}

  List<Bar> all() {
    List<Bar> bars = new ArrayList<>();
    int start = 0;
    for (int i = 1; i <= modules.length; i++) {
      if (i == modules.length || modules[i] != modules[start]) {
        if (modules[start]) {
          bars.add(new Bar(start, i - start));
        }
        start = i;
      }
    }
    return bars;
  }

  static Bars of(Template.Element element, double dotsPerMm) {
    boolean[] modules = modules(element);
    return new Bars(modules, dotsPerModule(element, modules.length, dotsPerMm));
  }

  static boolean[] modules(Template.Element element) {
    requireEncodable(element);
    return new Code128Writer()
        .encode(
            element.type() == Template.Type.GS1
                ? FNC1 + element.content().replace(DataFormat.GS.charAt(0), FNC1)
                : element.content());
  }

  static void requireEncodable(Template.Element element) {
    if (!element
        .content()
        .matches(element.type() == Template.Type.GS1 ? "[!-z\\x1D]{1,48}" : "[ -~]{1,80}")) {
      throw new Refusal("print.not-encodable", Message.excerpt(element.content()));
    }
  }
}
