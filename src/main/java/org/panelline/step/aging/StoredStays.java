package org.panelline.step.aging;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.panelline.files.Json;
import org.panelline.store.Sql;
import org.panelline.trace.RunMarks;
import org.panelline.trace.Sealer;

/**
 * One room's stays, in the caller's transaction. They are rows of {@code aging_run}, marked as a
 * rack's runs are.
 */
record StoredStays(Sql sql, String room, Sealer sealer) {
  /** Without those that were altered in the database, whose time cannot be trusted. */
  List<Stay> all() {
    Set<String> altered = Set.copyOf(sealer.alteredRuns(sql, room));
    return sql
        .list(
            "select serial, state from aging_run where rack = ? order by slot",
            row -> Map.entry(row.getString(1), row.getString(2)),
            room)
        .stream()
        .filter(row -> !altered.contains(row.getKey()) && Json.tree(row.getValue()).has("watch"))
        .map(row -> Json.read(row.getValue(), Stay.class))
        .toList();
  }

  int freeSlot() {
    return sql.first(
            "select coalesce(max(slot), 0) + 1 from aging_run where rack = ?",
            row -> row.getInt(1),
            room)
        .orElseThrow();
  }

  void put(List<Stay> stays) {
    sql.batch(
        "insert into aging_run values (?, ?, ?, ?, '', ?, ?) on conflict (serial) do update set"
            + " state = excluded.state, key = excluded.key, mark = excluded.mark",
        stays.stream()
            .map(
                stay -> {
                  String state = Json.write(stay);
                  return new Object[] {
                    stay.serial(),
                    room,
                    stay.slot(),
                    state,
                    sealer.key().publicKey(),
                    RunMarks.of(sealer.key(), stay.serial(), room, stay.slot(), state)
                  };
                })
            .toList());
  }

  void remove(String serial) {
    sql.update("delete from aging_run where serial = ?", serial);
  }
}
