package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.panelline.MadeWorkbook.row;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageWriteParam;
import org.apache.poi.hssf.usermodel.HSSFRow;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.panelline.MadePicture;
import org.panelline.MadeWorkbook;
import org.panelline.emulator.LabelCamera;

/**
 * The files that cost the most time or memory, each just under a limit or just past one. The first
 * of each list is a small, ordinary one.
 */
final class WorstFiles {
  private static final int MB = 1_000_000;
  private static final String MODEL = "P500QVN04.0";
  private static final String HEADER = "job,model,quantity,serials\n";
  private static final String BOOK_HEADER = row("job", "model", "quantity", "due");

  private final Path folder;
  private final List<Path> files = new ArrayList<>();

  private WorstFiles(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
  }

  static List<Path> jobs(Path folder) throws IOException {
    WorstFiles made = new WorstFiles(folder.resolve("jobs"));
    made.add("small.csv", HEADER + "A," + MODEL + ",1,\n");
    made.tables();
    made.json();
    made.xml();
    made.workbooks();
    made.otherTables();
    return made.files;
  }

  static List<Path> packingLists(Path folder) throws IOException {
    WorstFiles made = new WorstFiles(folder.resolve("lists"));
    String header = "pallet,carton,serial\n";
    made.add("small.csv", header + "P,C," + serial(0) + "\n");
    made.add("all-wrong.csv", header + each(100_000, n -> "P" + n + ",C" + n + ",é" + n + "\n"));
    made.add(
        "wide.csv",
        "pallet,carton,serial"
            + ",x".repeat(26)
            + each(100_000, n -> "\nP,C" + n / 18 + "," + serial(n) + ",Ａé".repeat(26)));
    made.add("commas.csv", header + (",".repeat(199) + "\n").repeat(100_000));
    made.add("long-name.csv", header + "P".repeat(15 * MB) + ",1,x\n" + ",1,x\n".repeat(99_000));
    return made.files;
  }

  /** Line files, of which the last names a table of materials. */
  static List<Path> lineFiles(Path folder) throws IOException {
    WorstFiles made = new WorstFiles(folder.resolve("lines"));
    String stations = "stations: [{id: IN, kind: identify}]\n";
    made.add("small.yaml", stations);
    made.add("values.yaml", "name: [" + "a,".repeat(500_000) + "]\n");
    made.add("word.yaml", "lease-seconds: " + "9".repeat(MB) + "\n");
    made.add(
        "aliases.yaml",
        "a0: &a0 [x]\n" + each(60, n -> "a%d: &a%d [*a%d, *a%d]\n".formatted(n + 1, n + 1, n, n)));
    made.add(
        "map.yaml",
        stations + "mes:\n  materials:\n" + each(40_000, n -> "    " + n + ": " + MODEL + "\n"));
    Files.writeString(
        made.folder.resolve("materials.csv"),
        "material,model\n" + each(100_000, n -> "M" + n + ",p500qvn04.0\n"));
    made.add("table.yaml", stations + "mes: {materials: materials.csv}\n");
    return made.files;
  }

  static List<Path> pictures(Path folder) throws IOException {
    WorstFiles made = new WorstFiles(folder.resolve("pictures"));
    made.add("small.png", LabelCamera.panel("4UR8GFNS30UE-R0FQ"));
    made.png("blank-48.png", 8000, 6000, MadePicture.RGB, 8, 3, x -> 0);
    made.png("alpha-64.png", 8000, 8000, MadePicture.RGBA, 8, 4, x -> x % 251);
    made.png("deep-64.png", 8000, 8000, MadePicture.GREY_ALPHA, 16, 4, x -> x % 251);
    made.png("deep-33.png", 8000, 4100, MadePicture.RGBA, 16, 8, x -> x % 251);
    made.png(
        "stripes-64.png", 8000, 8000, MadePicture.GREY, 8, 1, x -> x * x / 7 % 5 < 2 ? 0 : 255);
    made.png("long-64.png", 65_000, 980, MadePicture.GREY, 8, 1, x -> x % 7 < 3 ? 0 : 255);
    Random random = new Random(1);
    made.add(
        "noise-64.png",
        MadePicture.png(
            8000,
            8000,
            MadePicture.GREY,
            1,
            y -> {
              byte[] row = new byte[1001];
              random.nextBytes(row);
              row[0] = 0;
              return row;
            }));
    made.add("noise-64.jpg", MadePicture.written(noise(8000, 8000, 40), "jpeg", how -> {}));
    made.add(
        "passes-20.jpg",
        MadePicture.written(
            noise(5000, 3990, 256),
            "jpeg",
            how -> how.setProgressiveMode(ImageWriteParam.MODE_DEFAULT)));
    made.add("plain-13.bmp", MadePicture.written(noise(4000, 3400, 256), "bmp", how -> {}));
    made.add("tiles.tif", MadePicture.tiff(8000, 32, 0));
    made.add("shared-tiles.tif", MadePicture.tiff(8000, 32, 30 * MB));
    made.add("one-tile.tif", MadePicture.tiff(100, 15_000, 0));
    return made.files;
  }

  private void tables() throws IOException {
    add("commas.csv", HEADER + ",".repeat(10 * MB));
    add("newlines.csv", "\n".repeat(10 * MB) + "x");
    add("empty-rows.csv", HEADER + ",,,,,,,,,\n".repeat(MB));
    add(
        "cells.csv",
        "job,model,qty" + ",x".repeat(46) + ("\n" + "1,".repeat(48) + 1).repeat(99_000));
    add("brackets.csv", "(".repeat(10 * MB));
    add("marks.csv", HEADER + "a" + "\u0301\u0316".repeat(2 * MB) + "," + MODEL + ",1,\n");
    add("spaces.csv", HEADER + "A," + MODEL + ",1" + " ".repeat(10 * MB) + "x,\n");
    add(
        "quantities.csv",
        HEADER
            + each(
                99_000, n -> n % 10_000 + "," + MODEL + "," + (n + 1) + " ".repeat(70) + "ea,\n"));
    add("refused.csv", HEADER + each(100_000, n -> n % 10_000 + ",M" + n + ",1,\n"));
    add("jobs.csv", HEADER + each(10_000, n -> "J" + n + "," + MODEL + ",1,\n"));
    add(
        "serial-rows.csv",
        "job,model,quantity,serials,status,due,freight\n"
            + each(100_000, n -> "R," + MODEL + ",1," + serial(n) + ",closed,31 Jan 2027,air\n"));
    add(
        "serials.csv",
        HEADER + "S," + MODEL + ",1," + each(500_000, n -> serial(n).toLowerCase() + "-r0fq "));
    add("short-serials.csv", HEADER + "A," + MODEL + ",1," + "1 ".repeat(5 * MB));
    add("symbols.csv", ("€".repeat(10 * MB) + "ÀÀ").getBytes(Charset.forName("windows-1252")));
    add(
        "two-encodings.csv",
        (HEADER + each(100_000, n -> "中" + n % 10_000 + "," + MODEL + ",x,\n"))
            .getBytes(Charset.forName("GBK")));
  }

  private void json() throws IOException {
    add("objects.json", "[" + "{},".repeat(3_300_000) + "{}]");
    add("roots.json", "{}".repeat(5 * MB));
    add("empty-jobs.json", "[" + "{},".repeat(99_000) + "{}]");
    add("nested.json", "{\"x\":[" + "{\"a\":{}},".repeat(299_000) + "0]}");
    add("keys.json", "{" + each(740_000, n -> "\"é" + n + "\":1,") + "\"x\":1}");
    add("text.json", "{\"job\":\"" + "é".repeat(5 * MB) + "\"}");
  }

  private void xml() throws IOException {
    String open = "<OperationsSchedule><OperationsRequest><ID>X</ID>";
    String close = "</OperationsRequest></OperationsSchedule>";
    String product =
        "<MaterialRequirement><MaterialDefinitionID>%s</MaterialDefinitionID><Quantity>1</Quantity>"
                .formatted(MODEL)
            + "</MaterialRequirement>";
    add("elements.xml", open + "<a/>".repeat(2_470_000) + close);
    add(
        "deep.xml",
        open
            + product
            + "<b>".repeat(60)
            + "<a>x</a>y".repeat(499_000)
            + "</b>".repeat(60)
            + close);
    add("names.xml", open + product + each(499_000, n -> "<a" + n + "/>") + close);
    add(
        "attributes.xml",
        open + ("<a" + each(9000, n -> " a" + n + "=''") + "/>").repeat(55) + close);
    add("products.xml", open + product.repeat(80_000) + close);
    add(
        "requests.xml",
        "<OperationsSchedule>" + "<OperationsRequest/>".repeat(99_000) + "</OperationsSchedule>");
  }

  private void workbooks() throws IOException {
    String job = "<c><v>7</v></c><c t='s'><v>0</v></c><c><v>1</v></c>";
    add("last-column.xlsx", book(("<row>" + job + "<c r='XFD1'/></row>").repeat(100_000)));
    add(
        "empty-cells.xlsx",
        book(("<row>" + "<c r='A1' s='1'/>".repeat(60) + "</row>").repeat(100_000)));
    add("elements.xlsx", book("<row>" + "<c/>".repeat(25 * MB) + "</row>"));
    add(
        "dates.xlsx",
        book(
            ("<row>" + job + "<c s='1'><v>46400.123456</v></c>".repeat(24) + "</row>")
                .repeat(100_000)));
    add(
        "numbers.xlsx",
        book(
            ("<row>" + job + "<c/>" + "<c><v>1.100000000000000089</v></c>".repeat(26) + "</row>")
                .repeat(100_000)));
    add("names.xlsx", book(each(5 * MB, n -> "<a" + n / 100 + "/>")));
    add("comment.xlsx", book("<!--" + "<".repeat(99 * MB) + "-->"));
    add(
        "texts.xlsx",
        book("")
            .replacing(
                MadeWorkbook.TEXTS,
                "</sst>",
                each(999_000, n -> "<si><t>面板" + "x".repeat(16) + n + "</t></si>") + "</sst>"));
    add(
        "shared-text.xlsx",
        book(("<row>" + job + "</row>").repeat(100_000))
            .replacing(MadeWorkbook.TEXTS, MODEL, "é".repeat(32_000)));
    add(
        "styles.xlsx",
        book("")
            .replacing(
                MadeWorkbook.STYLES,
                "<cellXfs>",
                "<cellStyleXfs>"
                    + "<xf numFmtId='0' fontId='0'/>".repeat(3 * MB)
                    + "</cellStyleXfs><cellXfs>"));
    add(
        "links.xlsx",
        book("")
            .replacing(
                MadeWorkbook.LINKS,
                "</Relationships>",
                each(22_000, n -> "<Relationship Id='" + n + "' Type='a' Target='a'/>")
                    + "</Relationships>"));
  }

  private void otherTables() throws IOException {
    String header = "<table><tr><td>job<td>model<td>qty<td>remark";
    add(
        "rows.html",
        header
            + each(
                99_000, n -> "<tr><td>" + n % 10_000 + "<td>" + MODEL + "<td>1<td>ask again " + n));
    add("deep.html", header + "<tr><td>" + "<b><i>".repeat(240_000));
    add(
        "spans.html",
        header + "<tr>" + "<td rowspan=65000>x".repeat(400) + "<tr><td>y".repeat(60_000));
    add(
        "remarks.csv",
        "job,model,qty"
            + ",remark".repeat(8)
            + each(
                100_000,
                n -> "\n" + n % 10_000 + "," + MODEL + ",1" + (",aB cd" + n % 5000).repeat(8)));
    add("words.csv", "job,model,qty\n" + ("ab,".repeat(30) + "\n").repeat(100_000));
    try (HSSFWorkbook book = new HSSFWorkbook()) {
      HSSFSheet sheet = book.createSheet();
      for (int y = 0; y < 65_000; y++) {
        HSSFRow row = sheet.createRow(y);
        for (int x = 0; x < 7; x++) {
          row.createCell(x)
              .setCellValue(
                  y == 0
                      ? List.of("job", "model", "qty", "a", "b", "c", "d").get(x)
                      : x == 1 ? MODEL : String.valueOf(1 + y % 9000));
        }
      }
      book.write(folder.resolve("rows.xls").toFile());
      files.add(folder.resolve("rows.xls"));
    }
  }

  private static MadeWorkbook book(String rows) {
    return new MadeWorkbook(BOOK_HEADER + rows);
  }

  /** Each row is the one above, through the filter that is slowest to undo. */
  private void png(
      String name, int width, int height, int colour, int depth, int bytes, IntUnaryOperator level)
      throws IOException {
    byte[] first = new byte[1 + width * bytes];
    for (int i = 1; i < first.length; i++) {
      first[i] = (byte) level.applyAsInt((i - 1) / bytes);
    }
    byte[] same = Arrays.copyOf(new byte[] {4}, first.length);
    add(name, MadePicture.png(width, height, colour, depth, y -> y == 0 ? first : same));
  }

  private static BufferedImage noise(int width, int height, int levels) {
    BufferedImage picture = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    byte[] bytes = ((DataBufferByte) picture.getRaster().getDataBuffer()).getData();
    new Random(1).nextBytes(bytes);
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) ((bytes[i] & 0xFF) % levels);
    }
    return picture;
  }

  private static String serial(int number) {
    return "SERIA" + (1_000_000 + number);
  }

  private static String each(int times, IntFunction<String> text) {
    return IntStream.range(0, times).mapToObj(text).collect(Collectors.joining());
  }

  private void add(String name, String text) throws IOException {
    add(name, text.getBytes(UTF_8));
  }

  private void add(String name, MadeWorkbook workbook) throws IOException {
    add(name, workbook.bytes());
  }

  private void add(String name, byte[] bytes) throws IOException {
    files.add(Files.write(folder.resolve(name), bytes));
  }
}
