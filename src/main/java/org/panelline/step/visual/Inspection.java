package org.panelline.step.visual;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.label.Label;
import org.panelline.panel.TestPattern;
import org.panelline.plant.StepLimits;
import org.panelline.process.Answer;
import org.panelline.station.StationView;
import org.panelline.trace.Findings;
import org.panelline.trace.Measurement;
import org.panelline.trace.Outcome;
import org.panelline.trace.Spot;

/** The marks of one look at one panel. They come on other threads than the step's. */
final class Inspection {
  private static final int MOST_MARKS = 200;

  private final String serial;
  private final StepLimits defects;
  private final List<Spot> spots = new ArrayList<>();
  private @Nullable TestPattern showing;
  private boolean ended;

  Inspection(String serial, StepLimits defects) {
    this.serial = serial;
    this.defects = defects;
  }

  synchronized void showing(TestPattern pattern) {
    showing = pattern;
  }

  synchronized Answer mark(Label label) {
    String defect = label.field("id").toLowerCase(Locale.ROOT);
    if (ended) {
      throw new Refusal("visual.none-running");
    } else if (defect.equals(VisualKind.UNDO)) {
      if (spots.isEmpty()) {
        throw new Refusal("visual.no-mark");
      }
      return Answer.ok(serial, "visual.unmarked", spots.remove(spots.size() - 1).defect());
    } else if (!defects.names().contains(defect)) {
      throw new Refusal(
          "visual.unknown-defect", Message.excerpt(defect), String.join(", ", defects.names()));
    } else if (spots.size() == MOST_MARKS) {
      throw new Refusal("visual.too-many", MOST_MARKS);
    }
    spots.add(
        new Spot(
            defect,
            showing == null ? null : showing.key(),
            thousandths(label, "x"),
            thousandths(label, "y")));
    return Answer.ok(serial, "visual.marked", defect, count(defect).reading());
  }

  /** No mark is taken after this. */
  synchronized void end(Findings findings) {
    ended = true;
    defects.names().forEach(defect -> findings.add(count(defect)));
    findings.note(Spot.FACT, List.copyOf(spots));
  }

  synchronized StationView.Sheet sheet() {
    return new StationView.Sheet(
        serial,
        defects.names().stream()
            .map(this::count)
            .map(
                count ->
                    new StationView.Item(
                        count.name(),
                        count.reading(),
                        count.outcome() == Outcome.PASS ? "due" : "over"))
            .toList(),
        List.copyOf(spots),
        spots.isEmpty() ? null : VisualKind.undo());
  }

  private Measurement count(String defect) {
    return defects.judge(
        defect, (double) spots.stream().filter(spot -> spot.defect().equals(defect)).count());
  }

  private static @Nullable Integer thousandths(Label label, String axis) {
    return Stream.of("x", "y")
            .allMatch(
                each -> label.optional(each).filter(text -> text.matches("\\d{1,3}")).isPresent())
        ? Integer.valueOf(label.field(axis))
        : null;
  }
}
