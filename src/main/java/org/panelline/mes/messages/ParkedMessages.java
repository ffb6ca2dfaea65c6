package org.panelline.mes.messages;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Named;
import jakarta.persistence.EntityManager;
import jakarta.transaction.Transactional;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Json;
import org.panelline.files.Xml;
import org.panelline.mes.transport.Document;
import org.panelline.plant.LineSetup;
import org.panelline.plant.Receiver;
import org.panelline.process.Answer;
import org.panelline.store.Sql;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Stamp;

/** What a person may do with a message, which goes on record, or with a pause. */
@ApplicationScoped
@Named("parked")
public class ParkedMessages {
  private final LineSetup setup;
  private final EntityManager entities;
  private final History history;

  /**
   * Sends a message again, whatever became of it. With a {@code document}, that is sent in its
   * place.
   */
  public record Resend(UUID messageId, @Nullable String document, String operator) {}

  /** Ends a pause that a receiver has asked for. */
  public record Resumption(String receiver) {}

  /** Gives a message up. */
  public record Dismissal(UUID messageId, String reason, String operator) {}

  ParkedMessages(LineSetup setup, EntityManager entities, History history) {
    this.setup = setup;
    this.entities = entities;
    this.history = history;
  }

  @Transactional
  public Document document(UUID messageId) {
    return shown(find(messageId));
  }

  /** A mended text gets a new ID, or a receiver that drops repeats would drop it too. */
  @Transactional
  public Answer resend(Resend request) {
    Outbox.Stored message = find(request.messageId());
    String original = shown(message).text();
    String edited =
        request.document() == null
            ? original
            : request.document().replace("\r\n", "\n").stripLeading();
    boolean mended = !edited.strip().equals(original.strip());
    UUID id = mended ? UUID.randomUUID() : message.messageId();
    String document =
        mended
            ? (shown(message).type().startsWith("text/") ? edited : wellFormed(edited))
                .replace(message.messageId().toString(), id.toString())
            : message.document();
    if (Sql.of(entities)
            .update(
                "update outbox set state = 'PENDING', retry_at = null, answer = null, answered_at ="
                    + " null, message_id = ?, document = ? where message_id = ?",
                id,
                document,
                message.messageId())
        == 0) {
      throw new Refusal("mes.unknown-message", message.messageId());
    }
    record(
        message,
        Entry.Kind.RESENT,
        request.operator(),
        mended
            ? Map.of(
                "messageId",
                id,
                "replaces",
                message.messageId(),
                "mended",
                Map.of("before", original, "after", requireNonNull(document)))
            : Map.of("messageId", id));
    return Answer.ok(id.toString(), "mes.resent", id);
  }

  @Transactional
  public Answer dismiss(Dismissal request) {
    Outbox.Stored message = find(request.messageId());
    String reason = FreeText.of("reason", request.reason(), 500);
    if (Sql.of(entities)
            .update(
                "update outbox set state = 'DISMISSED' where message_id = ? and (state = 'REJECTED'"
                    + " or (state = 'PENDING' and attempts > 0))",
                message.messageId())
        == 0) {
      throw new Refusal("mes.not-parked", message.messageId(), message.state().key());
    }
    record(
        message,
        Entry.Kind.DISMISSED,
        request.operator(),
        Map.of("messageId", message.messageId(), "reason", reason));
    return Answer.ok(message.messageId().toString(), "mes.dismissed", message.messageId());
  }

  @Transactional
  public Answer resume(Resumption request) {
    if (!Waits.resume(Sql.of(entities), request.receiver())) {
      throw new Refusal("mes.not-paused", Message.excerpt(request.receiver()));
    }
    return Answer.ok(null, "mes.resumed", request.receiver());
  }

  /** A message that its template cannot shape is shown as it is kept. */
  private Document shown(Outbox.Stored message) {
    try {
      return message.render(receiver(message));
    } catch (Refusal badTemplate) {
      return Document.of(requireNonNull(message.report()));
    }
  }

  private static String wellFormed(String text) {
    if (text.startsWith("<")) {
      Xml.parse("The document", text);
    } else if (!Json.isObject(text)) {
      throw new Refusal("mes.bad-document");
    }
    return text;
  }

  private void record(
      Outbox.Stored message, Entry.Kind kind, String operator, Map<String, ?> facts) {
    history.append(
        message.subject(), message.subjectId(), kind, setup.stamp(Stamp.OFFICE, operator), facts);
  }

  private Outbox.Stored find(UUID id) {
    return Outbox.find(Sql.of(entities), id)
        .orElseThrow(() -> new Refusal("mes.unknown-message", id));
  }

  /** A receiver that has left the line file is shown in the MES's form. */
  private Receiver receiver(Outbox.Stored message) {
    return setup.file().mes().receivers().stream()
        .filter(each -> each.name().equals(message.receiver()))
        .findFirst()
        .orElse(setup.file().mes().mes());
  }
}
