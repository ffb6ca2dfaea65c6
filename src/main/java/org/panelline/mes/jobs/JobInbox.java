package org.panelline.mes.jobs;

import static java.util.Objects.requireNonNull;

import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import jakarta.persistence.EntityManager;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Refusal;
import org.panelline.files.Digests;
import org.panelline.files.Json;
import org.panelline.job.Instruction;
import org.panelline.job.Job;
import org.panelline.job.Jobs;
import org.panelline.mes.messages.Envelope;
import org.panelline.mes.messages.Outbox;
import org.panelline.mes.transport.Document;
import org.panelline.mes.transport.Wording;
import org.panelline.plant.JobMapping;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.plant.MesSettings;
import org.panelline.plant.MessageType;
import org.panelline.plant.Receiver;
import org.panelline.process.JobChanges;
import org.panelline.store.Sql;
import org.panelline.trace.Entry;

/**
 * Takes jobs, however they come. Each has a transaction of its own, so a bad one blocks no other.
 */
@Singleton
@Named("jobInbox")
public class JobInbox {
  static final String POLLED = "The MES's job list";
  private final LineSetup setup;
  private final JobChanges changes;
  private final Jobs jobs;
  private final Outbox outbox;
  private final EntityManager entities;
  private final DataSource database;
  private final KeptMappings mappings;

  /**
   * A job file. {@code source} names it to people; {@code codePage} is for one that is not Unicode.
   */
  public record Offer(
      String source,
      String sender,
      byte[] bytes,
      @Nullable Charset codePage,
      @Nullable JobMapping mapping) {
    /** With no {@code mapping} of its own, it is read by any that was kept for its columns. */
    public Offer(String source, String sender, byte[] bytes, @Nullable Charset codePage) {
      this(source, sender, bytes, codePage, null);
    }
  }

  /** A receipt, and its text in the sender's form. */
  public record Taken(Receipt receipt, Document answer, JobReading reading) {}

  JobInbox(
      LineSetup setup,
      JobChanges changes,
      Jobs jobs,
      Outbox outbox,
      EntityManager entities,
      DataSource database,
      KeptMappings mappings) {
    this.mappings = mappings;
    this.setup = setup;
    this.changes = changes;
    this.jobs = jobs;
    this.outbox = outbox;
    this.entities = entities;
    this.database = database;
  }

  public Taken take(Offer offer) {
    return store(offer, read(offer));
  }

  Taken store(Offer offer, JobFile file) {
    List<Receipt.Line> lines = new ArrayList<>();
    for (Instruction instruction : eachJob(file)) {
      lines.add(
          QuarkusTransaction.requiringNew()
              .call(
                  () -> noted(apply(instruction, offer.source(), offer.sender()), offer.source())));
    }
    for (JobFile.Refused refused : file.refused()) {
      lines.add(QuarkusTransaction.requiringNew().call(() -> noted(line(refused), offer.source())));
    }
    if (lines.stream().noneMatch(line -> line.id().isEmpty() && line.place().isEmpty())) {
      Sql.direct(
          database::getConnection,
          sql ->
              sql.update(
                  "delete from job_refusal where job_id = '' and place = '' and source = ?",
                  offer.source()));
    }
    Receipt receipt = Receipt.of(setup.clock().now(), lines, file.reading());
    return new Taken(receipt, receipt.answering(file.origin()), file.reading());
  }

  /** Stores nothing. */
  public JobFile read(Offer offer) {
    return read(offer, setup.file(), mappings::find);
  }

  /**
   * What is said of a schedule is said of each of its unfinished jobs. One that is not on record
   * stays, to be refused.
   */
  private List<Instruction> eachJob(JobFile file) {
    List<Instruction> all = new ArrayList<>();
    for (Instruction instruction : file.instructions()) {
      List<Job> listed =
          instruction instanceof Instruction.WholeSchedule
              ? QuarkusTransaction.requiringNew().call(() -> jobs.ofSchedule(instruction.id()))
              : List.of();
      if (listed.isEmpty()) {
        all.add(instruction);
      }
      listed.stream()
          .filter(job -> !job.finished())
          .forEach(
              job ->
                  all.add(new Instruction.StateOnly(job.id, requireNonNull(instruction.state()))));
    }
    return all;
  }

  /** A file that is broken as a whole comes back as one refusal without an ID. */
  static JobFile read(Offer offer, LineFile line, Function<String, JobMapping> kept) {
    JobMapping own = offer.mapping();
    try {
      if (offer.bytes().length > JobFile.MAX_BYTES) {
        throw new Refusal("file.too-large", offer.source(), JobFile.MAX_BYTES >> 20);
      }
      return JobFile.read(
          offer.source(),
          offer.bytes(),
          line,
          offer.codePage() == null ? line.mes().encoding() : offer.codePage(),
          own == null ? kept : signature -> own);
    } catch (Refusal refusal) {
      return JobFile.unreadable(offer.bytes(), refusal.reason());
    }
  }

  /** Takes one page of a poll. What a job said last time is no news, and is not answered again. */
  void polled(JobFile file, String source) {
    List<Instruction> instructions = eachJob(file);
    String[] ids = instructions.stream().map(Instruction::id).toArray(String[]::new);
    Set<String> known =
        new HashSet<>(
            Sql.direct(
                database::getConnection,
                sql ->
                    sql.list(
                        "select polled_as from job where id = any (?) and polled_as is not null and"
                            + " id not in (select job_id from job_refusal where source = ?)",
                        row -> row.getString(1),
                        ids,
                        source)));
    for (Instruction instruction : instructions) {
      String digest = Digests.hex(Json.write(instruction));
      if (!known.contains(digest)) {
        QuarkusTransaction.requiringNew()
            .run(
                () -> {
                  Receipt.Line line = apply(instruction, source, "mes");
                  if (line.effect() != JobChanges.Effect.REFUSED) {
                    jobs.findById(line.id()).polledAs = digest;
                  }
                  answerPolled(line, file.origin(), source);
                });
      }
    }
    Set<String> seen = new HashSet<>();
    file.refused().stream()
        .filter(refused -> seen.add(refused.id() + refused.place()))
        .forEach(
            refused ->
                QuarkusTransaction.requiringNew()
                    .run(() -> answerPolled(line(refused), file.origin(), source)));
  }

  /** After a whole poll: a refused job that the MES no longer offers is no longer shown. */
  void keepRefusals(Set<String> offered, String source) {
    Sql.direct(
        database::getConnection,
        sql ->
            sql.update(
                "delete from job_refusal where source = ? and job_id || place <> all (?)",
                source,
                offered.toArray(String[]::new)));
  }

  /** Takes a refusal off the list. A job that is still polled comes back. */
  public void forgetRefusal(long number) {
    Sql.direct(
        database::getConnection, sql -> sql.update("delete from job_refusal where id = ?", number));
  }

  private void answerPolled(Receipt.Line line, JobFile.Origin origin, String source) {
    boolean refused = line.effect() == JobChanges.Effect.REFUSED;
    boolean repeat =
        refused
            && Sql.of(entities)
                .first(
                    "select 1 from job_refusal where job_id = ? and source = ? and code = ?",
                    row -> 1,
                    line.id(),
                    source,
                    line.code())
                .isPresent();
    noted(line, source);
    MesSettings mes = setup.file().mes();
    if (!repeat
        && source.equals(POLLED)
        && (mes.confirmUrl() != null
            || (refused
                && mes.mes().reachable()
                && mes.mes().wants(MessageType.JOB_ANSWER, null)))) {
      answer(Receiver.MES, line, origin);
    }
  }

  /** Queues the answer about one job, in the caller's transaction. */
  void answer(String receiver, Receipt.Line line, JobFile.Origin origin) {
    Receipt receipt = Receipt.of(setup.clock().now(), List.of(line), JobReading.NONE);
    outbox.add(
        receiver,
        new Envelope(
            MessageType.JOB_ANSWER,
            null,
            Entry.Subject.JOB,
            line.id(),
            List.of("answer " + line.id()),
            List.of(),
            receipt.at(),
            setup.file().emulated()),
        receipt.messageId(),
        receipt.answering(origin));
  }

  /** The unfinished jobs that a poll has brought. */
  List<String> openPolled() {
    return Sql.direct(
        database::getConnection,
        sql ->
            sql.list(
                "select id from job where completed_at is null and state in ('RELEASED', 'HELD')"
                    + " and polled_as is not null order by id",
                row -> row.getString(1)));
  }

  private Receipt.Line apply(Instruction instruction, String source, String sender) {
    JobChanges.Applied applied = changes.apply(instruction, source, setup.stamp("mes", sender));
    return Receipt.Line.of(instruction.id(), applied.effect(), applied.reason());
  }

  private static Receipt.Line line(JobFile.Refused refused) {
    return Receipt.Line.of(
        refused.id(), refused.place(), JobChanges.Effect.REFUSED, refused.reason());
  }

  private Receipt.Line noted(Receipt.Line line, String source) {
    if (line.message() == null) {
      Sql.of(entities).update("delete from job_refusal where job_id = ?", line.id());
    } else {
      Sql.of(entities)
          .update(
              """
              insert into job_refusal (job_id, source, place, code, reason, said, at) values (?, ?, ?, ?, ?, ?, ?)
              on conflict (job_id, source, place) do update
              set code = excluded.code, reason = excluded.reason, said = excluded.said, at = excluded.at
              where job_refusal.reason <> excluded.reason
              """,
              line.id(),
              source,
              line.place(),
              line.code(),
              Wording.quoted(line.message()),
              Json.write(requireNonNull(line.reason())),
              setup.clock().now());
    }
    return line;
  }
}
