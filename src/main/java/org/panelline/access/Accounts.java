package org.panelline.access;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Digests;
import org.panelline.store.Page;
import org.panelline.store.Sql;
import org.panelline.trace.CopiedTable;
import org.panelline.trace.RowRecorder;

/** The local accounts. Any change to one goes into history, and ends its sessions. */
public final class Accounts {
  private final RowRecorder rows;
  private final Sql sql;

  /** {@code password} is the one-time password, in the one answer that shows it. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Account(
      String name,
      Role role,
      @Nullable String badge,
      boolean hasPassword,
      @Nullable String password) {
    /** Changes with the role or the badge, so that a save from an old page can be refused. */
    @JsonProperty(access = JsonProperty.Access.READ_ONLY)
    public String version() {
      return Digests.hex(role + " " + badge).substring(0, 16);
    }

    /** Whether it has no way in that gives its role. */
    public boolean lacksPassword() {
      return !hasPassword && (role != Role.OPERATOR || badge == null);
    }
  }

  /** Whom a password would let in. */
  record Login(Caller caller, String hash) {}

  public Accounts(RowRecorder rows) {
    this.rows = rows;
    sql = rows.sql();
  }

  /**
   * Makes the account "admin" where there is no account at all, and returns its one-time password.
   */
  public Optional<String> bootstrap() {
    if (sql.first("select 1 from account limit 1", row -> 1).isPresent()) {
      return Optional.empty();
    }
    String password = Passwords.oneTime();
    if (sql.update(
            "insert into account values ('admin', 'ADMIN', ?, true, null) on conflict do nothing",
            Passwords.hash(password))
        == 0) {
      return Optional.empty();
    }
    rows.made(CopiedTable.ACCOUNT, "admin");
    return Optional.of(password);
  }

  /** An operator with a badge gets no password. Anyone else gets a one-time one. */
  public Account add(String typedName, Role role, @Nullable String typedBadge) {
    String name = name(typedName);
    String badge = badge(typedBadge, name);
    requireWorker(badge, role);
    if (sql.update(
            "insert into account values (?, ?, null, false, ?) on conflict do nothing",
            name,
            role.name(),
            badge)
        == 0) {
      throw new Refusal("access.taken", name);
    }
    rows.made(CopiedTable.ACCOUNT, name);
    return role == Role.OPERATOR && badge != null ? lock(name) : resetPassword(name);
  }

  /** What is absent stays. An empty badge takes the badge away. */
  public Account change(String name, @Nullable Role role, @Nullable String typedBadge) {
    Account before = lock(name);
    Role after = Objects.requireNonNullElse(role, before.role());
    String badge = typedBadge == null ? before.badge() : badge(typedBadge, before.name());
    if (after != Role.ADMIN) {
      requireOtherAdmin(before);
    }
    // A badge that it has already must not stand in the way of a demotion.
    if (!Objects.equals(badge, before.badge())) {
      requireWorker(badge, after);
    }
    write(
        before.name(),
        "update account set role = ?, badge = ? where name = ?",
        after.name(),
        badge,
        before.name());
    new Passes(rows).endTokensAbove(before.name(), after);
    return lock(name);
  }

  /** The account, locked until the transaction ends. */
  public Account lock(String name) {
    return sql.first(
            "select * from account where name = ? for no key update", Accounts::read, folded(name))
        .orElseThrow(() -> new Refusal("access.unknown-account", Message.excerpt(name)));
  }

  public Account resetPassword(String name) {
    Account account = lock(name);
    String password = Passwords.oneTime();
    store(account.name(), password, true);
    return new Account(account.name(), account.role(), account.badge(), true, password);
  }

  public void setPassword(String name, String password) {
    if (password.length() < Passwords.SHORTEST || password.length() > Passwords.LONGEST) {
      throw new Refusal("access.weak-password", Passwords.SHORTEST, Passwords.LONGEST);
    }
    store(lock(name).name(), password, false);
  }

  /** Returns how many personal tokens have ended with it. */
  public int remove(String name) {
    Account account = lock(name);
    requireOtherAdmin(account);
    write(account.name(), "delete from account where name = ?", account.name());
    return new Passes(rows).delete("owner = ?", account.name()).size();
  }

  /** Those whose name, role or badge holds the text. */
  public static Page<Account> list(Sql sql, String text, Page.Request page) {
    return page.page(
        sql.list(
            "select * from account where name > ? and strpos(lower(concat_ws(' ', name, role,"
                + " badge)), ?) > 0 order by name limit ?",
            Accounts::read,
            page.afterText(),
            folded(text),
            page.rows()),
        Account::name);
  }

  static Optional<Account> byBadge(Sql sql, String badge) {
    return sql.first(
            "select * from account where badge = ?", Accounts::read, badge.toUpperCase(Locale.ROOT))
        .filter(account -> Right.WORK.heldBy(account.role()));
  }

  static Optional<Login> login(Sql sql, String name) {
    return sql.first(
        "select * from account where name = ? and password is not null",
        row ->
            new Login(
                new Caller(
                    row.getString("name"),
                    Role.valueOf(row.getString("role")),
                    row.getBoolean("one_time") ? Caller.Kind.ONE_TIME : Caller.Kind.PASSWORD,
                    null),
                row.getString("password")),
        folded(name));
  }

  static String folded(String name) {
    return name.strip().toLowerCase(Locale.ROOT).replace("\0", "");
  }

  static String name(String typed) {
    if (!folded(typed).matches("[\\p{L}\\p{N}][\\p{L}\\p{N}._@-]{0,39}")) {
      throw new Refusal("access.bad-name", Message.excerpt(typed));
    }
    return folded(typed);
  }

  private @Nullable String badge(@Nullable String typed, String owner) {
    if (typed == null || typed.isBlank()) {
      return null;
    }
    String badge =
        FreeText.of("badge", typed, 64).toUpperCase(Locale.ROOT).replaceFirst("^BADGE/", "");
    if (sql.first("select 1 from account where badge = ? and name <> ?", row -> 1, badge, owner)
        .isPresent()) {
      throw new Refusal("access.taken", badge);
    }
    return badge;
  }

  private static void requireWorker(@Nullable String badge, Role role) {
    if (badge != null && !Right.WORK.heldBy(role)) {
      throw new Refusal("access.badge-role", role.key());
    }
  }

  private void requireOtherAdmin(Account account) {
    if (account.role() == Role.ADMIN
        && sql.first(
                "select 1 from account where role = 'ADMIN' and name <> ?",
                row -> 1,
                account.name())
            .isEmpty()) {
      throw new Refusal("access.last-admin", account.name());
    }
  }

  private void store(String name, String password, boolean oneTime) {
    write(
        name,
        "update account set password = ?, one_time = ? where name = ?",
        Passwords.hash(password),
        oneTime,
        name);
  }

  private void write(String name, String statement, @Nullable Object... values) {
    rows.change(CopiedTable.ACCOUNT, name, () -> sql.update(statement, values));
    new Passes(rows).delete("name = ? and kind in ('PASSWORD', 'ONE_TIME', 'BADGE', 'FEED')", name);
  }

  private static Account read(ResultSet row) throws SQLException {
    return new Account(
        row.getString("name"),
        Role.valueOf(row.getString("role")),
        row.getString("badge"),
        row.getString("password") != null,
        null);
  }
}
