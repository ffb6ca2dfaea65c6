package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Platform;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.cli.windows.ServiceEntry;
import org.panelline.cli.windows.ServiceRun;
import org.panelline.files.Build;
import org.panelline.plant.LineFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "service",
    header = "Runs a line as a service of Windows.",
    description = "It then starts with Windows, and powers the panels down before a shutdown.")
final class ServiceCommand {
  private static final String LOG = "service.log";

  @Command(name = "install", header = "Installs the service. It needs an administrator's console.")
  int install(
      @Option(
              names = "--line",
              required = true,
              paramLabel = "FILE",
              description = "The line file.")
          Path line,
      @Option(
              names = "--data",
              required = true,
              paramLabel = "DIR",
              description = "Where records and the log are kept.")
          Path data,
      @Option(
              names = "--port",
              defaultValue = "8080",
              paramLabel = "N",
              description = "The port of the pages. Default: 8080.")
          int port) {
    requireWindows();
    LineFile.read(line);
    Path folder = data.toAbsolutePath().normalize();
    // The launcher gives this command the options of serve.
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java.exe").toString()));
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of(
            "-jar",
            Build.home().resolve("lib/quarkus-run.jar").toString(),
            "service",
            "run",
            folder.toString(),
            line.toAbsolutePath().normalize().toString(),
            String.valueOf(port)));
    ServiceEntry.install(command);
    System.out.println(Message.of("service.installed", folder.resolve(LOG)).text());
    return Exit.OK;
  }

  @Command(name = "remove", header = "Stops the service, and removes it. The records stay.")
  int remove() {
    requireWindows();
    ServiceEntry.remove();
    System.out.println(Message.of("service.removed").text());
    return Exit.OK;
  }

  @Command(name = "run", hidden = true)
  int run(@Parameters Path data, @Parameters String line, @Parameters String port)
      throws IOException {
    requireWindows();
    PrintStream log =
        new PrintStream(
            new RollingLog(Files.createDirectories(data).resolve(LOG), 20 << 20), true, UTF_8);
    System.setOut(log);
    System.setErr(log);
    return ServiceRun.run(
        () -> Main.run("serve", "--line", line, "--data", data.toString(), "--port", port),
        Server::stop);
  }

  private static void requireWindows() {
    if (!Platform.isWindows()) {
      throw new Refusal("service.not-windows");
    }
  }
}
