package org.panelline.process;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.panelline.base.LineClock;
import org.panelline.trace.Entry;

/**
 * When a panel was lit, as each station notes it in history. The final test works out its warmth
 * from that.
 */
public final class LitTime {
  public static final String FACT = "powerOff";

  /** Monotonic readings mean something only within one run of the program. */
  private static final String THIS_RUN = UUID.randomUUID().toString();

  private LitTime() {}

  /**
   * How long the panel was lit without a break, and how long ago that ended: less than zero if the
   * clock was set back.
   */
  public record Stretch(Duration lit, Duration ago) {}

  /** The value of {@link #FACT} for a stretch that ended at {@code nanos}. */
  public static Map<String, Object> facts(Duration lit, long nanos, LineClock clock) {
    return new TreeMap<>(
        Map.of(
            "warmSeconds",
            lit.toSeconds(),
            "run",
            THIS_RUN,
            "nanos",
            nanos,
            "at",
            clock.now().minusNanos(clock.nanos() - nanos)));
  }

  /**
   * The stretches since the unit last went into a rack, newest first. It refuses a unit that is
   * still in there.
   */
  public static List<Stretch> of(UnitSnapshot unit, LineClock clock) {
    unit.requireUnracked("final.in-rack");
    Optional<Entry> unracked = unit.last(entry -> entry.kind == Entry.Kind.UNRACKED);
    List<Stretch> stretches = new ArrayList<>();
    List<Entry> life = unit.life();
    for (Entry entry : life.subList(unracked.map(life::indexOf).orElse(0), life.size())) {
      JsonNode off = entry.facts().path(FACT);
      if (off.isObject()) {
        Duration ago =
            off.path("run").asText().equals(THIS_RUN)
                ? Duration.ofNanos(clock.nanos() - off.path("nanos").asLong())
                : Duration.between(
                    off.has("at") ? Instant.parse(off.path("at").asText()) : entry.at, clock.now());
        stretches.add(0, new Stretch(Duration.ofSeconds(off.path("warmSeconds").asLong()), ago));
      }
    }
    return stretches;
  }
}
