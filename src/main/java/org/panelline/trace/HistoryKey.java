package org.panelline.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.panelline.base.Fault;
import org.panelline.base.Refusal;
import org.panelline.files.Digests;
import org.panelline.files.InputFiles;

/**
 * The Ed25519 key that signs seals, and marks each new record as ours. It is kept outside the
 * database.
 */
public final class HistoryKey {
  public static final String FILE = "history.key";
  private static final String ALGORITHM = "Ed25519";
  private final PrivateKey secret;
  private final String publicKey;
  private final SecretKeySpec marking;

  private HistoryKey(String pem) throws GeneralSecurityException {
    secret =
        KeyFactory.getInstance(ALGORITHM)
            .generatePrivate(
                new PKCS8EncodedKeySpec(Base64.getDecoder().decode(block(pem, "PRIVATE KEY"))));
    publicKey = block(pem, "PUBLIC KEY");
    marking =
        new SecretKeySpec(Digests.of("mark".getBytes(UTF_8), secret.getEncoded()), "HmacSHA256");
  }

  /** A data folder's key file, unless the environment names one that several processes share. */
  public static Path file(Path data) {
    return Optional.ofNullable(System.getenv("PANELLINE_KEY_FILE"))
        .map(Path::of)
        .orElse(data.resolve(FILE));
  }

  public static Optional<HistoryKey> find(Path file) {
    return Files.exists(file)
        ? Optional.of(parse(file.toString(), InputFiles.read(file, 1 << 20)))
        : Optional.empty();
  }

  public static HistoryKey parse(String name, byte[] pem) {
    try {
      return new HistoryKey(InputFiles.text(pem));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new Refusal("chain.bad-key", name);
    }
  }

  /** Makes the key if there is none. */
  public static HistoryKey open(Path file) {
    if (!Files.exists(file)) {
      try {
        KeyPair pair = KeyPairGenerator.getInstance(ALGORITHM).generateKeyPair();
        keep(
            file,
            pem("PRIVATE KEY", pair.getPrivate().getEncoded())
                + pem("PUBLIC KEY", pair.getPublic().getEncoded()));
      } catch (IOException | GeneralSecurityException e) {
        throw new Fault("store.cannot-open", file, e).because(e);
      }
    }
    return find(file).orElseThrow();
  }

  /**
   * Writes a key file that only its owner can read. One that another command has made meanwhile
   * stays.
   */
  public static void keep(Path file, String pem) throws IOException {
    Path folder = Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
    Path partial = Files.createTempFile(folder, ".key", ".part");
    try {
      Files.writeString(partial, pem, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
      Files.move(partial, file);
    } catch (java.nio.file.FileAlreadyExistsException e) {
      Files.delete(partial);
    }
  }

  /** In Base64, as X.509 encodes it. */
  public String publicKey() {
    return publicKey;
  }

  public String publicPem() {
    return pem("PUBLIC KEY", Base64.getDecoder().decode(publicKey));
  }

  /** The fingerprint of a public key as PEM or in a seal, or a fingerprint itself. */
  public static Optional<String> fingerprintIn(String text) {
    Matcher key =
        Pattern.compile("MCowBQYDK2VwAyEA[A-Za-z\\d+/]{43}=").matcher(text.replaceAll("\\s", ""));
    return key.find()
        ? Optional.of(fingerprint(key.group()))
        : Optional.of(text.strip().toLowerCase(Locale.ROOT))
            .filter(given -> given.matches("[\\da-f]{16}"));
  }

  public static String fingerprint(String publicKey) {
    return Digests.hex(publicKey).substring(0, 16);
  }

  public byte[] mark(byte[] digest) {
    try {
      Mac mac = Mac.getInstance(marking.getAlgorithm());
      mac.init(marking);
      return mac.doFinal(digest);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Each kind of statement begins with its own words, so that none can pass for another. */
  public String sign(String text) {
    try {
      Signature signature = Signature.getInstance(ALGORITHM);
      signature.initSign(secret);
      signature.update(text.getBytes(UTF_8));
      return Base64.getEncoder().encodeToString(signature.sign());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  public static boolean signed(String text, String publicKey, String signed) {
    try {
      Signature signature = Signature.getInstance(ALGORITHM);
      signature.initVerify(
          KeyFactory.getInstance(ALGORITHM)
              .generatePublic(new X509EncodedKeySpec(Base64.getDecoder().decode(publicKey))));
      signature.update(text.getBytes(UTF_8));
      return signature.verify(Base64.getDecoder().decode(signed));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      return false;
    }
  }

  private static String pem(String kind, byte[] bytes) {
    return "-----BEGIN "
        + kind
        + "-----\n"
        + Base64.getEncoder().encodeToString(bytes)
        + "\n-----END "
        + kind
        + "-----\n";
  }

  private static String block(String pem, String kind) {
    Matcher block = Pattern.compile("BEGIN " + kind + "-----([^-]+)-----END").matcher(pem);
    if (!block.find()) {
      throw new IllegalArgumentException(kind);
    }
    return block.group(1).replaceAll("\\s", "");
  }
}
