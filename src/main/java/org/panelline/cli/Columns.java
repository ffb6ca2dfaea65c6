package org.panelline.cli;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;

/** Rows of text, printed with their columns lined up. */
public final class Columns {
  private final List<List<String>> rows = new ArrayList<>();

  public Columns row(@Nullable Object... cells) {
    rows.add(
        Arrays.stream(cells)
            .map(
                cell ->
                    cell == null
                        ? "-"
                        : cell instanceof Double number ? Message.number(number) : cell.toString())
            .toList());
    return this;
  }

  public void print(PrintStream out, String indent) {
    Map<Integer, Integer> widths = new HashMap<>();
    rows.forEach(
        row ->
            IntStream.range(0, row.size() - 1)
                .forEach(i -> widths.merge(i, row.get(i).length(), Math::max)));
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder(indent);
      for (int i = 0; i < row.size(); i++) {
        line.append(row.get(i))
            .append(" ".repeat(Math.max(0, widths.getOrDefault(i, 0) - row.get(i).length()) + 2));
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
