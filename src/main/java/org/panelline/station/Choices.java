package org.panelline.station;

import io.quarkus.narayana.jta.QuarkusTransaction;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.panelline.label.Label;
import org.panelline.store.Sql;

/** What earlier scans have chosen at a station, by the kind of their label. */
public final class Choices {
  /** These hold for many scans, and outlive a restart. A slot or a weight is for the next scan. */
  static final List<Label.Kind> LASTING =
      List.of(Label.Kind.JOB, Label.Kind.SUPPLIER_CARTON, Label.Kind.PANEL, Label.Kind.SHIPMENT);

  private final String station;
  private final Sql.Source database;
  private final Map<Label.Kind, String> chosen = new ConcurrentHashMap<>();

  public Choices(String station, Sql.Source database) {
    this.station = station;
    this.database = database;
    Map<String, String> kept = Sql.direct(database, sql -> new StationState(sql, station).all());
    LASTING.stream()
        .filter(kind -> kept.containsKey(kind.key()))
        .forEach(kind -> chosen.put(kind, kept.get(kind.key())));
  }

  Optional<String> get(Label.Kind kind) {
    return Optional.ofNullable(chosen.get(kind));
  }

  synchronized void put(Label.Kind kind, String value) {
    store(kind, state -> state.put(kind.key(), value));
    chosen.put(kind, value);
  }

  synchronized void remove(Label.Kind kind) {
    store(kind, state -> state.remove(kind.key()));
    chosen.remove(kind);
  }

  /** Apart from the scan's transaction, since a choice stands even if its panel is then refused. */
  private void store(Label.Kind kind, Consumer<StationState> change) {
    if (LASTING.contains(kind)) {
      QuarkusTransaction.suspendingExisting()
          .run(
              () ->
                  Sql.direct(
                      database,
                      sql -> {
                        change.accept(new StationState(sql, station));
                        return true;
                      }));
    }
  }
}
