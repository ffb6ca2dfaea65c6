package org.panelline.label.picture;

import com.google.zxing.common.BitMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A part of a frame with its light evened out: about -1 is ink, and +1 is paper. */
record Patch(int width, int height, float[] values) {
  private static final int BORDER = 6;

  /**
   * Cuts out and scales a box, within a border of paper.
   *
   * @param blur a radius, in scaled pixels, that evens out noise and closes scratches
   * @param block the size of the areas in which light counts as even, in scaled pixels
   */
  static Patch of(Frame frame, Edges.Box box, double scale, int blur, int block, boolean inverted) {
    int width = (int) (box.width() * scale);
    int height = (int) (box.height() * scale);
    float[] raw = new float[width * height];
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        float value =
            scale == 1
                ? frame.at(
                    Math.min(frame.width() - 1, box.left() + x),
                    Math.min(frame.height() - 1, box.top() + y))
                : frame.sample(
                    box.left() + (x + 0.5) / scale - 0.5, box.top() + (y + 0.5) / scale - 0.5);
        raw[y * width + x] = inverted ? 255 - value : value;
      }
    }
    return new Patch(width, height, raw).blurred(blur).evened(block);
  }

  float sample(double x, double y) {
    if (!(x >= 0 && y >= 0 && x < width - 1 && y < height - 1)) {
      return 0;
    }
    int i = ((int) y) * width + (int) x;
    float fx = (float) (x - (int) x);
    float fy = (float) (y - (int) y);
    float upper = values[i] + fx * (values[i + 1] - values[i]);
    return upper
        + fy * (values[i + width] + fx * (values[i + width + 1] - values[i + width]) - upper);
  }

  /** With its ink spread by about two pixels. */
  Patch bolder() {
    Patch bold = blurred(2);
    for (int i = 0; i < values.length; i++) {
      bold.values[i] -= 0.45f;
    }
    return bold;
  }

  /** With the gaps between dots closed: ink grows by the radius, and shrinks back by most of it. */
  Patch closed(int radius) {
    return turnedExtreme(radius, 1)
        .turnedExtreme(radius, 1)
        .turnedExtreme(radius - 1, -1)
        .turnedExtreme(radius - 1, -1);
  }

  /**
   * The darkest value near each in its row, or with a {@code sign} of -1 the lightest, transposed.
   * It keeps a border of paper.
   */
  private Patch turnedExtreme(int radius, int sign) {
    float[] turned = new float[values.length];
    Arrays.fill(turned, 1);
    for (int y = 1; y < height - 1; y++) {
      for (int x = radius + 1; x < width - radius - 1; x++) {
        float least = Float.MAX_VALUE;
        for (int i = y * width + x - radius; i <= y * width + x + radius; i++) {
          least = sign * values[i] < least ? sign * values[i] : least;
        }
        turned[x * height + y] = sign * least;
      }
    }
    return new Patch(/* width= */ height, /* height= */ width, turned);
  }

  BitMatrix ink() {
    BitMatrix ink = new BitMatrix(width, height);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        if (values[y * width + x] < 0) {
          ink.set(x, y);
        }
      }
    }
    return ink;
  }

  private float between(int x, double y) {
    int i = ((int) y) * width + x;
    float fy = (float) (y - (int) y);
    return values[i] + fy * (values[i + width] - values[i]);
  }

  private Patch blurred(int radius) {
    return radius == 0 ? this : turnedMean(radius).turnedMean(radius);
  }

  /** The mean along each row, transposed. Twice makes a square mean. */
  private Patch turnedMean(int radius) {
    float[] turned = new float[values.length];
    for (int y = 0; y < height; y++) {
      float[] row = Profile.mean(Arrays.copyOfRange(values, y * width, (y + 1) * width), radius);
      for (int x = 0; x < width; x++) {
        turned[x * height + y] = row[x];
      }
    }
    return new Patch(/* width= */ height, /* height= */ width, turned);
  }

  /**
   * Scales each place between the darkest and lightest near it. A flat area takes after its
   * surroundings.
   */
  private Patch evened(int block) {
    int columns = width / block + 2;
    int rows = height / block + 2;
    float[] low = new float[columns * rows];
    float[] high = new float[low.length];
    Arrays.fill(low, 255);
    // Every other row is enough to find the darkest and the lightest.
    for (int y = 0; y < height; y += 2) {
      for (int column = 0; column * block < width; column++) {
        int cell = y / block * columns + column;
        for (int i = y * width + column * block;
            i < y * width + Math.min(width, (column + 1) * block);
            i++) {
          low[cell] = values[i] < low[cell] ? values[i] : low[cell];
          high[cell] = values[i] > high[cell] ? values[i] : high[cell];
        }
      }
    }
    double overall =
        IntStream.range(0, low.length).mapToDouble(i -> high[i] - low[i]).max().orElse(0);
    Patch middle = new Patch(columns, rows, new float[low.length]);
    Patch half = new Patch(columns, rows, new float[low.length]);
    for (int node = 0; node < low.length; node++) {
      float darkest = 255;
      float lightest = 0;
      for (int reach = 1; reach <= 3 && lightest - darkest <= 0.22 * overall; reach++) {
        for (int y = Math.max(0, node / columns - reach);
            y < Math.min(rows, node / columns + reach);
            y++) {
          for (int x = Math.max(0, node % columns - reach);
              x < Math.min(columns, node % columns + reach);
              x++) {
            darkest = Math.min(darkest, low[y * columns + x]);
            lightest = Math.max(lightest, high[y * columns + x]);
          }
        }
      }
      half.values[node] = (float) Math.max(1, Math.max(0.11 * overall, (lightest - darkest) / 2));
      middle.values[node] = lightest - half.values[node];
    }
    int outer = width + 2 * BORDER;
    float[] even = new float[outer * (height + 2 * BORDER)];
    Arrays.fill(even, 1);
    double step = 1.0 / block;
    for (int y = 0; y < height; y++) {
      for (int column = 0; column * block < width; column++) {
        float level = middle.between(column, y * step);
        float levelStep = (middle.between(column + 1, y * step) - level) / block;
        float gain = 1 / half.between(column, y * step);
        float gainStep = (1 / half.between(column + 1, y * step) - gain) / block;
        int from = y * width + column * block;
        int to = (y + BORDER) * outer + column * block + BORDER;
        for (int i = 0; i < Math.min(block, width - column * block); i++) {
          even[to + i] = (values[from + i] - level - i * levelStep) * (gain + i * gainStep);
        }
      }
    }
    return new Patch(outer, height + 2 * BORDER, even);
  }
}
