package org.panelline.mes.jobs;

import java.net.URI;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.panelline.base.Fault;
import org.panelline.job.JobFormat;
import org.panelline.mes.transport.Document;
import org.panelline.mes.transport.Reply;
import org.panelline.mes.transport.ReplyJudge;
import org.panelline.mes.transport.Transport;
import org.panelline.mes.transport.Wording;
import org.panelline.plant.JobMapping;
import org.panelline.plant.LineFile;
import org.panelline.plant.MesSettings;
import org.panelline.plant.ReplyRules;

/** Fetches a page of the MES's jobs through the route {@code fetch-jobs}, and stores nothing. */
public final class JobList {
  public static final String ROUTE = "fetch-jobs";
  private final LineFile line;
  private final Transport transport;
  private final Function<String, JobMapping> kept;

  public JobList(LineFile line, Transport transport) {
    this(line, transport, signature -> JobMapping.NONE);
  }

  JobList(LineFile line, Transport transport, Function<String, JobMapping> kept) {
    this.kept = kept;
    this.line = line;
    this.transport = transport;
  }

  public Reply fetch(URI page) {
    MesSettings mes = line.mes();
    return transport.call(
        ROUTE,
        mes.mes().credentials(),
        mes.timeout(),
        Map.of(Transport.URL, page.toString()),
        null);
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
                JobInbox.POLLED,
                "mes",
                reply.body(),
                Document.codePage(reply.header("Content-Type"))),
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
    transport.noteRefusal(line.mes().mes().credentials(), words);
    return new Fault("mes.jobs-status", Wording.quoted(words));
  }
}
