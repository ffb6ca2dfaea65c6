package org.panelline.mes.messages;

import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.panelline.store.Sql;

/**
 * How long one receiver and each of its messages are left alone. The waits run on a monotonic
 * clock, and only one that the receiver asked for outlives the process.
 */
final class Waits {
  private static final Duration LONGEST_BACK_OFF = Duration.ofMinutes(1);
  private final LongSupplier nanos;
  private final Map<Long, Long> messages = new HashMap<>();
  private long allUntil;
  private long retriesUntil;
  private int failures;

  /**
   * Set while {@code receiver_pause} may have a row, which the pages show and a person may delete.
   */
  private boolean askedFor = true;

  /** Whom a failure says something about. */
  enum Reach {
    MESSAGE,
    /** The receiver answers, and is out of service. A new message still has its first try. */
    RETRIES,
    /** The receiver is silent, or asks for a pause. */
    ALL
  }

  Waits(LongSupplier nanos, Duration pause) {
    this.nanos = nanos;
    retriesUntil = nanos.getAsLong();
    allUntil = retriesUntil + pause.toNanos();
  }

  /**
   * What is left of a pause that an earlier process was asked for. The message that met it has its
   * start and end. If that start is unknown or in the future, the clock cannot be trusted, and one
   * early try does less harm than a day's silence.
   */
  static Duration storedPause(Sql sql, String receiver) {
    return sql.first(
            """
            select ceil(extract(epoch from until - now()) * 1000)::bigint
            from receiver_pause pause join outbox on outbox.receiver = pause.receiver and retry_at = until
            where pause.receiver = ? and state = 'PENDING' and answered_at <= now() and now() < until
            """,
            row -> Duration.ofMillis(row.getLong(1)),
            receiver)
        .orElse(Duration.ZERO);
  }

  /**
   * Notes a failed try of a message, with the pause that the receiver {@code asked} for, if any.
   */
  static int store(Sql sql, Outbox.Stored message, String answer, Duration asked) {
    return sql.update(
        """
        with tried as (
          update outbox set attempts = attempts + 1, answer = ?, answered_at = case when ? then now() end,
            retry_at = now() + ? * interval '1 ms'
          where message_id = ? and state = 'PENDING' returning receiver, retry_at, answered_at)
        insert into receiver_pause select receiver, retry_at from tried where answered_at is not null
        on conflict (receiver) do update set until = excluded.until
        """,
        answer,
        !asked.isZero(),
        asked.toMillis(),
        message.messageId());
  }

  boolean asked() {
    return askedFor;
  }

  /** Keeps a pause that was asked for and its row alike: when either ends, so does the other. */
  boolean follow(Sql sql, String receiver) {
    if (!paused()) {
      resume(sql, receiver);
    } else if (sql.first("select 1 from receiver_pause where receiver = ?", row -> 1, receiver)
        .isEmpty()) {
      allUntil = nanos.getAsLong();
      messages.clear();
      answered();
    }
    askedFor = paused();
    return askedFor;
  }

  /** Returns whether there was a pause. */
  static boolean resume(Sql sql, String receiver) {
    return sql.update("delete from receiver_pause where receiver = ?", receiver) > 0;
  }

  boolean paused() {
    return nanos.getAsLong() - allUntil < 0;
  }

  boolean retriesPaused() {
    return paused() || nanos.getAsLong() - retriesUntil < 0;
  }

  boolean due(long message) {
    Long until = messages.get(message);
    if (until != null && nanos.getAsLong() - until < 0) {
      return false;
    }
    messages.remove(message);
    return true;
  }

  void answered() {
    failures = 0;
    retriesUntil = nanos.getAsLong();
  }

  void failed(long message, int earlierAttempts, Reach reach, Duration asked) {
    long now = nanos.getAsLong();
    askedFor |= !asked.isZero();
    messages.put(message, now + backOff(earlierAttempts).toNanos());
    if (reach == Reach.MESSAGE) {
      answered();
    } else if (reach == Reach.RETRIES) {
      retriesUntil = now + backOff(failures++).toNanos();
    } else {
      allUntil = now + Collections.max(List.of(asked, backOff(failures++))).toNanos();
    }
  }

  private static Duration backOff(int failures) {
    return Duration.ofMillis(Math.min(LONGEST_BACK_OFF.toMillis(), 250L << Math.min(failures, 10)));
  }
}
