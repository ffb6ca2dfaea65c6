package org.panelline.mes.transport;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.panelline.base.Message;
import org.panelline.files.InputFiles;
import org.panelline.files.Xml;
import org.panelline.mes.transport.Judgement.Verdict;
import org.panelline.plant.ReplyRules;

/**
 * How a route ended, and what HTTP adds to the meaning of its body.
 *
 * @param status 0 if the route made no request
 * @param headers by their names in lower case
 * @param rejected what the route put in the property of that name
 * @param failure why the route could not go on, or ""
 * @param outcome what the route put in the property of that name
 */
public record Reply(
    int status,
    byte[] body,
    Map<String, String> headers,
    String rejected,
    String failure,
    String outcome) {
  /** The other system has the message. */
  public static final String DELIVERED = "delivered";

  /** The body is a reply, and counts unless it shows a refusal. */
  public static final String REPLY = "reply";

  /** The body is an answer, and counts only as a yes. */
  public static final String ANSWER = "answer";

  /** The statuses that blame the document. Any other may mend itself, so it is tried again. */
  private static final Set<Integer> REJECTIONS = Set.of(400, 413, 415, 422);

  /** The statuses that any request would get just now. */
  private static final Set<Integer> OUT_OF_SERVICE = Set.of(401, 407, 408, 429, 502, 503, 504);

  private static final Duration LONGEST_WAIT = Duration.ofDays(1);

  public String header(String name) {
    return headers.getOrDefault(name.toLowerCase(Locale.ROOT), "");
  }

  public Document document() {
    String type = header("Content-Type");
    return new Document(
        type, InputFiles.readings(body, Xml.declared(body).orElse(Document.codePage(type))).get(0));
  }

  public Judgement judgement(ReplyRules rules) {
    if (!rejected.isEmpty()) {
      return new Judgement(Verdict.REJECTED, rejected);
    } else if (!failure.isEmpty()) {
      return new Judgement(Verdict.AGAIN, failure);
    } else if (outcome.equals(DELIVERED) || (status == 0 && outcome.isEmpty())) {
      return new Judgement(Verdict.TAKEN, "handed over");
    }
    ReplyJudge judge = new ReplyJudge(document(), rules);
    Judgement judgement =
        status != 0 && status / 100 != 2
            ? new Judgement(unsuccessful(judge), judge.words())
            : outcome.equals(ANSWER) ? judge.ofAnswer() : judge.judgement();
    return status == 0 ? judgement : judgement.after("HTTP " + status);
  }

  /** For a connector's route, where ending without an exception proves nothing. */
  public Judgement statedJudgement(String route, ReplyRules rules) {
    return rejected.isEmpty()
            && failure.isEmpty()
            && !Set.of(DELIVERED, REPLY, ANSWER).contains(outcome)
        ? new Judgement(Verdict.AGAIN, Message.of("mes.no-outcome", route).text())
        : judgement(rules);
  }

  /** The status and the other system's words. */
  public String summary() {
    return new Judgement(Verdict.AGAIN, new ReplyJudge(document(), ReplyRules.NONE).words())
        .after("HTTP " + status)
        .answer();
  }

  public boolean outOfService() {
    return OUT_OF_SERVICE.contains(status);
  }

  /**
   * Retry-After is a number of seconds or a date (RFC 9110, 10.2.3). A date is counted from the
   * reply's own, since our clock may differ.
   */
  public Duration retryAfter() {
    String text = header("Retry-After").strip();
    Duration asked =
        text.matches("\\d{1,12}")
            ? Duration.ofSeconds(Long.parseLong(text))
            : date(text)
                .map(end -> Duration.between(date(header("Date")).orElseGet(Instant::now), end))
                .orElse(Duration.ZERO);
    return asked.isNegative() ? Duration.ZERO : Collections.min(List.of(asked, LONGEST_WAIT));
  }

  private Verdict unsuccessful(ReplyJudge judge) {
    if (outOfService() || status < 400) {
      return Verdict.AGAIN;
    } else if (judge.isDuplicate()) {
      return Verdict.TAKEN;
    }
    // SOAP 1.1 sends every fault with status 500.
    return REJECTIONS.contains(status)
            || judge.isSoapFault()
            || (status < 500 && judge.isRejectedByRule())
        ? Verdict.REJECTED
        : Verdict.AGAIN;
  }

  private static Optional<Instant> date(String text) {
    try {
      return Optional.of(DateTimeFormatter.RFC_1123_DATE_TIME.parse(text.strip(), Instant::from));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }
}
