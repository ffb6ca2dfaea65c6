package org.panelline;

import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.panelline.plant.RouteFiles;
import org.panelline.store.LocalPostgres;
import org.panelline.store.Schema;

/** The embedded PostgreSQL, new for each run of the tests. */
public class TestDatabase implements QuarkusTestResourceLifecycleManager {
  private final RouteFiles routes =
      new RouteFiles(Optional.of(Path.of("src/test/resources/plant")), Set.of());
  private Path folder;
  private LocalPostgres postgres;

  @Override
  public Map<String, String> start() {
    try {
      folder =
          Files.createTempDirectory(
              "panelline-test",
              PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwxr-xr-x")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    postgres = LocalPostgres.open(folder);
    Schema.migrate(postgres, Schema.VERSION);
    Map<String, String> settings = new HashMap<>(postgres.poolSettings());
    settings.put("panelline.data", folder.toString());
    settings.put("camel.main.routes-include-pattern", routes.pattern());
    settings.put("panelline.tick-ms", "1");
    settings.put("quarkus.http.test-port", "0");
    return settings;
  }

  @Override
  public void stop() {
    routes.close();
    postgres.close();
    org.assertj.core.util.Files.delete(folder.toFile());
  }
}
