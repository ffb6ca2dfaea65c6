package org.panelline.label.picture;

import java.awt.image.DataBuffer;
import java.awt.image.MultiPixelPackedSampleModel;
import java.awt.image.SampleModel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageReader;
import org.panelline.base.Refusal;

/**
 * What decoding a picture will take, from its header.
 *
 * @param bits for each pixel, as it is held in memory
 * @param scratch the bytes that the decoder needs beside the picture
 */
record PictureSize(int width, int height, int bits, long scratch) {
  private static final int MAX_MEGAPIXELS = 64;
  private static final int MAX_SIDE = 65_535;
  private static final int MAX_UNPACKED_MB = 256;
  private static final int MAX_TILES = 100_000;

  /** Java decodes the whole of a progressive JPEG again for each of its passes, usually ten. */
  private static final int MAX_MEGAPIXELS_OF_PASSES = 200;

  private static final int MAX_PASSES = 100;

  /** The grey copy, its halves, and the edges that are found in them. */
  private static final int READING_BYTES_PER_PIXEL = 2;

  /** The patches in which symbols are looked for. */
  private static final int READING_BYTES = 8 << 20;

  private static final int COARSEST_STEP = 4;

  private static final int MAX_PAGES = 50;

  /** Enough for 50 sheets of A4 at 200 dpi. */
  private static final int MAX_MEGAPIXELS_OF_PAGES = 200;

  static List<PictureSize> ofPages(String name, ImageReader reader, byte[] bytes, boolean all)
      throws IOException {
    List<PictureSize> sizes = new ArrayList<>(List.of(of(name, reader, bytes, 0)));
    while (all
        && reader.getFormatName().toLowerCase(Locale.ROOT).startsWith("tif")
        && hasPage(reader, sizes.size())) {
      sizes.add(of(name, reader, bytes, sizes.size()));
      if (sizes.size() > MAX_PAGES
          || sizes.stream()
                  .mapToLong(size -> Math.max((long) size.width * size.height, size.scratch))
                  .sum()
              > MAX_MEGAPIXELS_OF_PAGES * 1_000_000L) {
        throw new Refusal("picture.too-many-pages", name, MAX_PAGES, MAX_MEGAPIXELS_OF_PAGES);
      }
    }
    return sizes;
  }

  /** Counting the pages would never end where they link in a ring. */
  private static boolean hasPage(ImageReader reader, int page) throws IOException {
    try {
      return reader.getWidth(page) > 0;
    } catch (IndexOutOfBoundsException pastTheLast) {
      return false;
    }
  }

  private static PictureSize of(String name, ImageReader reader, byte[] bytes, int page)
      throws IOException {
    String format = reader.getFormatName().toLowerCase(Locale.ROOT);
    if (format.equals("bmp") && wrapsAnother(bytes)) {
      throw new Refusal("picture.unknown-format", name);
    }
    int width = reader.getWidth(page);
    int height = reader.getHeight(page);
    long pixels = (long) width * height;
    if (pixels > MAX_MEGAPIXELS * 1_000_000L || Math.max(width, height) > MAX_SIDE) {
      throw new Refusal("picture.too-large", name, width, height, MAX_MEGAPIXELS, MAX_SIDE);
    }
    int passes = format.equals("jpeg") ? passes(bytes) : 1;
    if (passes > MAX_PASSES || pixels * passes > MAX_MEGAPIXELS_OF_PASSES * 1_000_000L) {
      throw new Refusal("picture.too-many-passes", name, passes);
    }
    int bits = bits(reader.getImageTypes(page).next().getSampleModel());
    long tile = 0;
    long tiles = 1;
    if (format.startsWith("tif")) {
      int across = reader.getTileWidth(page);
      int down = reader.getTileHeight(page);
      tile = (long) across * (reader.isImageTiled(page) ? down : Math.min(down, height));
      tiles = (long) (Math.ceil((double) width / across) * Math.ceil((double) height / down));
      // Tiles that overhang the picture are decoded whole.
      pixels = reader.isImageTiled(page) ? (long) ((double) tile * tiles) : pixels;
    }
    if ((double) pixels * bits / 8 > MAX_UNPACKED_MB << 20 || tiles > MAX_TILES) {
      throw new Refusal("picture.unpacks-too-large", name, MAX_UNPACKED_MB, MAX_TILES);
    }
    // A strip or tile is held twice: as it unpacks, and as pixels.
    return new PictureSize(width, height, bits, 2 * tile * bits / 8);
  }

  /** The bytes needed if only every {@code step}th pixel is kept, each way. */
  long memory(int step) {
    long pixels = (long) (width / step + 1) * (height / step + 1);
    return scratch + READING_BYTES + pixels * bits / 8 + pixels * READING_BYTES_PER_PIXEL;
  }

  /** The finest step that fits: 1 unless the heap is too small for the whole picture. */
  int stepWithin(String name, long budget) {
    for (int step = 1; step <= COARSEST_STEP; step++) {
      if (memory(step) <= budget) {
        return step;
      }
    }
    throw new Refusal("picture.no-memory", name, memory(1) >> 20, budget >> 20);
  }

  private static int bits(SampleModel samples) {
    return samples instanceof MultiPixelPackedSampleModel packed
        ? packed.getPixelBitStride()
        : samples.getNumDataElements() * DataBuffer.getDataTypeSize(samples.getDataType());
  }

  /** A BMP for printers may hold a JPEG or a PNG, of a size that its own header does not give. */
  private static boolean wrapsAnother(byte[] bmp) {
    ByteBuffer header = ByteBuffer.wrap(bmp).order(ByteOrder.LITTLE_ENDIAN);
    return header.getInt(14) >= 40 && (header.getInt(30) == 4 || header.getInt(30) == 5);
  }

  /** Counts start-of-scan markers up to the picture's end, after which a phone may add a film. */
  private static int passes(byte[] jpeg) {
    int passes = 0;
    for (int i = 0; i + 3 < jpeg.length; i++) {
      int marker = jpeg[i] == (byte) 0xFF ? jpeg[i + 1] & 0xFF : 0;
      if (marker == 0xD9 && passes > 0) {
        break;
      }
      if (marker >= 0xC0 && marker != 0xFF && (marker < 0xD0 || marker > 0xD9)) {
        passes += marker == 0xDA ? 1 : 0;
        i += 1 + ((jpeg[i + 2] & 0xFF) << 8 | (jpeg[i + 3] & 0xFF));
      }
    }
    return passes;
  }
}
