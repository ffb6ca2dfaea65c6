package org.panelline.mes.transport;

import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A text for or from another system, with its media type. */
public record Document(String type, String text) {
  private static final Pattern CHARSET =
      Pattern.compile("(?i)charset=\"?((?!utf|iso-8859-1\\b)[a-z][\\w.-]*)");

  /**
   * The code page of a Content-Type. Servers say UTF-8 or Latin-1 by default, so those say nothing.
   */
  public static @Nullable Charset codePage(String contentType) {
    Matcher named = CHARSET.matcher(contentType);
    return named.find() && Charset.isSupported(named.group(1))
        ? Charset.forName(named.group(1))
        : null;
  }

  /** XML or JSON, by its first character. */
  public static Document of(String text) {
    return new Document(
        text.stripLeading().startsWith("<") ? "application/xml" : "application/json", text);
  }

  public String extension() {
    return type.endsWith("xml")
        ? ".xml"
        : type.endsWith("csv") ? ".csv" : type.endsWith("plain") ? ".txt" : ".json";
  }
}
