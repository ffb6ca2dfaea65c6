package org.panelline.mes.jobs;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.job.JobState;
import org.panelline.plant.JobMapping;
import org.panelline.plant.MesSettings;
import org.panelline.table.Heading;
import org.panelline.table.Saying;

/** Reads the words that systems and planners use for a job's state. B2MML's own are among them. */
final class JobStates {
  private static final Map<Saying, JobState> SAID =
      Map.of(
          Saying.RELEASED,
          JobState.RELEASED,
          Saying.HELD,
          JobState.HELD,
          Saying.CANCELLED,
          JobState.CANCELLED,
          Saying.CLOSED,
          JobState.CLOSED);
  private static final List<JobState> STRICTNESS =
      List.of(JobState.RELEASED, JobState.HELD, JobState.CLOSED, JobState.CANCELLED);

  /** As in "3 - Released". */
  private static final Pattern NUMBERED = Pattern.compile("^\\(?\\d{1,3}[\\s.:)_-]+(?=\\p{L})");

  private static final Pattern CODES =
      Pattern.compile(
          "(?!.*\\b(NOT|NO|NON)\\b)[\\p{Lu}\\d]{2,5}([\\s,;/]+[\\p{Lu}\\d]{2,5}){0,40}");

  private final MesSettings mes;
  private final JobMapping mapping;

  /** A system's codes are known under any heading, since its users rename and translate those. */
  private final JobMapping coded;

  JobStates(MesSettings mes, JobMapping mapping) {
    this.mes = mes;
    this.mapping = mapping;
    coded = mes.formats().profiles().stream().reduce(mapping, JobMapping::over);
  }

  /** By the usual words alone. */
  static Optional<JobState> usual(String text) {
    return Saying.of(text).stream().map(SAID::get).filter(Objects::nonNull).findFirst();
  }

  static @Nullable JobState strictest(@Nullable JobState one, @Nullable JobState other) {
    return one == null || (other != null && STRICTNESS.indexOf(other) > STRICTNESS.indexOf(one))
        ? other
        : one;
  }

  Optional<JobState> find(String column, String text) {
    String word = JobMapping.key(text);
    return Optional.ofNullable(
            mapping
                .states()
                .get(Heading.key(column.substring(column.lastIndexOf('.') + 1)) + "=" + word))
        .or(() -> Optional.ofNullable(mes.states().get(text.toLowerCase(Locale.ROOT))))
        .or(() -> Optional.ofNullable(mapping.states().get(word)))
        .or(() -> usual(NUMBERED.matcher(text).replaceFirst("")))
        .or(() -> ofCodes(text));
  }

  JobState read(String column, String text) {
    return find(column, text)
        .orElseThrow(() -> new Refusal("jobs.bad-state", Message.excerpt(text)));
  }

  private Optional<JobState> ofCodes(String text) {
    if (text.length() > 250 || !CODES.matcher(text).matches()) {
      return Optional.empty();
    }
    JobState state = null;
    boolean created = false;
    for (String code : text.split("[\\s,;/]+", -1)) {
      state =
          strictest(
              state,
              Optional.ofNullable(mes.states().get(code.toLowerCase(Locale.ROOT)))
                  .or(() -> Optional.ofNullable(coded.codes().get(JobMapping.key(code))))
                  .or(() -> usual(code))
                  .orElse(null));
      created |= coded.created().contains(JobMapping.key(code));
    }
    return Optional.ofNullable(state == null && created ? JobState.HELD : state);
  }
}
