package org.panelline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Api;
import org.panelline.MockServer;
import org.panelline.Node;
import org.panelline.Program;
import org.panelline.files.Json;

/** The backups that a running line makes. */
@Tag("long")
class BackupsIT {
  @Test
  void theyAreMadeAndRestoreAndTheirLapseIsTold(@TempDir Path folder) throws Exception {
    List<JsonNode> notices = new CopyOnWriteArrayList<>();
    Path backups = folder.resolve("backups");
    try (MockServer hook =
            new MockServer(
                0,
                (exchange, body) -> {
                  notices.add(Json.tree(body));
                  MockServer.answer(exchange, 200, "ok");
                });
        Node node = new Node(folder, "data", Map.of())) {
      Files.writeString(
          folder.resolve("line.yaml"),
          "backups: {folder: backups, every-hours: 0.002, keep: 1}\nnotify: {webhook: '"
              + hook.url()
              + "'}\nstations: [{id: IN, kind: identify}]\n");
      Api admin = node.start().admin();
      admin.post("jobs", Map.of("job", "KEPT", "model", "P650QVN01.0", "quantity", 5));
      node.program.awaitOutput("Wrote and checked \\S+-000002-");
      assertThat(admin.get("/").words()).doesNotContain("backup");
      assertThat(admin.get("/q/metrics").text())
          .containsPattern("panelline_backup_age_seconds \\d\\d?\\.0");

      Path kept = Files.move(backups, folder.resolve("kept"));
      Files.createFile(backups);
      Program.await("the notice", () -> !notices.isEmpty());
      assertThat(notices.get(0).get("kind").asText()).isEqualTo("backup-late");
      assertThat(admin.get("/").words())
          .contains("The last good backup in", "failed, and will be tried again");
      Files.delete(backups);
      Program.await("the warning to end", () -> !admin.get("/").words().contains("backup"));

      assertThat(kept.toFile().listFiles()).hasSize(1);
      assertThat(
              Program.run(folder, "restore", kept.toFile().listFiles()[0], "--data", "restored")
                  .out())
          .contains("Restored 1 jobs");
      assertThat(Program.run(folder, "verify", "--data", "restored").exit()).isZero();
    }
  }
}
