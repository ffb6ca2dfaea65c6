package org.panelline.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.base.SystemClock;
import org.panelline.instrument.link.Link;
import org.panelline.instrument.link.WireLog;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import picocli.CommandLine.Option;

/** Lets a command that talks to instruments keep what is said. */
final class WireLogOption implements AutoCloseable {
  @Option(
      names = "--wire-log",
      paramLabel = "FILE",
      description = "Add every byte to and from the instruments to this file, with its time.")
  private @Nullable Path file;

  @Option(
      names = "--wire-log-mb",
      paramLabel = "N",
      description = "The most that it and FILE.1, its older half, hold together. Default: 50.")
  private int megabytes = 50;

  private @Nullable WireLog log;

  /** The line on the real clock and the real ports. */
  LineSetup real(LineFile line) {
    if (file == null) {
      return LineSetup.real(line);
    } else if (megabytes < 1) {
      throw new Refusal("yaml.out-of-range", "--wire-log-mb", megabytes, 1, Integer.MAX_VALUE);
    }
    log = new WireLog(file, (long) megabytes << 20);
    return new LineSetup(line, new SystemClock(), log.around(Link.Opener.SYSTEM));
  }

  @Override
  public void close() {
    Optional.ofNullable(log).ifPresent(WireLog::close);
  }
}
