package org.panelline.panel;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Keyed;
import org.panelline.files.Digests;
import org.panelline.files.Json;

/**
 * One panel model.
 *
 * @param version a digest of the spec's content, kept with every result
 * @param fivePoints whether uniformity is over the corners and the centre, and not over nine points
 * @param limits what the line judges
 * @param reference values that are recorded, and judged only if the plant sets a limit
 * @param laboratory what the datasheet specifies and the line cannot measure
 */
public record PanelSpec(
    String model,
    List<String> aliases,
    @Nullable String partNumber,
    String description,
    String datasheet,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String datasheetRevision,
    boolean preliminary,
    String version,
    String input,
    int frameRateHz,
    Backlight backlight,
    PowerSequence power,
    @Nullable VcomProcedure vcom,
    Duration aging,
    Duration warmUp,
    @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean fivePoints,
    Map<Metric, Limit> limits,
    Map<Metric, Limit> reference,
    PackingSpec packing,
    Map<String, String> laboratory,
    List<Contradiction> contradictions) {

  /** Whether the model has a backlight, and how it reports a fault. */
  public enum Backlight implements Keyed {
    NONE,
    /** One pin: low is normal. */
    DET,
    /** FB1 and FB2 count the open lamps. */
    FB
  }

  /** A place where the datasheet disagrees with itself or is silent, and the choice made. */
  public record Contradiction(String says, String used) {}

  public Limit limit(Metric metric) {
    return limits.getOrDefault(metric, Limit.NONE);
  }

  public boolean hasBacklight() {
    return backlight != Backlight.NONE;
  }

  /** The most VDD current that any pattern may draw. */
  public Limit anyPatternCurrent() {
    return Stream.of(
            Metric.VDD_CURRENT_BLACK, Metric.VDD_CURRENT_WHITE, Metric.VDD_CURRENT_H_STRIPE)
        .map(this::limit)
        .filter(limit -> limit.max() != null)
        .max(Comparator.comparingDouble(Limit::high))
        .orElseThrow();
  }

  /** With the line file's limits, which the version does not cover. */
  PanelSpec withLimits(Map<Metric, Limit> changed) {
    return with(version, changed);
  }

  /** As if its own file had these limits. */
  PanelSpec revised(Map<Metric, Limit> changed) {
    return with(digest(changed), changed);
  }

  /**
   * From all that decides how its panels are tested and packed. What a spec leaves out adds
   * nothing.
   */
  private String digest(Map<Metric, Limit> judged) {
    List<@Nullable Object> content =
        new ArrayList<>(Arrays.asList(backlight, power, vcom, aging, warmUp, judged, packing));
    if (fivePoints || datasheetRevision != null) {
      content.add(Arrays.asList(fivePoints, datasheetRevision));
    }
    return Digests.hex(Json.write(content)).substring(0, 12);
  }

  /** Whether it judges or records this quantity. */
  public boolean names(Metric metric) {
    return limits.containsKey(metric) || reference.containsKey(metric);
  }

  private PanelSpec with(String digest, Map<Metric, Limit> changed) {
    return new PanelSpec(
        model,
        aliases,
        partNumber,
        description,
        datasheet,
        datasheetRevision,
        preliminary,
        digest,
        input,
        frameRateHz,
        backlight,
        power,
        vcom,
        aging,
        warmUp,
        fivePoints,
        Collections.unmodifiableMap(changed),
        reference,
        packing,
        laboratory,
        contradictions);
  }
}
