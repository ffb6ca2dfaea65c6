package org.panelline.table;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.poi.ss.usermodel.BuiltinFormats;
import org.apache.poi.ss.usermodel.DataFormatter;
import org.apache.poi.ss.usermodel.DateUtil;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;

/**
 * A workbook's cells as they show: as a date, padded, with a text around them, or struck through.
 */
final class CellStyles {
  /** What a formula reads as that was saved without its value. */
  static final String UNCALCULATED = "#FORMULA!";

  /** Excel's own limits are 65,490 styles, and 255 characters for a format. */
  private static final int MAX_STYLES = 100_000;

  private static final int MAX_FORMATS = 10_000;
  private static final int LONGEST_FORMAT = 255;
  private static final int LONGEST_NUMBER = 100;
  private static final double MILLISECOND = 1.0 / 86_400_000;
  private static final MathContext KEPT_DIGITS = new MathContext(15);
  private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.");

  /** Colours, currencies and padding, which are no part of what a cell says. */
  private static final Pattern LAYOUT = Pattern.compile("(\"[^\"]*\"|\\\\.)|\\[[^]]*]|[_*].|;.*");

  private static final Pattern DIGITS_ONLY =
      Pattern.compile("(?i)general|@|[#0?,.\\\\ ]*(e[+-]0+)?");
  private static final Format GENERAL = new Format(false, 0, "");
  private static final Style PLAIN = new Style(0, -1);

  /** Built-in formats such as 31, yyyy年m月d日. A file gives only their number, and POI lacks them. */
  private static final Set<Integer> EAST_ASIAN_DATES =
      Set.of(27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58);

  private final String file;
  private final Map<Integer, String> written = new HashMap<>();
  private final List<Style> styles = new ArrayList<>();
  private final BitSet striking = new BitSet();
  private final Map<Integer, Format> formats = new HashMap<>();
  private @Nullable DataFormatter formatter;
  private boolean from1904;

  private record Style(int format, int font) {}

  /** {@code worded} is the format's code, if it puts text around or among the digits. */
  private record Format(boolean date, int digits, String worded) {}

  CellStyles(String file) {
    this.file = file;
  }

  void countFrom1904(boolean yes) {
    from1904 = yes;
  }

  void addFormat(int id, String code) {
    written.put(id, code.length() > LONGEST_FORMAT ? "" : code);
    requireFew(written.size(), MAX_FORMATS);
  }

  /** Styles are numbered as they are added. */
  void addStyle(int format, int font) {
    styles.add(new Style(format, font));
    requireFew(styles.size(), MAX_STYLES);
  }

  void addStrikingFont(int font) {
    requireFew(font, MAX_STYLES);
    striking.set(font);
  }

  boolean fontStrikes(int font) {
    return font >= 0 && striking.get(font);
  }

  void addText(Table.Builder table, int column, int style, RichText text) {
    String worded = format(style).worded();
    (worded.contains("@") && !text.whole().isEmpty() && text.kept().equals(text.whole())
            ? RichText.plain(worded.replaceAll("[\"\\\\]", "").replace("@", text.whole()))
            : text)
        .addTo(table, column, fontStrikes(style(style).font()));
  }

  void addNumber(Table.Builder table, int column, int style, String value) {
    table.cell(
        column,
        value.isEmpty() || value.length() > LONGEST_NUMBER
            ? value
            : shown(new BigDecimal(value), format(style)),
        fontStrikes(style(style).font()) ? Cell.Look.STRUCK : Cell.Look.NUMBER);
  }

  private String shown(BigDecimal number, Format format) {
    if (Math.abs((long) number.scale()) >= 30) {
      return number.toString();
    }
    // The time of day is not kept, and POI is several times slower with one.
    LocalDateTime date =
        format.date()
            ? DateUtil.getLocalDateTime(Math.floor(number.doubleValue() + MILLISECOND), from1904)
            : null;
    if (date != null) {
      return date.toLocalDate().toString();
    }
    BigDecimal kept = number.round(KEPT_DIGITS).stripTrailingZeros();
    String plain = kept.toPlainString();
    if (kept.scale() > 0 || kept.signum() < 0) {
      return plain;
    } else if (plain.length() > KEPT_DIGITS.getPrecision()) {
      // A spreadsheet keeps 15 digits, so the rest of a longer ID is lost.
      return plain.charAt(0) + "." + plain.substring(1, 7) + "E+" + (plain.length() - 1);
    }
    return format.worded().isEmpty() || format.worded().contains("@")
        ? "0".repeat(Math.max(0, format.digits() - plain.length())) + plain
        : worded(kept, format.worded());
  }

  /**
   * Of POI's two formatters, only the one for codes of several parts keeps each literal in its
   * place.
   */
  private String worded(BigDecimal number, String code) {
    formatter = formatter == null ? new DataFormatter(Locale.US) : formatter;
    return formatter.formatRawCellContents(
        number.doubleValue(), -1, String.join(";", code, code, code));
  }

  private Style style(int style) {
    return style >= 0 && style < styles.size() ? styles.get(style) : PLAIN;
  }

  private Format format(int style) {
    int id = style(style).format();
    return id == 0 && written.isEmpty() ? GENERAL : formats.computeIfAbsent(id, this::parsed);
  }

  private Format parsed(int id) {
    String code =
        written.getOrDefault(id, requireNonNullElse(BuiltinFormats.getBuiltinFormat(id), ""));
    String said = LAYOUT.matcher(code).replaceAll("$1");
    // POI knows a date by its separators, and not in every language.
    boolean year = LITERAL.matcher(code).replaceAll("").toLowerCase(Locale.ROOT).contains("yy");
    return new Format(
        year || EAST_ASIAN_DATES.contains(id) || DateUtil.isADateFormat(id, code),
        said.matches("0+") ? said.length() : 0,
        DIGITS_ONLY.matcher(said).matches() ? "" : said);
  }

  private void requireFew(int count, int most) {
    if (count > most) {
      throw new Refusal("sheet.too-intricate", file);
    }
  }
}
