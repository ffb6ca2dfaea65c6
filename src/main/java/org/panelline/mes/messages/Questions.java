package org.panelline.mes.messages;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.sql.DataSource;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.base.SystemClock;
import org.panelline.files.Json;
import org.panelline.mes.transport.Document;
import org.panelline.mes.transport.Reply;
import org.panelline.mes.transport.ReplyJudge;
import org.panelline.mes.transport.Transport;
import org.panelline.plant.AskSettings;
import org.panelline.plant.Connector;
import org.panelline.plant.Credentials;
import org.panelline.plant.LineSetup;
import org.panelline.plant.MessageTemplate;
import org.panelline.plant.MessageType;
import org.panelline.plant.Receiver;
import org.panelline.station.Veto;
import org.panelline.store.Sql;

/** Asks the MES before a step. Only an explicit yes allows, and any other answer refuses. */
@Singleton
class Questions implements Veto {
  /** A gateway's words for an MES that does not answer. */
  private static final Set<Integer> SILENT = Set.of(408, 429, 502, 503, 504);

  private static final Duration LOOK = Duration.ofMillis(25);

  private final LineSetup setup;
  private final Transport transport;
  private final DataSource database;

  Questions(LineSetup setup, Transport transport, DataSource database) {
    this.setup = setup;
    this.transport = transport;
    this.database = database;
  }

  @Override
  public Optional<Message> ask(Question question) {
    AskSettings settings = requireNonNull(setup.file().mes().ask());
    long end = System.nanoTime() + settings.timeout().toNanos();
    Message silence =
        awaitResults(question.serial(), settings.receiver(), end)
            ? null
            : Message.of("mes.result-first");
    if (silence == null) {
      try {
        Reply reply =
            call(
                settings,
                question,
                Duration.ofMillis(Math.max(1, Math.round((end - System.nanoTime()) / 1e8)) * 100));
        if (!SILENT.contains(reply.status())) {
          requireYes(reply, settings, question);
          return Optional.empty();
        }
        silence = Message.of("mes.unreachable", reply.summary());
      } catch (Fault fault) {
        silence = fault.reason();
      }
    }
    if (!settings.silenceAllows()) {
      throw new Refusal("mes.no-answer", question.serial(), question.step(), silence);
    }
    return Optional.of(silence);
  }

  private void requireYes(Reply reply, AskSettings settings, Question question) {
    ReplyJudge judge = new ReplyJudge(reply.document(), settings.rules());
    String barred = reply.rejected() + reply.failure();
    boolean answered = reply.status() == 0 || reply.status() / 100 == 2;
    if (!barred.isEmpty() || !answered || !judge.saysYes()) {
      String words = !barred.isEmpty() ? barred : answered ? judge.words() : reply.summary();
      transport.noteRefusal(credentials(settings), words);
      throw new Refusal("mes.vetoed", question.serial(), question.step(), words);
    }
  }

  private Reply call(AskSettings settings, Question question, Duration limit) {
    Map<String, Object> values = new LinkedHashMap<>(Json.readMap(Json.write(question)));
    MessageTemplate template = settings.template();
    Connector connector = settings.connector();
    Map<String, Object> properties =
        connector == null
            ? new HashMap<>(Map.of(Transport.URL, String.valueOf(settings.url())))
            : Transport.through(connector, requireNonNull(connector.ask()));
    properties.put(Transport.VALUES, Map.copyOf(values));
    Document shaped =
        template == null
            ? null
            : new Document(template.mediaType(), template.withSecrets(template.render(values)));
    values.keySet().removeAll(Set.of("material", "operator"));
    return transport.call(
        connector == null ? "ask-mes" : connector.route("ask"),
        credentials(settings),
        limit,
        properties,
        requireNonNullElseGet(shaped, () -> Document.of(Json.write(values))));
  }

  private Credentials credentials(AskSettings settings) {
    Connector connector = settings.connector();
    return connector == null ? setup.file().mes().mes().credentials() : connector.credentials();
  }

  /**
   * Whether the unit's step results have been answered. Another program may be the one that sends
   * them.
   */
  private boolean awaitResults(String serial, String name, long end) {
    Receiver receiver =
        setup.file().mes().receivers().stream()
            .filter(
                each ->
                    each.name().equals(name)
                        && each.reachable()
                        && each.topics().contains(MessageType.STEP_RESULT))
            .findFirst()
            .orElse(null);
    while (receiver != null
        && Sql.direct(
                database::getConnection,
                sql ->
                    sql.first(
                        "select 1 from outbox where subject_id = ? and receiver = ? and topic ="
                            + " 'STEP_RESULT' and state = 'PENDING' and (? or not emulated) limit"
                            + " 1",
                        row -> 1,
                        serial,
                        name,
                        receiver.acceptsEmulated()))
            .isPresent()) {
      if (end - System.nanoTime() < 4 * LOOK.toNanos()) {
        return false;
      }
      SystemClock.pause(LOOK);
    }
    return true;
  }
}
