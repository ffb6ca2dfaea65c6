package org.panelline.mes.jobs;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.List;
import java.util.stream.Stream;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.job.JobField;
import org.panelline.job.JobState;

/**
 * How a job file was understood.
 *
 * @param signature the same for all files with these columns, or "" if it has none
 * @param basis the profile and the mappings that applied
 * @param warnings what was taken although it is in doubt
 * @param leftOut the rows and sheets that are no jobs of ours
 * @param elsewhere the IDs of other sites' orders
 * @param unknownStates words for a state, and {@code unknownUnits} for a unit, that a mapping would
 *     have to explain
 */
public record JobReading(
    String signature,
    List<Message> basis,
    List<Use> columns,
    List<Message> warnings,
    List<Message> leftOut,
    @JsonIgnore List<String> elsewhere,
    List<String> unknownStates,
    List<String> unknownUnits) {
  static final JobReading NONE =
      new JobReading(
          "", List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), List.of());

  public List<Message> notes() {
    return Stream.concat(warnings.stream(), leftOut.stream()).toList();
  }

  /**
   * What became of a column.
   *
   * @param address how a mapping names it
   * @param role a field's key, a state's key after "flag-", or one of this record's constants
   */
  public record Use(String name, String address, String role, String example) {
    /** It is read only for words that stop a job. */
    static final String WATCHED = "watched";

    static final String HARMLESS = "harmless";
    static final String IGNORED = "ignored";

    /** Its meaning is not known. It is watched, and reported. */
    static final String UNKNOWN = "not-understood";

    /** The roles that a mapping can give. */
    public static List<String> choices() {
      return Stream.of(
              Keyed.keys(JobField.class).stream(),
              Stream.of(JobState.values()).map(Use::flag),
              Stream.of(IGNORED))
          .flatMap(roles -> roles)
          .toList();
    }

    static String flag(JobState state) {
      return "flag-" + state.key();
    }
  }
}
