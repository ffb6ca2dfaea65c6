package org.panelline.mes.jobs;

import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.mes.transport.Reply;
import org.panelline.mes.transport.Transport;
import org.panelline.plant.Connector;
import org.panelline.plant.LineSetup;
import org.panelline.plant.MesSettings;
import org.panelline.station.lease.Leases;

/** Asks the MES or a connector for its list of jobs, page by page. */
@Singleton
@Named("jobPoll")
public class JobPoll {
  private static final Logger LOG = Logger.getLogger(JobPoll.class);

  private final LineSetup setup;
  private final Leases leases;
  private final Transport transport;
  private final JobInbox inbox;
  private final KeptMappings mappings;

  /** By source, those of the last poll, which the log has already. */
  private final Map<String, Set<Message>> warnings = new ConcurrentHashMap<>();

  private volatile long nextPoll = System.nanoTime();

  JobPoll(
      LineSetup setup, Leases leases, Transport transport, JobInbox inbox, KeptMappings mappings) {
    this.setup = setup;
    this.leases = leases;
    this.transport = transport;
    this.inbox = inbox;
    this.mappings = mappings;
  }

  public boolean due() {
    return setup.file().mes().jobsUrl() != null
        && System.nanoTime() - nextPoll >= 0
        && leases.holds(Leases.JOB_POLL);
  }

  public void poll() {
    nextPoll = System.nanoTime() + setup.file().mes().poll().toNanos();
    pollThrough(null);
  }

  void pollThrough(@Nullable Connector connector) {
    JobList list = new JobList(setup.file(), transport, connector, mappings::find);
    Set<String> offered = new HashSet<>();
    Set<Message> warned = new LinkedHashSet<>();
    Consumer<JobFile> taker =
        page -> {
          inbox.polled(page, list.source());
          warned.addAll(page.reading().warnings());
          offered.addAll(page.ids());
          page.refused().forEach(refused -> offered.add(refused.id() + refused.place()));
        };
    turn(list, list.pages(), connector == null, taker);
    list.pagesOf(() -> inbox.openPolled().stream().filter(id -> !offered.contains(id)).toList())
        .forEach(pages -> turn(list, pages, false, taker));
    inbox.keepRefusals(offered, list.source());
    Set<Message> logged = requireNonNullElse(warnings.put(list.source(), warned), Set.of());
    warned.stream()
        .filter(warning -> !logged.contains(warning))
        .limit(20)
        .forEach(warning -> LOG.warn(list.source() + ": " + warning.text()));
  }

  private void turn(JobList list, JobPages pages, boolean ofMes, Consumer<JobFile> taker) {
    MesSettings mes = setup.file().mes();
    for (URI url = pages.first(); url != null; ) {
      Reply reply = list.fetch(url);
      if (ofMes
          && reply.status() == 404
          && !url.equals(pages.first())
          && mes.paging().by() == MesSettings.Paging.By.PAGE) {
        break;
      } else if (ofMes && reply.retryAfter().compareTo(mes.poll()) > 0) {
        nextPoll = System.nanoTime() + reply.retryAfter().toNanos();
      }
      JobFile page = list.read(reply).orElse(null);
      if (page == null) {
        break;
      }
      taker.accept(page);
      url = pages.after(url, page, reply.header("Link")).orElse(null);
    }
  }
}
