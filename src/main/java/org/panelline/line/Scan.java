package org.panelline.line;

import org.jspecify.annotations.Nullable;
import org.panelline.base.Attendant;

/**
 * A scan at a station: a text, or a picture file's bytes.
 *
 * @param keys what the same key presses are on a US keyboard, where a browser knows
 * @param attendant who answers the station's prompts; if absent, its page does
 */
public record Scan(
    String station,
    @Nullable String operator,
    @Nullable String text,
    @Nullable String keys,
    byte @Nullable [] picture,
    @Nullable Attendant attendant) {

  public static Scan ofText(String station, @Nullable String operator, String text) {
    return new Scan(station, operator, text, null, null, null);
  }

  public static Scan ofPicture(String station, @Nullable String operator, byte[] picture) {
    return new Scan(station, operator, null, null, picture, null);
  }

  public Scan attendedBy(Attendant someone) {
    return new Scan(station, operator, text, keys, picture, someone);
  }
}
