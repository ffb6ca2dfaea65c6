package org.panelline.trace;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.panelline.files.Json;

/**
 * A defect that an inspector has marked.
 *
 * @param pattern what the panel showed, if the step has patterns
 * @param x with {@code y}, its place in thousandths of the panel from the top left, if that was
 *     marked
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Spot(
    String defect, @Nullable String pattern, @Nullable Integer x, @Nullable Integer y) {
  /** The fact of a result that lists them. */
  public static final String FACT = "defects";

  public static List<Spot> in(JsonNode facts) {
    return facts.path(FACT).valueStream().map(each -> Json.read(each, Spot.class)).toList();
  }
}
