package org.panelline.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.qute.TemplateExtension;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.instrument.PatternPage;
import org.panelline.line.Answer;
import org.panelline.line.LineFile;
import org.panelline.line.Station;

/** How the templates show values. */
@TemplateExtension
final class Formats {
  private Formats() {}

  static String local(Instant time, LineFile line) {
    return DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT)
        .format(time.atZone(line.zone()));
  }

  /** The address of an ID's history. */
  static String traceLink(String id) {
    return "/trace?id=" + java.net.URLEncoder.encode(id, UTF_8);
  }

  static long minutesUp(Duration duration) {
    return (duration.toSeconds() + 59) / 60;
  }

  static boolean usesPatternPage(Station station) {
    return station.equipment().find(PatternPage.class).isPresent();
  }

  static @Nullable Answer answer(Station station) {
    return station.last().orElse(null);
  }

  static String asking(Station station) {
    return station.prompt().map(Message::text).orElse("");
  }

  static String warning(Station station) {
    return station.trouble().map(Message::text).orElse("");
  }
}
