package org.panelline.station;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.panelline.base.Daemons;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.base.Refusal;
import org.panelline.base.SystemClock;
import org.panelline.files.InputFiles;
import org.panelline.files.MemoryBudget;
import org.panelline.files.WatchedFolder;
import org.panelline.instrument.label.WiredScanner;
import org.panelline.label.picture.Pictures;
import org.panelline.plant.StationKind;
import org.panelline.process.Answer;

/** Scans that come without a page: from a wired scanner, or a camera's folder. */
@Singleton
@Named("feeds")
public class ScanFeeds {
  private final ExecutorService readers = Executors.newCachedThreadPool(Daemons.named("feed"));
  private final LineGateway gateway;
  private final BackgroundFaults troubles;
  private final Set<String> reading = ConcurrentHashMap.newKeySet();
  private final Map<Path, WatchedFolder> folders = new ConcurrentHashMap<>();

  ScanFeeds(LineGateway gateway, BackgroundFaults troubles) {
    this.gateway = gateway;
    this.troubles = troubles;
  }

  /** A scan may start a step that takes minutes, so each feed has a thread of its own. */
  public void read(Station station) {
    station
        .equipment()
        .find(WiredScanner.class)
        .ifPresent(
            scanner ->
                start(
                    station,
                    "scanner",
                    () -> {
                      for (String text : scanner.take()) {
                        Runnable scan =
                            () -> gateway.scan(RawScan.ofText(station.id(), null, text));
                        // A scan during a step must be refused as busy. Kept for later, it would
                        // test the wrong panel.
                        if (station.settings().kind().power() != StationKind.Power.NONE
                            && !station.settings().hasSlots()) {
                          readers.execute(scan);
                        } else {
                          scan.run();
                        }
                      }
                      return true;
                    }));
    Optional.ofNullable(station.settings().cameraFolder())
        .ifPresent(
            path ->
                start(
                    station,
                    "camera",
                    () -> pictures(station, folders.computeIfAbsent(path, WatchedFolder::new))));
  }

  /** A picture is moved away before it is scanned, so that a crash cannot make it count twice. */
  private boolean pictures(Station station, WatchedFolder folder) throws IOException {
    for (WatchedFolder.Steady picture :
        folder.look("(?i)[^.].*\\.(jpe?g|png|bmp|tiff?)", System.nanoTime())) {
      if (picture.size() == 0 || picture.unchanged().toSeconds() < 1) {
        continue;
      }
      MemoryBudget.Share room = MemoryBudget.roomForFile(picture.size());
      try {
        scanPicture(station, folder, folder.move(picture.file(), "taken"));
      } finally {
        room.close();
      }
    }
    return true;
  }

  private void scanPicture(Station station, WatchedFolder folder, Path taken) throws IOException {
    Answer answer;
    try {
      answer =
          gateway.scan(
              RawScan.ofPicture(station.id(), null, InputFiles.read(taken, Pictures.MAX_BYTES)));
    } catch (Refusal refusal) {
      answer = Answer.of(refusal);
      station.show(answer);
    }
    if (answer.status() == Answer.Status.REFUSED) {
      folder.move(taken, "refused");
    }
  }

  private void start(Station station, String feed, Callable<Boolean> work) {
    String source = BackgroundFaults.source(station.id(), feed);
    if (reading.add(source)) {
      readers.execute(
          () -> {
            try {
              work.call();
              troubles.clear(source);
            } catch (Exception e) {
              troubles.report(
                  source,
                  e instanceof IOException
                      ? Message.of("camera.folder", station.id(), e)
                      : Problem.explain(e));
              SystemClock.pause(Duration.ofSeconds(1));
            } finally {
              reading.remove(source);
            }
          });
    }
  }
}
