package org.panelline.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.panelline.MadeWorkbook;

class WorkbookTimeTest {
  private static final List<Wanted> COLUMNS = List.of(Wanted.of("value", true));
  private static final int ROWS = 10_000;

  @Test
  void timeGrowsWithTheCellsThatExistAndNotWithTheirColumns() {
    // The first reading also loads the classes.
    nanosWithAnEmptyCellIn("B");
    long narrow = nanosWithAnEmptyCellIn("B");
    assertThat(nanosWithAnEmptyCellIn("XFD")).isLessThan(10 * narrow);
  }

  /** This thread's processor time, which other work on the computer does not add to. */
  private static long nanosWithAnEmptyCellIn(String column) {
    String row = "<row><c><v>1</v></c><c r='" + column + "1'/></row>";
    byte[] book = new MadeWorkbook(MadeWorkbook.row("value") + row.repeat(ROWS)).bytes();
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long start = threads.getCurrentThreadCpuTime();
    assertThat(Sheet.read("f", book, COLUMNS).rows()).hasSize(ROWS);
    return threads.getCurrentThreadCpuTime() - start;
  }
}
