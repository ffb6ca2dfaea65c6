package org.panelline.label.picture;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.base.Refusal;
import org.panelline.files.MemoryBudget;

/** Decodes picture files, within limits that are checked before the pixels are. */
public final class Pictures {
  public static final int MAX_BYTES = 40 << 20;

  public static final int MAX_SHOWN_BYTES = 10 << 20;

  private Pictures() {}

  /** The type of a picture that every browser shows. */
  public static Optional<String> mediaType(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 4));
    return Optional.ofNullable(
        start.equals("89504e47") ? "image/png" : start.startsWith("ffd8ff") ? "image/jpeg" : null);
  }

  /** Refuses what is too large to keep and show on a page, or is no whole JPEG or PNG. */
  public static void requireShowable(String name, byte[] bytes) {
    if (bytes.length > MAX_SHOWN_BYTES || mediaType(bytes).isEmpty()) {
      throw new Refusal("picture.not-showable", Message.excerpt(name), MAX_SHOWN_BYTES >> 20);
    }
    use(Message.excerpt(name), bytes, MemoryBudget.DECODING, BufferedImage::getWidth);
  }

  /** The symbols in a picture file. It waits until there is memory for the picture. */
  public static List<Symbol> symbols(String name, byte[] bytes) {
    return pages(name, bytes, MemoryBudget.DECODING, true, SymbolReader::read).stream()
        .flatMap(List::stream)
        .distinct()
        .toList();
  }

  /** For a caller that keeps the picture, which is then outside the budget of memory. */
  public static BufferedImage decode(String name, byte[] bytes) {
    return use(name, bytes, MemoryBudget.DECODING, picture -> picture);
  }

  static <T> T use(
      String name, byte[] bytes, MemoryBudget budget, Function<BufferedImage, T> work) {
    return pages(name, bytes, budget, false, work).get(0);
  }

  /**
   * Works on the first page, or on {@code all} of a TIFF's in turn. Their sizes are checked before
   * any is decoded.
   */
  private static <T> List<T> pages(
      String name,
      byte[] bytes,
      MemoryBudget budget,
      boolean all,
      Function<BufferedImage, T> work) {
    ImageInputStream in = new PictureBytes(bytes);
    Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
    if (!readers.hasNext()) {
      throw new Refusal("picture.unknown-format", name);
    }
    ImageReader reader = readers.next();
    try {
      reader.setInput(in, false, true);
      List<PictureSize> sizes = decoding(name, () -> PictureSize.ofPages(name, reader, bytes, all));
      List<T> results = new ArrayList<>();
      for (PictureSize size : sizes) {
        int page = results.size();
        int step = size.stepWithin(name, budget.bytes());
        ImageReadParam thinned = reader.getDefaultReadParam();
        thinned.setSourceSubsampling(step, step, 0, 0);
        results.add(
            budget.spend(
                size.memory(step),
                () -> work.apply(decoding(name, () -> reader.read(page, thinned)))));
      }
      return results;
    } finally {
      reader.dispose();
    }
  }

  private interface Decoder<T> {
    T run() throws IOException;
  }

  private static <T> T decoding(String name, Decoder<T> decoder) {
    try {
      return decoder.run();
    } catch (IOException | RuntimeException e) {
      // The decoders meet a damaged file with all kinds of unchecked exceptions.
      throw Problem.behind(e)
          .orElseGet(
              () ->
                  new Refusal(
                      "picture.damaged", name, Message.excerpt(String.valueOf(e.getMessage()))));
    }
  }
}
