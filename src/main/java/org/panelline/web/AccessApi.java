package org.panelline.web;

import static java.util.Objects.requireNonNull;

import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Accounts;
import org.panelline.access.Authenticator;
import org.panelline.access.Caller;
import org.panelline.access.Passes;
import org.panelline.access.Right;
import org.panelline.access.Role;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.label.Label;
import org.panelline.plant.StationSettings;
import org.panelline.store.Page;

/** Signing in and out, and the accounts and tokens. */
@Path("/api/v1")
@Consumes(MediaType.APPLICATION_JSON)
@Produces(MediaType.APPLICATION_JSON)
public class AccessApi {
  private final Backend backend;
  private final Authenticator authenticator;
  private final Visit visit;

  /** A name and password, or at an enrolled browser, a badge's label. */
  public record SignInRequest(
      @Nullable String name, @Nullable String password, @Nullable String badge) {}

  /** The old password, and the new one. */
  public record PasswordRequest(
      @Schema(required = true) @Nullable String password,
      @Schema(required = true) @Nullable String newPassword) {}

  /**
   * An account, or a token. A change with the account's {@code version} is refused if that is out
   * of date. A token with an {@code owner} ends with that account.
   */
  public record AccountRequest(
      @Nullable String name,
      @Schema(enumeration = {"operator", "supervisor", "auditor", "integration", "admin"})
          @Nullable String role,
      @Nullable String badge,
      @Nullable String version,
      @Nullable String owner) {}

  /** The station at which this browser stands. */
  public record EnrolRequest(@Schema(required = true) @Nullable String station) {}

  AccessApi(Backend backend, Authenticator authenticator, Visit visit) {
    this.backend = backend;
    this.authenticator = authenticator;
    this.visit = visit;
  }

  @POST
  @Path("session")
  @Needs(Right.NONE)
  @Operation(summary = "Sign in, for a session cookie")
  public RestResponse<Caller> signIn(@Nullable SignInRequest body) {
    SignInRequest request = Fields.body(body);
    Caller caller;
    if (request.badge() == null) {
      caller =
          authenticator.password(
              Fields.text("name", request.name()),
              Fields.required("password", request.password()),
              visit.address());
    } else {
      String station =
          visit
              .terminal()
              .map(Caller::station)
              .orElseThrow(() -> new Refusal("access.not-enrolled"));
      caller =
          authenticator.badge(
              ScanApi.label(backend.line(), request.badge(), null)
                  .filter(label -> label.kind() == Label.Kind.BADGE)
                  .map(label -> label.field("id"))
                  .orElseThrow(() -> new Refusal("access.badge-first")),
              station);
    }
    return RestResponse.ResponseBuilder.ok(caller).cookie(visit.signIn(caller)).build();
  }

  @GET
  @Path("session")
  @Needs(Right.SIGNED_IN)
  @Operation(summary = "Who is calling")
  public Caller session() {
    return visit.caller();
  }

  @DELETE
  @Path("session")
  @Needs(Right.NONE)
  @Operation(summary = "Sign out")
  @APIResponse(responseCode = "204", description = "No Content")
  public Response signOut() {
    return Response.noContent().cookie(visit.signOut()).build();
  }

  @PUT
  @Path("session/password")
  @Needs(value = Right.SIGNED_IN, secret = true)
  @Operation(summary = "Change one's own password")
  @APIResponse(responseCode = "204", description = "No Content")
  public Response password(@Nullable PasswordRequest body) {
    PasswordRequest request = Fields.body(body);
    String fresh = Fields.required("newPassword", request.newPassword());
    Caller caller =
        authenticator.password(
            visit.caller().name(),
            Fields.required("password", request.password()),
            visit.address());
    if (fresh.equals(request.password())) {
      throw new Refusal("access.same-password");
    }
    visit.change(
        rows -> {
          new Accounts(rows).setPassword(caller.name(), fresh);
          return true;
        });
    visit.tell(Message.of("page.password-set"));
    return Response.noContent()
        .cookie(visit.signIn(new Caller(caller.name(), caller.role(), Caller.Kind.PASSWORD, null)))
        .build();
  }

  @POST
  @Path("terminals")
  @Needs(value = Right.SUPERVISE, secret = true)
  @Operation(summary = "Enrol this browser at a station, for badges and test patterns")
  @APIResponse(responseCode = "204", description = "No Content")
  public Response enrol(@Nullable EnrolRequest body) {
    String station = Fields.text("station", Fields.body(body).station());
    if (!station.matches(StationSettings.ID)) {
      throw new Refusal("line.bad-station-id", Message.excerpt(station));
    }
    Passes.Pass pass =
        visit.change(
            rows ->
                new Passes(rows)
                    .issue(
                        new Caller(station, Role.OPERATOR, Caller.Kind.TERMINAL, station),
                        visit.operator()));
    visit.tell(Message.of("page.enrolled", station));
    return Response.noContent()
        .cookie(visit.terminalCookie(requireNonNull(pass.secret())), visit.signOut())
        .build();
  }

  @GET
  @Path("users")
  @Needs(Right.ADMINISTER)
  @Operation(summary = "The local accounts")
  public Page<Accounts.Account> users(@BeanParam Queries.Paging paging) {
    return backend.read(sql -> Accounts.list(sql, "", paging.request()));
  }

  @POST
  @Path("users")
  @Needs(value = Right.ADMINISTER, secret = true)
  @Operation(summary = "Add an account. The answer has its one-time password")
  public Accounts.Account add(@Nullable AccountRequest body) {
    AccountRequest request = Fields.body(body);
    return told(
        "page.account-added",
        visit.change(
            rows ->
                new Accounts(rows)
                    .add(
                        Fields.text("name", request.name()),
                        Fields.choice("role", Role.class, request.role()),
                        badge(request))));
  }

  @PUT
  @Path("users/{name}")
  @Needs(Right.ADMINISTER)
  @Operation(summary = "Change an account's role or badge")
  public Accounts.Account change(@PathParam("name") String name, @Nullable AccountRequest body) {
    AccountRequest request = Fields.body(body);
    Role role = request.role() == null ? null : Fields.choice("role", Role.class, request.role());
    return told(
        "page.account-saved",
        visit.change(
            rows -> {
              Accounts.Account before = new Accounts(rows).lock(name);
              if (request.version() != null && !request.version().equals(before.version())) {
                throw new Refusal("access.stale", before.name());
              }
              // A badge that no label can hold may be there from release 1, and blocks no other
              // change.
              return new Accounts(rows)
                  .change(
                      name,
                      role,
                      Objects.equals(request.badge(), before.badge()) ? null : badge(request));
            }));
  }

  @POST
  @Path("users/{name}/password")
  @Consumes(MediaType.WILDCARD)
  @Needs(value = Right.ADMINISTER, secret = true)
  @Operation(summary = "Give an account a new one-time password")
  public Accounts.Account reset(@PathParam("name") String name) {
    return told(
        "page.account-signed-out", visit.change(rows -> new Accounts(rows).resetPassword(name)));
  }

  @DELETE
  @Path("users/{name}")
  @Needs(Right.ADMINISTER)
  @Operation(summary = "Remove an account. History keeps its name")
  public void remove(@PathParam("name") String name) {
    int tokens = visit.change(rows -> new Accounts(rows).remove(name));
    visit.tell(Message.of("access.removed", name, tokens));
  }

  @GET
  @Path("tokens")
  @Needs(Right.ADMINISTER)
  @Operation(summary = "The API tokens and enrolled browsers")
  public Page<Passes.Pass> tokens(@BeanParam Queries.Paging paging) {
    return backend.read(sql -> Passes.list(sql, paging.request()));
  }

  @POST
  @Path("tokens")
  @Needs(value = Right.ADMINISTER, secret = true)
  @Operation(summary = "Make an API token. Only this answer has its secret")
  public Passes.Pass token(@Nullable AccountRequest body) {
    AccountRequest request = Fields.body(body);
    Passes.Pass token =
        visit.change(
            rows ->
                new Passes(rows)
                    .token(
                        Fields.text("name", request.name()),
                        Fields.choice("role", Role.class, request.role()),
                        request.owner(),
                        visit.operator()));
    visit.tell(Message.of("page.token-made", token.name()), true, token.secret());
    return token;
  }

  @DELETE
  @Path("tokens/{id}")
  @Needs(Right.ADMINISTER)
  @Operation(summary = "Revoke a token, an enrolled browser or a company sign-in")
  public void revoke(@PathParam("id") long id) {
    visit.tell(
        Message.of("page.revoked", visit.change(rows -> new Passes(rows).revoke(id)).name()));
  }

  private @Nullable String badge(AccountRequest request) {
    return request.badge() == null ? null : backend.line().grammars().badgeId(request.badge());
  }

  private Accounts.Account told(String code, Accounts.Account account) {
    Message done = Message.of(code, account.name(), account.role().key());
    visit.tell(
        account.password() != null
            ? Message.of("page.one-time", done)
            : account.lacksPassword()
                ? Message.of(
                    "message.joined", done, Message.of("access.no-password", account.name()))
                : done,
        true,
        account.password());
    return account;
  }
}
