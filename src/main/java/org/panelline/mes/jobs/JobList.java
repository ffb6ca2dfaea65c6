package org.panelline.mes.jobs;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.job.JobFormat;
import org.panelline.mes.connector.SapOrders;
import org.panelline.mes.transport.Document;
import org.panelline.mes.transport.Reply;
import org.panelline.mes.transport.ReplyJudge;
import org.panelline.mes.transport.Transport;
import org.panelline.mes.transport.Wording;
import org.panelline.plant.Connector;
import org.panelline.plant.Credentials;
import org.panelline.plant.JobMapping;
import org.panelline.plant.LineFile;
import org.panelline.plant.MesSettings;
import org.panelline.plant.MessageTemplate;
import org.panelline.plant.Operation;
import org.panelline.plant.ReplyRules;

/**
 * Fetches a page of jobs through the route {@code fetch-jobs} or a connector's, and stores nothing.
 */
public final class JobList {
  public static final String ROUTE = "fetch-jobs";

  private final LineFile line;
  private final Transport transport;
  private final @Nullable Connector connector;
  private final Function<String, JobMapping> kept;

  /** Without a {@code connector}, it is the list at "jobs-url". */
  public JobList(
      LineFile line,
      Transport transport,
      @Nullable Connector connector,
      Function<String, JobMapping> kept) {
    this.line = line;
    this.transport = transport;
    this.connector = connector;
    this.kept = kept;
  }

  /** What its refusals are listed under. */
  String source() {
    return connector == null ? JobInbox.POLLED : connector.name();
  }

  /** Only SAP's and the MES's lists have an address, and pages. */
  public JobPages pages() {
    MesSettings mes = line.mes();
    return connector == null
        ? new JobPages(requireNonNull(mes.jobsUrl()), mes.paging())
        : linked(
            connector.type() == Connector.Type.SAP
                ? SapOrders.released(connector, mes.formats().sites())
                : URI.create(
                    connector.type() == Connector.Type.SOAP ? connector.url() : connector.name()));
  }

  /** The pages that tell of these open jobs, which the list has dropped. */
  List<JobPages> pagesOf(Supplier<List<String>> dropped) {
    return connector == null || connector.type() != Connector.Type.SAP
        ? List.of()
        : SapOrders.named(connector, dropped.get()).stream().map(JobList::linked).toList();
  }

  private static JobPages linked(URI first) {
    return new JobPages(first, new MesSettings.Paging(MesSettings.Paging.By.LINK, "", 0));
  }

  public Reply fetch(URI page) {
    if (connector == null) {
      return transport.call(
          ROUTE, credentials(), line.mes().timeout(), Map.of(Transport.URL, page.toString()), null);
    }
    Operation jobs = requireNonNull(connector.jobs());
    Map<String, Object> properties = Transport.through(connector, jobs);
    properties.put(Transport.URL, page.toString());
    MessageTemplate envelope = jobs.template();
    return transport.call(
        connector.route("jobs"),
        credentials(),
        connector.timeout(),
        properties,
        envelope == null
            ? null
            : new Document(envelope.mediaType(), envelope.withSecrets(envelope.render(Map.of()))));
  }

  private Credentials credentials() {
    return connector == null ? line.mes().mes().credentials() : connector.credentials();
  }

  /**
   * The jobs in a reply, or nothing if it is empty.
   *
   * @throws Fault if the reply is a refusal or a web page. That is no job file, and is not answered
   */
  public Optional<JobFile> read(Reply reply) {
    if (reply.status() >= 300) {
      throw new Fault("mes.jobs-status", reply.summary());
    } else if (!reply.failure().isEmpty() || !reply.rejected().isEmpty()) {
      throw refused(reply.failure() + reply.rejected());
    } else if (reply.body().length == 0) {
      return Optional.empty();
    }
    JobFile file =
        JobInbox.read(
            new JobInbox.Offer(
                source(), "mes", reply.body(), Document.codePage(reply.header("Content-Type"))),
            line,
            kept);
    // A schedule or a table that could be read is a list of jobs, whatever words are in it.
    if (file.instructions().isEmpty()
        && (file.ids().contains("") || file.origin().format() == JobFormat.JSON)) {
      Optional<String> failure =
          new ReplyJudge(reply.document(), ReplyRules.NONE).failureOfListing();
      if (failure.isPresent()) {
        throw refused(failure.get());
      }
    }
    return Optional.of(file);
  }

  private Fault refused(String words) {
    transport.noteRefusal(credentials(), words);
    return new Fault("mes.jobs-status", Wording.quoted(words));
  }
}
