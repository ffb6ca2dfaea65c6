package org.panelline.mes.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.panelline.Problems.assertRefused;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.panelline.Factory;
import org.panelline.base.Fault;
import org.panelline.files.DroppedFiles;
import org.panelline.files.ReadingMark;
import org.panelline.plant.LineSetup;
import org.panelline.station.lease.Leases;

@QuarkusTest
class DropFolderTest {
  @Inject Factory factory;
  @Inject LineSetup setup;
  @Inject Leases leases;
  @Inject JobInbox inbox;

  @Test
  void aFileThatEndedTheProcessIsRefusedUnreadAndMayBeDroppedAgain(@TempDir Path folder)
      throws IOException {
    Path fatal = drop(folder, "a.csv", "DROP-FATAL");
    drop(folder, "b.csv", "DROP-NEXT");
    ReadingMark mark = new ReadingMark(fatal, Files.readAllBytes(fatal));
    assertThatThrownBy(
            () ->
                mark.read(
                    "a.csv",
                    () -> {
                      throw new OutOfMemoryError();
                    }))
        .isInstanceOf(OutOfMemoryError.class);

    startAndLook(folder);
    assertThat(folder.resolve("refused/a.csv")).exists();
    assertThat(folder.resolve("answers/a.csv.json")).content(UTF_8).contains("stopped-reading");
    assertThat(factory.summary("DROP-FATAL")).isNull();
    assertThat(factory.summary("DROP-NEXT")).isNotNull();

    drop(folder, "a.csv", "DROP-FATAL");
    startAndLook(folder);
    assertThat(factory.summary("DROP-FATAL")).isNotNull();
    try (Stream<Path> left = Files.list(folder)) {
      assertThat(left).allMatch(Files::isDirectory);
    }
  }

  @Test
  void aFileThatOnlyFoundTheLineBusyIsReadLater(@TempDir Path folder) throws IOException {
    Path file = drop(folder, "a.csv", "DROP-BUSY");
    ReadingMark mark = new ReadingMark(file, Files.readAllBytes(file));
    assertRefused(
        "file.busy",
        () ->
            mark.read(
                "a.csv",
                () -> {
                  throw new Fault("file.busy");
                }));
    startAndLook(folder);
    assertThat(folder.resolve("done/a.csv")).exists();
  }

  /** The name is 工单 in GBK, which neither ASCII nor UTF-8 can decode. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void aNameThatTheLocaleCannotWriteIsTakenAndAnsweredUnderIt(@TempDir Path folder)
      throws IOException {
    String name = "%B9%A4%B5%A5.csv";
    for (int time = 0; time < 2; time++) {
      drop(folder, name, "DROP-GBK");
      startAndLook(folder);
    }
    assertThat(factory.summary("DROP-GBK")).isNotNull();
    assertThat(Stream.of("done/" + name, "done/2-" + name, "answers/" + name + ".json"))
        .allMatch(escaped -> Files.exists(within(folder, escaped)));
  }

  @Test
  void aFileThatCannotBeAnsweredBlocksNoOther(@TempDir Path folder) throws IOException {
    Files.createDirectories(folder.resolve("answers/a.csv.json/in-the-way"));
    drop(folder, "a.csv", "DROP-STUCK");
    drop(folder, "b.csv", "DROP-BEHIND");
    assertRefused("mes.folder", () -> startAndLook(folder));
    assertThat(folder.resolve("done/b.csv")).exists();
  }

  private void startAndLook(Path folder) {
    new DropFolder(setup, leases, inbox)
        .lookAt(new DroppedFiles.Drop(folder, Duration.ofSeconds(5), ".ok"), 0);
  }

  private static Path drop(Path folder, String escaped, String job) throws IOException {
    Path file =
        Files.writeString(
            within(folder, escaped), "job,model,quantity\n" + job + ",P500QVN04.0,1\n");
    Files.writeString(within(folder, escaped + ".ok"), "");
    return file;
  }

  private static Path within(Path folder, String escaped) {
    return Path.of(URI.create(folder.toUri() + escaped));
  }
}
