package org.panelline.label;

import com.google.zxing.BarcodeFormat;
import com.google.zxing.BinaryBitmap;
import com.google.zxing.DecodeHintType;
import com.google.zxing.MultiFormatReader;
import com.google.zxing.NotFoundException;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.multi.GenericMultipleBarcodeReader;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Reads the Code 39, Code 128, Data Matrix and QR symbols in a picture. */
public final class SymbolReader {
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

  private SymbolReader() {}

  public static List<Symbol> read(BufferedImage picture) {
    int width = picture.getWidth();
    int height = picture.getHeight();
    BinaryBitmap bitmap =
        new BinaryBitmap(
            new HybridBinarizer(
                new RGBLuminanceSource(
                    width, height, picture.getRGB(0, 0, width, height, null, 0, width))));
    try {
      return Arrays.stream(
              new GenericMultipleBarcodeReader(new MultiFormatReader())
                  .decodeMultiple(bitmap, HINTS))
          .map(result -> new Symbol(result.getBarcodeFormat().name(), result.getText()))
          .toList();
    } catch (NotFoundException e) {
      return List.of();
    }
  }
}
