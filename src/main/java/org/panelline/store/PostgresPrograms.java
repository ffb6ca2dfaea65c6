package org.panelline.store;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Platform;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.files.Build;
import org.tukaani.xz.XZInputStream;

/** PostgreSQL's programs, unpacked into the data folder and run as a user that it accepts. */
final class PostgresPrograms {
  private static final int NOBODY = 65_534;

  private final Path home;
  private final Path bin;
  private final List<String> launcher;

  PostgresPrograms(Path home) throws IOException {
    this.home = home;
    Path programs = home.resolve("programs-" + Build.postgresVersion());
    if (!Files.isDirectory(programs)) {
      unpack(programs);
    }
    this.bin = programs.resolve("bin");
    this.launcher = launcher();
    if (Platform.isWindows()) {
      VisualRuntime.require(
          Stream.concat(
                  Stream.of(bin.toString(), System.getenv("SystemRoot") + "\\System32"),
                  searchPath())
              .toList());
    }
  }

  /** Runs a program to its end, and returns whether it succeeded. Its output goes to the log. */
  boolean run(String program, String... arguments) throws IOException {
    return succeeds(command(List.of(), program, arguments));
  }

  /**
   * Runs pg_ctl under a lock that the server inherits, so that it is held until the server's last
   * process has ended. Unlike a process's number, it shows from every container.
   */
  void startServer(String... arguments) throws IOException {
    succeeds(command(canLock() ? underLock() : List.of(), "pg_ctl", arguments));
  }

  /** Whether a server holds that lock. Empty where none was ever started under it. */
  Optional<Boolean> serverAlive() throws IOException {
    return Files.exists(serverLock()) && canLock()
        ? Optional.of(!succeeds(Stream.concat(underLock().stream(), Stream.of("true")).toList()))
        : Optional.empty();
  }

  private Path serverLock() {
    return home.resolve("running.lock");
  }

  private List<String> underLock() {
    return List.of("flock", "-n", serverLock().toString());
  }

  /** Linux has flock. Java's own locks are not inherited. */
  private static boolean canLock() {
    return searchPath().anyMatch(folder -> new File(folder, "flock").canExecute());
  }

  private static Stream<String> searchPath() {
    return Stream.ofNullable(System.getenv("PATH"))
        .flatMap(path -> Stream.of(path.split(File.pathSeparator, -1)));
  }

  private List<String> command(List<String> wrapper, String program, String... arguments) {
    List<String> command = new ArrayList<>(wrapper);
    command.addAll(launcher);
    command.add(bin.resolve(program).toString());
    command.addAll(List.of(arguments));
    return command;
  }

  Path log() {
    return home.resolve("programs.log");
  }

  /**
   * PostgreSQL refuses to run as root. A user namespace hides root and changes no file's owner.
   * Where there are none, as in most containers, the folder goes to the user "nobody".
   */
  private List<String> launcher() throws IOException {
    if (Platform.isWindows() || !"root".equals(System.getProperty("user.name"))) {
      return List.of();
    }
    int owner = (Integer) Files.getAttribute(home, "unix:uid");
    if (owner == 0 && succeeds(List.of("sh", "-c", "unshare -U true"))) {
      return List.of("unshare", "-U");
    }
    int user = owner == 0 ? NOBODY : owner;
    List<String> setpriv =
        List.of("setpriv", "--reuid=" + user, "--regid=" + user, "--clear-groups");
    String reachable = String.join(" ", setpriv) + " test -x \"$0\"";
    if (!succeeds(List.of("sh", "-c", reachable, String.valueOf(home.getParent())))
        || !succeeds(List.of("chown", "-R", "" + user, home.toString()))) {
      throw new Fault("store.root", home);
    }
    return setpriv;
  }

  private boolean succeeds(List<String> command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log().toFile()));
    builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
    builder.environment().put("LC_ALL", "C");
    Process process = builder.start();
    process.getOutputStream().close();
    return process.onExit().join().exitValue() == 0;
  }

  private static void unpack(Path programs) throws IOException {
    String os = System.getProperty("os.name").toLowerCase(Locale.ROOT);
    String system = os.contains("mac") ? "darwin" : os.contains("windows") ? "windows" : "linux";
    // The programs for macOS hold the code for both processors.
    String processor =
        system.equals("darwin") || System.getProperty("os.arch").equals("aarch64")
            ? "arm_64"
            : "x86_64";
    InputStream packed = packed("postgres-" + system + "-" + processor + ".txz");
    if (packed == null) {
      throw new Fault("store.no-programs", system, processor);
    }
    // Renamed once whole, so that a crash leaves nothing that looks ready.
    Path partial = programs.resolveSibling("unpacking");
    LocalPostgres.deleteTree(partial);
    try (TarArchiveInputStream tar =
        new TarArchiveInputStream(new XZInputStream(new BufferedInputStream(packed)))) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        Path target = entry.resolveIn(partial);
        Files.createDirectories(entry.isDirectory() ? target : requireNonNull(target.getParent()));
        if (entry.isSymbolicLink()) {
          Files.createSymbolicLink(target, Path.of(entry.getLinkName()));
        } else if (entry.isFile()) {
          Files.copy(tar, target);
          target.toFile().setExecutable(true, false);
        }
      }
    }
    Files.move(partial, programs, StandardCopyOption.ATOMIC_MOVE);
  }

  /**
   * The building system's programs are on the class path. The archive has the others' beside it.
   */
  static @Nullable InputStream packed(String name) throws IOException {
    Path others = Build.home().resolve("lib/postgres");
    if (Files.isDirectory(others)) {
      try (DirectoryStream<Path> jars = Files.newDirectoryStream(others, "*.jar")) {
        for (Path jar : jars) {
          try (java.util.zip.ZipFile zip = new java.util.zip.ZipFile(jar.toFile())) {
            if (zip.getEntry(name) != null) {
              return new ByteArrayInputStream(
                  zip.getInputStream(zip.getEntry(name)).readAllBytes());
            }
          }
        }
      }
    }
    return PostgresPrograms.class.getResourceAsStream("/" + name);
  }
}
