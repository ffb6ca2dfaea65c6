package org.panelline.label.picture;

import java.awt.image.BufferedImage;
import java.util.stream.IntStream;

/** A picture in grey, a byte for each pixel. */
record Frame(int width, int height, byte[] pixels) {

  static Frame of(BufferedImage picture) {
    return new Frame(picture.getWidth(), picture.getHeight(), GreyLevels.of(picture));
  }

  int at(int x, int y) {
    return pixels[y * width + x] & 0xFF;
  }

  /** Between pixels it is interpolated, and beyond the edge it is the edge's value. */
  float sample(double x, double y) {
    double clampedX = x < 0 ? 0 : x > width - 1.001 ? width - 1.001 : x;
    double clampedY = y < 0 ? 0 : y > height - 1.001 ? height - 1.001 : y;
    int left = (int) clampedX;
    int top = (int) clampedY;
    float fx = (float) (clampedX - left);
    int i = top * width + left;
    float upper = (pixels[i] & 0xFF) + fx * ((pixels[i + 1] & 0xFF) - (pixels[i] & 0xFF));
    float lower =
        (pixels[i + width] & 0xFF)
            + fx * ((pixels[i + width + 1] & 0xFF) - (pixels[i + width] & 0xFF));
    return upper + (float) (clampedY - top) * (lower - upper);
  }

  /** Cubic interpolation, which keeps bars of one pixel that linear interpolation would blur. */
  float sampleSharp(double x, double y) {
    if (x < 1 || y < 1 || x >= width - 2 || y >= height - 2) {
      return sample(x, y);
    }
    int left = (int) x;
    int top = (int) y;
    float fx = (float) (x - left);
    int i = (top - 1) * width + left;
    return cubic(
        row(i, fx),
        row(i + width, fx),
        row(i + 2 * width, fx),
        row(i + 3 * width, fx),
        (float) (y - top));
  }

  boolean contains(double x, double y) {
    return x > -1 && y > -1 && x < width && y < height;
  }

  /** Whether three quarters of it lie in the darker half of its range. */
  boolean isMostlyDark() {
    int[] levels =
        IntStream.range(0, 1000)
            .map(i -> pixels[(int) (i * 0.618034 % 1 * (pixels.length - 1))] & 0xFF)
            .sorted()
            .toArray();
    return 2 * levels[750] < levels[0] + levels[999];
  }

  Frame inverted() {
    byte[] negative = new byte[pixels.length];
    for (int i = 0; i < pixels.length; i++) {
      negative[i] = (byte) ~pixels[i];
    }
    return new Frame(width, height, negative);
  }

  Frame half() {
    byte[] small = new byte[(width / 2) * (height / 2)];
    for (int y = 0; y < height / 2; y++) {
      for (int x = 0; x < width / 2; x++) {
        small[y * (width / 2) + x] =
            (byte)
                ((at(2 * x, 2 * y)
                        + at(2 * x + 1, 2 * y)
                        + at(2 * x, 2 * y + 1)
                        + at(2 * x + 1, 2 * y + 1)
                        + 2)
                    / 4);
      }
    }
    return new Frame(width / 2, height / 2, small);
  }

  private float row(int i, float t) {
    return cubic(
        pixels[i - 1] & 0xFF, pixels[i] & 0xFF, pixels[i + 1] & 0xFF, pixels[i + 2] & 0xFF, t);
  }

  private static float cubic(float a, float b, float c, float d, float t) {
    return b + 0.5f * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
  }
}
