package org.panelline.plant;

import java.nio.file.Path;
import java.time.Duration;
import org.panelline.files.YamlValue;

/** Where a running line keeps its backups, how often it makes one, and how many stay. */
public record BackupSettings(Path folder, Duration every, int keep) {
  static BackupSettings read(YamlValue yaml, Path plant) {
    yaml.only("folder", "every-hours", "keep");
    return new BackupSettings(
        plant.resolve(yaml.get("folder").text()),
        Duration.ofSeconds(Math.round(3600 * yaml.get("every-hours").number(0.001, 744, 24))),
        yaml.get("keep").integer(1, 1000, 7));
  }
}
