package org.panelline.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.parser.Parser;
import org.panelline.base.Refusal;
import org.panelline.files.InputFiles;
import org.panelline.files.Xml;

/** The tables of a web page or a web archive, which many systems save under the name .xls. */
final class WebTables {
  private static final int MAX_TAGS = 500_000;
  private static final int MAX_TABLES = 1000;
  private static final Pattern ARCHIVE = Pattern.compile("(?i)content-type:\\s*multipart/related");
  private static final Pattern QUOTED =
      Pattern.compile("(?i)content-transfer-encoding:\\s*quoted-printable");
  private static final Pattern CHARSET =
      Pattern.compile("(?i)charset=\"?(gb[\\w-]*|big5|shift_jis|euc-kr|windows-125\\d)");
  private static final Pattern CLASS_RULE =
      Pattern.compile("\\.([\\w-]{1,60})\\s{0,20}\\{([^{}]*)}");
  private static final Pattern HIDING = Pattern.compile("display:\\s*none");

  private final Map<String, String> rules = new HashMap<>();

  private WebTables(Document page) {
    for (Element style : page.getElementsByTag("style")) {
      CLASS_RULE
          .matcher(style.data())
          .results()
          .filter(
              rule ->
                  rule.group(2).contains("line-through") || HIDING.matcher(rule.group(2)).find())
          .forEach(
              rule ->
                  rules.put(
                      rule.group(1),
                      rule.group(2).contains("line-through") ? "line-through" : "display:none"));
    }
  }

  static boolean isArchive(String text) {
    return ARCHIVE.matcher(text).region(0, Math.min(text.length(), 1000)).find();
  }

  static List<Table> read(String file, String text) {
    String html = isArchive(text) && QUOTED.matcher(text).find() ? unquoted(text) : text;
    if (html.chars().filter(c -> c == '<').count() > MAX_TAGS) {
      throw new Refusal("sheet.too-many-tags", file, MAX_TAGS);
    }
    Document page = Jsoup.parse(html, "", Parser.htmlParser().setMaxDepth(Xml.MAX_DEPTH));
    List<Element> tables = page.getElementsByTag("table");
    if (tables.isEmpty()) {
      throw new Refusal("sheet.web-page", file);
    } else if (tables.size() > MAX_TABLES) {
      throw new Refusal("sheet.too-intricate", file);
    }
    WebTables reader = new WebTables(page);
    TableLimits limits = new TableLimits(file);
    return IntStream.range(0, tables.size())
        .mapToObj(n -> reader.table(tables.get(n), limits).build("#" + (n + 1), false, ""))
        .toList();
  }

  private Table.Builder table(Element element, TableLimits limits) {
    Table.Builder table = new Table.Builder(limits);
    // The last row that a cell from above still covers, by column.
    int[] covered = new int[TableLimits.MAX_COLUMNS];
    int number = 0;
    for (Element part : element.children()) {
      for (Element row : part.nameIs("tr") ? List.of(part) : part.children()) {
        number += row.nameIs("tr") ? 1 : 0;
        int column = 0;
        for (Element cell : row.nameIs("tr") ? row.children() : List.<Element>of()) {
          while (column < covered.length && covered[column] >= number) {
            column++;
          }
          RichText.Builder text = new RichText.Builder();
          addText(cell, strikes(row), text);
          text.build().addTo(table, column, false);
          int last = number + span(cell, "rowspan") - 1;
          int next = Math.min(covered.length, column + span(cell, "colspan"));
          table.merge(column, number, last);
          Arrays.fill(covered, column, next, last);
          column = next;
        }
        table.endRow(
            number,
            TableLimits.MAX_COLUMNS,
            row.hasAttr("hidden") || HIDING.matcher(style(row)).find());
      }
    }
    return table;
  }

  /** A table within a cell is read by itself. */
  private void addText(Element element, boolean within, RichText.Builder text) {
    boolean struck = within || strikes(element);
    for (Node child : element.childNodes()) {
      if (child instanceof TextNode run) {
        text.run(run.text(), struck);
      } else if (child instanceof Element inner && !inner.nameIs("table")) {
        text.run(inner.isBlock() || inner.nameIs("br") ? "\n" : "", struck);
        addText(inner, struck, text);
      }
    }
  }

  private boolean strikes(Element element) {
    return Set.of("s", "del", "strike").contains(element.normalName())
        || style(element).contains("line-through");
  }

  private String style(Element element) {
    return element.attr("style")
        + (rules.isEmpty()
            ? ""
            : element.classNames().stream()
                .map(name -> rules.getOrDefault(name, ""))
                .collect(joining()));
  }

  private static int span(Element cell, String name) {
    String text = cell.attr(name).strip();
    return !text.isEmpty() && text.matches("\\d{1,5}") ? Math.max(1, Integer.parseInt(text)) : 1;
  }

  /** An archive's own headers are not encoded, so a stray equals sign stays as it is. */
  private static String unquoted(String archive) {
    String joined = archive.replace("=\r\n", "").replace("=\n", "");
    byte[] written = joined.getBytes(UTF_8);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int i = 0; i < written.length; i++) {
      boolean escape =
          written[i] == '='
              && i + 2 < written.length
              && HexFormat.isHexDigit(written[i + 1])
              && HexFormat.isHexDigit(written[i + 2]);
      bytes.write(
          escape
              ? HexFormat.fromHexDigit(written[i + 1]) << 4 | HexFormat.fromHexDigit(written[i + 2])
              : written[i]);
      i += escape ? 2 : 0;
    }
    Matcher named = CHARSET.matcher(joined);
    return InputFiles.readings(
            bytes.toByteArray(), named.find() ? InputFiles.charset(named.group(1)) : null)
        .get(0);
  }
}
