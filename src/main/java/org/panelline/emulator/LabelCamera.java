package org.panelline.emulator;

import com.google.zxing.BarcodeFormat;
import com.google.zxing.MultiFormatWriter;
import com.google.zxing.WriterException;
import com.google.zxing.common.BitMatrix;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Random;
import javax.imageio.ImageIO;

/** Draws a label as a fixed camera would see it: grey, a little noisy, and off centre. */
public final class LabelCamera {
  private static final int MODULE = 2;
  private static final int BAR_HEIGHT = 40;
  private static final int BORDER = 30;

  private LabelCamera() {}

  public static byte[] panel(String text) {
    return picture(text, BarcodeFormat.CODE_39);
  }

  public static byte[] carton(String text) {
    return picture(text, BarcodeFormat.CODE_128);
  }

  private static byte[] picture(String text, BarcodeFormat format) {
    try {
      BitMatrix bars = new MultiFormatWriter().encode(text, format, 0, 1);
      Random random = new Random(text.hashCode());
      int left = BORDER + random.nextInt(BORDER);
      int top = random.nextInt(BORDER);
      int width = bars.getWidth() * MODULE + 3 * BORDER;
      byte[] pixels = new byte[width * (BAR_HEIGHT + BORDER)];
      for (int i = 0; i < pixels.length; i++) {
        int module = Math.floorDiv(i % width - left, MODULE);
        boolean ink =
            i / width >= top
                && i / width < top + BAR_HEIGHT
                && module >= 0
                && module < bars.getWidth()
                && bars.get(module, 0);
        pixels[i] = (byte) ((ink ? 40 : 200) + random.nextInt(16));
      }
      BufferedImage image =
          new BufferedImage(width, BAR_HEIGHT + BORDER, BufferedImage.TYPE_BYTE_GRAY);
      image.getRaster().setDataElements(0, 0, width, image.getHeight(), pixels);
      ByteArrayOutputStream file = new ByteArrayOutputStream();
      try (var stream = new javax.imageio.stream.MemoryCacheImageOutputStream(file)) {
        ImageIO.write(image, "png", stream);
      }
      return file.toByteArray();
    } catch (WriterException | IOException e) {
      throw new IllegalStateException(e);
    }
  }
}
