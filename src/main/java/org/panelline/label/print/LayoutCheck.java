package org.panelline.label.print;

import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.panelline.base.Message;
import org.panelline.base.Refusal;

/** Finds what keeps a template's elements from printing, fitting or scanning on one printer. */
public record LayoutCheck(Template template, int dpi) {
  private static final int QUIET_MODULES = 10;

  /** Closer than this, in millimetres, two elements only touch. */
  private static final double SLACK = 0.2;

  /** Why an element prints with none of these contents, if there is such an element. */
  public Optional<Message> neverPrints(List<Map<String, String>> contents) {
    return template.elements().stream()
        .flatMap(
            element ->
                contents.stream().allMatch(fields -> failure(element, fields).isPresent())
                    ? failure(element, contents.get(0)).stream()
                    : Stream.empty())
        .findFirst();
  }

  /** What goes wrong with these contents. */
  public List<Message> flaws(Map<String, String> fields) {
    List<Message> flaws = new ArrayList<>();
    List<Template.Element> printed = new ArrayList<>();
    for (Template.Element element : template.elements()) {
      failure(element, fields)
          .ifPresentOrElse(flaws::add, () -> printed.addAll(Template.filled(element, fields)));
    }
    for (Template.Element element : printed) {
      if (element.type() == Template.Type.TEXT && !Zpl.fits(element, dots())) {
        flaws.add(Message.of("print.text-too-long", element.x(), element.y()));
      } else if (element.type().isSymbol() && !isClear(element, printed)) {
        flaws.add(Message.of("print.not-clear", element.type().key(), element.x(), element.y()));
      }
    }
    return flaws;
  }

  private Optional<Message> failure(Template.Element element, Map<String, String> fields) {
    try {
      Template.filled(element, fields).forEach(this::area);
      return Optional.empty();
    } catch (Refusal refusal) {
      return Optional.of(refusal.reason());
    }
  }

  /** Whether a symbol and its quiet zone lie on the label, and under nothing else. */
  private boolean isClear(Template.Element symbol, List<Template.Element> all) {
    Rectangle2D inked = area(symbol);
    double quiet =
        symbol.type().isBars() ? QUIET_MODULES * Zpl.dotsPerModule(symbol, dots()) / dots() : 0;
    Rectangle2D needed =
        inset(
            new Rectangle2D.Double(
                inked.getX() - quiet,
                inked.getY(),
                inked.getWidth() + 2 * quiet,
                inked.getHeight()),
            SLACK);
    return new Rectangle2D.Double(0, 0, template.width(), template.height()).contains(needed)
        && all.stream()
            .noneMatch(
                other ->
                    !other.equals(symbol)
                        && area(other).intersects(needed)
                        && !(other.type() == Template.Type.BOX
                            && inset(area(other), other.style().thickness()).contains(needed)));
  }

  /** It refuses a symbol that cannot be made. */
  private Rectangle2D area(Template.Element element) {
    double width = element.width();
    if (element.type().isSquare()) {
      Squares.of(element, dots());
    } else if (element.type().isBars()) {
      width = Zpl.modules(element) * Zpl.dotsPerModule(element, dots()) / dots();
    } else if (element.type() == Template.Type.TEXT) {
      width = Math.min(width, TextLines.widthOf(element.content()) * element.height());
    }
    return new Rectangle2D.Double(element.x(), element.y(), width, element.height());
  }

  private static Rectangle2D inset(Rectangle2D area, double by) {
    return new Rectangle2D.Double(
        area.getX() + by, area.getY() + by, area.getWidth() - 2 * by, area.getHeight() - 2 * by);
  }

  private double dots() {
    return dpi / 25.4;
  }
}
