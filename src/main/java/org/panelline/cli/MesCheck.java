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
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.Refusal;
import org.panelline.files.DroppedFiles;
import org.panelline.mes.connector.ConnectorSteps;
import org.panelline.mes.connector.SapConnector;
import org.panelline.mes.jobs.JobFile;
import org.panelline.mes.jobs.JobList;
import org.panelline.mes.transport.Reply;
import org.panelline.mes.transport.ResultsFolder;
import org.panelline.mes.transport.Transport;
import org.panelline.mes.transport.TrialRoutes;
import org.panelline.plant.AskSettings;
import org.panelline.plant.Connector;
import org.panelline.plant.Credentials;
import org.panelline.plant.JobMapping;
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
      checks.put("MES jobs", () -> through(JobList.ROUTE, routes -> jobs(routes, null)));
    }
    if (drop != null) {
      checks.put("jobs folder", () -> writable(drop.folder()));
    }
    TesterFolders.of(line)
        .forEach((step, folder) -> checks.put("folder of " + step.name(), () -> writable(folder)));
    line.mes().receivers().stream()
        .filter(receiver -> receiver.reachable() && receiver.connector() == null)
        .forEach(
            receiver ->
                checks.put(
                    receiver.name().equals(Receiver.MES)
                        ? "MES results"
                        : "EPCIS " + receiver.name(),
                    () -> results(receiver)));
    line.mes()
        .connectors()
        .forEach(
            connector -> checks.put("connector " + connector.name(), () -> connector(connector)));
    AskSettings ask = line.mes().ask();
    URI asked = ask == null ? null : ask.url();
    if (asked != null) {
      checks.put(
          "MES questions",
          () ->
              through(
                  "http",
                  routes ->
                      answers(routes, line.mes().mes().credentials(), asked, "OPTIONS", false)));
    }
    return checks;
  }

  /** A list of jobs is read. Jobs that a folder or a broker holds are left there. */
  private String connector(Connector connector) {
    connector.requireSecrets();
    LineSetup setup = LineSetup.real(line);
    boolean lists = connector.jobs() != null && !connector.type().delivers();
    try (ConnectorSteps steps = ConnectorSteps.of(connector.type(), setup);
        TrialRoutes routes =
            new TrialRoutes(
                setup,
                lists ? Set.of("http", connector.route("jobs")) : Set.of("http"),
                Map.of(ConnectorSteps.name(connector.type()), steps))) {
      String found =
          switch (connector.type()) {
            case SOAP ->
                answers(
                    routes, connector.credentials(), URI.create(connector.url()), "OPTIONS", false);
            case SAP ->
                connector.results().isEmpty()
                    ? ""
                    : answers(
                        routes,
                        connector.credentials(),
                        URI.create(SapConnector.trial(connector)),
                        "GET",
                        false);
            default -> routes.step(connector, steps::check);
          };
      String offered = lists ? jobs(routes, connector) : "";
      line.mes().receivers().stream()
          .filter(receiver -> receiver.name().equals(connector.name()))
          .forEach(this::requireTaking);
      return found.isEmpty() || offered.isEmpty() ? found + offered : found + "; " + offered;
    }
  }

  private void requireTaking(Receiver receiver) {
    if (line.emulated() && !receiver.acceptsEmulated()) {
      throw new Refusal("doctor.emulated-held");
    }
  }

  private String through(String route, Function<TrialRoutes, String> check) {
    try (TrialRoutes routes = new TrialRoutes(LineSetup.real(line), Set.of(route))) {
      return check.apply(routes);
    }
  }

  private String jobs(TrialRoutes routes, @Nullable Connector connector) {
    line.mes().mes().credentials().requireSecrets();
    String route = connector == null ? JobList.ROUTE : connector.route("jobs");
    JobList list = new JobList(line, routes.transport(), connector, signature -> JobMapping.NONE);
    JobFile file = list.read(list.fetch(list.pages().first())).orElse(null);
    if (file != null && !file.refused().isEmpty()) {
      throw new Refusal(
          "jobs.some-refused",
          file.refused().size(),
          file.ids().size(),
          file.refused().get(0).reason());
    }
    return "jobs offered: "
        + (file == null ? 0 : file.instructions().size())
        + (routes.isOwn(route) ? ", through your own route " + route : "")
        + (file == null
            ? ""
            : file.reading().notes().stream().map(note -> ". " + note.text()).collect(joining()));
  }

  private String results(Receiver receiver) {
    receiver.credentials().requireSecrets();
    URI url = receiver.url();
    String found =
        url != null
            ? through(
                "http",
                routes ->
                    answers(
                        routes,
                        receiver.credentials(),
                        url,
                        "OPTIONS",
                        receiver.name().equals(Receiver.MES) && routes.isOwn("deliver")))
            : writable(
                new ResultsFolder(
                        requireNonNull(receiver.folder()), receiver.folderMarker(), line.plant())
                    .require());
    requireTaking(receiver);
    return found;
  }

  /**
   * OPTIONS changes nothing, and proves the proxy, both certificates and the sign-in. Many servers
   * do not offer it, so most statuses are no problem. A plant's {@code own} route may sign in by
   * itself, and cannot be run without sending a result.
   */
  private String answers(
      TrialRoutes routes, Credentials credentials, URI url, String method, boolean own) {
    Reply reply =
        routes
            .transport()
            .call(
                "http",
                credentials,
                line.mes().timeout(),
                Map.of(Transport.URL, url.toString(), Transport.METHOD, method),
                null);
    if ((method.equals("GET") && reply.status() != 200)
        || (reply.outOfService() && !(own && reply.status() == 401))
        || !reply.failure().isEmpty()) {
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
