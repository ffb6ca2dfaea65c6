package org.panelline;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.ResourceBundle;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.panelline.base.Message;
import org.panelline.base.Problem;

/** Assertions on refusals and faults. */
public final class Problems {
  private Problems() {}

  /** Expects a problem with this code, or one that wraps it, and returns its text. */
  public static String assertRefused(
      String code, org.assertj.core.api.ThrowableAssert.ThrowingCallable call) {
    Problem problem = catchThrowableOfType(Problem.class, call);
    assertThat(problem).as("a problem with the code " + code).isNotNull();
    assertSays(code, problem.reason());
    return problem.getMessage();
  }

  public static void assertSays(String code, Message message) {
    String template = ResourceBundle.getBundle("messages." + code.split("\\.")[0]).getString(code);
    assertThat(message.text())
        .containsPattern(
            Stream.of(template.split("\\{\\d[^}]*}", -1))
                .map(Pattern::quote)
                .collect(joining(".*")));
  }
}
