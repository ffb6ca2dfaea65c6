package org.panelline.label.print;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.label.Gs1;

/**
 * How an element's fields become its data. The formats with identifiers are written as
 * "(10){lot}(21){serial}", and leave out only the identifier whose field is empty.
 */
public enum DataFormat implements Keyed {
  PLAIN,
  GS1,
  /** ECIA's EIGP 114: data identifiers in the envelope of ISO/IEC 15434, format 06. */
  ECIA;

  static final String GS = "\u001D";
  private static final Pattern IDENTIFIER = Pattern.compile("\\((\\d{2,4}|\\d{0,3}[A-Z])\\)");

  /** Returns the content as {@link #fill} takes it, or refuses it. */
  String check(String written) {
    String content = this == GS1 && !written.startsWith("(") ? Gs1.bracketed(written) : written;
    if (this == PLAIN || (this == GS1 && !content.startsWith("("))) {
      return content;
    }
    if (!IDENTIFIER.matcher(content).lookingAt()
        || !parts(content).stream()
            .allMatch(
                part ->
                    this == GS1
                        ? Gs1.isIdentifier(part.getKey())
                        : part.getKey().matches(".*[A-Z]"))) {
      throw new Refusal(
          "print.bad-identifier",
          Message.excerpt(content),
          this == GS1 ? "(10){lot}" : "(1T){lot}");
    }
    return content;
  }

  /** Empty if the element is left out. */
  Optional<String> fill(String content, Map<String, String> fields) {
    if (this == PLAIN) {
      return text(content, fields);
    } else if (!content.startsWith("(")) {
      // With no identifier to go by, only digits are safe.
      return text(content, fields).map(digits -> require(digits, "(\\d\\d)+"));
    }
    List<String> given =
        parts(content).stream()
            .flatMap(
                part ->
                    text(part.getValue(), fields).stream()
                        .map(
                            value ->
                                this == GS1
                                    ? Gs1.element(part.getKey(), value)
                                    : part.getKey() + require(value, "\\P{Cc}*") + GS))
            .toList();
    String data = String.join("", given).replaceFirst(GS + "$", "");
    return given.isEmpty()
        ? Optional.empty()
        : Optional.of(this == GS1 ? data : "[)>\u001E06" + GS + data + "\u001E\u0004");
  }

  private static String require(String text, String form) {
    if (!text.matches(form)) {
      throw new Refusal("print.not-encodable", Message.excerpt(text));
    }
    return text;
  }

  private static List<Map.Entry<String, String>> parts(String content) {
    List<MatchResult> found = IDENTIFIER.matcher(content).results().toList();
    return IntStream.range(0, found.size())
        .mapToObj(
            i ->
                Map.entry(
                    found.get(i).group(1),
                    content
                        .substring(
                            found.get(i).end(),
                            i + 1 < found.size() ? found.get(i + 1).start() : content.length())
                        .strip()))
        .toList();
  }

  private static Optional<String> text(String content, Map<String, String> fields) {
    return Template.fieldsIn(content).anyMatch(field -> fields.getOrDefault(field, "").isEmpty())
        ? Optional.empty()
        : Optional.of(
            Template.FIELD
                .matcher(content)
                .replaceAll(
                    field -> Matcher.quoteReplacement(fields.getOrDefault(field.group(1), ""))));
  }
}
