package org.panelline.store;

import java.util.List;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.callback.Callback;
import org.flywaydb.core.api.callback.Context;
import org.flywaydb.core.api.callback.Event;
import org.panelline.base.Headway;
import org.panelline.base.Message;
import org.panelline.base.Refusal;

/** The database's version. */
public final class Schema {
  /** The number of the newest file under {@code db/migration}. */
  public static final int VERSION = 5;

  /** The first version with products and shipments, which a command may find missing. */
  public static final int WITH_SHIPMENTS = 4;

  private Schema() {}

  /** 0 for a database that nothing has used yet. */
  public static int version(Sql sql) {
    return sql.first("select 1 where to_regclass('flyway_schema_history') is not null", row -> 1)
        .flatMap(
            present ->
                sql.first(
                    "select max(version::int) from flyway_schema_history where success",
                    row -> row.getInt(1)))
        .orElse(0);
  }

  public static void requireKnown(Database database) {
    int found = Sql.direct(database::connect, Schema::version);
    if (found > VERSION) {
      throw new Refusal("store.newer", found, VERSION);
    }
  }

  /** Programs that start together wait for the first of them to finish. */
  public static void migrate(Database database, int version) {
    if (Sql.direct(database::connect, Schema::version) >= version) {
      return;
    }
    try (Headway ignored = Headway.shown()) {
      Flyway.configure(Schema.class.getClassLoader())
          .jdbcProperties(SessionLimits.MIGRATION.driverProperties())
          .dataSource(database.url(), database.user(), database.password())
          .initSql(SessionLimits.MIGRATION.statement())
          .lockRetryCount((int) SessionLimits.MIGRATION.answer().toSeconds())
          .resourceProvider(new Migrations())
          .javaMigrationClassProvider(List::of)
          .callbacks(new Stages(version))
          .target(String.valueOf(version))
          .load()
          .migrate();
    }
  }

  /** Names each migration as it begins. */
  private record Stages(int last) implements Callback {
    @Override
    public boolean supports(Event event, Context context) {
      return event == Event.BEFORE_EACH_MIGRATE;
    }

    @Override
    public boolean canHandleInTransaction(Event event, Context context) {
      return true;
    }

    @Override
    public void handle(Event event, Context context) {
      Headway.stage(
          Message.of("headway.migrating", context.getMigrationInfo().getVersion(), last), 0);
    }

    @Override
    public String getCallbackName() {
      return "stages";
    }
  }
}
