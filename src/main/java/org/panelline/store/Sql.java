package org.panelline.store;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Daemons;
import org.panelline.base.Fault;
import org.panelline.base.Headway;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyOut;

/** Queries with parameters, for reports that need no entities and run without the server. */
public final class Sql {
  private final Connection connection;

  public Sql(Connection connection) {
    this.connection = connection;
  }

  /** Makes a value of the current row. */
  @FunctionalInterface
  public interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  /** Where connections come from. */
  @FunctionalInterface
  public interface Source {
    Connection connect() throws SQLException;
  }

  /** In the entities' transaction. It does not see what they have yet to flush. */
  public static Sql of(jakarta.persistence.EntityManager entities) {
    return entities.unwrap(org.hibernate.Session.class).doReturningWork(Sql::new);
  }

  /** Runs statements that are each committed by themselves. */
  public static <T> T direct(Source source, Function<Sql, T> work) {
    try (Connection connection = source.connect()) {
      return work.apply(new Sql(connection));
    } catch (SQLException e) {
      throw failed(e);
    }
  }

  /** Commits the work, or none of it. */
  public static <T> T transaction(Source source, Function<Sql, T> work) {
    try (Connection connection = source.connect()) {
      connection.setAutoCommit(false);
      try {
        T result = work.apply(new Sql(connection));
        connection.commit();
        return result;
      } finally {
        connection.rollback();
        connection.setAutoCommit(true);
      }
    } catch (SQLException e) {
      throw failed(e);
    }
  }

  /** Runs a report on one snapshot, so that its counts agree with each other. */
  public static <T> T report(Source source, Function<Sql, T> report) {
    try (Connection connection = source.connect()) {
      connection.setAutoCommit(false);
      try (Statement statement = connection.createStatement()) {
        statement.execute(
            "set transaction isolation level repeatable read read only; "
                + SessionLimits.SLOW_READER);
        return report.apply(new Sql(connection));
      } finally {
        connection.rollback();
        connection.setAutoCommit(true);
      }
    } catch (SQLException e) {
      throw failed(e);
    }
  }

  /**
   * Within a {@link #report}: runs another on the same snapshot, with a connection and a thread of
   * its own.
   */
  public <T> CompletableFuture<T> alongside(Source source, Function<Sql, T> report) {
    String snapshot = first("select pg_export_snapshot()", row -> row.getString(1)).orElseThrow();
    return CompletableFuture.supplyAsync(
        () ->
            report(
                source,
                second -> {
                  second.script("set transaction snapshot '" + snapshot + "'");
                  return report.apply(second);
                }),
        work -> Daemons.start("report", work));
  }

  public <T> List<T> list(String query, Row<T> reader, @Nullable Object... values) {
    try (PreparedStatement statement = connection.prepareStatement(query)) {
      bind(statement, values);
      try (ResultSet rows = statement.executeQuery()) {
        List<T> list = new ArrayList<>();
        while (rows.next()) {
          list.add(reader.read(rows));
        }
        return list;
      }
    } catch (SQLException e) {
      throw failed(e);
    }
  }

  public <T> Optional<T> first(String query, Row<T> reader, @Nullable Object... values) {
    return list(query, reader, values).stream().findFirst();
  }

  /** False in a database that no line has used yet. */
  public boolean hasTables() {
    return first("select 1 where to_regclass('history') is not null", row -> true).isPresent();
  }

  public static @Nullable Instant instant(ResultSet row, String column) throws SQLException {
    OffsetDateTime time = row.getObject(column, OffsetDateTime.class);
    return time == null ? null : time.toInstant();
  }

  /** Returns how many rows it changed. */
  public int update(String update, @Nullable Object... values) {
    try (PreparedStatement statement = connection.prepareStatement(update)) {
      bind(statement, values);
      return statement.executeUpdate();
    } catch (SQLException e) {
      throw failed(e);
    }
  }

  /** Hands over the rows as they come, in constant memory. It needs a {@link #report}. */
  public void each(String query, Visitor visitor, @Nullable Object... values) {
    try (PreparedStatement statement = connection.prepareStatement(query)) {
      bind(statement, values);
      statement.setFetchSize(500);
      try (ResultSet rows = statement.executeQuery()) {
        while (rows.next()) {
          visitor.visit(rows);
          Headway.rows(1);
        }
      }
    } catch (SQLException e) {
      throw failed(e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Takes the current row. */
  @FunctionalInterface
  public interface Visitor {
    void visit(ResultSet row) throws SQLException, IOException;
  }

  public static List<String> texts(ResultSet row, String column) throws SQLException {
    return List.of((String[]) row.getArray(column).getArray());
  }

  private static Fault failed(SQLException cause) {
    return new Fault("store.failed", cause.getMessage()).because(cause);
  }

  public void batch(String update, List<Object[]> rows) {
    try (PreparedStatement statement = connection.prepareStatement(update)) {
      for (Object[] values : rows) {
        bind(statement, values);
        statement.addBatch();
      }
      statement.executeBatch();
    } catch (SQLException e) {
      throw failed(Objects.requireNonNullElse(e.getNextException(), e));
    }
  }

  private static void bind(PreparedStatement statement, @Nullable Object[] values)
      throws SQLException {
    for (int i = 0; i < values.length; i++) {
      statement.setObject(
          i + 1, values[i] instanceof Instant time ? time.atOffset(ZoneOffset.UTC) : values[i]);
    }
  }

  /** Runs statements that take no values, as they are written. */
  void script(String statements) {
    try (Statement statement = connection.createStatement()) {
      statement.execute(statements);
    } catch (SQLException e) {
      throw failed(e);
    }
  }

  /**
   * Streams a table out, and returns how many rows it has. {@code target} is its name and columns.
   */
  long copyOut(String target, OutputStream out) throws IOException {
    try {
      CopyOut copy =
          connection
              .unwrap(PGConnection.class)
              .getCopyAPI()
              .copyOut("copy " + target + " to stdout");
      try {
        for (byte[] row = copy.readFromCopy(); row != null; row = copy.readFromCopy()) {
          out.write(row);
          Headway.rows(1);
        }
        return copy.getHandledRowCount();
      } finally {
        // Or the connection would stay locked. The rest is read and dropped, as the driver cannot
        // end a copy midway.
        while (copy.isActive() && copy.readFromCopy() != null) {
          Headway.rows(1);
        }
      }
    } catch (SQLException e) {
      throw failed(e);
    }
  }

  long copyIn(String target, InputStream in) throws IOException {
    try {
      return connection
          .unwrap(PGConnection.class)
          .getCopyAPI()
          .copyIn(
              "copy " + target + " from stdin",
              new FilterInputStream(in) {
                @Override
                public int read(byte[] bytes, int from, int most) throws IOException {
                  int count = super.read(bytes, from, most);
                  int lines = 0;
                  for (int i = from; i < from + count; i++) {
                    lines += bytes[i] == '\n' ? 1 : 0;
                  }
                  Headway.rows(lines);
                  return count;
                }
              });
    } catch (SQLException e) {
      throw failed(e);
    }
  }

  /** How many rows the database last found in a table, or 0. */
  public long roughCount(String table) {
    return first(
            "select greatest(reltuples, 0)::bigint from pg_class where oid = to_regclass(?)",
            row -> row.getLong(1),
            table)
        .orElse(0L);
  }
}
