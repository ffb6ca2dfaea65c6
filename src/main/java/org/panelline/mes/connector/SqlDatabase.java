package org.panelline.mes.connector;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.mes.transport.Wording;
import org.panelline.plant.ClientTls;
import org.panelline.plant.Connector;
import org.panelline.plant.Credentials;

/**
 * A plant's database, with the driver for its address: one from the plant's folder "drivers", or
 * else one of ours.
 */
final class SqlDatabase {
  private final Connector connector;
  private final Driver driver;
  private final Properties fixed = new Properties();

  SqlDatabase(Connector connector) {
    this.connector = connector;
    driver = driver(connector);
    ClientTls tls = connector.credentials().tls();
    ClientTls.KeyFile key = tls.certificate() == null ? null : tls.keyFile();
    String seconds = String.valueOf(connector.timeout().toSeconds());
    if (connector.url().startsWith("jdbc:postgresql:")) {
      // Text is then cast by the server, as to a UUID or to JSON.
      fixed.putAll(
          Map.of(
              "stringtype",
              "unspecified",
              "escapeSyntaxCallMode",
              "callIfNoReturn",
              "loginTimeout",
              seconds));
      secure("sslmode", "sslrootcert", key, "sslkey", "sslpassword");
      if (connector.secure() && tls.trust() == null && key == null) {
        fixed.put("sslfactory", "org.postgresql.ssl.DefaultJavaSSLFactory");
      }
    } else if (connector.url().startsWith("jdbc:mariadb:")) {
      // A server must not be able to ask for this computer's files.
      fixed.putAll(Map.of("allowLocalInfile", "false", "connectTimeout", seconds + "000"));
      secure("sslMode", "serverSslCert", key, "keyStore", "keyStorePassword");
    }
  }

  Connection connect() throws SQLException {
    Properties all = new Properties();
    all.putAll(fixed);
    if (connector.credentials().scheme() instanceof Credentials.Basic basic) {
      all.putAll(Map.of("user", basic.user(), "password", basic.password().reveal()));
    }
    connector.properties().forEach((name, value) -> all.put(name, value.reveal()));
    Connection connection = driver.connect(connector.url(), all);
    connection.setAutoCommit(true);
    return connection;
  }

  private void secure(
      String mode, String trust, ClientTls.@Nullable KeyFile key, String store, String password) {
    if (connector.secure()) {
      fixed.put(mode, "verify-full");
      Optional.ofNullable(connector.credentials().tls().trust())
          .ifPresent(file -> fixed.put(trust, file.toString()));
    }
    if (key != null) {
      fixed.putAll(Map.of(store, key.path().toString(), password, key.password()));
    }
  }

  private static Driver driver(Connector connector) {
    Path folder = connector.plant().resolve("drivers").toAbsolutePath();
    List<URL> jars = new ArrayList<>();
    try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
      for (Path jar :
          files
              .filter(file -> file.getFileName().toString().matches("(?i)[^.].*\\.jar"))
              .sorted()
              .toList()) {
        jars.add(jar.toUri().toURL());
      }
      for (ClassLoader loader :
          List.of(
              new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()),
              SqlDatabase.class.getClassLoader())) {
        for (Driver driver : ServiceLoader.load(Driver.class, loader)) {
          if (driver.acceptsURL(connector.url())) {
            return driver;
          }
        }
      }
    } catch (IOException | SQLException | ServiceConfigurationError | LinkageError e) {
      throw new Refusal("mes.bad-driver", folder, Wording.quoted(e.toString()));
    }
    throw new Refusal("mes.no-driver", connector.url().split(":", 3)[1], folder);
  }
}
