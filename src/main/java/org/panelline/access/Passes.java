package org.panelline.access;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.files.Digests;
import org.panelline.store.Page;
import org.panelline.store.Sql;
import org.panelline.trace.CopiedTable;
import org.panelline.trace.RowRecorder;

/**
 * Sessions, API tokens and enrolled browsers. Only a hash of each secret is kept. History has each
 * issue and each end, but for a session that lapses.
 */
public final class Passes {
  public static final Duration SESSION = Duration.ofHours(12);
  private final RowRecorder rows;
  private final Sql sql;

  /**
   * A token or an enrolled browser. A token with an {@code owner} ends with that account. {@code
   * secret} is in the one answer that shows it.
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Pass(
      long id,
      String name,
      Role role,
      Caller.Kind kind,
      @Nullable String station,
      @Nullable String owner,
      String issuedBy,
      Instant issuedAt,
      @Nullable String secret) {}

  public Passes(RowRecorder rows) {
    this.rows = rows;
    sql = rows.sql();
  }

  /** A service's token, which outlives whoever made it. */
  public Pass token(String name, Role role, String issuedBy) {
    return token(name, role, null, issuedBy);
  }

  public Pass token(String name, Role role, @Nullable String owner, String issuedBy) {
    Accounts.Account account =
        owner == null || owner.isBlank() ? null : new Accounts(rows).lock(owner);
    if (account != null && !account.role().includes(role)) {
      throw new Refusal("access.above-owner", account.name(), account.role().key(), role.key());
    }
    return issue(
        new Caller(Accounts.name(name), role, Caller.Kind.TOKEN, null),
        account == null ? null : account.name(),
        issuedBy);
  }

  /** Signs a badge in at its station's own scanner and camera, in place of the one before. */
  public Pass signInAtFeeds(Caller badge) {
    delete("kind = 'FEED' and station = ?", badge.station());
    return issue(
        new Caller(badge.name(), badge.role(), Caller.Kind.FEED, badge.station()), badge.name());
  }

  public Pass issue(Caller caller, String issuedBy) {
    return issue(caller, null, issuedBy);
  }

  private Pass issue(Caller caller, @Nullable String owner, String issuedBy) {
    String secret = "pl_" + Passwords.random(32);
    sql.update("delete from pass where ends_at < now()");
    Pass pass =
        sql.first(
                "insert into pass (hash, name, role, kind, station, owner, issued_by, ends_at)"
                    + " values (?, ?, ?, ?, ?, ?, ?, now() + ?::bigint * interval '1 s') returning"
                    + " *",
                row -> read(row, secret),
                Digests.hex(secret),
                caller.name(),
                caller.role().name(),
                caller.kind().name(),
                caller.station(),
                owner,
                issuedBy,
                caller.kind().session() ? SESSION.toSeconds() : null)
            .orElseThrow();
    rows.made(CopiedTable.PASS, String.valueOf(pass.id()));
    return pass;
  }

  /** The tokens and the enrolled browsers. */
  public static Page<Pass> list(Sql sql, Page.Request page) {
    return page.page(
        sql.list(
            "select * from pass where kind in ('TOKEN', 'TERMINAL') and id > ? order by id limit ?",
            row -> read(row, null),
            page.afterNumber(0),
            page.rows()),
        Pass::id);
  }

  /** The sessions that came through the company's provider, which have no account here to end. */
  public static List<Pass> companySessions(Sql sql) {
    return sql.list(
        "select * from pass where kind = 'OIDC' and ends_at > now() order by name, id",
        row -> read(row, null));
  }

  /** The service tokens and enrolled browsers whose secret this person may have. */
  public static List<Pass> mayBelongTo(Sql sql, String name) {
    return sql.list(
        "select * from pass where kind in ('TOKEN', 'TERMINAL') and owner is null and ? in (name,"
            + " issued_by) order by id",
        row -> read(row, null),
        Accounts.folded(name));
  }

  /** Revoking a browser also signs out the badges of its station. */
  public Pass revoke(long id) {
    Pass pass =
        delete("id = ? and kind in ('TOKEN', 'TERMINAL', 'OIDC')", id).stream()
            .findFirst()
            .orElseThrow(() -> new Refusal("access.unknown-token", id));
    delete("kind = 'BADGE' and station = ?", pass.station());
    return pass;
  }

  /** A demo lets anyone in, and nothing else may honour that. */
  public void endVisitors() {
    delete("kind = ?", Caller.Kind.VISITOR.name());
  }

  void endTokensAbove(String owner, Role role) {
    sql.list("select * from pass where owner = ?", row -> read(row, null), owner).stream()
        .filter(token -> !role.includes(token.role()))
        .forEach(token -> revoke(token.id()));
  }

  static Optional<String> atFeeds(Sql sql, String station) {
    return sql.first(
        "select name from pass where kind = 'FEED' and station = ? and ends_at > now() order by id"
            + " desc",
        row -> row.getString(1),
        station);
  }

  public void end(String secret) {
    delete("hash = ?", Digests.hex(secret));
  }

  List<Pass> delete(String condition, @Nullable Object value) {
    List<Pass> ended =
        sql.list(
            "delete from pass where " + condition + " returning *", row -> read(row, null), value);
    ended.forEach(pass -> rows.deleted(CopiedTable.PASS, String.valueOf(pass.id())));
    return ended;
  }

  static Optional<Caller> find(Sql sql, String hash) {
    return sql.first(
            "select * from pass where hash = ? and coalesce(ends_at > now(), true)",
            row -> read(row, null),
            hash)
        .map(pass -> new Caller(pass.name(), pass.role(), pass.kind(), pass.station()));
  }

  private static Pass read(ResultSet row, @Nullable String secret) throws SQLException {
    return new Pass(
        row.getLong("id"),
        row.getString("name"),
        Role.valueOf(row.getString("role")),
        Caller.Kind.valueOf(row.getString("kind")),
        row.getString("station"),
        row.getString("owner"),
        row.getString("issued_by"),
        requireNonNull(Sql.instant(row, "issued_at")),
        secret);
  }
}
