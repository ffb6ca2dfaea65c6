package org.panelline.mes.messages;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import jakarta.persistence.EntityManager;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;
import org.panelline.base.Message;
import org.panelline.base.Problem;
import org.panelline.mes.transport.Judgement;
import org.panelline.mes.transport.Judgement.Verdict;
import org.panelline.mes.transport.Transport;
import org.panelline.plant.Connector;
import org.panelline.plant.LineSetup;
import org.panelline.plant.MessageType;
import org.panelline.plant.Receiver;
import org.panelline.station.BackgroundFaults;
import org.panelline.station.Errands;
import org.panelline.station.lease.Leases;
import org.panelline.store.Sql;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Stamp;

/**
 * Decides what is sent to each receiver and when, and records the answers. The routes do the
 * sending.
 */
@Singleton
@Named("delivery")
public class Delivery {
  /** How long first tries, or retries, go on before the others have their turn. */
  private static final Duration TURN = Duration.ofSeconds(1);

  private final LineSetup setup;
  private final Leases leases;
  private final DataSource database;
  private final EntityManager entities;
  private final Transport transport;
  private final History history;
  private final BackgroundFaults troubles;
  private final Errands errands;
  private final Map<String, Lane> lanes = new ConcurrentHashMap<>();

  /**
   * Where the sending to one receiver stands. First tries and retries have a round each, so that no
   * number of refused messages keeps a new one waiting. A round outlives its turn and any pause.
   */
  private record Lane(
      Receiver receiver,
      Sender sender,
      Waits waits,
      Map<Turn, DeliveryRound> rounds,
      Map<Turn, Long> restsUntil) {
    boolean paused(Turn turn) {
      long now = System.nanoTime();
      return now - restsUntil.getOrDefault(turn, now) < 0
          || (turn == Turn.RETRIES ? waits.retriesPaused() : waits.paused());
    }

    boolean due(Turn turn, DeliveryRound.Waiting message) {
      return turn == Turn.RETRIES ? message.tried() && waits.due(message.id()) : !message.tried();
    }
  }

  private enum Turn {
    FIRST_TRIES,
    RETRIES
  }

  Delivery(
      LineSetup setup,
      Leases leases,
      DataSource database,
      EntityManager entities,
      Transport transport,
      History history,
      BackgroundFaults troubles,
      Errands errands) {
    this.errands = errands;
    this.setup = setup;
    this.leases = leases;
    this.database = database;
    this.entities = entities;
    this.transport = transport;
    this.history = history;
    this.troubles = troubles;
  }

  public void toMes() {
    send(setup.file().mes().mes(), "deliver");
  }

  public void toEpcis() {
    setup.file().mes().receivers().stream()
        .filter(receiver -> receiver.format() == Receiver.Format.EPCIS)
        .forEach(receiver -> send(receiver, "transmit"));
  }

  public void toConnectors() {
    for (Receiver receiver : setup.file().mes().receivers()) {
      Connector connector = receiver.connector();
      if (connector != null) {
        errands.start(
            "sending to " + receiver.name(), () -> send(receiver, connector.route("results")));
      }
    }
  }

  private void send(Receiver receiver, String route) {
    if (!leases.holds(Leases.of(receiver))) {
      lanes.remove(receiver.name());
      troubles.clear(source(receiver));
    } else if (receiver.reachable()) {
      Lane lane = lanes.get(receiver.name());
      if (lane == null) {
        lane = open(receiver, route);
        lanes.put(receiver.name(), lane);
      }
      Waits waits = lane.waits();
      if (waits.asked()) {
        Sql.direct(database::getConnection, sql -> waits.follow(sql, receiver.name()));
      }
      take(lane, Turn.FIRST_TRIES);
      take(lane, Turn.RETRIES);
    }
  }

  private Lane open(Receiver receiver, String route) {
    if (receiver.folder() != null) {
      try {
        transport.folder(receiver.folder()).require();
      } catch (Problem missing) {
        report(receiver, missing.reason());
      }
    }
    return new Lane(
        receiver,
        new Sender(transport, setup.file().mes(), receiver, route),
        new Waits(
            System::nanoTime,
            Sql.direct(database::getConnection, sql -> Waits.storedPause(sql, receiver.name()))),
        new EnumMap<>(Turn.class),
        new EnumMap<>(Turn.class));
  }

  private void take(Lane lane, Turn turn) {
    if (lane.paused(turn) || !leases.holds(Leases.of(lane.receiver()))) {
      return;
    }
    // It is put back only below: if the database fails, the round no longer knows what is settled.
    DeliveryRound round = lane.rounds().remove(turn);
    if (round == null) {
      round =
          new DeliveryRound(
              database::getConnection, lane.receiver(), message -> lane.due(turn, message));
    }
    long end = System.nanoTime() + TURN.toNanos();
    for (Optional<DeliveryRound.Waiting> next = round.next();
        next.isPresent();
        next = round.next()) {
      boolean failed = fails(lane, round, next.get());
      // One failed retry a turn is all that a receiver which refuses everything has to bear.
      if ((failed && turn == Turn.RETRIES)
          || lane.paused(turn)
          || System.nanoTime() - end > 0
          || !leases.holds(Leases.of(lane.receiver()))) {
        lane.rounds().put(turn, round);
        return;
      }
    }
    lane.restsUntil().put(turn, System.nanoTime() + round.rest().toNanos());
  }

  /** Tries a message, and records how that ended. */
  private boolean fails(Lane lane, DeliveryRound round, DeliveryRound.Waiting waiting) {
    Outbox.Stored message =
        Sql.direct(database::getConnection, sql -> Outbox.find(sql, waiting.messageId()))
            .filter(found -> found.state() == Outbox.State.PENDING)
            .orElse(null);
    if (message == null) {
      round.unsettled(waiting, false);
      return false;
    }
    Sender.Outcome outcome = lane.sender().send(message);
    Judgement judgement = outcome.judgement();
    if (judgement.verdict() != Verdict.TAKEN) {
      round.unsettled(waiting, judgement.verdict() == Verdict.REJECTED);
    }
    if (judgement.verdict() != Verdict.AGAIN) {
      lane.waits().answered();
      troubles.clear(source(lane.receiver()));
      settle(message, judgement);
      return false;
    }
    lane.waits().failed(message.id(), message.attempts(), outcome.reach(), outcome.asked());
    Sql.direct(
        database::getConnection,
        sql -> Waits.store(sql, message, judgement.answer(), outcome.asked()));
    if (CaptureJob.isRunning(judgement)) {
      return false;
    }
    report(lane.receiver(), outcome.reason());
    return true;
  }

  /** A message that was given up during its try has arrived all the same, if it was taken. */
  private void settle(Outbox.Stored sent, Judgement judgement) {
    boolean taken = judgement.verdict() == Verdict.TAKEN;
    Stamp stamp = new Stamp("mes", sent.receiver(), setup.clock().now(), sent.emulated());
    // Nothing waits for the answer to a job, and the job's refusal is shown anyway.
    boolean answer = sent.topic() == MessageType.JOB_ANSWER;
    Outbox.State state =
        taken ? Outbox.State.ACKNOWLEDGED : answer ? Outbox.State.DISMISSED : Outbox.State.REJECTED;
    QuarkusTransaction.requiringNew()
        .run(
            () -> {
              int changed =
                  Sql.of(entities)
                      .update(
                          "update outbox set state = ?, attempts = attempts + 1, answered_at = ?,"
                              + " answer = ? where message_id = ? and (state = 'PENDING' or state ="
                              + " 'DISMISSED' and ?)",
                          state.name(),
                          stamp.at(),
                          judgement.answer(),
                          sent.messageId(),
                          taken);
              if (changed == 1 && !answer) {
                history.append(
                    sent.subject(),
                    sent.subjectId(),
                    taken ? Entry.Kind.ACKNOWLEDGED : Entry.Kind.REJECTED,
                    stamp,
                    Map.of(
                        "messageId",
                        sent.messageId(),
                        "type",
                        sent.topic(),
                        "answer",
                        judgement.answer()));
              }
            });
  }

  private void report(Receiver receiver, Message reason) {
    troubles.report(
        source(receiver),
        Message.of(
            "mes.undelivered",
            receiver.name().equals(Receiver.MES) ? "MES" : receiver.name(),
            reason));
  }

  private static String source(Receiver receiver) {
    return "receiver " + receiver.name();
  }
}
