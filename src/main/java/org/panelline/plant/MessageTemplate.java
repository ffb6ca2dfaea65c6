package org.panelline.plant;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.quarkus.qute.Engine;
import io.quarkus.qute.Template;
import io.quarkus.qute.TemplateException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.InputFiles;
import org.panelline.files.Json;
import org.panelline.files.Secret;
import org.panelline.files.Xml;
import org.panelline.files.YamlValue;

/**
 * A plant's own form of a message, in Qute's syntax. Every value is escaped for the file's type.
 */
public final class MessageTemplate {
  /** Stands for a secret until the message is sent, so that no page and no record shows one. */
  private static final Pattern SECRET = Pattern.compile("\\$\\{secret:([\\w-]+)}");

  private final Path file;
  private final Form form;
  private final Template template;
  private final Map<String, Secret> secrets;

  private enum Form {
    XML("application/xml"),
    JSON("application/json"),
    CSV("text/csv"),
    TEXT("text/plain");

    final String type;

    Form(String type) {
      this.type = type;
    }
  }

  /** Text that the template itself gives. */
  private record Placeholder(String text) {}

  /**
   * It is tried at once on an {@code example} of its values, so that a misspelt name stops the
   * start.
   */
  MessageTemplate(
      YamlValue name, Path plant, Map<String, Secret> secrets, Map<String, Object> example) {
    this.secrets = secrets;
    file = plant.resolve(name.text());
    String text = name.as(any -> InputFiles.text(InputFiles.read(file, 1 << 20)));
    String extension = name.text().toLowerCase(Locale.ROOT).replaceFirst(".*\\.", "");
    form =
        text.stripLeading().startsWith("<")
            ? Form.XML
            : extension.equals("json") ? Form.JSON : extension.equals("csv") ? Form.CSV : Form.TEXT;
    try {
      template =
          Engine.builder()
              .addDefaults()
              .strictRendering(true)
              .removeStandaloneLines(true)
              .addResultMapper(
                  (value, expression) ->
                      value instanceof Placeholder own
                          ? own.text
                          : escaped(
                              value instanceof Double number
                                  ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                                  : String.valueOf(value)))
              .build()
              .parse(text);
    } catch (TemplateException e) {
      throw broken(e);
    }
    String tried = render(example);
    if (form == Form.XML) {
      Xml.parse(file.toString(), tried);
    } else if (form == Form.JSON && !Json.isObject("{\"all\": " + tried + "}")) {
      throw new Refusal("mes.bad-template", file, Message.of("mes.not-json"));
    }
  }

  public String mediaType() {
    return form.type;
  }

  public String render(Map<String, Object> values) {
    Map<String, Object> all = new HashMap<>(values);
    all.put(
        "secret",
        secrets.keySet().stream()
            .collect(
                Collectors.toMap(name -> name, name -> new Placeholder("${secret:" + name + "}"))));
    try {
      return template.data(all).render();
    } catch (TemplateException e) {
      throw broken(e);
    }
  }

  /** A rendered text as it is sent. */
  public String withSecrets(String text) {
    return SECRET
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    Optional.ofNullable(secrets.get(found.group(1)))
                        .map(secret -> escaped(secret.reveal()))
                        .orElse(found.group())));
  }

  private String escaped(String value) {
    String line = value.replaceAll("[\\p{Cc}\\x{FFFE}\\x{FFFF}]", " ");
    return switch (form) {
      case XML ->
          line.replace("&", "&amp;")
              .replace("<", "&lt;")
              .replace(">", "&gt;")
              .replace("\"", "&quot;")
              .replace("'", "&#39;")
              .replace("${", "&#36;{");
      case JSON ->
          new String(JsonStringEncoder.getInstance().quoteAsString(value))
              .replace("${", "\\u0024{");
      case CSV -> quoted(line.replace("${", "$ {").replaceFirst("^(?=[=@]|[+-](?![\\d.]+$))", "'"));
      case TEXT -> line.replace("${", "$ {");
    };
  }

  private static String quoted(String cell) {
    return cell.matches(".*[\",;|].*") ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
  }

  private Refusal broken(TemplateException e) {
    return new Refusal(
        "mes.bad-template", file, String.valueOf(e.getMessage()).replaceAll("\\s+", " "));
  }
}
