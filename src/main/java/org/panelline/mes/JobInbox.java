package org.panelline.mes;

import static java.util.Objects.requireNonNullElse;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.panelline.base.Fault;
import org.panelline.base.InputFiles;
import org.panelline.base.Message;
import org.panelline.job.Job;
import org.panelline.job.JobOrder;
import org.panelline.job.Jobs;
import org.panelline.line.LineSetup;
import org.panelline.line.Troubles;
import org.panelline.trace.Entry;
import org.panelline.trace.History;
import org.panelline.trace.Stamp;

/** Takes the jobs that the MES offers. The same job twice is one job. */
@Singleton
@Named("jobInbox")
public class JobInbox {
  private static final String SOURCE = "The MES's job list";

  private final LineSetup setup;
  private final Jobs jobs;
  private final History history;
  private final Troubles troubles;
  private volatile long nextPoll = System.nanoTime();
  private volatile List<Message> refused = List.of();

  JobInbox(LineSetup setup, Jobs jobs, History history, Troubles troubles) {
    this.setup = setup;
    this.jobs = jobs;
    this.history = history;
    this.troubles = troubles;
  }

  /** Whether it is time to ask the MES. Each yes starts the next wait. */
  public boolean due() {
    if (setup.file().mes().jobsUrl() == null || System.nanoTime() - nextPoll < 0) {
      return false;
    }
    nextPoll = System.nanoTime() + setup.file().mes().poll().toNanos();
    return true;
  }

  public String url() {
    return String.valueOf(setup.file().mes().jobsUrl());
  }

  /** Takes an HTTP reply. */
  public void pulled(Exchange reply) throws IOException {
    int status = reply.getMessage().getHeader(Exchange.HTTP_RESPONSE_CODE, 200, Integer.class);
    try (InputStream body =
        requireNonNullElse(
            reply.getMessage().getBody(InputStream.class), InputStream.nullInputStream())) {
      if (status / 100 != 2) {
        throw new Fault("mes.jobs-status", status);
      }
      byte[] bytes = InputFiles.read(SOURCE, body, JobFile.MAX_BYTES);
      List<Message> now = bytes.length == 0 ? List.of() : accept(SOURCE, bytes);
      refused = now;
      if (now.isEmpty()) {
        troubles.clear(SOURCE);
      } else {
        troubles.report(
            SOURCE,
            now.size() == 1
                ? now.get(0)
                : Message.of("jobs.more-refused", now.get(0), now.size() - 1));
      }
    }
  }

  /** Stores the new jobs of a file, and returns why any were refused. */
  public List<Message> accept(String source, byte[] bytes) {
    JobFile file = JobFile.read(source, bytes, setup.file());
    List<Message> reasons = new ArrayList<>(file.refused());
    QuarkusTransaction.requiringNew()
        .run(() -> file.jobs().forEach(order -> store(order).ifPresent(reasons::add)));
    return reasons;
  }

  /** The jobs that the last poll refused. */
  public List<Message> refused() {
    return refused;
  }

  private Optional<Message> store(JobOrder order) {
    Job known = jobs.findById(order.id());
    if (known == null) {
      Stamp stamp = setup.stamp("mes", "mes");
      jobs.persist(Job.of(order, stamp.at(), stamp.emulated()));
      history.append(
          Entry.Subject.JOB, order.id(), Entry.Kind.RECEIVED, stamp, Map.of("order", order));
    } else if (!known.model.equals(order.model())
        || known.quantity != order.quantity()
        || known.freight != order.freight()) {
      return Optional.of(
          Message.of("jobs.changed", known.id, known.quantity, known.model, known.freight.key()));
    }
    return Optional.empty();
  }
}
