package org.panelline.mes.messages;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.panelline.plant.MessageType;
import org.panelline.plant.Receiver;
import org.panelline.store.Sql;

/**
 * One pass over a receiver's unsettled messages, oldest first. It hands out those that wait for no
 * earlier one.
 *
 * <p>It ends at the newest message that existed when it began. An earlier message about the same
 * thing was committed before that, so none can appear behind its back.
 */
public final class DeliveryRound {
  private static final int BATCH = 500;

  /** Some twenty times what it takes to read a message and pass over it. */
  private static final Duration REST_A_MESSAGE = Duration.ofNanos(100_000);

  private final Sql.Source database;
  private final Receiver receiver;
  private final Predicate<Waiting> due;
  private final long last;
  private final Deque<Waiting> batch = new ArrayDeque<>();
  private final Set<String> blocked = new HashSet<>();
  private final Set<String> blockedJobs = new HashSet<>();
  private long reached;
  private long passedOver;

  /** {@code tried} is false until its first try, and again when a person has sent it again. */
  record Waiting(
      long id,
      UUID messageId,
      MessageType topic,
      String job,
      List<String> about,
      List<String> follows,
      boolean rejected,
      boolean tried) {}

  public DeliveryRound(Sql.Source database, Receiver receiver) {
    this(database, receiver, message -> true);
  }

  /** It passes over the messages that are not {@code due}, and those that must follow them. */
  DeliveryRound(Sql.Source database, Receiver receiver, Predicate<Waiting> due) {
    this.due = due;
    this.database = database;
    this.receiver = receiver;
    last =
        Sql.direct(database, sql -> sql.first("select max(id) from outbox", row -> row.getLong(1)))
            .orElse(0L);
  }

  /** The caller must call {@link #unsettled} unless the message is then acknowledged. */
  public Optional<Waiting> next() {
    while (!batch.isEmpty() || refill()) {
      Waiting message = batch.remove();
      boolean waits =
          Stream.concat(message.about().stream(), message.follows().stream())
                  .anyMatch(blocked::contains)
              || (message.topic() == MessageType.JOB_COMPLETED
                  && blockedJobs.contains(message.job()));
      if (!message.rejected() && !waits && due.test(message)) {
        return Optional.of(message);
      }
      passedOver++;
      unsettled(message, message.rejected());
    }
    return Optional.empty();
  }

  /**
   * How long the next round should wait, or reading a long outage's backlog would slow the scans.
   */
  Duration rest() {
    return REST_A_MESSAGE.multipliedBy(passedOver);
  }

  void unsettled(Waiting message, boolean rejected) {
    blockedJobs.add(message.job());
    // A job's units come after its start, but they do not depend on the MES liking it.
    if (!rejected || message.topic() != MessageType.JOB_STARTED) {
      blocked.addAll(message.about());
    }
  }

  private boolean refill() {
    batch.addAll(
        Sql.direct(
            database,
            sql ->
                sql.list(
                    """
                    select id, message_id, topic, coalesce(job_id, '') job, about, follows, state = 'REJECTED' rejected,
                      retry_at is not null tried
                    from outbox
                    where receiver = ? and state in ('PENDING', 'REJECTED') and id > ? and id <= ? and (? or not emulated)
                    order by id limit ?
                    """,
                    row ->
                        new Waiting(
                            row.getLong("id"),
                            row.getObject("message_id", UUID.class),
                            MessageType.valueOf(row.getString("topic")),
                            row.getString("job"),
                            Sql.texts(row, "about"),
                            Sql.texts(row, "follows"),
                            row.getBoolean("rejected"),
                            row.getBoolean("tried")),
                    receiver.name(),
                    reached,
                    last,
                    receiver.acceptsEmulated(),
                    BATCH)));
    reached = batch.isEmpty() ? last : batch.getLast().id();
    return !batch.isEmpty();
  }
}
