package org.panelline.plant;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.panelline.files.Build;
import org.panelline.files.InputFiles;
import org.panelline.files.YamlValue;
import org.panelline.table.CellText;

/**
 * What the line knows of job files beforehand.
 *
 * @param mapping the line file's
 * @param profiles the plant's own, and then the packaged ones that it has not replaced
 * @param sites those whose orders are ours. With none, all are
 */
public record JobFormats(JobMapping mapping, List<JobMapping> profiles, List<String> sites) {
  public static final String FOLDER = "profiles";

  private static final Map<String, JobMapping> PACKAGED = packaged();

  static JobFormats read(YamlValue mes, Optional<Path> plant) {
    Map<String, JobMapping> profiles = new LinkedHashMap<>();
    for (Path file :
        plant.map(folder -> InputFiles.yamlIn(folder.resolve(FOLDER))).orElse(List.of())) {
      profiles.put(file.getFileName().toString(), profile(YamlValue.read(file)));
    }
    PACKAGED.forEach(profiles::putIfAbsent);
    return new JobFormats(
        JobMapping.read(mes.get("mapping")),
        List.copyOf(profiles.values()),
        mes.get("site").itemsOrItself().stream().map(YamlValue::text).toList());
  }

  /** An order that names no site is ours. Leading zeros and letter case do not matter. */
  public boolean isOurs(String site) {
    return sites.isEmpty()
        || site.isEmpty()
        || sites.stream().anyMatch(ours -> bare(ours).equals(bare(site)));
  }

  private static String bare(String site) {
    return CellText.key(site).replaceFirst("^0+(?=.)", "");
  }

  private static Map<String, JobMapping> packaged() {
    Map<String, JobMapping> all = new LinkedHashMap<>();
    Build.resource(FOLDER + "/index.txt")
        .lines()
        .forEach(
            name ->
                all.put(name, profile(YamlValue.parse(name, Build.resource(FOLDER + "/" + name)))));
    return all;
  }

  /** It is known by the columns of its job, model and quantity. */
  private static JobMapping profile(YamlValue yaml) {
    JobMapping profile = JobMapping.read(yaml);
    Stream.of("name", "job", "model", "quantity").forEach(key -> yaml.get(key).required());
    return profile;
  }
}
