package org.panelline.files;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** A password or token: written in the line file, or named there as a variable or a file. */
public final class Secret {
  private final Supplier<String> source;

  private Secret(Supplier<String> source) {
    this.source = source;
  }

  /** It is looked up at each use, so a file may be replaced while the line runs. */
  public static Secret read(YamlValue yaml, Path folder) {
    if (yaml.required().isText()) {
      String text = yaml.text();
      return new Secret(() -> text);
    }
    if (yaml.only("env", "file").get("file").present()) {
      Path file = folder.resolve(yaml.get("file").text());
      return new Secret(() -> InputFiles.text(InputFiles.read(file, 1 << 20)).strip());
    }
    String name = yaml.get("env").text();
    return new Secret(
        () ->
            Optional.ofNullable(System.getenv(name))
                .filter(value -> !value.isBlank())
                .orElseThrow(() -> yaml.refuse("yaml.no-variable", name))
                .strip());
  }

  public String reveal() {
    return source.get();
  }

  @Override
  public String toString() {
    return "(secret)";
  }

  /** Each under its name. */
  public static Map<String, Secret> readAll(YamlValue yaml, Path folder) {
    Map<String, Secret> all = new LinkedHashMap<>();
    yaml.entries().forEach((name, value) -> all.put(name, read(value, folder)));
    return all;
  }
}
