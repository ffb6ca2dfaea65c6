package org.panelline.label.picture;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Iterator;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.panelline.base.Refusal;

/** Decodes picture files, within limits that are checked before the pixels are. */
public final class Pictures {
  public static final int MAX_BYTES = 40 << 20;
  public static final int MAX_MEGAPIXELS = 64;

  private Pictures() {}

  public static BufferedImage decode(String name, byte[] bytes) {
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        throw new Refusal("picture.unknown-format", name);
      }
      ImageReader reader = readers.next();
      try {
        reader.setInput(in, true, true);
        if ((long) reader.getWidth(0) * reader.getHeight(0) > MAX_MEGAPIXELS * 1_000_000L) {
          throw new Refusal(
              "picture.too-large", name, reader.getWidth(0), reader.getHeight(0), MAX_MEGAPIXELS);
        }
        return reader.read(0);
      } finally {
        reader.dispose();
      }
    } catch (Refusal refusal) {
      throw refusal;
    } catch (IOException | RuntimeException e) {
      // The decoders meet a damaged file with all kinds of unchecked exceptions.
      throw new Refusal("picture.damaged", name, e.getMessage());
    }
  }
}
