package org.panelline.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Caller;
import org.panelline.access.Right;
import org.panelline.base.Audience;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.mes.messages.Outbox;
import org.panelline.panel.Limit;
import org.panelline.plant.LineFile;
import org.panelline.plant.StationSettings;
import org.panelline.process.HoldScope;
import org.panelline.trace.Outcome;

/**
 * What every page knows: the line, who is looking, their language, and the page's own address. A
 * {@code refusal} is of what was typed into its form.
 */
public record PageFrame(
    LineFile line,
    @Nullable Caller caller,
    Audience audience,
    String path,
    String query,
    boolean demo,
    @Nullable Message refusal) {

  public boolean chinese() {
    return audience.locale().equals(Locale.CHINESE);
  }

  /** One of the pages' own texts, from messages/page.properties. */
  public String t(String key, Object... values) {
    return say(Message.of(String.join(".", "page", key), values));
  }

  /** One of our terms, such as a step or a state. */
  public String word(String term) {
    return audience.title(term);
  }

  /** A station's ID is in capitals. Any other place on record is a term of ours. */
  public String place(String station) {
    return station.matches(StationSettings.ID) ? station : word(station);
  }

  public String scope(String stored) {
    return say(Message.of("message.verbatim", HoldScope.inWords(stored)));
  }

  public String limit(Limit limit) {
    return audience.words(limit.describe());
  }

  public List<String> outcomes() {
    return Keyed.keys(Outcome.class);
  }

  public List<String> messageStates() {
    return Keyed.keys(Outbox.State.class);
  }

  public List<String> recallFields() {
    return List.of("lot", "supplierCarton", "equipment", "part", "label", "from", "to");
  }

  public String say(Message message) {
    return audience.say(message);
  }

  /** Such as "45 s" or "12 min", or a dash. */
  public String span(@Nullable Double seconds) {
    return seconds == null
        ? "–"
        : seconds < 100
            ? t("seconds", Math.round(seconds))
            : seconds < 6000
                ? t("minutes", Math.round(seconds / 60))
                : t("hours", tenths(seconds / 3600));
  }

  public String tenths(@Nullable Double value) {
    return value == null ? "–" : String.format(Locale.ROOT, "%.1f", value);
  }

  /** What to install, if labels and PDFs cannot show Chinese. */
  public @Nullable Message fontLack() {
    return line.fonts().lackOfChinese().orElse(null);
  }

  public boolean may(String right) {
    return caller != null && caller.may(Right.valueOf(right));
  }

  public String time(Instant at) {
    return audience.time(at);
  }

  public String current(String section) {
    return (section.equals("/")
            ? path.equals("/") || path.startsWith("/stations")
            : path.startsWith(section))
        ? "page"
        : "false";
  }

  public String given(String name) {
    return parameters()
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), UTF_8))
        .findFirst()
        .orElse("");
  }

  /** This page's query, without its cursor. */
  public String filters() {
    return without("cursor");
  }

  public String without(String name) {
    return parameters()
        .filter(pair -> !pair.startsWith(name + "="))
        .collect(Collectors.joining("&"));
  }

  private Stream<String> parameters() {
    return Stream.of(query.split("&", -1)).filter(pair -> !pair.isEmpty() && !pair.endsWith("="));
  }
}
