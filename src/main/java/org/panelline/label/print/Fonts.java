package org.panelline.label.print;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.fontbox.ttf.GlyphData;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeCollection;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.InputFiles;
import org.panelline.files.YamlValue;

/**
 * The fonts of labels and documents: PDFBox's own, with Latin, Greek and Cyrillic letters, and for
 * all others the plant's or the system's.
 */
public final class Fonts {
  private static final String LATIN = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";

  /** TrueType fonts with both scripts of Chinese, the best first. */
  private static final List<String> KNOWN =
      List.of(
          "wqy-microhei.ttc",
          "wqy-zenhei.ttc",
          "droidsansfallbackfull.ttf",
          "droidsansfallback.ttf",
          "msyh.ttc",
          "msyh.ttf",
          "simsun.ttc",
          "arial unicode.ttf");

  private static final int MAX_BYTES = 64 << 20;

  private final Supplier<Optional<Path>> finder;
  private @Nullable Faces shared;

  /** A text's glyphs from its baseline, in the height of its letters. */
  record Outline(Path2D shape, double width) {}

  /** The fonts as parsed, for one thread at a time. The second is read when it is first needed. */
  final class Faces {
    private final TrueTypeFont latin = parse(resource());
    private @Nullable List<TrueTypeFont> others;

    Optional<TrueTypeFont> of(int letter) {
      if (glyph(latin, letter) > 0) {
        return Optional.of(latin);
      }
      if (others == null) {
        others = finder.get().map(Fonts::read).stream().toList();
      }
      return others.stream().filter(font -> glyph(font, letter) > 0).findFirst();
    }
  }

  private Fonts(Supplier<Optional<Path>> finder) {
    this.finder = finder;
  }

  /** The font that the line file names, which is tried at once, or else the system's. */
  public static Fonts read(YamlValue setting, Path plant) {
    return setting
        .optional(
            value ->
                value.as(
                    name -> {
                      read(plant.resolve(name));
                      return new Fonts(() -> Optional.of(plant.resolve(name)));
                    }))
        .orElseGet(
            () ->
                in(
                    Stream.of(
                            "/usr/share/fonts",
                            "/usr/local/share/fonts",
                            System.getProperty("user.home") + "/.fonts",
                            "/Library/Fonts",
                            "/System/Library/Fonts",
                            Optional.ofNullable(System.getenv("WINDIR")).orElse("") + "/Fonts")
                        .map(Path::of)
                        .toList()));
  }

  /** With the best of the known fonts that lies in these folders. */
  public static Fonts in(List<Path> folders) {
    return new Fonts(
        () ->
            folders.stream()
                .flatMap(folder -> filesIn(folder).stream())
                .filter(file -> rank(file) >= 0)
                .min(Comparator.comparingInt(Fonts::rank)));
  }

  /** Says what to install, if a letter of the text is in neither font. */
  public synchronized Optional<Message> lack(String text) {
    return text.codePoints()
        .filter(letter -> letter > '~' && isVisible(letter) && faces().of(letter).isEmpty())
        .mapToObj(
            letter -> Message.of("print.no-font", String.format(Locale.ROOT, "U+%04X", letter)))
        .findFirst();
  }

  /** Says what to install, unless both scripts of Chinese can be printed. */
  public Optional<Message> lackOfChinese() {
    return lack("国國").map(letter -> Message.of("print.no-chinese"));
  }

  synchronized Outline outline(String text) {
    Path2D shape = new Path2D.Double();
    double width = 0;
    try {
      for (int letter : text.codePoints().toArray()) {
        TrueTypeFont font = faces().of(letter).orElse(null);
        if (font != null) {
          double scale = 1.0 / font.getUnitsPerEm();
          int glyph = glyph(font, letter);
          GlyphData drawing = font.getGlyph().getGlyph(glyph);
          if (drawing != null) {
            shape.append(
                drawing
                    .getPath()
                    .getPathIterator(new AffineTransform(scale, 0, 0, scale, width, 0)),
                false);
          }
          width += font.getAdvanceWidth(glyph) * scale;
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Outline(shape, width);
  }

  static boolean isVisible(int letter) {
    return !Character.isISOControl(letter) && Character.getType(letter) != Character.FORMAT;
  }

  private Faces faces() {
    if (shared == null) {
      shared = new Faces();
    }
    return shared;
  }

  private static int glyph(TrueTypeFont font, int letter) {
    try {
      return font.getUnicodeCmapLookup().getGlyphId(letter);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static int rank(Path file) {
    return KNOWN.indexOf(file.getFileName().toString().toLowerCase(Locale.ROOT));
  }

  private static List<Path> filesIn(Path folder) {
    try (Stream<Path> files = Files.walk(folder, 4)) {
      return files.filter(Files::isReadable).toList();
    } catch (IOException | UncheckedIOException absent) {
      return List.of();
    }
  }

  private static TrueTypeFont read(Path file) {
    try {
      return parse(InputFiles.read(file, MAX_BYTES));
    } catch (UncheckedIOException | IndexOutOfBoundsException | NoSuchElementException e) {
      throw new Refusal("print.bad-font", file);
    }
  }

  /** Of a collection, the first font. */
  private static TrueTypeFont parse(byte[] bytes) {
    try {
      List<TrueTypeFont> all = new ArrayList<>();
      if (new String(bytes, 0, 4, ISO_8859_1).equals("ttcf")) {
        new TrueTypeCollection(new ByteArrayInputStream(bytes)).processAllFonts(all::add);
      } else {
        all.add(new TTFParser().parse(new RandomAccessReadBuffer(bytes)));
      }
      // Only TrueType's outlines can be embedded. A ligature would not be read back as its letters.
      TrueTypeFont font =
          all.stream()
              .filter(each -> each.getTableMap().containsKey("glyf"))
              .findFirst()
              .orElseThrow();
      font.setEnableGsub(false);
      return font;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] resource() {
    try (InputStream in = PDDocument.class.getResourceAsStream(LATIN)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
