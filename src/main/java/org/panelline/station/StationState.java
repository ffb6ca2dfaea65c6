package org.panelline.station;

import java.util.Map;
import java.util.stream.Collectors;
import org.panelline.store.Sql;

/** What one station keeps across a restart, as named texts. */
public record StationState(Sql sql, String station) {
  public Map<String, String> all() {
    return sql
        .list(
            "select name, value from station_state where station = ?",
            row -> Map.entry(row.getString(1), row.getString(2)),
            station)
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  public void put(String name, String value) {
    sql.update(
        "insert into station_state values (?, ?, ?) on conflict (station, name) do update set value"
            + " = excluded.value",
        station,
        name,
        value);
  }

  public void remove(String name) {
    sql.update("delete from station_state where station = ? and name = ?", station, name);
  }
}
