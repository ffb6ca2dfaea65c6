package org.panelline.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Accounts;
import org.panelline.access.Passes;
import org.panelline.access.Role;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.label.Grammars;
import org.panelline.panel.Catalog;
import org.panelline.store.Database;
import org.panelline.store.Page;
import org.panelline.store.Schema;
import org.panelline.store.Sql;
import org.panelline.trace.HistoryKey;
import org.panelline.trace.KeptSeals;
import org.panelline.trace.RowRecorder;
import org.panelline.trace.Signers;
import org.panelline.trace.Stamp;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "users",
    header = "Manages accounts and API tokens.",
    description =
        "Works whether or not the line is running. The roles are operator, supervisor, auditor,"
            + " integration and admin.")
final class UsersCommand {
  private static final String BY = "command line";

  @Command(header = "Lists the accounts, tokens and enrolled browsers.")
  void list(@Mixin DataOption data) {
    Page.Request all = Page.Request.first(1_000_000);
    with(
        data,
        sql -> {
          Columns accounts = new Columns().row("ACCOUNT", "ROLE", "BADGE", "PASSWORD");
          Accounts.list(sql, "", all)
              .items()
              .forEach(
                  account ->
                      accounts.row(
                          account.name(),
                          account.role().key(),
                          account.badge(),
                          account.hasPassword() ? "set" : null));
          accounts.print(System.out, "");
          System.out.println();
          print(Passes.list(sql, all).items());
        });
  }

  @Command(
      header = "Adds an account, and prints its one-time password.",
      description = "An operator with a badge gets no password.")
  void add(
      @Parameters(paramLabel = "NAME") String name,
      @Option(names = "--role", required = true, paramLabel = "ROLE") Role role,
      @Option(
              names = "--badge",
              paramLabel = "ID",
              description = "What follows BADGE/ on the badge.")
          @Nullable String badge,
      @Mixin DataOption data) {
    change(data, rows -> show(new Accounts(rows).add(name, role, readable(badge, data))));
  }

  @Command(header = "Changes an account's role or badge.")
  void change(
      @Parameters(paramLabel = "NAME") String name,
      @Option(names = "--role", paramLabel = "ROLE") @Nullable Role role,
      @Option(
              names = "--badge",
              paramLabel = "ID",
              description = "An empty one takes the badge away.")
          @Nullable String badge,
      @Mixin DataOption data) {
    change(data, rows -> show(new Accounts(rows).change(name, role, readable(badge, data))));
  }

  @Command(header = "Gives an account a new one-time password, and prints it.")
  void password(@Parameters(paramLabel = "NAME") String name, @Mixin DataOption data) {
    change(data, rows -> show(new Accounts(rows).resetPassword(name)));
  }

  @Command(header = "Removes an account. History keeps its name.")
  void remove(@Parameters(paramLabel = "NAME") String name, @Mixin DataOption data) {
    change(
        data,
        rows -> {
          System.err.println(
              Message.of("access.removed", name, new Accounts(rows).remove(name)).text());
          List<Passes.Pass> left = Passes.mayBelongTo(rows.sql(), name);
          if (!left.isEmpty()) {
            System.err.println(Message.of("access.may-be-theirs", name).text());
            print(left);
          }
        });
  }

  @Command(header = "Makes an API token, and prints it.", description = "It is shown only now.")
  void token(
      @Parameters(paramLabel = "NAME") String name,
      @Option(names = "--role", required = true, paramLabel = "ROLE") Role role,
      @Option(
              names = "--owner",
              paramLabel = "ACCOUNT",
              description =
                  "Make it this person's, so that it ends with their account. Default: a"
                      + " service's.")
          @Nullable String owner,
      @Mixin DataOption data) {
    change(
        data, rows -> System.out.println(new Passes(rows).token(name, role, owner, BY).secret()));
  }

  @Command(header = "Revokes a token or an enrolled browser, by its ID in the list.")
  void revoke(@Parameters(paramLabel = "ID") long id, @Mixin DataOption data) {
    change(data, rows -> new Passes(rows).revoke(id));
  }

  /** Before a line has left its grammars in the data folder, only the packaged ones are known. */
  private static @Nullable String readable(@Nullable String badge, DataOption data) {
    Optional<Path> plant =
        Optional.of(new PlantCopy(data.folder()).folder()).filter(Files::isDirectory);
    try {
      Catalog catalog = plant.map(Catalog.packaged()::withPlant).orElse(Catalog.packaged());
      return badge == null ? null : Grammars.load(plant, catalog, List.of()).badgeId(badge);
    } catch (Refusal refusal) {
      if (plant.isPresent()) {
        throw refusal;
      }
      Exit.report(refusal.reason());
      return badge;
    }
  }

  private static void print(List<Passes.Pass> passes) {
    Columns table = new Columns().row("ID", "KIND", "NAME", "ROLE", "ISSUED BY", "OWNER");
    passes.forEach(
        pass ->
            table.row(
                pass.id(),
                pass.kind().key(),
                pass.name(),
                pass.role().key(),
                pass.issuedBy(),
                pass.owner()));
    table.print(System.out, "");
  }

  private static void show(Accounts.Account account) {
    System.err.println(
        account.name()
            + " is "
            + account.role().key()
            + (account.badge() == null ? "" : ", with badge " + account.badge())
            + (account.password() == null ? "." : ". The one-time password:"));
    Optional.ofNullable(account.password()).ifPresent(System.out::println);
    if (account.lacksPassword()) {
      Exit.report(Message.of("access.no-password", account.name()));
    }
  }

  /** History gets the change, so this needs the line's key. */
  private static void change(DataOption data, Consumer<RowRecorder> work) {
    with(
        data,
        sql -> {
          Path file = HistoryKey.file(data.folder());
          new Signers(HistoryKey.find(file), new KeptSeals(data.folder()).all()).requireOurs(sql);
          new KeyCheck(data.folder()).beforeWriting(sql).ifPresent(Exit::report);
          work.accept(
              new RowRecorder(
                  sql, HistoryKey.open(file), new Stamp(Stamp.OFFICE, BY, Instant.now(), false)));
        });
  }

  private static void with(DataOption data, Consumer<Sql> work) {
    try (Database database = DataFolders.open(data.folder(), false)) {
      Schema.migrate(database, Schema.VERSION);
      Sql.transaction(
          database::connect,
          sql -> {
            work.accept(sql);
            return true;
          });
    }
  }
}
