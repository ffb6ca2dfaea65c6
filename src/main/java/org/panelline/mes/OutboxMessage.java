package org.panelline.mes;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;

/** A document for the MES. It is stored with the result that it tells of, and never rewritten. */
@Entity
@Table(name = "outbox")
@org.hibernate.annotations.DynamicUpdate
public class OutboxMessage {
  /** What a message tells of. */
  public enum Kind implements Keyed {
    UNIT,
    CONTAINER
  }

  /** How far a message has got. */
  public enum State implements Keyed {
    PENDING,
    ACKNOWLEDGED,
    REJECTED
  }

  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public Long id;

  /** The same on every attempt, so that the MES can drop repeats. */
  public UUID messageId;

  @Enumerated(EnumType.STRING)
  public Kind kind;

  public String jobId;
  public String subjectId;
  public String body;
  public boolean emulated;
  public Instant createdAt;

  @Enumerated(EnumType.STRING)
  public State state;

  public int attempts;
  public @Nullable Instant answeredAt;
  public @Nullable String answer;

  public OutboxMessage() {}
}
