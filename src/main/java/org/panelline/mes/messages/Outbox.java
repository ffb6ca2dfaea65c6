package org.panelline.mes.messages;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Singleton;
import jakarta.persistence.EntityManager;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.files.Json;
import org.panelline.job.JobFormat;
import org.panelline.mes.transport.Document;
import org.panelline.plant.MessageTemplate;
import org.panelline.plant.MessageType;
import org.panelline.plant.MessageValues;
import org.panelline.plant.Receiver;
import org.panelline.store.Sql;
import org.panelline.trace.Entry;

/**
 * The messages for other systems. Each is stored in the transaction that records what it tells of.
 */
@Singleton
public class Outbox {
  private final EntityManager entities;

  /** How far a message has got. */
  public enum State implements Keyed {
    PENDING,
    ACKNOWLEDGED,
    REJECTED,
    /** Given up by a person. What waited for it goes on. */
    DISMISSED
  }

  /** A message with its content: a report, or a document that is sent as it is. */
  record Stored(
      long id,
      UUID messageId,
      String receiver,
      MessageType topic,
      String job,
      Entry.Subject subject,
      String subjectId,
      boolean emulated,
      State state,
      int attempts,
      String answer,
      @Nullable String report,
      @Nullable String document,
      JobFormat format) {
    Document render(Receiver to) {
      MessageTemplate template = topic == MessageType.JOB_ANSWER ? null : to.templates().get(topic);
      if (template != null) {
        return new Document(
            template.mediaType(),
            document == null
                ? template.render(MessageValues.ofMessage(requireNonNull(report)))
                : document);
      } else if (document != null) {
        return Document.of(document);
      }
      Report stored = Json.read(requireNonNull(report), Report.class);
      return Document.of(
          switch (to.format()) {
            case EPCIS -> new EpcisWriter(stored, to.idPrefix()).write();
            case JSON -> Json.pretty(stored);
            case B2MML -> B2mmlWriter.write(stored, format);
            case AS_JOB ->
                format == JobFormat.JSON ? Json.pretty(stored) : B2mmlWriter.write(stored, format);
          });
    }
  }

  Outbox(EntityManager entities) {
    this.entities = entities;
  }

  void add(String receiver, Envelope envelope, Report report) {
    insert(receiver, envelope, report.messageId(), Json.write(report), null);
  }

  public void add(String receiver, Envelope envelope, UUID id, Document document) {
    insert(receiver, envelope, id, null, document.text());
  }

  /** Whether this receiver was ever told what a container holds. */
  boolean toldOf(String receiver, String job, String container) {
    return Sql.of(entities)
        .first(
            "select 1 from outbox where job_id = ? and receiver = ? and topic in ('CARTON_CLOSED',"
                + " 'LOAD_CLOSED') and ? = any (about) limit 1",
            row -> 1,
            job,
            receiver,
            container)
        .isPresent();
  }

  boolean toldOfUnit(String receiver, String serial) {
    return Sql.of(entities)
        .first(
            "select 1 from outbox where subject_id = ? and receiver = ? and topic = 'UNIT_RESULT'"
                + " limit 1",
            row -> 1,
            serial,
            receiver)
        .isPresent();
  }

  static Optional<Stored> find(Sql sql, UUID messageId) {
    return sql.first(
        "select o.*, coalesce(format, 'JSON') format from outbox o left join job on job.id = job_id"
            + " where message_id = ?",
        row ->
            new Stored(
                row.getLong("id"),
                messageId,
                row.getString("receiver"),
                MessageType.valueOf(row.getString("topic")),
                Objects.requireNonNullElse(row.getString("job_id"), ""),
                Entry.Subject.valueOf(row.getString("subject")),
                row.getString("subject_id"),
                row.getBoolean("emulated"),
                State.valueOf(row.getString("state")),
                row.getInt("attempts"),
                Objects.requireNonNullElse(row.getString("answer"), ""),
                row.getString("report"),
                row.getString("document"),
                JobFormat.valueOf(row.getString("format"))),
        messageId);
  }

  private void insert(
      String receiver,
      Envelope envelope,
      UUID id,
      @Nullable String report,
      @Nullable String document) {
    Sql.of(entities)
        .update(
            """
            insert into outbox (message_id, receiver, topic, job_id, subject, subject_id, about, follows,
              report, document, emulated, created_at, state, attempts)
            values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 'PENDING', 0)
            """,
            id,
            receiver,
            envelope.topic().name(),
            envelope.job(),
            envelope.subject().name(),
            envelope.subjectId(),
            envelope.about().toArray(String[]::new),
            envelope.follows().toArray(String[]::new),
            report,
            document,
            envelope.emulated(),
            envelope.at());
  }
}
