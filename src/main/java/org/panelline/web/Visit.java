package org.panelline.web;

import static java.util.Objects.requireNonNull;

import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import jakarta.ws.rs.core.NewCookie;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Authenticator;
import org.panelline.access.Caller;
import org.panelline.access.Passes;
import org.panelline.access.Right;
import org.panelline.base.Audience;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.plant.LineSetup;
import org.panelline.trace.RowRecorder;
import org.panelline.trace.Stamp;

/** One request: who sent it, from where, and in which language. */
@RequestScoped
public class Visit {
  static final String SESSION = "panelline_session";
  static final String TERMINAL = "panelline_terminal";
  private final HttpServerRequest request;
  private final Authenticator authenticator;
  private final LineSetup setup;
  private @Nullable Caller caller;
  private @Nullable Notice notice;

  /**
   * What one of our pages gets in place of the API's answer: a sentence, and a secret to show once.
   */
  record Notice(String said, boolean good, @Nullable String secret) {}

  Visit(RoutingContext context, Authenticator authenticator, LineSetup setup) {
    request = context.request();
    this.authenticator = authenticator;
    this.setup = setup;
  }

  /** Looks the caller up. A token that is wrong does not fall back on a cookie. */
  Optional<Caller> identify() {
    caller =
        (byToken()
                ? authenticator
                    .caller(header("Authorization").substring(7).strip())
                    .filter(found -> found.kind() == Caller.Kind.TOKEN)
                : authenticator
                    .caller(cookie(SESSION))
                    .filter(found -> found.kind().session())
                    .or(this::terminal))
            .orElse(null);
    return known();
  }

  Optional<Caller> known() {
    return Optional.ofNullable(caller);
  }

  Caller caller() {
    return known().orElseThrow(() -> new Refusal("access.sign-in"));
  }

  Optional<Caller> terminal() {
    return authenticator
        .caller(cookie(TERMINAL))
        .filter(found -> found.kind() == Caller.Kind.TERMINAL);
  }

  boolean enrolledAt(@Nullable String station) {
    return !byToken()
        && terminal().map(Caller::station).filter(own -> own.equals(station)).isPresent();
  }

  /** A badge gives its rights only at its own station. */
  void require(Right right, @Nullable String station) {
    Caller who = caller();
    if (!who.may(right)) {
      throw switch (who.kind()) {
        case TERMINAL -> new Refusal("access.sign-in");
        case ONE_TIME -> new Refusal("access.change-password");
        default -> new Refusal("access.forbidden", who.name(), who.role().key());
      };
    }
    if (right != Right.SEE
        && station != null
        && who.station() != null
        && !who.station().equals(station)) {
      throw new Refusal("access.other-station", who.station());
    }
  }

  void tell(Message done) {
    tell(done, true, null);
  }

  /** Programs get the route's own answer all the same. */
  void tell(Message text, boolean good, @Nullable String secret) {
    notice = byOurScript() ? new Notice(audience().say(text), good, secret) : null;
  }

  Optional<Notice> notice() {
    return Optional.ofNullable(notice);
  }

  /** Whether a browser will show the answer as a page, as it does for a link to a download. */
  boolean shownAsPage() {
    return !path().startsWith("/api/")
        || (!byToken() && !header("Upgrade-Insecure-Requests").isEmpty());
  }

  private boolean byOurScript() {
    return !byToken() && header("X-PanelLine-Page").equals("1");
  }

  boolean byToken() {
    return header("Authorization").regionMatches(true, 0, "Bearer ", 0, 7);
  }

  /** The name for the record. A program may say whom it acts for, and is named too. */
  String operator(@Nullable String onBehalfOf) {
    if (caller().kind() != Caller.Kind.TOKEN) {
      return caller().name();
    }
    String token = "token " + caller().name();
    return onBehalfOf == null || onBehalfOf.isBlank()
        ? token
        : FreeText.of("operator", onBehalfOf, 59 - token.length()) + " via " + token;
  }

  String operator() {
    return operator(null);
  }

  /**
   * A station's screen is shared, so a password is asked for even of a supervisor who is signed in
   * with one.
   */
  boolean overridesUnasked() {
    return caller().may(Right.SUPERVISE) && caller().kind() != Caller.Kind.PASSWORD;
  }

  String supervisor(@Nullable String name, @Nullable String password) {
    if (password == null || password.isEmpty()) {
      if (!overridesUnasked()) {
        throw new Refusal("access.override");
      }
      return operator(name);
    }
    Caller supervisor =
        authenticator.password(
            name == null || name.isBlank() ? caller().name() : name, password, address());
    if (!supervisor.may(Right.SUPERVISE)) {
      throw supervisor.kind() == Caller.Kind.ONE_TIME
          ? new Refusal("access.change-password")
          : new Refusal("access.override");
    }
    return supervisor.name();
  }

  /** Starts a session in place of the one that the browser has. */
  NewCookie signIn(Caller who) {
    signOut();
    return newCookie(
        SESSION,
        requireNonNull(
            change(who.name(), rows -> new Passes(rows).issue(who, who.name())).secret()),
        Passes.SESSION);
  }

  /** Changes accounts or passes, in the caller's name. */
  <T> T change(Function<RowRecorder, T> work) {
    return change(operator(), work);
  }

  private <T> T change(String by, Function<RowRecorder, T> work) {
    return authenticator.change(setup.stamp(Stamp.OFFICE, by), work);
  }

  NewCookie signOut() {
    Optional.ofNullable(cookie(SESSION))
        .ifPresent(
            secret ->
                change(
                    authenticator.caller(secret).map(Caller::name).orElse("PanelLine"),
                    rows -> {
                      new Passes(rows).end(secret);
                      return true;
                    }));
    return newCookie(SESSION, "", Duration.ZERO);
  }

  NewCookie newCookie(String name, String value, Duration life) {
    return new NewCookie.Builder(name)
        .value(value)
        .path("/")
        .httpOnly(true)
        .secure(setup.file().web().secure())
        .sameSite(NewCookie.SameSite.LAX)
        .maxAge((int) life.toSeconds())
        .build();
  }

  /** An enrolled browser gets its cookie anew now and then, as browsers drop one after 400 days. */
  NewCookie terminalCookie(String secret) {
    return newCookie(TERMINAL, secret, Duration.ofDays(400));
  }

  /** The language is as the switch on the pages has set it, or else as the browser asks. */
  Audience audience() {
    if (Objects.requireNonNullElse(cookie("panelline_language"), header("Accept-Language"))
        .toLowerCase(Locale.ROOT)
        .startsWith("zh")) {
      return new Audience(Locale.CHINESE, setup.file().zone());
    }
    return shownAsPage() || byOurScript()
        ? new Audience(Locale.ENGLISH, setup.file().zone())
        : Audience.PROGRAMS;
  }

  String address() {
    return request.remoteAddress().hostAddress();
  }

  String host() {
    return request.authority() == null
        ? ""
        : request.authority().host()
            + (request.authority().port() < 0 ? "" : ":" + request.authority().port());
  }

  String path() {
    return request.path();
  }

  String uri() {
    return request.uri();
  }

  String query() {
    return Objects.requireNonNullElse(request.query(), "");
  }

  String header(String name) {
    return Objects.requireNonNullElse(request.getHeader(name), "");
  }

  @Nullable String cookie(String name) {
    return request.getCookie(name) == null ? null : request.getCookie(name).getValue();
  }
}
