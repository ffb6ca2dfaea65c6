package org.panelline.step.aging;

import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.panelline.instrument.power.Rail;
import org.panelline.instrument.power.SlotSample;

/** A run's samples, packed into 17 bytes each. */
public final class AgingCurve {
  private static final int BYTES = 17;

  private AgingCurve() {}

  /**
   * One sample. {@code credited} says whether the time before it counted. A temperature is absent
   * where nothing measured it.
   */
  public record Point(
      int seconds,
      double vddVolts,
      double vddAmps,
      double backlightVolts,
      double backlightAmps,
      @Nullable Double surfaceCelsius,
      @Nullable Double ambientCelsius,
      int status,
      boolean credited) {}

  public static byte[] pack(Duration sinceStart, SlotSample sample, boolean credited) {
    Rail backlight = requireNonNullElse(sample.backlight(), new Rail(0, 0, false));
    ByteBuffer bytes = ByteBuffer.allocate(BYTES).putInt((int) sinceStart.toSeconds());
    for (double value :
        new double[] {
          sample.vdd().volts(), sample.vdd().amps(), backlight.volts(), backlight.amps()
        }) {
      bytes.putChar((char) Math.max(0, Math.min(Character.MAX_VALUE, Math.round(value * 1000))));
    }
    bytes.putShort(eighths(sample.surfaceCelsius())).putShort(eighths(sample.ambientCelsius()));
    return bytes.put((byte) (Math.max(0, sample.status()) | (credited ? 4 : 0))).array();
  }

  public static List<Point> unpack(byte[] samples) {
    List<Point> points = new ArrayList<>();
    for (ByteBuffer b = ByteBuffer.wrap(samples); b.remaining() >= BYTES; ) {
      int flags = b.get(b.position() + BYTES - 1);
      points.add(
          new Point(
              b.getInt(),
              b.getChar() / 1000.0,
              b.getChar() / 1000.0,
              b.getChar() / 1000.0,
              b.getChar() / 1000.0,
              celsius(b.getShort()),
              celsius(b.getShort()),
              flags & 3,
              (b.get() & 4) != 0));
    }
    return points;
  }

  private static short eighths(double celsius) {
    return Double.isNaN(celsius) ? Short.MIN_VALUE : (short) (celsius * 8);
  }

  private static @Nullable Double celsius(short eighths) {
    return eighths == Short.MIN_VALUE ? null : eighths / 8.0;
  }
}
