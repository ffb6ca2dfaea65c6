package org.panelline.line;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.panelline.base.YamlValue;

/**
 * Where the plant's MES is.
 *
 * @param acceptsEmulated whether this MES was set up to take results from emulated instruments
 */
public record MesSettings(
    @Nullable URI jobsUrl, @Nullable URI resultsUrl, Duration poll, boolean acceptsEmulated) {

  static MesSettings read(YamlValue yaml) {
    yaml.only("jobs-url", "results-url", "poll-seconds", "accepts-emulated");
    return new MesSettings(
        yaml.get("jobs-url").optional(MesSettings::url).orElse(null),
        yaml.get("results-url").optional(MesSettings::url).orElse(null),
        Duration.ofSeconds(yaml.get("poll-seconds").integer(1, 86_400, 30)),
        yaml.get("accepts-emulated").flag(false));
  }

  private static URI url(YamlValue yaml) {
    try {
      URI url = new URI(yaml.text());
      if (url.getHost() == null
          || url.getUserInfo() != null
          || !yaml.text().matches("https?://.*")) {
        throw yaml.refuse("line.bad-url");
      }
      return url;
    } catch (URISyntaxException e) {
      throw yaml.refuse("line.bad-url");
    }
  }
}
