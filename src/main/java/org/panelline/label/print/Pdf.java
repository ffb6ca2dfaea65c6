package org.panelline.label.print;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.imageio.ImageIO;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.image.LosslessFactory;
import org.apache.pdfbox.rendering.ImageType;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.panelline.base.Message;

/** Filled labels as a PDF, a page each, at their true size. */
public final class Pdf {
  /** Symbols are laid on the dots of the commonest label printer. */
  public static final int DPI = 203;

  private static final double DOTS_PER_MM = 8;
  private static final float POINTS_PER_MM = 72 / 25.4f;

  private final PDDocument document;
  private final Fonts fonts;
  private final Fonts.Faces faces;
  private final Map<TrueTypeFont, PDFont> embedded = new HashMap<>();

  /** Letters that follow each other in one font. */
  private record Run(PDFont font, StringBuilder text) {}

  private Pdf(PDDocument document, Fonts fonts) {
    this.document = document;
    this.fonts = fonts;
    faces = fonts.new Faces();
  }

  /** A page with a letter that no font has says so at its foot. */
  public static byte[] render(List<Template> pages, Fonts fonts) {
    try (PDDocument document = new PDDocument()) {
      Pdf pdf = new Pdf(document, fonts);
      for (Template label : pages) {
        pdf.page(label);
      }
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      document.save(bytes);
      return bytes.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A label as a PNG, with two pixels for each of the printer's dots. */
  public static byte[] picture(Template label, Fonts fonts) {
    try (PDDocument document = Loader.loadPDF(render(List.of(label), fonts))) {
      ByteArrayOutputStream png = new ByteArrayOutputStream();
      ImageIO.write(
          new PDFRenderer(document)
              .renderImage(0, (float) (2 * DOTS_PER_MM / POINTS_PER_MM), ImageType.GRAY),
          "png",
          png);
      return png.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void page(Template label) throws IOException {
    PDPage page = new PDPage(new PDRectangle(points(label.width()), points(label.height())));
    document.addPage(page);
    try (PDPageContentStream out = new PDPageContentStream(document, page)) {
      for (Template.Element element : label.elements()) {
        double bottom = label.height() - element.y() - element.height();
        switch (element.type()) {
          case TEXT -> text(out, element, bottom);
          case CODE128, GS1 -> bars(out, element, bottom);
          case DATAMATRIX, QR -> squares(out, element, label.height());
          case IMAGE ->
              out.drawImage(
                  LosslessFactory.createFromImage(
                      document, Dots.picture(Dots.ofImage(element, 2 * DOTS_PER_MM))),
                  points(element.x()),
                  points(bottom),
                  points(element.width()),
                  points(element.height()));
          case BOX, LINE -> box(out, element, bottom);
        }
      }
      Optional<Message> lack = fonts.lack(label.texts());
      if (lack.isPresent()) {
        double foot = label.height() / 50;
        text(
            out,
            new Template.Element(
                Template.Type.TEXT, lack.get().text(), foot, 0, label.width() - 2 * foot, 3),
            foot);
      }
    }
  }

  private void text(PDPageContentStream out, Template.Element element, double bottom)
      throws IOException {
    List<Run> runs = new ArrayList<>();
    for (int written : element.content().codePoints().toArray()) {
      int letter = !Fonts.isVisible(written) ? ' ' : faces.of(written).isPresent() ? written : '?';
      PDFont font = embed(faces.of(letter).orElseThrow());
      if (runs.isEmpty() || !runs.get(runs.size() - 1).font.equals(font)) {
        runs.add(new Run(font, new StringBuilder()));
      }
      runs.get(runs.size() - 1).text.appendCodePoint(letter);
    }
    float thousandths = 0;
    for (Run run : runs) {
      thousandths += run.font.getStringWidth(run.text.toString());
    }
    float size =
        Math.min(
            points(element.height()), points(element.width()) * 1000 / Math.max(1, thousandths));
    out.beginText();
    out.newLineAtOffset(points(element.x()), points(bottom + 0.2 * element.height()));
    for (Run run : runs) {
      out.setFont(run.font, size);
      out.showText(run.text.toString());
    }
    out.endText();
  }

  private PDFont embed(TrueTypeFont face) throws IOException {
    PDFont font = embedded.get(face);
    if (font == null) {
      font = PDType0Font.load(document, face, true);
      embedded.put(face, font);
    }
    return font;
  }

  private static void bars(PDPageContentStream out, Template.Element element, double bottom)
      throws IOException {
    Bars bars = Bars.of(element, DOTS_PER_MM);
    double module = bars.dotsPerModule() / DOTS_PER_MM;
    for (Bars.Bar bar : bars.all()) {
      rectangle(
          out, element.x() + bar.start() * module, bottom, bar.width() * module, element.height());
    }
    out.fill();
  }

  private static void squares(PDPageContentStream out, Template.Element element, double pageHeight)
      throws IOException {
    Squares squares = Squares.of(element, DOTS_PER_MM);
    double module = squares.dotsPerModule() / DOTS_PER_MM;
    double margin = squares.margin() / DOTS_PER_MM;
    for (int y = 0; y < squares.modules().getHeight(); y++) {
      for (int x = 0; x < squares.modules().getWidth(); x++) {
        if (squares.modules().get(x, y)) {
          rectangle(
              out,
              element.x() + margin + x * module,
              pageHeight - element.y() - margin - (y + 1) * module,
              module,
              module);
        }
      }
    }
    out.fill();
  }

  private static void box(PDPageContentStream out, Template.Element box, double bottom)
      throws IOException {
    double edge = box.style().thickness();
    rectangle(out, box.x(), bottom, box.width(), box.height());
    if (2 * edge < Math.min(box.width(), box.height())) {
      rectangle(
          out, box.x() + edge, bottom + edge, box.width() - 2 * edge, box.height() - 2 * edge);
    }
    out.fillEvenOdd();
  }

  private static void rectangle(
      PDPageContentStream out, double x, double y, double width, double height) throws IOException {
    out.addRect(points(x), points(y), points(width), points(height));
  }

  private static float points(double millimetres) {
    return (float) (millimetres * POINTS_PER_MM);
  }
}
