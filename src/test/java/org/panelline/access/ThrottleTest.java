package org.panelline.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.panelline.Problems;
import org.panelline.base.Refusal;

class ThrottleTest {
  private static final long SECOND = Duration.ofSeconds(1).toNanos();
  private final Throttle throttle = new Throttle(50);

  @Test
  void aSuccessRenewsNoWait() {
    IntStream.range(0, 50).forEach(guess -> throttle.attempt("a", 0));
    Problems.assertRefused("access.throttled", () -> throttle.attempt("a", 14 * SECOND));
    IntStream.range(0, 3).forEach(good -> throttle.attempt("a", 16 * SECOND).run());
    throttle.attempt("a", 16 * SECOND);
    Problems.assertRefused("access.throttled", () -> throttle.attempt("a", 45 * SECOND));
  }

  @Test
  void typosAmongSuccessesFadeAndGuessingDoesNot() {
    long now = 0;
    for (int minute = 0; minute < 60 * 24 * 60; minute += 10) {
      now = minute * 60 * SECOND;
      throttle.attempt("a", now).run();
      if (minute % 480 == 0) {
        throttle.attempt("a", now);
      }
    }
    int guesses = 0;
    for (long end = now + 24 * 3600 * SECOND; now < end; now += 5 * SECOND) {
      try {
        throttle.attempt("a", now);
        guesses++;
      } catch (Refusal waiting) {
        assertThat(guesses).isGreaterThanOrEqualTo(50);
      }
    }
    assertThat(guesses).as("in a day").isLessThan(25 * 50 + 10);
  }
}
