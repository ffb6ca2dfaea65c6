package org.panelline.web;

import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.quality.Trace;
import org.panelline.quality.Traces;
import org.panelline.quality.Verification;
import org.panelline.quality.Verifier;
import org.panelline.station.LineGateway;
import org.panelline.store.Sql;
import org.panelline.trace.Seal;
import org.panelline.trace.Sealer;

/** What pages and the API have behind them: the routes for writing, and snapshots for reading. */
@Singleton
class Backend {
  private final LineSetup setup;
  private final DataSource database;
  private final LineGateway gateway;
  private final Sealer sealer;
  private final Visit visit;

  Backend(LineSetup setup, DataSource database, LineGateway gateway, Sealer sealer, Visit visit) {
    this.setup = setup;
    this.database = database;
    this.gateway = gateway;
    this.sealer = sealer;
    this.visit = visit;
  }

  LineSetup setup() {
    return setup;
  }

  Sealer sealer() {
    return sealer;
  }

  LineFile line() {
    return setup.file();
  }

  <T> T read(Function<Sql, T> report) {
    return Sql.report(database::getConnection, report);
  }

  Trace trace(@Nullable String id) {
    return read(sql -> new Traces(sql).find(Fields.orEmpty(id), line().grammars()))
        .orElseThrow(() -> new Refusal("trace.not-found", Message.excerpt(Fields.orEmpty(id))));
  }

  /** The kept seals are read first, so that none is newer than the snapshot. */
  Verification verify(List<Seal> given) {
    List<Seal> kept = Stream.concat(given.stream(), sealer.kept().all().stream()).toList();
    return read(
        sql ->
            new Verifier(sql, Optional.of(sealer.key()), kept)
                .verify()
                .matching(
                    given.stream()
                        .filter(seal -> seal.onChain(sql))
                        .max(Comparator.comparingLong(Seal::position))
                        .orElse(null)));
  }

  Reply send(String route, Object request) {
    return reply(gateway.send(route, request));
  }

  /**
   * A step that ended as an error has a subject, as it is on record. It is no failure of the
   * request.
   */
  Reply reply(Answer answer) {
    if (answer.status() == Answer.Status.REFUSED) {
      throw Refusal.of(answer.reason());
    }
    if (answer.status() == Answer.Status.ERROR && answer.subject() == null) {
      throw Fault.of(answer.reason());
    }
    return described(answer);
  }

  Reply described(Answer answer) {
    return new Reply(
        answer.status(),
        answer.code(),
        answer.codes(),
        visit.audience().say(answer.reason()),
        answer.subject(),
        answer.label());
  }
}
