package org.panelline.line;

import org.jspecify.annotations.Nullable;
import org.panelline.base.Attendant;

/**
 * A scan at a station: a text, or a picture file's bytes.
 *
 * @param attendant who answers the station's prompts; if absent, its page does
 */
public record Scan(
    String station,
    @Nullable String operator,
    @Nullable String text,
    byte @Nullable [] picture,
    @Nullable Attendant attendant) {

  public static Scan ofText(String station, @Nullable String operator, String text) {
    return new Scan(station, operator, text, null, null);
  }

  public static Scan ofPicture(String station, @Nullable String operator, byte[] picture) {
    return new Scan(station, operator, null, picture, null);
  }

  public Scan attendedBy(Attendant someone) {
    return new Scan(station, operator, text, picture, someone);
  }
}
