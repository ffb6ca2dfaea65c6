package org.panelline.step.tester;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.io.File;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.DroppedFiles;
import org.panelline.files.Json;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.station.BackgroundFaults;
import org.panelline.trace.Step;

/** Takes the files that testers put in their steps' folders. */
@Singleton
@Named("testerFolders")
public class TesterFolders {
  private final Tester tester;
  private final BackgroundFaults troubles;
  private final Map<Step, Path> paths;
  private final Map<Step, DroppedFiles> folders = new LinkedHashMap<>();

  TesterFolders(LineSetup setup, Tester tester, BackgroundFaults troubles) {
    this.tester = tester;
    this.troubles = troubles;
    paths = setup.node().stationsOnly() ? Map.of() : of(setup.file());
    paths.forEach(
        (step, path) ->
            folders.put(
                step,
                new DroppedFiles(
                    new DroppedFiles.Drop(
                        path,
                        setup.file().processes().settings(step, TesterKind.Settings.class).settle(),
                        ""),
                    Tester.MAX_BYTES)));
  }

  /**
   * The folder of each step that has one. One that is shared is refused, as its files would go to
   * either.
   */
  public static Map<Step, Path> of(LineFile line) {
    Map<Step, Path> paths = new LinkedHashMap<>();
    Set<Path> taken =
        new HashSet<>(
            Stream.ofNullable(line.mes().drop()).map(drop -> drop.folder().normalize()).toList());
    TesterKind.stepsOf(line)
        .forEach(
            (step, settings) -> {
              if (settings.folder() != null) {
                Path path = line.plant().orElse(Path.of("")).resolve(settings.folder()).normalize();
                if (!taken.add(path)) {
                  throw new Refusal("line.used-twice", path);
                }
                paths.put(step, path);
              }
            });
    return paths;
  }

  public void look() {
    lookAt(System.nanoTime());
  }

  /**
   * A file that was refused may hold a failure, so the line's page says so for as long as it lies
   * there.
   */
  void lookAt(long nanos) {
    folders.forEach(
        (step, folder) -> {
          String source = "tester " + step.name();
          File refused = requireNonNull(paths.get(step)).resolve("refused").toFile();
          try {
            folder.look(new StepReader(step), nanos);
            int count = requireNonNullElse(refused.list(), new String[0]).length;
            troubles.note(
                source,
                count == 0 ? null : Message.of("tester.refused-files", step.name(), refused));
          } catch (Fault fault) {
            troubles.report(source, fault.reason());
          }
        });
  }

  private final class StepReader implements DroppedFiles.Reader {
    private final Step step;

    StepReader(Step step) {
      this.step = step;
    }

    @Override
    public DroppedFiles.Read read(String name, byte[] bytes) {
      Tester.Sent sent = new Tester.Sent(name, step.name(), bytes, "tester");
      try {
        List<Tester.Result> results = tester.read(sent);
        return new DroppedFiles.Read(
            sent.plainTable() && !DroppedFiles.endsInLineBreak(bytes),
            () -> filed(false, tester.store(sent, results)));
      } catch (Refusal refusal) {
        return unreadable(name, bytes, refusal.reason());
      }
    }

    @Override
    public DroppedFiles.Read unreadable(String name, byte[] bytes, Message reason) {
      return new DroppedFiles.Read(true, () -> filed(true, List.of(Answer.of(Refusal.of(reason)))));
    }

    private static DroppedFiles.Filed filed(boolean refused, List<Answer> answers) {
      return new DroppedFiles.Filed(refused, ".json", Json.pretty(answers) + "\n");
    }
  }
}
