package org.panelline.base;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.ResourceBundle;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Those whom a message is put into words for. People get our terms as words, and times in the
 * plant's zone. Programs and the log get keys, and UTC.
 *
 * <p>A message's text may hold {@code {0}} for a value, {@code {0,words}} for a value that is one
 * of our terms, and {@code {0,carton|cartons}} for the word that fits a count.
 */
public record Audience(Locale locale, @Nullable ZoneId zone) {
  public static final Audience PROGRAMS = new Audience(Locale.ROOT, null);
  private static final Pattern PLACE =
      Pattern.compile("\\{(\\d)(?:(,words)|,([^|}]*)\\|([^}]*))?}");
  private static final Pattern INSTANT =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d{1,9})?Z");
  private static final Pattern LIST_ITEM =
      Pattern.compile("(?:^|(?<=, |: | → )).+?(?=$|, |: | → )");
  private static final Pattern NUMBER = Pattern.compile("(?<![A-Za-z\\d])-?\\d+(\\.\\d+)?");
  private static final Pattern EXTREME = Pattern.compile("(\\S+)-(lowest|highest)");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);

  public String say(Message message) {
    return fill(textOf(message), message, true);
  }

  /**
   * A term of ours, or a list of them, as it stands inside a sentence. Other text stays as it is.
   */
  public String words(String terms) {
    String whole = word(terms);
    return whole.equals(terms)
        ? LIST_ITEM.matcher(terms).replaceAll(item -> Matcher.quoteReplacement(word(item.group())))
        : whole;
  }

  /** A term that stands by itself, as "White luminance". A name such as a file's keeps its case. */
  public String title(String terms) {
    String words = words(terms);
    return words.equals(terms) && !terms.matches("[a-z][a-z ,:-]*") ? terms : capital(words);
  }

  public String time(Instant at) {
    return zone == null ? at.toString() : TIME.format(at.atZone(zone));
  }

  /** A stored value. One that is a time is given in the plant's zone. */
  public String value(String text) {
    try {
      return zone != null && INSTANT.matcher(text).matches() ? time(Instant.parse(text)) : text;
    } catch (DateTimeException onlyLooksLikeOne) {
      return text;
    }
  }

  private String fill(String text, Message message, boolean opening) {
    return PLACE
        .matcher(text)
        .replaceAll(
            place ->
                Matcher.quoteReplacement(
                    place(
                        place,
                        message,
                        place.start() == 0 ? opening : text.startsWith(". ", place.start() - 2))));
  }

  private String place(MatchResult place, Message message, boolean opening) {
    int index = Integer.parseInt(place.group(1));
    Message inner = message.nested().get(index);
    if (inner != null) {
      return fill(opening ? capital(textOf(inner)) : textOf(inner), inner, opening);
    } else if (index >= message.values().size()) {
      return place.group();
    }
    String value = message.values().get(index);
    if (place.group(3) != null) {
      return value.equals("1") ? place.group(3) : place.group(4);
    } else if (place.group(2) == null) {
      return value(value);
    }
    return opening && !locale.equals(Locale.ROOT) ? title(value) : words(value);
  }

  /** The key of "supplierCarton" is supplier-carton, and that of "10.8 to 13.2" is n-to-n. */
  private String word(String term) {
    ResourceBundle words = bundle("word");
    String key =
        "word."
            + NUMBER
                .matcher(term)
                .replaceAll("n")
                .replaceAll("(?<=[a-z])(?=[A-Z])|[^\\p{L}\\d.]+", "-")
                .toLowerCase(Locale.ROOT);
    if (words.containsKey(key)) {
      return fill(
          words.getString(key),
          Message.of(key, NUMBER.matcher(term).results().map(MatchResult::group).toArray()),
          false);
    }
    Matcher extreme = EXTREME.matcher(term);
    return extreme.matches() && words.containsKey("word." + extreme.group(2))
        ? words.getString("word." + extreme.group(2)).replace("{0}", word(extreme.group(1)))
        : term;
  }

  private String textOf(Message message) {
    return bundle(message.code().split("\\.", 2)[0]).getString(message.code());
  }

  private ResourceBundle bundle(String group) {
    return ResourceBundle.getBundle(
        "messages." + group,
        locale,
        ResourceBundle.Control.getNoFallbackControl(ResourceBundle.Control.FORMAT_PROPERTIES));
  }

  private static String capital(String text) {
    return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }
}
