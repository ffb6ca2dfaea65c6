package org.panelline.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.panelline.base.Message;
import org.panelline.files.WholeFiles;
import org.panelline.plant.JobFormats;
import org.panelline.plant.WorkInstruction;
import org.panelline.store.LocalPostgres;

/**
 * A data folder's copy of the plant's files that the line last started with. A backup takes them
 * from there, so it needs no line file.
 */
public final class PlantCopy {
  /** The plant's folder may be a home folder, so only what PanelLine reads from it is taken. */
  private static final List<String> FOLDERS =
      List.of("panels", "labels", "routes", "templates", WorkInstruction.FOLDER, JobFormats.FOLDER);

  private static final long MOST_MEGABYTES = 32;

  private final Path folder;

  PlantCopy(Path data) {
    folder = data.toAbsolutePath().normalize().resolve("plant-copy");
  }

  /** A line file and the folders beside it, by their paths from there. */
  static Map<String, byte[]> of(Path lineFile) throws IOException {
    Path plant = requireNonNull(lineFile.toAbsolutePath().getParent());
    Map<String, byte[]> files = of(plant, FOLDERS);
    files.putAll(read(plant, List.of(lineFile.toAbsolutePath())));
    return files;
  }

  /** The files in these folders of a plant's. */
  public static Map<String, byte[]> of(Path plant, List<String> folders) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String name : folders) {
      files.addAll(filesIn(plant.resolve(name)));
    }
    return read(plant, files);
  }

  Path folder() {
    return folder;
  }

  Map<String, byte[]> read() throws IOException {
    return read(folder, filesIn(folder));
  }

  /** A copy that cannot be made is no reason to stop the line. */
  void update(Path lineFile) {
    try {
      if (Files.exists(folder) && lineFile.toRealPath().startsWith(folder.toRealPath())) {
        return;
      }
      Map<String, byte[]> files = of(lineFile);
      if (!holds(files)) {
        LocalPostgres.deleteTree(folder);
        write(files);
      }
    } catch (IOException | UncheckedIOException e) {
      Exit.report(Message.of("backup.no-plant-copy", folder, e));
    }
  }

  boolean holds(Map<String, byte[]> files) throws IOException {
    Map<String, byte[]> here = read();
    return here.keySet().equals(files.keySet())
        && here.keySet().stream().allMatch(name -> Arrays.equals(here.get(name), files.get(name)));
  }

  void write(Map<String, byte[]> files) throws IOException {
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      try {
        Path target = folder.resolve(file.getKey()).normalize();
        if (!target.startsWith(folder) || target.equals(folder)) {
          throw new InvalidPathException(file.getKey(), "Outside the folder");
        }
        WholeFiles.write(target, file.getValue());
      } catch (InvalidPathException e) {
        Exit.report(Message.of("backup.bad-name", Message.excerpt(file.getKey()), folder));
      }
    }
  }

  private static Map<String, byte[]> read(Path root, List<Path> files) throws IOException {
    Map<String, byte[]> contents = new TreeMap<>();
    long room = MOST_MEGABYTES << 20;
    for (Path file : files) {
      if (Files.size(file) > room) {
        Exit.report(Message.of("backup.too-large", file, MOST_MEGABYTES));
      } else {
        room -= Files.size(file);
        contents.put(root.relativize(file).toString().replace('\\', '/'), Files.readAllBytes(file));
      }
    }
    return contents;
  }

  /** Without hidden ones, such as version control's, or those behind a ConfigMap's links. */
  private static List<Path> filesIn(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(Files::isRegularFile)
          .filter(file -> !folder.relativize(file).toString().matches("(.*[/\\\\])?\\..*"))
          .sorted()
          .toList();
    }
  }
}
