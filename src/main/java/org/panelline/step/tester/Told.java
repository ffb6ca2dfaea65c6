package org.panelline.step.tester;

import java.text.Normalizer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.Digests;
import org.panelline.files.Json;
import org.panelline.panel.Limit;
import org.panelline.plant.StepLimits;
import org.panelline.trace.Findings;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;
import org.panelline.trace.Step;

/**
 * What a tester says of one unit. An empty text is one that it left out.
 *
 * @param verdicts its own words for the outcome, and for that of each part of its test
 * @param id its own name for this one test
 * @param at when it tested, in its own words and by its own clock
 * @param tester its name for itself
 */
record Told(
    String serial,
    String step,
    List<String> verdicts,
    List<Reading> readings,
    String id,
    String at,
    String tester) {
  static final int MOST_READINGS = 1000;

  /** The gravest first. */
  private static final List<Map.Entry<Outcome, String>> WORDS =
      List.of(
          Map.entry(Outcome.FAIL, "f|fail|failed|ng|nok|不合格|不良|失败"),
          Map.entry(Outcome.ERROR, "error|timeout"),
          Map.entry(Outcome.ABORTED, "abort|aborted|terminated"),
          Map.entry(Outcome.PASS, "p|pass|passed|ok|good|合格|通过"));

  /** {@code value} is as it was written. */
  record Reading(String name, String value, String unit) {
    /** "Leakage_Current" is leakage-current. */
    String key() {
      return Message.excerpt(Normalizer.normalize(name, Normalizer.Form.NFKC))
          .toLowerCase(Locale.ROOT)
          .replaceAll("[^\\p{L}\\d]+", "-")
          .replaceAll("^-|-$", "");
    }
  }

  Told {
    if (readings.size() > MOST_READINGS) {
      throw new Refusal("tester.too-many", MOST_READINGS);
    }
  }

  static Optional<Outcome> outcomeOf(String word) {
    return WORDS.stream()
        .filter(words -> plain(word).toLowerCase(Locale.ROOT).matches(words.getValue()))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  /** Whether a second test could be told from this one sent again. */
  boolean unique() {
    return !(id + at).isEmpty();
  }

  /** The same for the same result, whatever file it comes in. */
  String fingerprint(Step of) {
    return Digests.hex(Json.write(List.of(of.name(), verdicts, readings, id, at)));
  }

  /** It passes only if the tester passes it, and every limit of ours is met. */
  Findings judge(StepLimits limits) {
    Findings findings = new Findings();
    for (Reading reading : readings) {
      String name = reading.key();
      String unit = limits.unit(name);
      double value = Measurement.numberIn(reading.value());
      if (!unit.isEmpty()
          && !reading.unit().isEmpty()
          && !plain(unit).equals(plain(reading.unit()))) {
        findings.stop(
            Outcome.ERROR,
            Message.of("tester.other-unit", name, Message.excerpt(reading.unit()), unit));
      } else if (limits.names().contains(name)) {
        findings.add(limits.judge(name, value));
      } else if (!name.isEmpty() && Double.isFinite(value)) {
        findings.add(
            Measurement.of(
                name, value, Message.excerpt(reading.unit()).replaceAll("[{}]", ""), Limit.NONE));
      }
    }
    return withVerdict(findings, limits);
  }

  private Findings withVerdict(Findings measured, StepLimits limits) {
    Outcome own =
        WORDS.stream()
            .map(Map.Entry::getKey)
            .filter(
                outcome ->
                    verdicts.stream()
                        .anyMatch(word -> outcomeOf(word).orElse(Outcome.ERROR) == outcome))
            .findFirst()
            .orElse(Outcome.ERROR);
    Findings findings = own == Outcome.PASS ? measured : new Findings();
    if (own == Outcome.PASS) {
      findings.require(limits.names());
      findings.vouch();
    } else {
      // Its failure stands whatever kept a reading from being judged. Our own limit tells more, if
      // one was broken.
      measured.measurements().forEach(findings::add);
      if (findings.verdict().outcome() != Outcome.FAIL) {
        findings.stop(
            own,
            own == Outcome.FAIL
                ? Message.of("tester.failed")
                : Message.of(
                    "tester.no-verdict",
                    Message.excerpt(String.join(", ", new LinkedHashSet<>(verdicts)))));
      }
    }
    return findings;
  }

  /** Letters may be full-width, and the micro and ohm signs each have two codes. */
  private static String plain(String text) {
    return Normalizer.normalize(text.strip(), Normalizer.Form.NFKC).replace('μ', 'u');
  }
}
