package org.panelline.mes.jobs;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jboss.logging.Logger;
import org.panelline.base.Message;
import org.panelline.mes.transport.Reply;
import org.panelline.mes.transport.Transport;
import org.panelline.plant.LineSetup;
import org.panelline.plant.MesSettings;
import org.panelline.station.lease.Leases;

/** Asks the MES for its jobs, page by page, through the route {@code fetch-jobs}. */
@Singleton
@Named("jobPoll")
public class JobPoll {
  private static final Logger LOG = Logger.getLogger(JobPoll.class);

  private final LineSetup setup;
  private final Leases leases;
  private final JobList list;
  private final JobInbox inbox;

  /** Those of the last poll, which the log has already. */
  private volatile Set<Message> warnings = Set.of();

  private volatile long nextPoll = System.nanoTime();

  JobPoll(
      LineSetup setup, Leases leases, Transport transport, JobInbox inbox, KeptMappings mappings) {
    this.setup = setup;
    this.leases = leases;
    list = new JobList(setup.file(), transport, mappings::find);
    this.inbox = inbox;
  }

  public boolean due() {
    return setup.file().mes().jobsUrl() != null
        && System.nanoTime() - nextPoll >= 0
        && leases.holds(Leases.JOB_POLL);
  }

  public void poll() {
    MesSettings mes = setup.file().mes();
    nextPoll = System.nanoTime() + mes.poll().toNanos();
    JobPages pages = new JobPages(requireNonNull(mes.jobsUrl()), mes.paging());
    Set<String> offered = new HashSet<>();
    Set<Message> warned = new LinkedHashSet<>();
    for (URI url = pages.first(); url != null; ) {
      Reply reply = list.fetch(url);
      if (reply.status() == 404
          && !url.equals(pages.first())
          && mes.paging().by() == MesSettings.Paging.By.PAGE) {
        break;
      } else if (reply.retryAfter().compareTo(mes.poll()) > 0) {
        nextPoll = System.nanoTime() + reply.retryAfter().toNanos();
      }
      JobFile page = list.read(reply).orElse(null);
      if (page == null) {
        break;
      }
      inbox.polled(page);
      warned.addAll(page.reading().warnings());
      offered.addAll(page.ids());
      page.refused().forEach(refused -> offered.add(refused.id() + refused.place()));
      url = pages.after(url, page, reply.header("Link")).orElse(null);
    }
    inbox.keepRefusals(offered);
    warned.stream()
        .filter(warning -> !warnings.contains(warning))
        .limit(20)
        .forEach(warning -> LOG.warn(JobInbox.POLLED + ": " + warning.text()));
    warnings = warned;
  }
}
