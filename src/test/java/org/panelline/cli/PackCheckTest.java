package org.panelline.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.MadeWorkbook;
import org.panelline.Program;
import org.panelline.emulator.PanelStock;

class PackCheckTest {
  @TempDir Path folder;

  /** A sea load of P645HW03 V0: two pallets of two cartons of six. */
  private final List<List<String>> rows =
      IntStream.range(0, 24)
          .<List<String>>mapToObj(
              i ->
                  new ArrayList<>(
                      List.of(
                          "L1",
                          "P" + (i / 12 + 1),
                          "C" + (i / 6 + 1),
                          PanelStock.serial("list", i))))
          .collect(Collectors.toCollection(ArrayList::new));

  @Test
  void aRightListPassesAndTheWrongFreightDoesNot() throws IOException {
    assertThat(check(csv(",", "UTF-8", ""), "sea").out())
        .startsWith("OK. Panels 24, cartons 4, pallets 2");
    assertThat(check(csv(",", "UTF-8", ""), "air").out())
        .contains("row 2: The load L1 is over-full: it holds 2 pallets");
  }

  @Test
  void eachMistakeIsNamedWithItsRow() throws IOException {
    spoil();
    Program.Result result = check(csv(",", "UTF-8", ""), "sea");
    assertThat(result.exit()).isEqualTo(Exit.FAILED);
    assertThat(result.out().lines().map(line -> line.substring(0, Math.min(line.length(), 44))))
        .containsExactly(
            "row 2: The carton C1 is short: it holds 5 of",
            "row 7: The carton C2 is over-full: it holds ",
            "row 9: The serial " + rows.get(0).get(3) + " is repeated f",
            "row 10: \"1.23457E+11\" is a long number that ",
            "row 11: \"12345\" is a malformed serial. If a ",
            "row 12: \"AB CD\" is a malformed serial for a ",
            "Problems: 6. Panels 24, cartons 4, pallets 2");
  }

  @Test
  void shortPalletsAndLoadsAreFound() throws IOException {
    rows.subList(6, 24).clear();
    assertThat(check(csv(",", "UTF-8", ""), "sea").out())
        .contains("The pallet P1 is short: it holds 1 of 2 cartons", "The load L1 is short");
    rows.forEach(row -> row.set(0, ""));
    assertThat(check(csv(",", "UTF-8", ""), "sea").out()).contains("The last load is short");
  }

  @Test
  void aListIsJudgedAlikeInAnyFormThatPeopleSave() throws IOException {
    spoil();
    String clean = withoutRows(check(csv(",", "UTF-8", ""), "sea"));
    for (String encoding : List.of("UTF-8", "UTF-16", "windows-1252", "GBK")) {
      for (String separator : List.of(",", ";", "\t")) {
        assertThat(
                withoutRows(
                    check(csv(separator, encoding, "Packing list for März\r\n\r\n"), "sea")))
            .isEqualTo(clean);
      }
    }
    rows.subList(12, 24)
        .forEach(row -> row.replaceAll(cell -> " " + cell.toLowerCase(Locale.ROOT)));
    rows.get(1).subList(0, 3).replaceAll(cell -> "");
    rows.add(5, new ArrayList<>(List.of("", "", "", "")));
    assertThat(withoutRows(check(csv(";", "UTF-8", "\uFEFFsep=;\n"), "sea"))).isEqualTo(clean);
    assertThat(withoutRows(check(xlsx(), "sea")))
        .isEqualTo("1Left out: the sheet \"Cover\". [sheet.other-sheet]\n" + clean.substring(1));
  }

  @Test
  void cartonsMayBeNumberedOnEachPalletButAnIdIsOnOnlyOne() throws IOException {
    IntStream.range(0, 24).forEach(i -> rows.get(i).set(2, String.valueOf(i / 6 % 2 + 1)));
    assertThat(check(csv(",", "UTF-8", ""), "sea").exit()).isZero();
    rows.forEach(row -> row.set(2, "BOX" + row.get(2)));
    assertThat(check(csv(",", "UTF-8", ""), "sea").out())
        .contains("The carton BOX1 is in \"P2\" here");
  }

  @Test
  void aWorkbookThatUnpacksTooFarIsRefused() throws IOException {
    Path file = folder.resolve("large.xlsx");
    Files.write(file, new MadeWorkbook(("<a/>" + " ".repeat(1 << 19)).repeat(201)).bytes());
    assertThat(check(file, "sea").err()).contains("sheet.unpacks-too-large");
    assertThat(
            check(Files.write(file, Arrays.copyOf(Files.readAllBytes(xlsx()), 500)), "sea").err())
        .contains("sheet.bad-workbook");
  }

  private void spoil() {
    rows.get(5).set(2, "C2");
    List<String> serials = List.of(rows.get(0).get(3) + "-AB12", "1.23457E+11", "12345", "AB CD");
    IntStream.range(0, 4).forEach(i -> rows.get(7 + i).set(3, serials.get(i)));
  }

  private Path csv(String separator, String encoding, String title) throws IOException {
    String header = title.isEmpty() ? "load,pallet,carton,serial" : "LOAD,Pallet No.,Carton ID,S/N";
    String text =
        title
            + header.replace(",", separator)
            + "\r\n"
            + rows.stream().map(row -> String.join(separator, row)).collect(joining("\r\n"));
    return Files.write(folder.resolve("list.csv"), text.getBytes(encoding));
  }

  private Path xlsx() throws IOException {
    Path file = folder.resolve("list.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook workbook = new Workbook(out, "test", "1.0")) {
      workbook.newWorksheet("Cover").value(0, 0, "Shipment");
      Worksheet sheet = workbook.newWorksheet("List");
      List<List<String>> all =
          Stream.concat(Stream.of(List.of("Load", "Pallet", "Carton", "Serial")), rows.stream())
              .toList();
      for (int cell = 0; cell < 4 * all.size(); cell++) {
        String text = all.get(cell / 4).get(cell % 4);
        if (text.matches("\\d+")) {
          sheet.value(2 + cell / 4, 1 + cell % 4, Long.valueOf(text));
        } else if (!text.isEmpty()) {
          sheet.value(2 + cell / 4, 1 + cell % 4, text);
        }
      }
    }
    return file;
  }

  private static String withoutRows(Program.Result result) {
    return result.exit() + result.err() + result.out().replaceAll("row \\d+", "row");
  }

  private static Program.Result check(Path file, String freight) {
    return CommandsTest.run("pack", "check", file, "--model", "P645HW03 V0", "--freight", freight);
  }
}
