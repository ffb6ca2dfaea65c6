package org.panelline.mes.transport;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.mes.transport.Judgement.Verdict;
import org.panelline.mes.transport.ReplyContent.Form;
import org.panelline.plant.ReplyRules;

/**
 * Judges a reply by its media type and its content, however it was carried. The type may be empty.
 */
public final class ReplyJudge {
  private static final Pattern ASKS_FOR_INPUT = Pattern.compile("(?i)<(form|input)\\b");
  private final ReplyRules rules;
  private final String type;
  private final ReplyContent content;
  private final String words;

  public ReplyJudge(Document reply, ReplyRules rules) {
    this.rules = rules;
    type = reply.type();
    content = ReplyContent.of(reply);
    words = content.words();
  }

  /** What shows no refusal is taken, unless the plant has said what acceptance looks like. */
  public Judgement judgement() {
    if (isDuplicate()) {
      return new Judgement(Verdict.TAKEN, words());
    } else if (matches(rules.rejectedWhen())) {
      return new Judgement(Verdict.REJECTED, words());
    } else if (meetsAcceptance()) {
      return new Judgement(Verdict.TAKEN, words());
    } else if (content.form() == Form.WEB_PAGE || content.form() == Form.UNREADABLE) {
      return new Judgement(Verdict.AGAIN, words());
    } else if (evidence().no()) {
      return new Judgement(Verdict.REJECTED, words);
    }
    return rules.statesAcceptance()
        ? new Judgement(Verdict.REJECTED, Message.of("mes.no-acceptance", words).text())
        : new Judgement(Verdict.TAKEN, words);
  }

  /** For a procedure's or a service's own answer, which gives its reason in place of a yes. */
  Judgement ofAnswer() {
    Judgement plain = judgement();
    return plain.verdict() != Verdict.TAKEN || isDuplicate() || saysYes()
        ? plain
        : new Judgement(Verdict.REJECTED, Message.of("mes.no-yes", words).text());
  }

  /** For a question, which only an explicit yes answers. */
  public boolean saysYes() {
    return judgement().verdict() == Verdict.TAKEN
        && (rules.statesAcceptance() || evidence() == Evidence.SAYS_YES);
  }

  /**
   * The words of a reply that should have listed things, and is a refusal or a web page instead.
   */
  public Optional<String> failureOfListing() {
    boolean failed =
        switch (content.form()) {
          case WEB_PAGE -> true;
          case JSON, XML -> isProblem() || ReplyFields.ofEnvelope(content.fields()).no();
          case TEXT -> content.evidence().no();
          case UNREADABLE -> false;
        };
    return failed ? Optional.of(words()) : Optional.empty();
  }

  /** The other system's own words, with a remark where they are no proper reply. */
  public String words() {
    return switch (content.form()) {
      case WEB_PAGE -> Message.of("mes.web-page", words).text();
      case UNREADABLE -> Message.of("mes.unreadable-reply", words).text();
      case JSON, XML, TEXT -> words;
    };
  }

  public boolean isWebPage() {
    return content.form() == Form.WEB_PAGE;
  }

  /**
   * Whether the receiver says, in the words that the plant gave, that it has the message already.
   */
  boolean isDuplicate() {
    return !isWebPage() && matches(rules.duplicateWhen());
  }

  boolean isRejectedByRule() {
    return !isWebPage() && matches(rules.rejectedWhen());
  }

  boolean isSoapFault() {
    return content.isSoapFault();
  }

  private Evidence evidence() {
    return isProblem() || isSoapFault() ? Evidence.SAYS_NO : content.evidence();
  }

  /** RFC 9457's media types. */
  private boolean isProblem() {
    return type.contains("application/problem+");
  }

  /**
   * Named fields decide alone. A pattern may be found anywhere, so a plain refusal outweighs it.
   */
  private boolean meetsAcceptance() {
    Pattern pattern = rules.acceptedWhen();
    if (pattern == null) {
      return rules.statesAcceptance()
          && rules.acceptedFields().entrySet().stream()
              .allMatch(field -> holds(field.getKey(), field.getValue()));
    } else if (isWebPage()) {
      return !ASKS_FOR_INPUT.matcher(content.text()).find() && pattern.matcher(words).find();
    }
    return content.form() != Form.UNREADABLE && matches(pattern) && evidence() != Evidence.SAYS_NO;
  }

  private boolean holds(String path, List<String> allowed) {
    List<String> found = content.at(path);
    return !found.isEmpty()
        && found.stream().allMatch(value -> allowed.stream().anyMatch(value::equalsIgnoreCase));
  }

  /** The words are searched too, since the text may have them escaped. */
  private boolean matches(@Nullable Pattern pattern) {
    return pattern != null
        && (pattern.matcher(content.text()).find() || pattern.matcher(words).find());
  }
}
