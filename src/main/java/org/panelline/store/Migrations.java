package org.panelline.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collection;
import java.util.List;
import org.flywaydb.core.api.ResourceProvider;
import org.flywaydb.core.api.resource.LoadableResource;
import org.flywaydb.core.internal.resource.classpath.ClassPathResource;
import org.jspecify.annotations.Nullable;
import org.panelline.files.Build;

/** The migration files by name, since the packaged program cannot scan its class path for them. */
final class Migrations implements ResourceProvider {
  private static final List<String> FILES =
      List.of(
          "V1__line.sql",
          "V2__joined.sql",
          "V3__processes.sql",
          "V4__shipments.sql",
          "V5__search.sql");

  /** The statements that take a schema from one version to a later one. */
  static List<String> scripts(int from, int to) {
    return FILES.subList(from, to).stream()
        .map(file -> Build.resource("db/migration/" + file))
        .toList();
  }

  @Override
  public @Nullable LoadableResource getResource(String name) {
    return null;
  }

  @Override
  public Collection<LoadableResource> getResources(String prefix, String[] suffixes) {
    return FILES.stream()
        .filter(file -> file.startsWith(prefix))
        .<LoadableResource>map(
            file ->
                new ClassPathResource(
                    null, "db/migration/" + file, Migrations.class.getClassLoader(), UTF_8))
        .toList();
  }
}
