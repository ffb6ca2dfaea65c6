package org.panelline.store;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.panelline.base.Daemons;
import org.panelline.base.Fault;
import org.panelline.base.Problem;
import org.panelline.base.Refusal;
import org.panelline.base.SystemClock;
import org.panelline.files.Build;

/**
 * The PostgreSQL in a data folder: durable, on loopback only, behind a generated password.
 *
 * <p>Several commands may use it at once. The first starts it and the last stops it, which they
 * settle with file locks, since those die with their process. A server that outlived a killed
 * program is adopted; one that was killed itself recovers from its write-ahead log. One that runs
 * in another container is used if it can be reached, and is never started again or stopped.
 */
public final class LocalPostgres implements Database {
  private static final String USER = "panelline";
  private static final String ADMIN = "postgres";

  /** Locked bytes: held to start or stop; shared by every user; held by the one running line. */
  private static final int DOOR = 0;

  private static final int USERS = 1;
  private static final int LINE = 2;
  private static final long LARGEST_CACHE_MB = 8192;
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** How long a killed server's last processes may take to end. */
  private static final Duration LINGERING = Duration.ofSeconds(3);

  private static final String SETTINGS =
      """

      listen_addresses = '127.0.0.1'
      unix_socket_directories = ''
      fsync = on
      synchronous_commit = on
      full_page_writes = on
      timezone = 'UTC'
      log_timezone = 'UTC'
      log_checkpoints = off
      """;

  private final Path home;
  private final Path cluster;
  private final FileChannel locks;
  private final PostgresPrograms programs;
  private final FileLock using;
  private final String password;
  private final int port;

  private LocalPostgres(Path home, FileChannel locks) throws IOException, SQLException {
    this.home = home;
    this.locks = locks;
    cluster = home.resolve("cluster");
    password = secret("password");
    String adminPassword = secret("admin-password");
    programs = new PostgresPrograms(home);
    if (!Files.isDirectory(cluster)) {
      initialise();
    }
    String written = Files.readString(cluster.resolve("PG_VERSION")).strip();
    if (!Build.postgresVersion().startsWith(written + ".")) {
      throw new Refusal("store.other-postgres", home.getParent(), written, Build.postgresVersion());
    }
    // A running line knows the port, so a server that died under one comes back on the same.
    Path portFile = home.resolve("port");
    FileLock alone = locks.tryLock(USERS, 1, false);
    boolean inUse = alone == null && Files.exists(portFile);
    if (alone != null) {
      alone.release();
    }
    port =
        startOrAdopt(
            adminPassword,
            inUse ? Integer.parseInt(Files.readString(portFile)) : freePort(),
            inUse);
    Files.writeString(portFile, String.valueOf(port));
    using = locks.lock(USERS, 1, true);
    createIfMissing(adminPassword);
  }

  public static boolean existsIn(Path data) {
    return Files.isDirectory(data.resolve("postgres/cluster"));
  }

  public static LocalPostgres open(Path data) {
    Path home = data.toAbsolutePath().normalize().resolve("postgres");
    try {
      Files.createDirectories(home);
      if (home.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(home, PosixFilePermissions.fromString("rwx------"));
      }
      FileChannel locks =
          FileChannel.open(
              home.resolve("lock"),
              StandardOpenOption.CREATE,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE);
      try {
        FileLock door = locks.lock(DOOR, 1, false);
        LocalPostgres postgres = new LocalPostgres(home, locks);
        door.release();
        return postgres;
      } catch (IOException | SQLException | RuntimeException e) {
        locks.close();
        throw e;
      }
    } catch (IOException | SQLException e) {
      throw new Fault("store.cannot-open", data, e).because(e);
    }
  }

  /**
   * Refuses if another line is running on this folder. From now on a server that dies is restarted.
   */
  public void claimForLine() {
    try {
      if (locks.tryLock(LINE, 1, false) == null) {
        throw new Refusal("store.in-use", home.getParent());
      }
      Daemons.start("postgres-watchdog", this::keepRunning);
    } catch (IOException e) {
      throw new Fault("store.cannot-open", home, e).because(e);
    }
  }

  @Override
  public String url() {
    return url(port, USER);
  }

  @Override
  public String user() {
    return USER;
  }

  @Override
  public String password() {
    return password;
  }

  @Override
  public synchronized void close() {
    if (!locks.isOpen()) {
      return;
    }
    try (locks) {
      locks.lock(DOOR, 1, false);
      using.release();
      if (locks.tryLock(USERS, 1, false) != null && visiblePort().isPresent()) {
        programs.run("pg_ctl", "stop", "-D", cluster.toString(), "-m", "fast", "-w");
      }
    } catch (IOException e) {
      throw new Fault("store.cannot-open", home, e).because(e);
    }
  }

  private void keepRunning() {
    while (locks.isOpen()) {
      SystemClock.pause(Duration.ofSeconds(1));
      try {
        restartIfDead();
      } catch (IOException | Problem e) {
        Logger.getLogger(LocalPostgres.class).error(e.getMessage());
        SystemClock.pause(Duration.ofSeconds(10));
      }
    }
  }

  /** On the same port, which the line's connections know. */
  private synchronized void restartIfDead() throws IOException {
    if (locks.isOpen()) {
      try (FileLock ignored = locks.lock(DOOR, 1, false)) {
        if (visiblePort().isEmpty()) {
          startOrAdopt(secret("admin-password"), port, false);
        }
      }
    }
  }

  private void initialise() throws IOException {
    Path partial = home.resolve("initialising");
    deleteTree(partial);
    if (!programs.run(
        "initdb",
        "-D",
        partial.toString(),
        "-U",
        ADMIN,
        "-A",
        "scram-sha-256",
        "--pwfile=" + home.resolve("admin-password"),
        "-E",
        "UTF8",
        "--locale=C",
        "--data-checksums")) {
      throw new Fault("store.cannot-start", programs.log());
    }
    Files.writeString(partial.resolve("postgresql.conf"), SETTINGS, StandardOpenOption.APPEND);
    Files.move(partial, cluster, StandardCopyOption.ATOMIC_MOVE);
  }

  /** {@code othersUse} tells of an unseen server where its own lock cannot. */
  private int startOrAdopt(String adminPassword, int wantedPort, boolean othersUse)
      throws IOException {
    long begun = System.nanoTime();
    Path serverLog = home.resolve("server.log");
    for (int starts = 0;
        starts < 20 && System.nanoTime() - begun < PATIENCE.toNanos();
        SystemClock.pause(Duration.ofMillis(250))) {
      boolean unseen =
          visiblePort().isEmpty()
              && programs.serverAlive().orElse(othersUse && Files.exists(pidFile()));
      if (!unseen && visiblePort().isEmpty()) {
        // After a reboot its number may be any process's, and PostgreSQL would believe it.
        Files.deleteIfExists(pidFile());
        starts++;
        programs.startServer(
            "start",
            "-D",
            cluster.toString(),
            "-w",
            "-t",
            "600",
            "-l",
            serverLog.toString(),
            "-o",
            "-p " + wantedPort + " -c shared_buffers=" + cacheMegabytes() + "MB");
      }
      Optional<Integer> running = unseen ? notedServer().map(NotedServer::port) : visiblePort();
      if (running.isPresent() && answers(running.get(), adminPassword)) {
        return running.get();
      }
      if (unseen && System.nanoTime() - begun > LINGERING.toNanos()) {
        throw new Refusal("store.elsewhere", home.getParent());
      }
    }
    throw new Fault("store.cannot-start", serverLog);
  }

  private Path pidFile() {
    return cluster.resolve("postmaster.pid");
  }

  /** What the pid file says. */
  private record NotedServer(long pid, String folder, int port) {}

  private Optional<NotedServer> notedServer() throws IOException {
    List<String> lines = Files.exists(pidFile()) ? Files.readAllLines(pidFile()) : List.of();
    return lines.size() >= 4 && lines.get(0).matches("\\d+") && lines.get(3).matches("\\d+")
        ? Optional.of(
            new NotedServer(
                Long.parseLong(lines.get(0)), lines.get(1), Integer.parseInt(lines.get(3))))
        : Optional.empty();
  }

  /** The port of this folder's server, if its process can be seen from here. */
  private Optional<Integer> visiblePort() throws IOException {
    Optional<NotedServer> noted =
        notedServer()
            .filter(
                server ->
                    ProcessHandle.of(server.pid)
                        .flatMap(process -> process.info().command())
                        .filter(command -> command.matches(".*postgres(\\.exe)?"))
                        .isPresent());
    return noted.isPresent() && sameFolder(Path.of(noted.get().folder))
        ? noted.map(NotedServer::port)
        : Optional.empty();
  }

  /** A folder copied from a running server has that server's pid file. */
  private boolean sameFolder(Path other) throws IOException {
    return Files.exists(other) && Files.isSameFile(other, cluster);
  }

  private static boolean answers(int port, String adminPassword) {
    try (Connection connection =
        SessionLimits.LINE.connect(url(port, ADMIN), ADMIN, adminPassword)) {
      return connection.isValid(5);
    } catch (SQLException e) {
      return false;
    }
  }

  /** The line connects as a user who owns its database and has no other powers. */
  private void createIfMissing(String adminPassword) throws SQLException {
    try (Connection connection =
            SessionLimits.COMMAND.connect(url(port, ADMIN), ADMIN, adminPassword);
        Statement sql = connection.createStatement()) {
      if (!exists(sql, "pg_roles where rolname")) {
        sql.execute("create role " + USER + " login password '" + password + "'");
      }
      if (!exists(sql, "pg_database where datname")) {
        sql.execute("create database " + USER + " owner " + USER);
      }
    }
  }

  private static boolean exists(Statement sql, String where) throws SQLException {
    try (ResultSet rows = sql.executeQuery("select 1 from " + where + " = '" + USER + "'")) {
      return rows.next();
    }
  }

  private String secret(String name) throws IOException {
    Path file = home.resolve(name);
    if (!Files.exists(file) || Files.size(file) == 0) {
      byte[] random = new byte[24];
      new SecureRandom().nextBytes(random);
      Files.writeString(
          file,
          HexFormat.of().formatHex(random),
          StandardOpenOption.CREATE,
          StandardOpenOption.WRITE,
          StandardOpenOption.SYNC);
    }
    return Files.readString(file).strip();
  }

  /** A quarter of the memory, as PostgreSQL's manual advises. It is taken only as it is used. */
  private static long cacheMegabytes() {
    long memory =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize() >> 20;
    return Math.min(memory / 4, LARGEST_CACHE_MB);
  }

  private static String url(int port, String database) {
    return "jdbc:postgresql://127.0.0.1:" + port + "/" + database + "?sslmode=disable";
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  public static void deleteTree(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> paths = Files.walk(folder)) {
        for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }
}
