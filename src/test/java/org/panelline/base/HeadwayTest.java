package org.panelline.base;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.panelline.Program;
import org.panelline.Together;

class HeadwayTest {
  private final List<String> told = new CopyOnWriteArrayList<>();

  @Test
  void itTellsTheStageAndRowsOfItsOwnThread() throws Exception {
    try (Headway ignored = new Headway(Duration.ofMillis(5), line -> told.add(line.text()))) {
      Headway.stage(Message.of("headway.chain"), 10);
      await("Checking the chain: still working");
      Together.start(
              () -> {
                Headway.rows(5);
                return true;
              })
          .join();
      Headway.rows(3);
      await("Checking the chain: 3 of about 10 rows");
      Headway.rows(8);
      await("Checking the chain: 11 rows");
    }
  }

  private void await(String start) throws Exception {
    Program.await(start, () -> told.stream().anyMatch(line -> line.startsWith(start)));
  }
}
