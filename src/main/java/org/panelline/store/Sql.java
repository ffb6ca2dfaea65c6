package org.panelline.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;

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

  /** Runs a report on one snapshot, so that its counts agree with each other. */
  public static <T> T report(Source source, Function<Sql, T> report) {
    try (Connection connection = source.connect()) {
      connection.setAutoCommit(false);
      try (Statement statement = connection.createStatement()) {
        statement.execute("set transaction isolation level repeatable read read only");
        return report.apply(new Sql(connection));
      } finally {
        connection.rollback();
        connection.setAutoCommit(true);
      }
    } catch (SQLException e) {
      throw new Fault("store.failed", e.getMessage()).because(e);
    }
  }

  public <T> List<T> list(String query, Row<T> reader, Object... values) {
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
      throw new Fault("store.failed", e.getMessage()).because(e);
    }
  }

  public <T> Optional<T> first(String query, Row<T> reader, Object... values) {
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

  public void batch(String update, List<Object[]> rows) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(update)) {
      for (Object[] values : rows) {
        bind(statement, values);
        statement.addBatch();
      }
      statement.executeBatch();
    }
  }

  private static void bind(PreparedStatement statement, Object[] values) throws SQLException {
    for (int i = 0; i < values.length; i++) {
      statement.setObject(i + 1, values[i]);
    }
  }
}
