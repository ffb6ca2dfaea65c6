package org.panelline.label;

import com.google.zxing.BarcodeFormat;
import com.google.zxing.MultiFormatWriter;
import com.google.zxing.WriterException;
import com.google.zxing.common.BitMatrix;
import com.google.zxing.common.PerspectiveTransform;
import java.awt.image.BufferedImage;
import java.util.EnumSet;
import java.util.Random;
import java.util.Set;

/** Draws a seeded camera frame of one label, at any angle and with one kind of trouble. */
enum Scene {
  TURNED,
  TILTED,
  BLURRED,
  GLARE,
  DIM,
  SCRATCHED,
  SMALL,
  INVERTED,
  MIRRORED,
  DOTTED,
  /** Light dots on dark glass, from behind. */
  ETCHED;

  static final Set<Scene> PRINTED = EnumSet.range(TURNED, SMALL);

  private static final int WIDTH = 960;
  private static final int HEIGHT = 800;

  BufferedImage draw(String text, BarcodeFormat format, Random random) throws WriterException {
    boolean linear = format == BarcodeFormat.CODE_39 || format == BarcodeFormat.CODE_128;
    BitMatrix symbol = new MultiFormatWriter().encode(text, format, 0, 0);
    int quiet = linear ? 12 : 3;
    float w = symbol.getWidth() + 2 * quiet;
    float h = linear ? 42 : symbol.getHeight() + 2 * quiet;
    double module = (linear ? 2.1 : 6) * (this == SMALL ? 0.62 : random.nextDouble(0.95, 1.2));
    double angle = random.nextDouble(2 * Math.PI);
    double[] centre = {
      WIDTH / 2.0 + random.nextDouble(-60, 60), HEIGHT / 2.0 + random.nextDouble(-30, 30)
    };
    float[] c = new float[8];
    for (int i = 0; i < 4; i++) {
      double wobble = this == TILTED ? 0.12 * h * module : 0;
      double x = (i == 1 || i == 2 ? 0.5 : -0.5) * w * module + wobble * random.nextDouble(-1, 1);
      double y = (i < 2 ? -0.5 : 0.5) * h * module + wobble * random.nextDouble(-1, 1);
      c[2 * i] = (float) (centre[0] + x * Math.cos(angle) - y * Math.sin(angle));
      c[2 * i + 1] = (float) (centre[1] + x * Math.sin(angle) + y * Math.cos(angle));
    }
    PerspectiveTransform toLabel =
        PerspectiveTransform.quadrilateralToQuadrilateral(
            c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], 0, 0, w, 0, w, h, 0, h);
    double[] scratch = {
      random.nextDouble(0.2, 0.8) * w, random.nextDouble(0.3, 0.7) * h, random.nextDouble(Math.PI)
    };
    double dot = this == DOTTED || this == ETCHED ? random.nextDouble(0.3, 0.45) : 1;
    float[] grey = new float[WIDTH * HEIGHT];
    float[] at = new float[2];
    for (int y = 0; y < HEIGHT; y++) {
      float ground = (float) (100 + 5 * random.nextGaussian());
      for (int sub = 0; sub < 9 * WIDTH; sub++) {
        at[0] = sub / 9 + sub % 3 / 3f;
        at[1] = y + sub / 3 % 3 / 3f;
        toLabel.transformPoints(at);
        int column = (int) Math.floor(at[0] - quiet);
        int row = linear ? (at[1] > 5 && at[1] < h - 7 ? 0 : -1) : (int) Math.floor(at[1] - quiet);
        boolean ink =
            column >= 0
                && row >= 0
                && column < symbol.getWidth()
                && row < symbol.getHeight()
                && symbol.get(
                    this == MIRRORED || this == ETCHED ? symbol.getWidth() - 1 - column : column,
                    row)
                && (dot == 1 || Math.hypot(at[0] % 1 - 0.5, at[1] % 1 - 0.5) < dot)
                && !(this == SCRATCHED
                    && Math.abs(
                                (at[0] - scratch[0]) * Math.cos(scratch[2])
                                    + (at[1] - scratch[1]) * Math.sin(scratch[2]))
                            * module
                        < 1);
        grey[y * WIDTH + sub / 9] +=
            (ink ? 30 : at[0] >= 0 && at[1] >= 0 && at[0] < w && at[1] < h ? 220 : ground) / 9;
      }
    }
    for (int pass = 0;
        pass < (this == BLURRED ? (linear ? 2 : 9) : this == SMALL ? 0 : 1);
        pass++) {
      grey = blur(blur(grey, 1), WIDTH);
    }
    return expose(grey, centre, random);
  }

  private BufferedImage expose(float[] grey, double[] centre, Random random) {
    byte[] pixels = new byte[grey.length];
    double spot = centre[0] + random.nextDouble(-30, 30);
    for (int i = 0; i < grey.length; i++) {
      double glare =
          this == GLARE
              ? 0.82
                  * Math.exp(
                      -(Math.pow(i % WIDTH - spot, 2) + Math.pow(i / WIDTH - centre[1], 2)) / 9000)
              : 0;
      double value =
          (grey[i] + glare * (255 - grey[i])) * (this == DIM ? 0.13 : 1) + random.nextFloat(-4, 4);
      pixels[i] =
          (byte)
              Math.max(0, Math.min(255, this == INVERTED || this == ETCHED ? 255 - value : value));
    }
    BufferedImage picture = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_BYTE_GRAY);
    picture.getRaster().setDataElements(0, 0, WIDTH, HEIGHT, pixels);
    return picture;
  }

  private static float[] blur(float[] grey, int step) {
    float[] blurred = grey.clone();
    for (int i = step; i < grey.length - step; i++) {
      blurred[i] = (grey[i - step] + 2 * grey[i] + grey[i + step]) / 4;
    }
    return blurred;
  }
}
