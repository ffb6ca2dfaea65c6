package org.panelline.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.qute.TemplateExtension;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.mes.messages.Backlog;
import org.panelline.quality.HoldList;
import org.panelline.station.StationView;
import org.panelline.step.visual.VisualKind;

/** How the templates show values. */
@TemplateExtension
final class Formats {
  private Formats() {}

  /** The address of an ID's history. */
  static String traceLink(String id) {
    return "/trace?id=" + inUrl(id);
  }

  static String query(HoldList.Hold hold) {
    return "hold=" + hold.id();
  }

  /** A room may hold hundreds. */
  static List<StationView.SlotState> soonest(StationView station) {
    return station.slots().stream().limit(100).toList();
  }

  static <T> List<T> atMost(List<T> all, int count) {
    return all.stream().limit(count).toList();
  }

  static String defectCode(String defect) {
    return VisualKind.code(defect);
  }

  /** Each module gets 0.33 mm, which is four dots of an office printer. */
  static int millimetres(Plots.Barcode barcode) {
    return barcode.width() / 3;
  }

  /** The unit that a photo would be of: the one at the station, or the last. */
  static @Nullable String unitInView(StationView station) {
    return station.testing() != null || station.last() == null
        ? station.testing()
        : station.last().subject();
  }

  static String inUrl(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  static long minutesUp(Duration duration) {
    return (duration.toSeconds() + 59) / 60;
  }

  static String percent(Double share) {
    return String.format(Locale.ROOT, "%.1f %%", 100 * share);
  }

  static String kilograms(Double value) {
    return String.format(Locale.ROOT, "%.1f", value);
  }

  static String index(Double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }

  static String figure(Double value) {
    return Plot.figure(value);
  }

  static Message age(Backlog backlog) {
    long seconds = backlog.oldestSeconds();
    return backlog.pending() + backlog.rejected() == 0
        ? Message.of("message.verbatim", "–")
        : seconds < 120
            ? Message.of("page.seconds", seconds)
            : seconds < 7200
                ? Message.of("page.minutes", seconds / 60)
                : Message.of("page.hours", seconds / 3600);
  }

  static List<Boolean> cells(StationView.Filling container) {
    return IntStream.range(0, container.places())
        .mapToObj(place -> place < container.filled())
        .toList();
  }

  static long running(StationView station) {
    return station.slots().stream().filter(slot -> slot.serial() != null).count();
  }

  /**
   * A command's bars, as the path of a drawing that is as many units wide as the label has modules.
   */
  static Plots.Barcode barcode(String text) {
    return Plots.barcode(text);
  }
}
