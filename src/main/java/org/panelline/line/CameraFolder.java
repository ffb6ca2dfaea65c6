package org.panelline.line;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A folder that a fixed camera fills. A picture is taken once it has stopped changing. */
final class CameraFolder {
  private static final Duration STEADY = Duration.ofSeconds(1);

  private final Path folder;
  private final Map<Path, Sighting> seen = new HashMap<>();

  /** The file's own date says nothing, since a copy keeps the original's. */
  private record Sighting(long size, java.nio.file.attribute.FileTime modified, long since) {}

  CameraFolder(Path folder) {
    this.folder = folder;
  }

  /** The pictures that are whole, by name. */
  List<Path> ready() throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.list(folder)) {
      files =
          all.filter(
                  file ->
                      file.getFileName().toString().matches("(?i)[^.].*\\.(jpe?g|png|bmp|tiff?)")
                          && Files.isRegularFile(file))
              .sorted()
              .toList();
    }
    seen.keySet().retainAll(Set.copyOf(files));
    List<Path> ready = new ArrayList<>();
    for (Path file : files) {
      Sighting now =
          new Sighting(Files.size(file), Files.getLastModifiedTime(file), System.nanoTime());
      Sighting first =
          seen.merge(
              file,
              now,
              (old, fresh) ->
                  old.size == fresh.size && old.modified.equals(fresh.modified) ? old : fresh);
      if (now.size > 0 && now.since - first.since >= STEADY.toNanos()) {
        ready.add(file);
      }
    }
    return ready;
  }

  /** Moves a picture into a folder of this one, under a name that no earlier picture has. */
  Path move(Path file, String into) throws IOException {
    Path target = Files.createDirectories(folder.resolve(into)).resolve(file.getFileName());
    for (int copy = 2; Files.exists(target); copy++) {
      target = target.resolveSibling(copy + "-" + file.getFileName());
    }
    return Files.move(file, target);
  }
}
