package org.panelline.label.print;

import static java.util.Objects.requireNonNull;

import com.google.zxing.common.BitMatrix;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.function.Consumer;

/** What a printer has no command for, drawn in its dots. */
final class Dots {
  /** A colour that is darker than this, of 255, prints. */
  private static final int DARKEST_WHITE = 170;

  private Dots() {}

  static BitMatrix of(Squares squares) {
    int size = squares.dotsPerModule();
    int count = squares.modules().getWidth();
    BitMatrix dots = new BitMatrix(count * size);
    for (int y = 0; y < count; y++) {
      for (int x = 0; x < count; x++) {
        if (squares.modules().get(x, y)) {
          dots.setRegion(x * size, y * size, size, size);
        }
      }
    }
    return dots;
  }

  static BitMatrix ofImage(Template.Element element, double dotsPerMm) {
    return drawn(
        element.width() * dotsPerMm,
        element.height() * dotsPerMm,
        DARKEST_WHITE,
        paper -> {
          paper.setRenderingHint(
              RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
          paper.drawImage(
              requireNonNull(element.style().image()),
              0,
              0,
              (int) Math.round(element.width() * dotsPerMm),
              (int) Math.round(element.height() * dotsPerMm),
              null);
        });
  }

  /** A text that is too long is narrowed, as the printer's own is. */
  static BitMatrix ofText(Template.Element element, double dotsPerMm, Fonts fonts) {
    Fonts.Outline outline = fonts.outline(element.content());
    double size = element.height() * dotsPerMm;
    double across = Math.min(size, element.width() * dotsPerMm / Math.max(outline.width(), 0.01));
    return drawn(
        outline.width() * across,
        size * 1.1,
        150,
        paper -> {
          paper.setRenderingHint(
              RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
          paper.translate(0, 0.85 * size);
          paper.scale(across, -size);
          paper.fill(outline.shape());
        });
  }

  static BufferedImage picture(BitMatrix dots) {
    BufferedImage picture =
        new BufferedImage(dots.getWidth(), dots.getHeight(), BufferedImage.TYPE_BYTE_BINARY);
    for (int y = 0; y < dots.getHeight(); y++) {
      for (int x = 0; x < dots.getWidth(); x++) {
        picture.getRaster().setSample(x, y, 0, dots.get(x, y) ? 0 : 1);
      }
    }
    return picture;
  }

  private static BitMatrix drawn(
      double width, double height, int darkestWhite, Consumer<Graphics2D> drawing) {
    BufferedImage picture =
        new BufferedImage(
            (int) Math.max(1, Math.round(width)),
            (int) Math.max(1, Math.round(height)),
            BufferedImage.TYPE_BYTE_GRAY);
    Graphics2D paper = picture.createGraphics();
    paper.fillRect(0, 0, picture.getWidth(), picture.getHeight());
    paper.setColor(Color.BLACK);
    drawing.accept(paper);
    paper.dispose();
    BitMatrix dots = new BitMatrix(picture.getWidth(), picture.getHeight());
    for (int y = 0; y < dots.getHeight(); y++) {
      for (int x = 0; x < dots.getWidth(); x++) {
        if (picture.getRaster().getSample(x, y, 0) < darkestWhite) {
          dots.set(x, y);
        }
      }
    }
    return dots;
  }
}
