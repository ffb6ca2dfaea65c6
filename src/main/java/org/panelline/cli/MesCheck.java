package org.panelline.cli;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.panelline.base.Fault;
import org.panelline.base.Refusal;
import org.panelline.files.DroppedFiles;
import org.panelline.mes.jobs.JobFile;
import org.panelline.mes.jobs.JobList;
import org.panelline.mes.jobs.JobPages;
import org.panelline.mes.transport.Reply;
import org.panelline.mes.transport.ResultsFolder;
import org.panelline.mes.transport.Transport;
import org.panelline.mes.transport.TrialRoutes;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.plant.Receiver;
import org.panelline.step.tester.TesterFolders;

/**
 * The doctor's look at the MES and the other receivers, through the routes that the line uses. It
 * sends no result, and stores no job.
 */
final class MesCheck {
  private final LineFile line;

  MesCheck(LineFile line) {
    this.line = line;
  }

  /** Each check by its name. One returns what it found, or throws. */
  Map<String, Callable<String>> all() {
    Map<String, Callable<String>> checks = new LinkedHashMap<>();
    URI jobs = line.mes().jobsUrl();
    DroppedFiles.Drop drop = line.mes().drop();
    if (jobs != null) {
      checks.put("MES jobs", () -> through(JobList.ROUTE, routes -> jobs(routes, jobs)));
    }
    if (drop != null) {
      checks.put("jobs folder", () -> writable(drop.folder()));
    }
    TesterFolders.of(line)
        .forEach((step, folder) -> checks.put("folder of " + step.name(), () -> writable(folder)));
    line.mes().receivers().stream()
        .filter(Receiver::reachable)
        .forEach(
            receiver ->
                checks.put(
                    receiver.name().equals(Receiver.MES)
                        ? "MES results"
                        : "EPCIS " + receiver.name(),
                    () -> results(receiver)));
    return checks;
  }

  private String through(String route, Function<TrialRoutes, String> check) {
    try (TrialRoutes routes = new TrialRoutes(LineSetup.real(line), Set.of(route))) {
      return check.apply(routes);
    }
  }

  private String jobs(TrialRoutes routes, URI url) {
    line.mes().mes().credentials().requireSecrets();
    JobList list = new JobList(line, routes.transport());
    JobFile file =
        list.read(list.fetch(new JobPages(url, line.mes().paging()).first())).orElse(null);
    if (file != null && !file.refused().isEmpty()) {
      throw new Refusal(
          "jobs.some-refused",
          file.refused().size(),
          file.ids().size(),
          file.refused().get(0).reason());
    }
    return "jobs offered: "
        + (file == null ? 0 : file.instructions().size())
        + (routes.isOwn(JobList.ROUTE) ? ", through your own route " + JobList.ROUTE : "")
        + (file == null
            ? ""
            : file.reading().notes().stream().map(note -> ". " + note.text()).collect(joining()));
  }

  private String results(Receiver receiver) {
    receiver.credentials().requireSecrets();
    URI url = receiver.url();
    String found =
        url != null
            ? through("http", routes -> answers(routes, receiver, url))
            : writable(
                new ResultsFolder(
                        requireNonNull(receiver.folder()), receiver.folderMarker(), line.plant())
                    .require());
    if (line.emulated() && !receiver.acceptsEmulated()) {
      throw new Refusal("doctor.emulated-held");
    }
    return found;
  }

  /**
   * OPTIONS changes nothing, and proves the proxy, both certificates and the sign-in. Many servers
   * do not offer it, so most statuses are no problem.
   */
  private String answers(TrialRoutes routes, Receiver receiver, URI url) {
    Reply reply =
        routes
            .transport()
            .call(
                "http",
                receiver.credentials(),
                line.mes().timeout(),
                Map.of(Transport.URL, url.toString(), Transport.METHOD, "OPTIONS"),
                null);
    // A plant's own route may sign in by itself, and cannot be run without sending a result.
    boolean own = receiver.name().equals(Receiver.MES) && routes.isOwn("deliver");
    if ((reply.outOfService() && !(own && reply.status() == 401)) || !reply.failure().isEmpty()) {
      throw new Fault(
          "mes.out-of-service", reply.failure().isEmpty() ? reply.summary() : reply.failure());
    }
    return "it takes connections; nothing was sent"
        + (own ? "; your own route deliver runs only with the line" : "");
  }

  private static String writable(Path folder) {
    try {
      Files.delete(Files.createTempFile(folder, ".doctor", ".tmp"));
    } catch (IOException e) {
      throw new Fault("mes.folder", folder, e).because(e);
    }
    return folder + " can be written to";
  }
}
