package org.panelline.label;

import static org.assertj.core.api.Assertions.assertThat;
import static org.panelline.Problems.assertRefused;

import com.google.zxing.BarcodeFormat;
import com.google.zxing.WriterException;
import com.google.zxing.oned.Code39Writer;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.panelline.Sweep;
import org.panelline.emulator.LabelCamera;
import org.panelline.emulator.PanelStock;
import org.panelline.label.picture.Pictures;
import org.panelline.label.picture.Symbol;
import org.panelline.label.picture.SymbolReader;

class SymbolReaderTest {
  private static final int SCENES = Integer.getInteger("scenes", Math.max(1, 2 / Sweep.STEP));
  private static final String TEXT = "4UR8GFNS30UE-R0FQ";

  @ParameterizedTest
  @CsvSource({"drawn,6", "photos,5"})
  void theSamplePicturesAreReadWithNoMisread(String folder, int mostUnread) throws IOException {
    LabelSet.Score score = LabelSet.score(LabelSet.load(folder), LabelSet::ours);
    assertThat(score.misread()).isEmpty();
    assertThat(score.read()).isPositive();
    assertThat(score.unread())
        .hasSizeLessThanOrEqualTo((int) Math.ceil((double) mostUnread / Sweep.STEP));
  }

  @ParameterizedTest
  @EnumSource(names = {"CODE_39", "CODE_128", "DATA_MATRIX", "QR_CODE"})
  void labelsAreReadAtAnyAngleThroughEachKindOfTrouble(BarcodeFormat format)
      throws WriterException {
    Random random = new Random(format.name().hashCode());
    int each = SCENES;
    int read = 0;
    for (Scene scene : Scene.PRINTED) {
      for (int i = 0; i < each; i++) {
        String text = PanelStock.serial(scene.name(), i) + "-AB12";
        List<Symbol> symbols = SymbolReader.read(scene.draw(text, format, random));
        assertThat(symbols).as("%s", scene).isSubsetOf(new Symbol(format.name(), text));
        read += symbols.size();
      }
    }
    System.out.printf("scenes: %s %d of %d%n", format, read, each * Scene.PRINTED.size());
    assertThat(read).isGreaterThanOrEqualTo((int) (0.87 * each * Scene.PRINTED.size()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"jpeg", "png", "bmp", "tiff"})
  void aPhonesLargeColourPictureIsReadInEachFormat(String format) throws Exception {
    BufferedImage large = new BufferedImage(2880, 2400, BufferedImage.TYPE_3BYTE_BGR);
    Graphics2D canvas = large.createGraphics();
    canvas.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    canvas.drawImage(
        Scene.TURNED.draw(
            TEXT,
            format.length() == 3 ? BarcodeFormat.CODE_39 : BarcodeFormat.DATA_MATRIX,
            new Random(1)),
        0,
        0,
        2880,
        2400,
        null);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    assertThat(ImageIO.write(large, format, file)).isTrue();
    assertThat(SymbolReader.read(Pictures.decode("p", file.toByteArray())))
        .extracting(Symbol::text)
        .containsExactly(TEXT);
  }

  @ParameterizedTest
  @CsvSource({
    "INVERTED,CODE_39",
    "INVERTED,CODE_128",
    "INVERTED,DATA_MATRIX",
    "MIRRORED,DATA_MATRIX",
    "DOTTED,DATA_MATRIX",
    "ETCHED,DATA_MATRIX"
  })
  void marksOnGlassAreRead(Scene scene, BarcodeFormat format) throws WriterException {
    Random random = new Random(7);
    int each = SCENES;
    int read = 0;
    for (int i = 0; i < each; i++) {
      String text = PanelStock.serial(scene.name(), i) + (i % 2 == 0 ? "-AB12" : "");
      List<Symbol> symbols = SymbolReader.read(scene.draw(text, format, random));
      assertThat(symbols).isSubsetOf(new Symbol(format.name(), text));
      read += symbols.size();
    }
    System.out.printf("scenes: %s %s %d of %d%n", scene, format, read, each);
    assertThat(read).isGreaterThanOrEqualTo((int) Math.ceil(0.87 * each));
  }

  @ParameterizedTest
  @ValueSource(strings = {"LZW", "Deflate"})
  void everyPageOfATiffIsReadUpToTheLimit(String compression) throws IOException {
    BufferedImage blank = new BufferedImage(40, 40, BufferedImage.TYPE_BYTE_BINARY);
    assertThat(
            Pictures.symbols(
                "p",
                pages(
                    compression,
                    List.of(
                        blank,
                        stripes("A-1", "A-1"),
                        blank,
                        stripes(TEXT, TEXT),
                        stripes("A-1", "A-1")))))
        .extracting(Symbol::text)
        .containsExactly("A-1", TEXT);
    assertRefused(
        "picture.too-many-pages",
        () -> Pictures.symbols("p", pages(compression, Collections.nCopies(51, blank))));
  }

  @Test
  void gs1DataKeepsItsSeparatorAndGainsNone() {
    assertThat(texts(LabelCamera.carton("\u00F10109521234543213214UR8GFNS30UE\u00F110L7")))
        .containsExactly("0109521234543213214UR8GFNS30UE\u001D10L7");
    // Its check character is the one that also means FNC1.
    assertThat(texts(LabelCamera.carton("0RUH5AR2U33R-AB12"))).containsExactly("0RUH5AR2U33R-AB12");
  }

  @Test
  void scanLinesThatDisagreeGiveNothing() {
    assertThat(SymbolReader.read(stripes(TEXT, TEXT))).containsExactly(new Symbol("CODE_39", TEXT));
    assertThat(SymbolReader.read(stripes(TEXT, TEXT.replace('U', 'V')))).isEmpty();
  }

  @Test
  void theCornerMarkOfAScratchedQrIsNoDataMatrix() throws IOException {
    assertThat(
            SymbolReader.read(ImageIO.read(getClass().getResource("/pictures/scratched-qr.png"))))
        .isSubsetOf(new Symbol("QR_CODE", "RC1VB2P4ZKET-AB12"));
  }

  @Test
  void aPictureIsRefusedFromItsHeader() {
    byte[] header = Arrays.copyOf(LabelCamera.panel(TEXT), 33);
    ByteBuffer.wrap(header).putInt(16, 20_000).putInt(20, 20_000);
    assertRefused("picture.too-large", () -> Pictures.decode("p", header));
    assertRefused(
        "picture.damaged", () -> Pictures.decode("p", Arrays.copyOf(LabelCamera.panel(TEXT), 200)));
    assertRefused("picture.unknown-format", () -> Pictures.decode("p", new byte[0]));
  }

  @ParameterizedTest
  @CsvSource({"1,1", "17,17", "3000,18", "18,3000", "40,900", "333,217"})
  void noiseOfAnyShapeHoldsNoSymbol(int width, int height) {
    byte[] noise = new byte[width * height];
    new Random(width).nextBytes(noise);
    BufferedImage picture = new BufferedImage(width, height, BufferedImage.TYPE_BYTE_GRAY);
    assertThat(SymbolReader.read(picture)).isEmpty();
    picture.getRaster().setDataElements(0, 0, width, height, noise);
    assertThat(SymbolReader.read(picture)).isEmpty();
  }

  /** One Code 39 whose rows spell two texts in turn, six rows each. */
  private static BufferedImage stripes(String one, String other) {
    boolean[][] bars = {new Code39Writer().encode(one), new Code39Writer().encode(other)};
    BufferedImage picture =
        new BufferedImage(2 * bars[0].length + 80, 120, BufferedImage.TYPE_BYTE_GRAY);
    for (int y = 0; y < picture.getHeight(); y++) {
      for (int x = 0; x < picture.getWidth(); x++) {
        int module = x / 2 - 20;
        boolean ink =
            y >= 30 && y < 90 && module >= 0 && module < bars[0].length && bars[y / 6 % 2][module];
        picture.getRaster().setSample(x, y, 0, ink ? 30 : 205);
      }
    }
    return picture;
  }

  private static List<String> texts(byte[] file) {
    return SymbolReader.read(Pictures.decode("p", file)).stream().map(Symbol::text).toList();
  }

  private static byte[] pages(String compression, List<BufferedImage> pages) {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("tiff").next();
    ImageWriteParam how = writer.getDefaultWriteParam();
    how.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    how.setCompressionType(compression);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(file)) {
      writer.setOutput(out);
      writer.prepareWriteSequence(null);
      for (BufferedImage page : pages) {
        writer.writeToSequence(new IIOImage(page, null, null), how);
      }
      writer.endWriteSequence();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return file.toByteArray();
  }
}
