package org.panelline.trace;

import io.quarkus.runtime.ShutdownEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.sql.DataSource;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.Problem;
import org.panelline.store.Sql;

/** This process's key, and its sealing of what it has recorded. */
@Singleton
@Named("sealer")
public class Sealer {
  private final DataSource database;
  private final HistoryKey key;
  private final KeptSeals kept;
  private final Signers signers;
  private @Nullable Seal lastKept;

  Sealer(DataSource database, @ConfigProperty(name = "panelline.data") Path data) {
    this.database = database;
    key = HistoryKey.open(HistoryKey.file(data));
    kept = new KeptSeals(data);
    signers = new Signers(Optional.of(key), kept.all());
  }

  public HistoryKey key() {
    return key;
  }

  public KeptSeals kept() {
    return kept;
  }

  /** The first record about these subjects that is not as it was written. It needs one snapshot. */
  public Optional<Flaw> check(Sql sql, Set<String> subjects) {
    return new ChainExcerpt(sql, key, signers, subjects).check();
  }

  /** For records of these subjects. */
  public List<ChainProof> prove(Sql sql, Set<String> subjects, Set<Long> records) {
    return ChainProof.of(sql, signers, subjects, records);
  }

  /** The serials of a rack's runs that are not as the line stored them. */
  public List<String> alteredRuns(Sql sql, String rack) {
    return RunMarks.altered(sql, Optional.of(key), signers, rack);
  }

  /** It keeps the newest seal even if another process made it. */
  public synchronized void seal() {
    Chain.seal(database::getConnection, key, signers);
    lastKept =
        Sql.direct(
                database::getConnection,
                sql ->
                    Seal.newest(sql)
                        .filter(
                            seal ->
                                seal.equals(lastKept)
                                    || (signers.trust(seal.key())
                                        && signers.genuine(seal)
                                        && keep(seal, sql))))
            .orElse(null);
  }

  private boolean keep(Seal seal, Sql sql) {
    try {
      kept.keep(seal, sql);
      return true;
    } catch (IOException e) {
      throw new Fault("store.cannot-open", kept.folder(), e).because(e);
    }
  }

  /** After the racks have saved. What is left over is sealed at the next start. */
  void stop(@Observes @Priority(5000) ShutdownEvent event) {
    try {
      seal();
    } catch (Problem problem) {
      Logger.getLogger(Sealer.class).warn(problem.getMessage());
    }
  }
}
