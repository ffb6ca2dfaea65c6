package org.panelline.step.packing;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import javax.sql.DataSource;
import org.panelline.base.Message;
import org.panelline.label.Label;
import org.panelline.station.Station;
import org.panelline.station.StationHooks;
import org.panelline.station.StationView;
import org.panelline.store.Sql;

/** A packing station's screen shows the carton and the pallet that are being filled. */
@Singleton
class PackingScreen implements StationHooks {
  private static final String FILLING =
      """
      with newest as (select job_id from container where station = ? and kind = 'CARTON' order by id desc limit 1)
      select c.*, model from container c join job on job.id = c.job_id
      where parent_id is null and filled > 0 and completed_at is null
        and (kind = 'CARTON' and station = ? and state = 'RELEASED'
          or kind = 'PALLET' and c.job_id in (select job_id from newest))
      order by kind, closed_at nulls last, c.id limit 4
      """;

  private final DataSource database;

  PackingScreen(DataSource database) {
    this.database = database;
  }

  @Override
  public String stationKind() {
    return PackingKind.KEY;
  }

  @Override
  public Screen screen(Station station, boolean whole) {
    List<StationView.Filling> containers = whole ? filling(station.id()) : List.of();
    boolean weighFirst =
        station.settings().typedWeight() && station.chosen(Label.Kind.WEIGHT).isEmpty();
    Message next =
        containers.stream()
            .filter(StationView.Filling::closed)
            .findFirst()
            .map(carton -> Message.of(weighFirst ? "next.weight" : "next.carton", carton.id()))
            .orElse(Message.of("next.pack"));
    return new Screen(next, List.of(), containers, List.of());
  }

  private List<StationView.Filling> filling(String station) {
    return Sql.direct(
        database::getConnection,
        sql ->
            sql.list(
                FILLING,
                row ->
                    new StationView.Filling(
                        row.getString("id"),
                        row.getString("kind").toLowerCase(Locale.ROOT),
                        row.getString("job_id"),
                        row.getString("model"),
                        row.getInt("filled"),
                        row.getInt("places"),
                        row.getString("closed_at") != null),
                station,
                station));
  }
}
