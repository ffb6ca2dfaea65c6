package org.panelline.label.picture;

import java.util.Arrays;

/** The brightness along one line through a barcode, and ways of turning it into bars and spaces. */
final class Profile {
  private final float[] values;

  Profile(float[] values) {
    this.values = values;
  }

  /** Undoes a blur of about this radius, in samples. */
  Profile sharpened(int radius, double gain) {
    float[] blurred = mean(mean(values, radius), radius);
    float[] sharp = new float[values.length];
    for (int i = 0; i < sharp.length; i++) {
      sharp[i] = (float) (values[i] + gain * (values[i] - blurred[i]));
    }
    return new Profile(sharp);
  }

  Profile smoothed(int radius) {
    return new Profile(mean(values, radius));
  }

  /**
   * Where light and dark change over, the first change being to dark. Each lies halfway between a
   * peak and the next valley, so a narrow bar counts even if blur keeps it from getting dark.
   *
   * @param faintest the least swing that is a bar, as a share of the contrast round it
   * @param pull how far to move each threshold toward the middle of that contrast
   */
  double[] edges(int window, double faintest, double pull) {
    float[] high = envelope(window, 1);
    float[] low = envelope(window, -1);
    float widest = 0;
    for (int i = 0; i < values.length; i++) {
      widest = high[i] - low[i] > widest ? high[i] - low[i] : widest;
    }
    int[] turns = new int[values.length + 1];
    int count = 0;
    int extreme = 0;
    for (int i = 1; i < values.length; i++) {
      float swing = count % 2 == 0 ? values[extreme] - values[i] : values[i] - values[extreme];
      if (swing < 0) {
        extreme = i;
      } else if (swing > faintest * (high[i] - low[i]) && swing > 0.03 * widest + 0.5) {
        turns[count++] = extreme;
        extreme = i;
      }
    }
    turns[count++] = extreme;
    double[] edges = new double[count - 1];
    for (int k = 0; k < edges.length; k++) {
      edges[k] = crossing(turns[k], turns[k + 1], high, low, pull);
    }
    return edges;
  }

  private double crossing(int from, int to, float[] high, float[] low, double pull) {
    double sign = Math.signum(values[to] - values[from]);
    double halfway = (values[from] + values[to]) / 2;
    int steepest = from;
    for (int i = from; i < to; i++) {
      steepest =
          sign * (values[i + 1] - values[i]) > sign * (values[steepest + 1] - values[steepest])
              ? i
              : steepest;
    }
    double reach = 0.35 * Math.abs(values[to] - values[from]);
    double level =
        halfway
            + Math.max(
                -reach, Math.min(reach, pull * ((high[steepest] + low[steepest]) / 2 - halfway)));
    int i = steepest;
    while (i > from && sign * (values[i] - level) > 0) {
      i--;
    }
    while (i < to - 1 && sign * (values[i + 1] - level) < 0) {
      i++;
    }
    double step = values[i + 1] - values[i];
    return i + (step == 0 ? 0.5 : Math.max(0, Math.min(1, (level - values[i]) / step)));
  }

  /** The highest or lowest values within about a window, smoothed. */
  private float[] envelope(int window, int sign) {
    int block = Math.max(1, window / 2);
    float[] peaks = new float[values.length / block + 4];
    Arrays.fill(peaks, -1e9f);
    for (int b = 0; b * block < values.length; b++) {
      float peak = -1e9f;
      for (int i = b * block; i < Math.min(values.length, (b + 1) * block); i++) {
        peak = sign * values[i] > peak ? sign * values[i] : peak;
      }
      for (int k = b; k < b + 4; k++) {
        peaks[k] = Math.max(peaks[k], peak);
      }
    }
    float[] envelope = new float[values.length];
    for (int b = 0; b * block < values.length; b++) {
      float step = (peaks[b + 2] - peaks[b + 1]) / block;
      for (int i = b * block; i < Math.min(values.length, (b + 1) * block); i++) {
        envelope[i] = sign * (peaks[b + 1] + step * (i - b * block));
      }
    }
    return envelope;
  }

  static float[] mean(float[] values, int radius) {
    float[] mean = new float[values.length];
    int last = values.length - 1;
    float sum = 0;
    for (int i = -radius; i <= radius; i++) {
      sum += values[Math.max(0, Math.min(last, i))];
    }
    for (int i = 0; i <= last; i++) {
      mean[i] = sum / (2 * radius + 1);
      sum += values[Math.min(last, i + radius + 1)] - values[Math.max(0, i - radius)];
    }
    return mean;
  }
}
