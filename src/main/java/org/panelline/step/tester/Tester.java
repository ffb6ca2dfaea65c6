package org.panelline.step.tester;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.narayana.jta.QuarkusTransaction;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.panelline.base.Fault;
import org.panelline.base.FreeText;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.InputFiles;
import org.panelline.files.Json;
import org.panelline.files.MemoryBudget;
import org.panelline.label.Grammars;
import org.panelline.plant.LineSetup;
import org.panelline.process.Answer;
import org.panelline.process.Holds;
import org.panelline.process.Progress;
import org.panelline.process.UnitRecords;
import org.panelline.process.UnitSnapshot;
import org.panelline.station.Permission;
import org.panelline.station.SecondNames;
import org.panelline.store.Sql;
import org.panelline.table.Tables;
import org.panelline.trace.Attachments;
import org.panelline.trace.Entry;
import org.panelline.trace.Findings;
import org.panelline.trace.History;
import org.panelline.trace.Outcome;
import org.panelline.trace.Stamp;
import org.panelline.trace.Step;
import org.panelline.trace.Unit;
import org.panelline.trace.Units;

/**
 * Records what another tester has found, with its original. A result that cannot count is kept too.
 */
@Singleton
@Named("tester")
public class Tester {
  static final int MAX_BYTES = 8 << 20;
  private static final int MOST_RESULTS = 2000;

  private final LineSetup setup;
  private final UnitRecords records;
  private final Permission permission;
  private final Units units;
  private final History history;
  private final Holds holds;
  private final SecondNames names;

  /**
   * A request's body, or a file.
   *
   * @param file its name, or empty for a request
   * @param step the step of a result that names none, or empty
   */
  public record Sent(String file, String step, byte[] bytes, String operator) {
    String shownName() {
      return file.isEmpty() ? "The request" : file;
    }

    /** Whether it is a table in text, which does not show where it ends. */
    boolean plainTable() {
      return !Tables.isWorkbook(bytes)
          && !InputFiles.text(bytes).matches("(?s)\\s*[\\[{]\\s*[\"{\\]}].*");
    }
  }

  /** One result, with its unit and its step made out. */
  record Result(String serial, Step step, Told told) {}

  Tester(
      LineSetup setup,
      UnitRecords records,
      Units units,
      History history,
      Holds holds,
      Permission permission,
      SecondNames names) {
    this.names = names;
    this.permission = permission;
    this.setup = setup;
    this.records = records;
    this.units = units;
    this.history = history;
    this.holds = holds;
  }

  /** One result is answered like a scan, and several with their counts. */
  public Answer take(Sent sent) {
    List<Answer> answers = store(sent, read(sent));
    Map<Answer.Status, Long> counts =
        answers.stream().collect(Collectors.groupingBy(Answer::status, Collectors.counting()));
    long passed = counts.getOrDefault(Answer.Status.PASS, 0L);
    long failed = counts.getOrDefault(Answer.Status.FAIL, 0L);
    return answers.size() == 1
        ? answers.get(0)
        : Answer.ok(null, "tester.several", passed, failed, answers.size() - passed - failed);
  }

  /** It refuses the whole, or nothing. */
  List<Result> read(Sent sent) {
    String name = sent.shownName();
    if (sent.bytes().length > MAX_BYTES) {
      throw new Refusal("file.too-large", name, MAX_BYTES >> 20);
    }
    Map<Step, TesterKind.Settings> steps = TesterKind.stepsOf(setup.file());
    List<Told> all =
        MemoryBudget.DECODING.spend(
            12L * sent.bytes().length,
            () ->
                sent.plainTable() || Tables.isWorkbook(sent.bytes())
                    ? TableResults.read(
                        name,
                        sent.bytes(),
                        steps.values().stream().map(TesterKind.Settings::limits).toList())
                    : JsonResults.read(name, InputFiles.text(sent.bytes())));
    if (all.isEmpty() || all.size() > MOST_RESULTS) {
      throw new Refusal("tester.count", name, MOST_RESULTS);
    }
    return all.stream()
        .map(
            told ->
                new Result(
                    serial(told.serial()),
                    step(told.step().isEmpty() ? sent.step() : told.step(), steps.keySet()),
                    told))
        .toList();
  }

  /**
   * Each result has a transaction of its own. After a crash, those that are sent again are known.
   */
  List<Answer> store(Sent sent, List<Result> results) {
    String digest =
        QuarkusTransaction.requiringNew()
            .call(() -> Attachments.keep(Sql.of(units.getEntityManager()), sent.bytes()));
    List<Answer> answers = new ArrayList<>();
    for (Result result : results) {
      Map<String, Object> facts =
          new TreeMap<>(
              Map.of(
                  Attachments.FACT,
                  digest,
                  Turn.FINGERPRINT,
                  result.told.fingerprint(result.step)));
      if (!sent.file.isEmpty()) {
        facts.putAll(
            Map.of(
                "name", Message.excerpt(sent.file), Turn.ORIGIN, sent.file + " " + answers.size()));
      }
      if (!result.told.at().isEmpty()) {
        facts.put(Turn.TESTED_AT, Message.excerpt(result.told.at()));
      }
      Stamp stamp = setup.stamp(result.step.name().toUpperCase(Locale.ROOT), sent.operator);
      Optional<Message> veto = veto(result, facts, stamp);
      answers.add(QuarkusTransaction.requiringNew().call(() -> record(result, facts, veto, stamp)));
    }
    return answers;
  }

  /**
   * Nobody admitted the unit, so the MES is asked before a new pass counts. A silence that refuses
   * is thrown, and the sender tries again.
   */
  private Optional<Message> veto(Result result, Map<String, Object> facts, Stamp stamp) {
    UnitSnapshot unit =
        !permission.needed(result.step.name())
            ? null
            : QuarkusTransaction.requiringNew()
                .call(() -> units.findByIdOptional(result.serial).map(records::snapshot))
                .orElse(null);
    if (unit == null
        || !result.step.equals(unit.progress().next())
        || judged(result).verdict().outcome() != Outcome.PASS
        || new Turn(unit, result.step, result.told)
            .earlier(facts.getOrDefault(Turn.ORIGIN, "").toString())
            .isPresent()) {
      return Optional.empty();
    }
    try {
      permission.require(unit.unit(), result.step.name(), stamp);
      return Optional.empty();
    } catch (Refusal refusal) {
      if (refusal.reason().code().equals("mes.no-answer")) {
        throw new Fault("message.verbatim", refusal.reason());
      }
      return Optional.of(refusal.reason());
    }
  }

  private Findings judged(Result result) {
    return result.told.judge(
        setup.file().processes().settings(result.step, TesterKind.Settings.class).limits());
  }

  private Answer record(
      Result result, Map<String, Object> facts, Optional<Message> veto, Stamp stamp) {
    String serial = result.serial;
    Findings findings = judged(result);
    if (units.count("serial", serial) == 0) {
      units.lockName(serial);
      Message unknown = Message.of("unit.unknown", serial);
      return history.ofUnit(serial).stream()
              .anyMatch(
                  entry ->
                      entry
                          .facts()
                          .path(Turn.FINGERPRINT)
                          .asText()
                          .equals(facts.get(Turn.FINGERPRINT)))
          ? kept(unknown)
          : keep(result, findings, facts, unknown, stamp);
    }
    UnitSnapshot unit = records.lockWithJob(serial);
    Turn turn = new Turn(unit, result.step, result.told);
    return turn.earlier(facts.getOrDefault(Turn.ORIGIN, "").toString())
        .map(Tester::again)
        .or(
            () ->
                turn.obstacle(findings.verdict().outcome())
                    .or(() -> veto)
                    .map(why -> keep(result, findings, facts, why, stamp)))
        .orElseGet(() -> count(unit, result, findings, facts, stamp));
  }

  private Answer count(
      UnitSnapshot unit, Result result, Findings findings, Map<String, Object> facts, Stamp stamp) {
    facts.forEach(findings::note);
    String tester = result.told.tester();
    findings.note(
        "instruments",
        tester.isEmpty()
            ? List.of()
            : List.of(
                new TreeMap<>(Map.of("role", TesterKind.KEY, "id", Message.excerpt(tester)))));
    Progress after =
        records.cover(records.result(unit, result.step, findings, stamp), stamp).progress();
    Answer answer = Answer.of(result.serial, findings.verdict()).onTo(after);
    return after.state() != Unit.State.PACKED
        ? answer
        : answer.followedBy(
            List.of(
                holds
                    .placeOn(
                        result.serial,
                        Message.of("unit.failed-packed", result.serial, result.step.name()),
                        stamp)
                    .reason()));
  }

  private Answer keep(
      Result result, Findings findings, Map<String, Object> facts, Message why, Stamp stamp) {
    facts.putAll(
        Map.of(
            "step",
            result.step.name(),
            "outcome",
            findings.verdict().outcome().key(),
            Entry.SAID,
            why,
            "message",
            why.text(),
            "measurements",
            findings.measurements()));
    history.append(Entry.Subject.UNIT, result.serial, Entry.Kind.UNCOUNTED, stamp, facts);
    return kept(why);
  }

  private static Answer again(Entry first) {
    JsonNode facts = first.facts();
    return first.outcome == null
        ? kept(Json.message(facts.path(Entry.SAID).toString(), facts.path("message").asText()))
        : Answer.of(
                first.subjectId,
                new Findings.Verdict(
                    first.outcome, first.cause, Entry.reasonOf(first.cause, facts)))
            .followedBy(List.of(Message.of("tester.again", first.at)));
  }

  private static Answer kept(Message why) {
    return Answer.of(new Refusal("tester.kept", why));
  }

  private String serial(String text) {
    return names.serialIn(FreeText.of("serial", text, Grammars.MAX_LENGTH));
  }

  private static Step step(String name, Set<Step> steps) {
    List<Step> fitting =
        steps.stream()
            .filter(step -> name.isEmpty() || step.name().equalsIgnoreCase(name))
            .toList();
    if (fitting.size() != 1) {
      throw new Refusal(
          "tester.which-step",
          Message.excerpt(name),
          steps.isEmpty() ? "none" : steps.stream().map(Step::name).collect(joining(", ")));
    }
    return fitting.get(0);
  }
}
