package org.panelline.label.print;

import com.google.zxing.BarcodeFormat;
import com.google.zxing.EncodeHintType;
import com.google.zxing.WriterException;
import com.google.zxing.common.BitMatrix;
import com.google.zxing.datamatrix.DataMatrixWriter;
import com.google.zxing.datamatrix.encoder.SymbolShapeHint;
import com.google.zxing.qrcode.QRCodeWriter;
import com.google.zxing.qrcode.decoder.ErrorCorrectionLevel;
import java.util.EnumMap;
import java.util.Map;
import org.jboss.logging.Logger;
import org.panelline.base.Message;
import org.panelline.base.Refusal;

/**
 * The modules of a Data Matrix or a QR code, each a whole number of printer dots wide. The symbol
 * and its quiet zone stay within the element.
 *
 * @param margin from the element's edge to the symbol's, in dots
 */
record Squares(BitMatrix modules, int dotsPerModule, int margin) {
  private static final double SMALLEST_MM = 0.24;
  private static final int FEWEST_DOTS = 2;

  /** Readers disagree on how the largest Data Matrix, of 144 modules, is interleaved. */
  private static final int LARGEST_DATA_MATRIX = 132;

  static Squares of(Template.Element element, double dotsPerMm) {
    BitMatrix modules = encode(element);
    int side = (int) (element.width() * dotsPerMm + 0.01);
    int quiet = element.type() == Template.Type.QR ? 4 : 2;
    int dots = side / (modules.getWidth() + 2 * quiet);
    if (dots < FEWEST_DOTS || dots / dotsPerMm < SMALLEST_MM) {
      throw new Refusal("print.too-long", Message.excerpt(element.content()), element.width());
    }
    return new Squares(modules, dots, (side - dots * modules.getWidth()) / 2);
  }

  private static BitMatrix encode(Template.Element element) {
    String data = element.content();
    boolean gs1 = element.style().format() == DataFormat.GS1;
    boolean ascii = data.chars().allMatch(c -> c < 128);
    Map<EncodeHintType, Object> hints =
        new EnumMap<>(Map.of(EncodeHintType.GS1_FORMAT, gs1, EncodeHintType.MARGIN, 0));
    if (!ascii) {
      hints.put(EncodeHintType.CHARACTER_SET, "UTF-8");
    }
    try {
      if (element.type() == Template.Type.QR) {
        hints.put(EncodeHintType.ERROR_CORRECTION, ErrorCorrectionLevel.M);
        // In GS1's alphanumeric mode a percent sign would stand for the separator.
        return new QRCodeWriter()
            .encode(
                gs1 && data.matches("[0-9A-Z%*+./:-]*") ? data.replace("%", "%%") : data,
                BarcodeFormat.QR_CODE,
                0,
                0,
                hints);
      }
      hints.put(EncodeHintType.DATA_MATRIX_SHAPE, SymbolShapeHint.FORCE_SQUARE);
      hints.put(EncodeHintType.DATA_MATRIX_COMPACT, gs1 || !ascii);
      BitMatrix matrix =
          new DataMatrixWriter().encode(data, BarcodeFormat.DATA_MATRIX, 0, 0, hints);
      if (matrix.getWidth() <= LARGEST_DATA_MATRIX) {
        return matrix;
      }
    } catch (WriterException | IllegalArgumentException tooMuch) {
      Logger.getLogger(Squares.class).debug(tooMuch);
    }
    throw new Refusal("print.too-much", Message.excerpt(data), data.length(), element.type().key());
  }
}
