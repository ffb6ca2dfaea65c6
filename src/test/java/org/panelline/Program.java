package org.panelline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.panelline.files.Json;

/** The packaged program, run through its launcher as a user runs it. */
public final class Program implements AutoCloseable {
  /**
   * A short run is over before warming up or the optimising compiler pays. Benchmarks set their own
   * options.
   */
  public static final String BRIEF =
      "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Dpanelline.warm-up=false";

  private static final Duration PATIENCE = Duration.ofMinutes(5);

  public final Process process;
  private final Path out;
  private final Path err;

  public record Result(int exit, String out, String err) {
    public JsonNode json() {
      return parse(out);
    }
  }

  /** Starts it in a folder, where its output is kept too. */
  public static Program start(Path folder, Object... arguments) throws IOException {
    return new Program(folder, Map.of(), arguments);
  }

  public Program(Path folder, Map<String, String> environment, Object... arguments)
      throws IOException {
    this(Path.of("panelline").toAbsolutePath(), folder, environment, arguments);
  }

  public Program(Path launcher, Path folder, Map<String, String> environment, Object... arguments)
      throws IOException {
    out = Files.createTempFile(folder, "out", ".txt");
    err = Files.createTempFile(folder, "err", ".txt");
    List<String> command = new ArrayList<>(List.of(launcher.toString()));
    Stream.of(arguments).map(String::valueOf).forEach(command::add);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().keySet().removeIf(name -> name.startsWith("PANELLINE_DB"));
    builder.environment().put("PANELLINE_JAVA_OPTS", BRIEF);
    builder.environment().putAll(environment);
    process = builder.start();
  }

  public static Result run(Path folder, Object... arguments) throws Exception {
    try (Program program = new Program(folder, Map.of(), arguments)) {
      return program.finish();
    }
  }

  public static JsonNode parse(String json) {
    return Json.read(json, new TypeReference<JsonNode>() {});
  }

  /** Polls until a condition holds. The limit only keeps a broken test from hanging. */
  public static void await(String what, Callable<Boolean> condition) throws Exception {
    await(what, PATIENCE.dividedBy(2), condition);
  }

  public static void await(String what, Duration patience, Callable<Boolean> condition)
      throws Exception {
    long end = System.nanoTime() + patience.toNanos();
    while (!condition.call()) {
      assertThat(end - System.nanoTime()).as("waiting for " + what).isPositive();
      Thread.sleep(50);
    }
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  public void type(String line) throws IOException {
    process.getOutputStream().write((line + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
  }

  public String out() throws IOException {
    return new String(Files.readAllBytes(out), UTF_8);
  }

  public String err() throws IOException {
    return new String(Files.readAllBytes(err), UTF_8);
  }

  public void awaitOutput(String regex) throws Exception {
    await(
        regex,
        () -> {
          boolean alive = process.isAlive();
          boolean found = Pattern.compile(regex).matcher(out() + err()).find();
          assertThat(alive || found)
              .as("it ended before saying %s:%n%s", regex, out() + err())
              .isTrue();
          return found;
        });
  }

  /** Ends its input, and waits for it. */
  public Result finish() throws Exception {
    process.getOutputStream().close();
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
        .as("it ends:%n%s", err())
        .isTrue();
    return new Result(process.exitValue(), out(), err());
  }

  public void killHard() throws InterruptedException {
    process.destroyForcibly().waitFor();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 2, TimeUnit.MINUTES).join().destroyForcibly();
  }
}
