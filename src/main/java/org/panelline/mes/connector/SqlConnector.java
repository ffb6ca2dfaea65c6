package org.panelline.mes.connector;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.annotation.PreDestroy;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTransientException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.util.Calendar;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TimeZone;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.files.Json;
import org.panelline.mes.transport.Wording;
import org.panelline.plant.LineSetup;
import org.panelline.plant.SqlStatement;
import org.panelline.table.Sheet;

/** Runs a plant's statements on its own database. Values are always bound. */
@Singleton
@Named("sqlConnector")
public class SqlConnector implements ConnectorSteps {
  private static final int IDLE = 8;

  /** More than a job file may have, so that it is refused as too large. */
  private static final int LONGEST = 11 << 20;

  private final LineSetup setup;
  private final Map<String, SqlDatabase> databases = new ConcurrentHashMap<>();
  private final Map<String, Deque<Connection>> idle = new ConcurrentHashMap<>();

  SqlConnector(LineSetup setup) {
    this.setup = setup;
  }

  /** The body becomes the rows, as JSON. */
  public void query(Exchange exchange) throws SQLException {
    Visit visit = Visit.of(exchange);
    String rows =
        on(
                visit,
                connection -> {
                  try (PreparedStatement statement = prepare(visit, connection, Map.of())) {
                    statement.setMaxRows(Sheet.MAX_ROWS + 1);
                    try (ResultSet found = statement.executeQuery()) {
                      StringJoiner json = new StringJoiner(",", "[", "]");
                      while (found.next() && json.length() <= LONGEST) {
                        json.add(Json.write(row(found)));
                      }
                      return json.toString();
                    }
                  }
                })
            .orElseThrow();
    exchange.getMessage().setBody(rows);
  }

  /**
   * The body becomes the reply: ":reply", or else the first row. It is null if the statement has
   * neither.
   */
  public void run(Exchange exchange) throws SQLException {
    Visit visit = Visit.of(exchange);
    SqlStatement sql = requireNonNull(visit.operation().statement());
    Map<String, Object> values = visit.values();
    try {
      exchange
          .getMessage()
          .setBody(
              on(
                      visit,
                      connection -> {
                        try (PreparedStatement statement = prepare(visit, connection, values)) {
                          return reply(statement, sql);
                        }
                      })
                  .orElse(null));
    } catch (SQLException e) {
      if (!blamesValues(e)) {
        throw e;
      }
      String words = words(e);
      boolean repeat =
          setup.file().mes().receivers().stream()
              .filter(
                  receiver ->
                      receiver.name().equals(visit.connector().name())
                          && !visit.property("messageId").isEmpty())
              .map(receiver -> receiver.replies().duplicateWhen())
              .anyMatch(rule -> rule != null && rule.matcher(words).find());
      exchange.getMessage().setBody(null);
      if (!repeat) {
        visit.reject(words);
      }
    }
  }

  @Override
  public void check(Exchange exchange) {
    try {
      exchange
          .getMessage()
          .setBody(
              on(
                      Visit.of(exchange),
                      connection ->
                          connection.getMetaData().getDatabaseProductName()
                              + " "
                              + connection.getMetaData().getDatabaseProductVersion())
                  .orElse(""));
    } catch (SQLException e) {
      throw new Fault("mes.unreachable", words(e)).because(e);
    }
  }

  @Override
  @PreDestroy
  public void close() {
    idle.values().forEach(connections -> connections.forEach(Visit::inBackground));
  }

  private interface Work {
    @Nullable String on(Connection connection) throws SQLException;
  }

  private record Done(@Nullable String result, @Nullable SQLException error) {}

  /** A database that is gone or busy is a fault. Any other error of its own is thrown as it is. */
  private Optional<String> on(Visit visit, Work work) throws SQLException {
    Deque<Connection> free =
        idle.computeIfAbsent(visit.connector().name(), name -> new ConcurrentLinkedDeque<>());
    AtomicReference<@Nullable Connection> used = new AtomicReference<>();
    Done done =
        visit.within(
            () -> {
              Connection connection = free.poll();
              while (connection != null && !connection.isValid(1)) {
                Visit.inBackground(connection);
                connection = free.poll();
              }
              try {
                connection =
                    connection != null
                        ? connection
                        : databases
                            .computeIfAbsent(
                                visit.connector().name(),
                                name -> new SqlDatabase(visit.connector()))
                            .connect();
                used.set(connection);
                // The caller may have given up while this was connecting.
                return new Done(
                    Thread.interrupted() ? abort(connection) : work.on(connection), null);
              } catch (SQLException e) {
                if (isOutage(e)) {
                  throw e;
                }
                return new Done(null, e);
              }
            },
            () ->
                Optional.ofNullable(used.get())
                    .ifPresent(connection -> Visit.inBackground(() -> abort(connection))));
    Connection connection = used.get();
    if (connection != null && (free.size() >= IDLE || !free.offerFirst(connection))) {
      Visit.inBackground(connection);
    }
    if (done.error != null) {
      throw new SQLException(
          words(done.error), done.error.getSQLState(), done.error.getErrorCode());
    }
    return Optional.ofNullable(done.result);
  }

  private static String abort(Connection connection) throws SQLException {
    connection.abort(Runnable::run);
    return "";
  }

  private PreparedStatement prepare(Visit visit, Connection connection, Map<String, Object> values)
      throws SQLException {
    SqlStatement sql = requireNonNull(visit.operation().statement());
    PreparedStatement statement =
        sql.calls() ? connection.prepareCall(sql.text()) : connection.prepareStatement(sql.text());
    statement.setQueryTimeout((int) visit.call().left().toSeconds() + 1);
    for (int i = 1; i <= sql.names().size(); i++) {
      String name = sql.names().get(i - 1);
      Object value = values.getOrDefault(name, "");
      if (name.equals(SqlStatement.REPLY)) {
        ((CallableStatement) statement).registerOutParameter(i, Types.VARCHAR);
      } else if (name.equals("at")) {
        statement.setTimestamp(
            i,
            Timestamp.from(Instant.parse(value.toString())),
            Calendar.getInstance(TimeZone.getTimeZone(setup.file().zone())));
      } else {
        statement.setObject(
            i, value instanceof Map || value instanceof List ? Json.write(value) : value);
      }
    }
    return statement;
  }

  private static @Nullable String reply(PreparedStatement statement, SqlStatement sql)
      throws SQLException {
    boolean rows = statement.execute();
    if (sql.names().contains(SqlStatement.REPLY)) {
      return requireNonNullElse(
          ((CallableStatement) statement).getString(sql.names().indexOf(SqlStatement.REPLY) + 1),
          "");
    } else if (!rows && statement.getUpdateCount() == 0 && sql.text().matches("(?is)update\\s.*")) {
      throw new SQLException(Message.of("mes.no-row").text(), "02000");
    }
    while (!rows && statement.getUpdateCount() != -1) {
      rows = statement.getMoreResults();
    }
    if (!rows) {
      return null;
    }
    try (ResultSet found = statement.getResultSet()) {
      return !found.next()
          ? ""
          : found.getMetaData().getColumnCount() == 1
              ? String.valueOf(requireNonNullElse(value(found, 1), ""))
              : Json.write(row(found));
    }
  }

  private static Map<String, @Nullable Object> row(ResultSet found) throws SQLException {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    for (int i = 1; i <= found.getMetaData().getColumnCount(); i++) {
      String label = found.getMetaData().getColumnLabel(i);
      row.put(row.containsKey(label) ? label + " " + i : label, value(found, i));
    }
    return row;
  }

  private static @Nullable Object value(ResultSet found, int column) throws SQLException {
    Object value = found.getObject(column);
    return value == null || value instanceof Number || value instanceof Boolean
        ? value
        : found.getString(column);
  }

  /**
   * By the standard's classes: connection, rollback, resources, an operator's stop, and a time-out.
   */
  private static boolean isOutage(SQLException e) {
    return (e instanceof SQLTransientException && !blamesValues(e))
        || e instanceof SQLRecoverableException
        || String.valueOf(e.getSQLState()).matches("(08|40|53|57|70|HYT).*");
  }

  /**
   * Data, constraints, and what a procedure raises in MariaDB, PostgreSQL, Oracle and SQL Server.
   */
  private static boolean blamesValues(SQLException e) {
    return String.valueOf(e.getSQLState()).matches("(02|22|23|44|45|P0).*")
        || (e.getErrorCode() >= 20_000 && e.getErrorCode() <= 20_999)
        || (e.getErrorCode() >= 50_000 && String.valueOf(e.getSQLState()).startsWith("S0"));
  }

  private static String words(SQLException e) {
    return Wording.quoted(
        String.valueOf(e.getMessage())
            .replaceFirst("^\\(conn=\\d+\\) |^ERROR: ", "")
            .replaceFirst("(?s)\\s+Where: .*", ""));
  }
}
