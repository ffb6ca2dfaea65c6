package org.panelline.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.quarkus.arc.Arc;
import io.quarkus.arc.DefaultBean;
import io.quarkus.runtime.Application;
import io.quarkus.runtime.Quarkus;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.hibernate.grammars.hql.HqlLexer;
import org.hibernate.grammars.hql.HqlParser;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Accounts;
import org.panelline.access.Authenticator;
import org.panelline.base.Daemons;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.instrument.link.SerialLink;
import org.panelline.plant.LineSetup;
import org.panelline.plant.RouteFiles;
import org.panelline.plant.WebSettings;
import org.panelline.station.BackgroundFaults;
import org.panelline.store.Database;
import org.panelline.store.Durability;
import org.panelline.store.Schema;
import org.panelline.store.Sql;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.Stamp;
import org.panelline.web.Sandbox;

/**
 * Runs Quarkus and the routes round a line, and stops everything in order when the program ends.
 */
public final class Server {
  private static final AtomicReference<LineSetup> SETUP = new AtomicReference<>();
  private static final AtomicReference<Sandbox> SANDBOX = new AtomicReference<>();
  private static final Duration STOP_LIMIT = Duration.ofSeconds(90);

  private static final String ANY_QUERY =
      "select count(*), a from `a.B` where a = ?1 and b = C and c is null and d is not null"
          + " and e in ?2 and f > 0 order by a";

  private Server() {}

  /** Gives the beans the line that the command has read. */
  @Singleton
  static final class Setup {
    @Produces
    @Singleton
    @DefaultBean
    LineSetup setup() {
      return requireNonNull(SETUP.get(), "The line is started by a command");
    }

    @Produces
    @Singleton
    Sandbox.Presence sandbox() {
      return new Sandbox.Presence(Optional.ofNullable(SANDBOX.get()));
    }
  }

  /** Where the pages are served. Port 0 takes any free one. */
  public record Pages(String host, int port) {
    /** Takes the next free port if the usual one is in use and none was asked for. */
    public static Pages on(String host, @Nullable Integer asked) {
      int first = requireNonNullElse(asked, 8080);
      for (int port = first; port < first + (asked == null ? 20 : 1); port++) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getByName(host))) {
          return new Pages(host, socket.getLocalPort());
        } catch (IOException | IllegalArgumentException e) {
          Logger.getLogger(Server.class).debugf("Port %d: %s", port, e);
        }
      }
      throw new Refusal("server.port", first, host);
    }

    public String address() {
      return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port + "/";
    }
  }

  /**
   * Runs a command's body so that a signal lets it finish: it then powers down through the serial
   * ports and stops the database, before the serial library closes those ports.
   */
  public static int untilStopped(Runnable onSignal, Callable<Integer> body) throws Exception {
    CompletableFuture<Boolean> finished = new CompletableFuture<>();
    SerialLink.beforePortsClose(
        () -> {
          onSignal.run();
          // Before Quarkus runs there is nothing to power down, and the body would go on to start
          // it.
          if (SETUP.get() != null) {
            finished.completeOnTimeout(false, STOP_LIMIT.toSeconds(), TimeUnit.SECONDS).join();
          }
        });
    try {
      return body.call();
    } finally {
      finished.complete(true);
    }
  }

  /** Runs {@code work} once the routes are up, and stops when it returns an exit code. */
  public static int run(
      LineSetup setup,
      Path data,
      Database database,
      Optional<Pages> pages,
      Supplier<OptionalInt> work) {
    Optional<Message> keyLost = new KeyCheck(data).beforeStart(database);
    Schema.migrate(database, Schema.VERSION);
    HistoryKey.open(HistoryKey.file(data));
    SETUP.set(setup);
    System.setProperty("panelline.data", data.toAbsolutePath().toString());
    database.poolSettings().forEach(System::setProperty);
    System.setProperty("quarkus.http.host-enabled", String.valueOf(pages.isPresent()));
    pages.ifPresent(
        at -> {
          System.setProperty("quarkus.http.host", at.host());
          WebSettings.Tls tls = setup.file().web().tls();
          System.setProperty(
              tls == null ? "quarkus.http.port" : "quarkus.http.ssl-port",
              String.valueOf(at.port()));
          if (tls != null) {
            System.setProperty("quarkus.tls.key-store.pem.0.cert", tls.certificate().toString());
            System.setProperty("quarkus.tls.key-store.pem.0.key", tls.key().toString());
            System.setProperty("quarkus.http.insecure-requests", "disabled");
          }
        });
    RouteFiles routes = new RouteFiles(setup.file());
    System.setProperty("camel.main.routes-include-pattern", routes.pattern());
    Started.work =
        () -> {
          routes.close();
          GuardWatchdog.start();
          BackgroundFaults troubles = bean(BackgroundFaults.class);
          keyLost.ifPresent(reason -> troubles.report("history key", reason));
          Sql.direct(database::connect, Durability::risk)
              .ifPresent(reason -> troubles.report("durability", reason));
          pages
              .flatMap(
                  at ->
                      bean(Authenticator.class)
                          .change(
                              setup.stamp(Stamp.OFFICE, "PanelLine"),
                              rows -> new Accounts(rows).bootstrap()))
              .ifPresent(
                  password ->
                      System.err.println(
                          "Sign in as admin with the one-time password " + password));
          return work.get();
        };
    AtomicInteger code = new AtomicInteger();
    try (routes) {
      Quarkus.run(
          Started.class,
          (exit, failure) -> code.set(failure == null ? exit : Exit.report(failure)));
    }
    return code.get();
  }

  /**
   * Starts the part of Quarkus's start that needs no setting, so that it runs while the command
   * reads its files and starts the database. A failure comes again in {@link #run}.
   */
  static void prepare() {
    Daemons.start(
        "prepare",
        () -> {
          try {
            Class.forName(
                Application.APP_CLASS_NAME, true, Thread.currentThread().getContextClassLoader());
            // Hibernate's parser builds its tables as it goes, so its first query takes 0.5 s.
            new HqlParser(new CommonTokenStream(new HqlLexer(CharStreams.fromString(ANY_QUERY))))
                .statement();
          } catch (ClassNotFoundException | LinkageError e) {
            Logger.getLogger(Server.class).debug(e);
          }
        });
  }

  /** Stops a line that has started, as a signal would. */
  static void stop() {
    if (Started.up) {
      Quarkus.asyncExit(Exit.OK);
    }
  }

  /** Opens the pages to visitors. It must be called before {@link #run}. */
  public static void admitVisitors(Sandbox sandbox) {
    SANDBOX.set(sandbox);
  }

  public static <T> T bean(Class<T> type) {
    return Arc.container().instance(type).get();
  }

  /**
   * Quarkus calls this when it is up. The work has its own thread, so a signal need not wait for
   * it.
   */
  public static final class Started implements io.quarkus.runtime.QuarkusApplication {
    private static volatile Supplier<OptionalInt> work = OptionalInt::empty;
    private static volatile boolean up;

    @Override
    public int run(String... arguments) {
      AtomicInteger code = new AtomicInteger();
      Daemons.start(
          "command",
          () -> {
            OptionalInt exit;
            try {
              exit = work.get();
            } catch (RuntimeException e) {
              exit = OptionalInt.of(Exit.report(e));
            }
            exit.ifPresent(
                value -> {
                  code.set(value);
                  Quarkus.asyncExit(value);
                });
          });
      up = true;
      Quarkus.waitForExit();
      return code.get();
    }
  }
}
