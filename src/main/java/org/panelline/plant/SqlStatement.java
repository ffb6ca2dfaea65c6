package org.panelline.plant;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.panelline.files.YamlValue;

/**
 * A plant's statement, with a question mark for each ":name" in it.
 *
 * @param names the names, in the order of the marks
 */
public record SqlStatement(String text, List<String> names) {
  /** A procedure's output. */
  public static final String REPLY = "reply";

  /** Quoted text, a comment and a cast are passed over. */
  private static final Pattern NAME =
      Pattern.compile(
          "'[^']*+'|\"[^\"]*+\"|`[^`]*+`|--[^\\n]*+|(?s:/\\*.*?\\*/)|::|:([A-Za-z]\\w*+)");

  static SqlStatement read(YamlValue yaml, Set<String> known) {
    List<String> names = new ArrayList<>();
    String text =
        NAME.matcher(yaml.text())
            .replaceAll(
                found -> {
                  String name = found.group(1);
                  if (name == null) {
                    if (found.group().matches("':\\w+'")
                        && known.contains(found.group().replaceAll("[':]", ""))) {
                      throw yaml.refuse("mes.quoted-name", found.group());
                    }
                    return Matcher.quoteReplacement(found.group());
                  } else if (!known.contains(name) && !name.equals(REPLY)) {
                    throw yaml.refuse(
                        "mes.unknown-name", name, String.join(", ", new TreeSet<>(known)));
                  }
                  names.add(name);
                  return "?";
                });
    return new SqlStatement(
        text.matches("(?is)call\\s.*") ? "{" + text.replaceFirst(";$", "") + "}" : text,
        List.copyOf(names));
  }

  public boolean calls() {
    return text.startsWith("{") || names.contains(REPLY);
  }
}
