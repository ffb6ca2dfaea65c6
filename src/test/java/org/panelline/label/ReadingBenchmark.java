package org.panelline.label;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.zxing.BarcodeFormat;
import com.google.zxing.BinaryBitmap;
import com.google.zxing.DecodeHintType;
import com.google.zxing.MultiFormatReader;
import com.google.zxing.NotFoundException;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.Result;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.multi.GenericMultipleBarcodeReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Our reader beside plain ZXing, on decoded pictures, once warm. Run by {@code mvn test
 * -Dtest=ReadingBenchmark}.
 */
class ReadingBenchmark {
  private static final Map<DecodeHintType, Object> HINTS =
      Map.of(
          DecodeHintType.TRY_HARDER,
          true,
          DecodeHintType.POSSIBLE_FORMATS,
          List.of(
              BarcodeFormat.CODE_39,
              BarcodeFormat.CODE_128,
              BarcodeFormat.DATA_MATRIX,
              BarcodeFormat.QR_CODE));

  @ParameterizedTest
  @ValueSource(strings = {"drawn", "photos"})
  void itIsNoSlowerThanPlainZxing(String folder) throws IOException {
    List<LabelSet.Sample> samples = LabelSet.load(folder);
    double[] plain = times(folder + " | plain ZXing", samples, ReadingBenchmark::plain);
    double[] ours = times(folder + " | PanelLine", samples, LabelSet::ours);
    assertThat(ours[0]).isLessThanOrEqualTo(plain[0]);
    assertThat(ours[1]).isLessThanOrEqualTo(5 * plain[0]);
  }

  /** The median and 95th percentile, in ms, of each frame's best of three runs. */
  private static double[] times(
      String name, List<LabelSet.Sample> samples, Function<LabelSet.Sample, List<String>> reader) {
    LabelSet.Score score = LabelSet.score(samples, reader);
    double[] millis = new double[samples.size()];
    Arrays.fill(millis, Double.MAX_VALUE);
    for (int run = 0; run < 3 * millis.length; run++) {
      long start = System.nanoTime();
      reader.apply(samples.get(run % millis.length));
      millis[run % millis.length] =
          Math.min(millis[run % millis.length], (System.nanoTime() - start) / 1e6);
    }
    Arrays.sort(millis);
    double[] times = {millis[millis.length / 2], millis[(int) Math.ceil(0.95 * millis.length) - 1]};
    System.out.printf(
        "| %s | %d | %d | %.1f | %.1f |%n",
        name, score.read(), score.misread().size(), times[0], times[1]);
    return times;
  }

  /** It is given the pixels as an array, so it does not pay for getting them out of the picture. */
  static List<String> plain(LabelSet.Sample sample) {
    BinaryBitmap bitmap =
        new BinaryBitmap(
            new HybridBinarizer(
                new RGBLuminanceSource(
                    sample.picture().getWidth(), sample.picture().getHeight(), sample.rgb())));
    try {
      return Stream.of(
              new GenericMultipleBarcodeReader(new MultiFormatReader())
                  .decodeMultiple(bitmap, HINTS))
          .map(Result::getText)
          .toList();
    } catch (NotFoundException e) {
      return List.of();
    }
  }
}
