package org.panelline.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;

/** The one place where files that people bring are opened and decoded. */
public final class InputFiles {

  private InputFiles() {}

  public static byte[] read(Path file, int maxBytes) {
    if (Files.isDirectory(file)) {
      throw new Refusal("file.is-folder", file);
    }
    try (InputStream in = Files.newInputStream(file)) {
      return read(file.toString(), in, maxBytes);
    } catch (NoSuchFileException e) {
      throw new Refusal("file.missing", file);
    } catch (IOException e) {
      throw new Refusal("file.unreadable", file, e);
    }
  }

  /** Reads no more than one byte past the limit. */
  public static byte[] read(String name, InputStream in, int maxBytes) throws IOException {
    byte[] bytes = in.readNBytes(maxBytes + 1);
    if (bytes.length > maxBytes) {
      throw new Refusal("file.too-large", name, maxBytes >> 20);
    }
    return bytes;
  }

  /** The YAML files in a folder, by name. A folder that is not there has none. */
  public static List<Path> yamlIn(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.getFileName().toString().matches("(?i)[^.].*\\.ya?ml"))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new Refusal("file.unreadable", folder, e);
    }
  }

  /** Decodes Unicode with or without a byte-order mark, and otherwise the likeliest code page. */
  public static String text(byte[] bytes) {
    return readings(bytes, null).get(0);
  }

  /** Each text that the bytes may well be. Unicode outranks {@code codePage}, and that a guess. */
  public static List<String> readings(byte[] bytes, @Nullable Charset codePage) {
    return unicode(bytes)
        .map(Stream::of)
        .orElseGet(
            () ->
                (codePage == null ? CodePages.candidates(bytes) : List.of(codePage))
                    .stream().map(charset -> new String(bytes, charset)))
        .map(text -> text.replaceFirst("^\uFEFF+", ""))
        .toList();
  }

  /** In the code pages that a short text does not show. For a caller that can tell by its words. */
  public static List<String> unlikelyReadings(byte[] bytes) {
    return bytes.length > MemoryBudget.SMALL_FILE || unicode(bytes).isPresent()
        ? List.of()
        : Stream.of("windows-31j", "EUC-KR", "windows-1251", "windows-1250")
            .map(name -> new String(bytes, Charset.forName(name)))
            .toList();
  }

  public static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new Refusal("file.bad-encoding", Message.excerpt(name));
    }
  }

  /** The text, if the bytes are UTF-16 or valid UTF-8. */
  public static Optional<String> unicode(byte[] bytes) {
    // Without a mark, UTF-16 shows in the zero byte of each digit, separator and Latin letter.
    int[] zeros = new int[2];
    int looked = Math.min(bytes.length, 1024);
    for (int i = 0; i < looked; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
    if (mark == 0xFFFE || (mark != 0xFEFF && zeros[1] > looked / 10 + 4 * zeros[0])) {
      return Optional.of(new String(bytes, StandardCharsets.UTF_16LE));
    }
    if (mark == 0xFEFF || zeros[0] > looked / 10 + 4 * zeros[1]) {
      return Optional.of(new String(bytes, StandardCharsets.UTF_16BE));
    }
    try {
      return Optional.of(UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }
}
