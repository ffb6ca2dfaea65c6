package org.panelline.mes.messages;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.base.Refusal;
import org.panelline.mes.transport.Document;
import org.panelline.mes.transport.Judgement;
import org.panelline.mes.transport.Judgement.Verdict;
import org.panelline.mes.transport.Reply;
import org.panelline.mes.transport.Transport;
import org.panelline.plant.Connector;
import org.panelline.plant.MesSettings;
import org.panelline.plant.MessageTemplate;
import org.panelline.plant.MessageType;
import org.panelline.plant.Receiver;

/** Makes one try of a message through a receiver's route, and says how it ended. */
final class Sender {
  private final Transport transport;
  private final MesSettings settings;
  private final Receiver receiver;
  private final String route;

  /**
   * {@code reach} and the pause that the receiver {@code asked} for matter if it is tried again.
   */
  record Outcome(Judgement judgement, Waits.Reach reach, Duration asked, Message reason) {
    static Outcome of(Judgement judgement, Reply reply) {
      Duration asked = reply.retryAfter();
      Waits.Reach reach =
          !asked.isZero() || reply.status() == 429
              ? Waits.Reach.ALL
              : reply.outOfService() ? Waits.Reach.RETRIES : Waits.Reach.MESSAGE;
      return new Outcome(
          judgement,
          reach,
          asked,
          Message.of("message.verbatim", judgement.answer().replaceFirst("\\.?$", ".")));
    }

    static Outcome silence(Judgement judgement, Problem problem) {
      return new Outcome(judgement, Waits.Reach.ALL, Duration.ZERO, problem.reason());
    }
  }

  Sender(Transport transport, MesSettings settings, Receiver receiver, String route) {
    this.transport = transport;
    this.settings = settings;
    this.receiver = receiver;
    this.route = route;
  }

  Outcome send(Outbox.Stored message) {
    Optional<URI> repository =
        Optional.ofNullable(receiver.url()).filter(url -> receiver.readsCaptureJobs());
    Optional<CaptureJob> running =
        repository.flatMap(url -> CaptureJob.notedIn(message.answer(), url));
    if (running.isPresent()) {
      return read(running.get());
    }
    Connector connector = receiver.connector();
    Document document;
    try {
      document = message.render(receiver);
      if (connector != null && !connector.results().containsKey(message.topic())) {
        throw new Refusal("mes.type-dropped", message.topic().key());
      }
    } catch (Refusal unfit) {
      return Outcome.silence(new Judgement(Verdict.REJECTED, unfit.reason().text()), unfit);
    }
    try {
      MessageTemplate template = receiver.templates().get(message.topic());
      Reply reply =
          transport.call(
              route,
              receiver.credentials(),
              connector == null ? settings.timeout() : connector.timeout(),
              properties(message, document),
              template == null
                  ? document
                  : new Document(document.type(), template.withSecrets(document.text())));
      Judgement judgement =
          connector == null
              ? reply.judgement(receiver.replies())
              : reply.statedJudgement(route, receiver.replies());
      if (judgement.verdict() != Verdict.TAKEN) {
        transport.noteRefusal(receiver.credentials(), judgement.answer());
        return Outcome.of(judgement, reply);
      }
      return repository
          .flatMap(url -> CaptureJob.startedBy(reply, url))
          .map(this::read)
          .orElseGet(() -> Outcome.of(judgement, reply));
    } catch (Problem problem) {
      return Outcome.silence(new Judgement(Verdict.AGAIN, problem.reason().text()), problem);
    }
  }

  private Outcome read(CaptureJob job) {
    try {
      Reply reply =
          transport.call(
              "http",
              receiver.credentials(),
              settings.timeout(),
              Map.of(Transport.URL, job.address().toString(), Transport.ACCEPT, "application/json"),
              null);
      return Outcome.of(job.judge(reply, receiver.replies()), reply);
    } catch (Problem problem) {
      return Outcome.silence(job.noting(Verdict.AGAIN, problem.reason().text()), problem);
    }
  }

  private Map<String, Object> properties(Outbox.Stored message, Document document) {
    Map<String, Object> properties = new HashMap<>();
    properties.put("messageId", message.messageId().toString());
    properties.put("type", message.topic().key());
    properties.put("job", message.job());
    properties.put("subject", message.subjectId());
    properties.put(
        "fileName",
        String.format(
            Locale.ROOT,
            "%012d_%s_%s%s",
            message.id(),
            message.topic().key(),
            message.messageId(),
            document.extension()));
    Connector connector = receiver.connector();
    if (connector != null) {
      properties.putAll(
          Transport.through(connector, requireNonNull(connector.results().get(message.topic()))));
      return properties;
    }
    URI url =
        message.topic() == MessageType.JOB_ANSWER && settings.confirmUrl() != null
            ? settings.confirmUrl()
            : receiver.url();
    if (url != null) {
      properties.put(Transport.URL, url.toString());
    } else {
      properties.put("folder", requireNonNull(receiver.folder()));
    }
    return properties;
  }
}
