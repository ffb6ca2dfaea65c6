package org.panelline.plant;

import static java.util.Objects.requireNonNull;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.PemKeyCertOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509KeyManager;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Problem;
import org.panelline.base.Refusal;
import org.panelline.files.InputFiles;
import org.panelline.files.Secret;
import org.panelline.files.YamlValue;

/**
 * Our certificate for another system, and the authorities that may vouch for that system.
 *
 * @param certificate PEM with a {@code key}, or else a PKCS #12 file with its {@code password}
 * @param trust certificates that are trusted beside Java's own
 */
public record ClientTls(
    @Nullable Path certificate,
    @Nullable Path key,
    @Nullable Secret password,
    @Nullable Path trust) {

  static ClientTls read(YamlValue yaml, Path plant) {
    yaml.only("certificate", "key", "password", "trust");
    if (yaml.get("key").present() && yaml.get("password").present()) {
      throw yaml.get("password").refuse("line.either", "key", "password");
    } else if (yaml.get("key").present() || yaml.get("password").present()) {
      yaml.get("certificate").required();
    } else if (yaml.get("certificate").present()) {
      yaml.get("key").required();
    }
    return new ClientTls(
        file(yaml.get("certificate"), plant),
        file(yaml.get("key"), plant),
        yaml.get("password").optional(secret -> Secret.read(secret, plant)).orElse(null),
        file(yaml.get("trust"), plant));
  }

  /** Reads the files. Without any, this is Java's own context, with its system properties. */
  public SSLContext context() {
    try {
      if (certificate == null && trust == null) {
        return SSLContext.getDefault();
      }
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(
          certificate == null ? null : load(certificate, () -> identity(certificate)),
          trust == null ? null : load(trust, () -> authorities(trust)),
          null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new Refusal("mes.bad-tls", "Java's key store", e.getMessage());
    }
  }

  /**
   * A PKCS #12 file, for a client library that takes no context. It lasts as long as this program.
   */
  public record KeyFile(Path path, String password) {}

  public KeyFile keyFile() {
    Path file = requireNonNull(certificate);
    return load(
        file,
        () -> {
          X509KeyManager keys = (X509KeyManager) identity(file)[0];
          String alias =
              requireNonNull(
                  keys.chooseClientAlias(new String[] {"RSA", "EC", "EdDSA"}, null, null),
                  "it holds no key");
          KeyFile made =
              new KeyFile(Files.createTempFile("panelline", ".p12"), UUID.randomUUID().toString());
          made.path.toFile().deleteOnExit();
          KeyStore store = KeyStore.getInstance("PKCS12");
          store.load(null, null);
          // PostgreSQL's driver looks only under this name.
          store.setKeyEntry(
              "user",
              keys.getPrivateKey(alias),
              made.password.toCharArray(),
              keys.getCertificateChain(alias));
          try (OutputStream out = Files.newOutputStream(made.path)) {
            store.store(out, made.password.toCharArray());
          }
          return made;
        });
  }

  private KeyManager[] identity(Path file) throws Exception {
    if (key != null) {
      // Vert.x itself is needed only to open files.
      return new PemKeyCertOptions()
          .setCertValue(Buffer.buffer(bytes(file)))
          .setKeyValue(Buffer.buffer(bytes(key)))
          .getKeyManagerFactory(null)
          .getKeyManagers();
    }
    char[] secret = password == null ? new char[0] : password.reveal().toCharArray();
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(new ByteArrayInputStream(bytes(file)), secret);
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(store, secret);
    return keys.getKeyManagers();
  }

  private static TrustManager[] authorities(Path file)
      throws GeneralSecurityException, IOException {
    List<Certificate> trusted =
        new ArrayList<>(
            CertificateFactory.getInstance("X.509")
                .generateCertificates(new ByteArrayInputStream(bytes(file))));
    if (trusted.isEmpty()) {
      throw new CertificateException("it holds no certificate");
    }
    // The token server may be a public one while the MES has the plant's own authority.
    Collections.addAll(trusted, ((X509TrustManager) trusting(null)[0]).getAcceptedIssuers());
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    for (int i = 0; i < trusted.size(); i++) {
      store.setCertificateEntry("authority " + i, trusted.get(i));
    }
    return trusting(store);
  }

  private static TrustManager[] trusting(@Nullable KeyStore store) throws GeneralSecurityException {
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory.getTrustManagers();
  }

  private static <T> T load(Path file, Callable<T> loader) {
    try {
      return loader.call();
    } catch (Exception e) {
      throw Problem.behind(e).orElseGet(() -> new Refusal("mes.bad-tls", file, e.getMessage()));
    }
  }

  private static byte[] bytes(Path file) {
    return InputFiles.read(file, 1 << 20);
  }

  private static @Nullable Path file(YamlValue yaml, Path plant) {
    return yaml.optional(name -> plant.resolve(name.text())).orElse(null);
  }
}
