package org.panelline.web;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.access.Accounts;
import org.panelline.access.Caller;
import org.panelline.access.Oidc;
import org.panelline.access.Passes;
import org.panelline.access.Right;
import org.panelline.access.Role;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.plant.WebSettings;
import org.panelline.store.Page;

/** Signing in, and the admin's page. */
@Path("/")
@Blocking
@Produces(Frames.HTML)
public class AccessPages {
  private static final String OIDC = "panelline_oidc";
  private final Backend backend;
  private final Frames frames;
  private final Visit visit;

  /** The files under {@code templates/access}. */
  @CheckedTemplate(basePath = "access")
  static final class Templates {
    static native TemplateInstance signIn(PageFrame p, String then, @Nullable String station);

    static native TemplateInstance password(PageFrame p);

    static native TemplateInstance users(
        PageFrame p,
        Page<Accounts.Account> accounts,
        List<Passes.Pass> passes,
        List<Passes.Pass> suspects,
        Message warning,
        List<String> roles);

    static native TemplateInstance problem(PageFrame p, ProblemDetails problem);
  }

  AccessPages(Backend backend, Frames frames, Visit visit) {
    this.backend = backend;
    this.frames = frames;
    this.visit = visit;
  }

  /** An enrolled browser that wants no other page goes to its station, where a badge signs in. */
  @GET
  @Path("sign-in")
  @Needs(Right.NONE)
  public Response signIn(@QueryParam("then") @Nullable String then) {
    String station = visit.terminal().map(Caller::station).orElse(null);
    return station != null && ownPath(then).equals("/")
        ? Response.status(303).header("Location", "/stations/" + station).build()
        : Response.ok(Templates.signIn(frames.frame(), ownPath(then), station).render()).build();
  }

  @GET
  @Path("sign-in/oidc")
  @Needs(Right.NONE)
  public Response toProvider() {
    String secret = Oidc.newSecret();
    return Response.seeOther(oidc().start(secret))
        .cookie(visit.newCookie(OIDC, secret, Duration.ofMinutes(10)))
        .build();
  }

  @GET
  @Path("sign-in/callback")
  @Needs(Right.NONE)
  public Response fromProvider(
      @QueryParam("state") @Nullable String state, @QueryParam("code") @Nullable String code) {
    Caller caller =
        oidc()
            .finish(
                Fields.orEmpty(visit.cookie(OIDC)), Fields.orEmpty(state), Fields.orEmpty(code));
    return Response.status(303)
        .header("Location", "/")
        .cookie(visit.signIn(caller), visit.newCookie(OIDC, "", Duration.ZERO))
        .build();
  }

  @GET
  @Path("password")
  @Needs(Right.SIGNED_IN)
  public TemplateInstance password() {
    return Templates.password(frames.frame());
  }

  @GET
  @Path("users")
  @Needs(Right.ADMINISTER)
  public TemplateInstance users(
      @BeanParam Queries.Paging paging,
      @QueryParam("q") @Nullable String q,
      @QueryParam("removed") @Nullable String removed) {
    return backend.read(
        sql ->
            Templates.users(
                frames.frame(),
                Accounts.list(sql, Fields.orEmpty(q), paging.request()),
                Stream.concat(
                        Passes.list(sql, Page.Request.first(Integer.MAX_VALUE - 1))
                            .items()
                            .stream(),
                        Passes.companySessions(sql).stream())
                    .toList(),
                Passes.mayBelongTo(sql, Fields.orEmpty(removed)),
                Message.of("access.may-be-theirs", Fields.orEmpty(removed)),
                Keyed.keys(Role.class)));
  }

  private Oidc oidc() {
    WebSettings web = backend.line().web();
    return new Oidc(
        Optional.ofNullable(web.oidc()).orElseThrow(() -> new Refusal("access.no-oidc")),
        Optional.ofNullable(web.publicUrl())
            .orElseGet(() -> URI.create((web.secure() ? "https://" : "http://") + visit.host()))
            .resolve("/sign-in/callback"));
  }

  /** Only a path of this site, or a link could send someone elsewhere once they have signed in. */
  private static String ownPath(@Nullable String then) {
    return then != null && then.matches("/[a-z][!-~&&[^\\\\]]*") ? then : "/";
  }
}
