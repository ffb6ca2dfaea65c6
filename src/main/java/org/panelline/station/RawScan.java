package org.panelline.station;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A scan at a station: a text, or a picture file's bytes.
 *
 * @param keys what the same key presses are on a US keyboard, where a browser knows
 * @param attendant who answers the station's prompts; if absent, its page does
 * @param ticket present if it comes through the API
 */
public record RawScan(
    String station,
    @Nullable String operator,
    @Nullable String text,
    @Nullable String keys,
    byte @Nullable [] picture,
    @Nullable Attendant attendant,
    @Nullable Ticket ticket) {
  /**
   * What came with a scan.
   *
   * @param key by which the page can ask what became of it
   * @param moment the station's {@link Moments moment} that the page had last seen
   * @param session whether a person's session sent it, and no token
   */
  public record Ticket(@Nullable String key, @Nullable String moment, boolean session) {}

  public RawScan(
      String station,
      @Nullable String operator,
      @Nullable String text,
      @Nullable String keys,
      byte @Nullable [] picture,
      @Nullable Attendant attendant) {
    this(station, operator, text, keys, picture, attendant, null);
  }

  public static RawScan ofText(String station, @Nullable String operator, String text) {
    return new RawScan(station, operator, text, null, null, null);
  }

  public static RawScan ofPicture(String station, @Nullable String operator, byte[] picture) {
    return new RawScan(station, operator, null, null, picture, null);
  }

  public RawScan attendedBy(Attendant someone) {
    return new RawScan(station, operator, text, keys, picture, someone, ticket);
  }

  boolean bySession() {
    return ticket != null && ticket.session;
  }

  Optional<String> key() {
    return Optional.ofNullable(ticket).map(Ticket::key);
  }
}
