package org.panelline.web;

import static java.util.Objects.requireNonNullElse;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.sql.DataSource;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;
import org.panelline.aging.Rack;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.line.LineFile;
import org.panelline.line.LineSetup;
import org.panelline.line.Racks;
import org.panelline.line.Station;
import org.panelline.line.Stations;
import org.panelline.line.Troubles;
import org.panelline.quality.JobSummary;
import org.panelline.quality.Trace;
import org.panelline.quality.Traces;
import org.panelline.store.Sql;

/** The pages. Each is rendered here; a script refreshes the live part. */
@Path("/")
@Blocking
@Produces(MediaType.TEXT_HTML + ";charset=UTF-8")
public class Pages {
  private static final int JOBS_SHOWN = 12;

  private final LineSetup setup;
  private final DataSource database;
  private final Stations stations;
  private final Racks racks;
  private final Troubles troubles;

  /** The files under {@code templates/Pages}. */
  @CheckedTemplate
  static final class Templates {
    static native TemplateInstance line(
        LineFile line,
        List<JobSummary> jobs,
        List<Station> stations,
        List<Rack> racks,
        List<String> troubles);

    static native TemplateInstance station(LineFile line, Station station, List<Rack> racks);

    static native TemplateInstance pattern(Station station);

    static native TemplateInstance unit(LineFile line, Trace.OfUnit unit);

    static native TemplateInstance group(LineFile line, Trace.OfGroup group);

    static native TemplateInstance missing(LineFile line, String message);
  }

  Pages(LineSetup setup, DataSource database, Stations stations, Racks racks, Troubles troubles) {
    this.setup = setup;
    this.database = database;
    this.stations = stations;
    this.racks = racks;
    this.troubles = troubles;
  }

  /** The racks and stations show even while the database is down. */
  @GET
  public TemplateInstance line() {
    Set<String> wrong = new LinkedHashSet<>(troubles.all());
    List<JobSummary> jobs = List.of();
    try {
      jobs = Sql.report(database::getConnection, sql -> JobSummary.latest(sql, JOBS_SHOWN));
    } catch (Fault fault) {
      wrong.add(fault.reason().text());
    }
    stations
        .all()
        .forEach(station -> station.trouble().ifPresent(reason -> wrong.add(reason.text())));
    return Templates.line(setup.file(), jobs, stations.all(), racks.all(), List.copyOf(wrong));
  }

  @GET
  @Path("stations/{id}")
  public TemplateInstance station(@RestPath String id) {
    return Templates.station(
        setup.file(),
        stations.get(id),
        racks.all().stream().filter(rack -> rack.id().equals(id)).toList());
  }

  @GET
  @Path("stations/{id}/pattern")
  public TemplateInstance pattern(@RestPath String id) {
    return Templates.pattern(stations.get(id));
  }

  @GET
  @Path("trace")
  public Response trace(@RestQuery @Nullable String id) {
    String wanted = requireNonNullElse(id, "");
    Trace trace =
        Sql.report(
                database::getConnection,
                sql -> new Traces(sql).find(wanted, setup.file().grammars()))
            .orElse(null);
    if (trace instanceof Trace.OfUnit unit) {
      return Response.ok(Templates.unit(setup.file(), unit).render()).build();
    } else if (trace instanceof Trace.OfGroup group) {
      return Response.ok(Templates.group(setup.file(), group).render()).build();
    }
    return Response.status(Response.Status.NOT_FOUND)
        .entity(
            Templates.missing(
                    setup.file(), Message.of("trace.not-found", Message.excerpt(wanted)).text())
                .render())
        .build();
  }
}
