package org.panelline.station.print;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.panelline.base.Keyed;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.instrument.Drivers;
import org.panelline.label.print.LabelUse;
import org.panelline.label.print.LayoutCheck;
import org.panelline.label.print.Pdf;
import org.panelline.label.print.Template;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;

/** Tries each template for each printer's resolution, before any label is needed. */
public final class LabelTrial {
  private final LineFile line;
  private final List<Integer> resolutions;

  public LabelTrial(LineSetup setup) {
    line = setup.file();
    Drivers drivers = new Drivers(setup.opener());
    List<Integer> printers =
        line.stations().stream()
            .flatMap(station -> station.printer().stream())
            .map(printer -> drivers.printer(printer).dpi())
            .distinct()
            .toList();
    resolutions = printers.isEmpty() ? List.of(Pdf.DPI) : printers;
  }

  /** It refuses a template that is in use and can never print. */
  public List<Message> warnings() {
    List<Message> warnings = new ArrayList<>();
    for (Template template : line.templates().values()) {
      if (new LabelSamples(line, template).used()) {
        warnings.addAll(warnings(template));
      } else if (Keyed.find(LabelUse.class, template.name()).isEmpty()) {
        warnings.add(Message.of("print.unused", template.name()));
      }
    }
    return warnings;
  }

  /** What goes wrong with its longest contents. It refuses one that can never print. */
  public List<Message> warnings(Template template) {
    LabelSamples samples = new LabelSamples(line, template);
    List<LayoutCheck> checks =
        resolutions.stream().map(dpi -> new LayoutCheck(template, dpi)).toList();
    List<Map<String, String>> shortest = samples.shortest();
    List<Message> reasons =
        checks.stream().flatMap(check -> check.neverPrints(shortest).stream()).toList();
    if (reasons.size() == checks.size()) {
      throw new Refusal("print.never", template.name(), reasons.get(0));
    }
    Map<String, String> longest = samples.longest();
    String texts =
        template.texts()
            + template.fields().stream()
                .map(field -> longest.getOrDefault(field, ""))
                .collect(joining());
    return Stream.concat(
            checks.stream().flatMap(check -> check.flaws(longest).stream()),
            line.fonts().lack(texts).stream())
        .distinct()
        .map(flaw -> Message.of("print.trial", template.name(), flaw))
        .toList();
  }

  public int dpi() {
    return resolutions.get(0);
  }
}
