package org.panelline.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.panelline.base.Fault;
import org.panelline.base.Message;
import org.panelline.base.Refusal;
import org.panelline.files.WholeFiles;
import org.panelline.label.print.Pdf;
import org.panelline.label.print.Template;
import org.panelline.label.print.Zpl;
import org.panelline.plant.LineFile;
import org.panelline.plant.LineSetup;
import org.panelline.station.print.LabelSamples;
import org.panelline.station.print.LabelTrial;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "labels",
    header = "Works with label templates.",
    subcommands = LabelsCommand.Preview.class)
final class LabelsCommand {

  @Command(
      name = "preview",
      header = "Draws a template as a picture.",
      description =
          "Fills it with made-up values, and says what would not fit or scan with its longest"
              + " ones.")
  static final class Preview implements Callable<Integer> {
    @Parameters(
        paramLabel = "TEMPLATE",
        description = "Its name in labels/print, such as carton, or its file.")
    private String name;

    @Option(
        names = "--out",
        paramLabel = "FILE",
        description = "A .png, .pdf or .zpl file. Default: TEMPLATE.png.")
    private @Nullable Path out;

    @Option(names = "--longest", description = "Draw it with its longest contents.")
    private boolean longest;

    @Option(names = "--set", paramLabel = "FIELD=TEXT", description = "Give a field this text.")
    private Map<String, String> given = Map.of();

    @Mixin private final PlantOption plant = new PlantOption();

    @Override
    public Integer call() {
      LineFile line = plant.read();
      Template template = template(line);
      LabelTrial trial = new LabelTrial(LineSetup.real(line));
      trial.warnings(template).forEach(Exit::report);
      LabelSamples samples = new LabelSamples(line, template);
      Map<String, String> fields = new HashMap<>(longest ? samples.longest() : samples.ordinary());
      for (String field : given.keySet()) {
        if (!template.fields().contains(field)) {
          throw new Refusal(
              "print.unknown-field", Message.excerpt(field), String.join(", ", template.fields()));
        }
      }
      fields.putAll(given);
      Template label = template.filled(fields);
      Path file = requireNonNullElse(out, Path.of(template.name() + ".png"));
      byte[] drawn =
          switch (file.toString().replaceFirst(".*\\.", "").toLowerCase(Locale.ROOT)) {
            case "png" -> Pdf.picture(label, line.fonts());
            case "pdf" -> Pdf.render(List.of(label), line.fonts());
            case "zpl" -> Zpl.render(label, trial.dpi(), line.fonts()).getBytes(UTF_8);
            default -> throw new Refusal("print.preview-format", file);
          };
      try {
        WholeFiles.write(file.toAbsolutePath(), drawn);
      } catch (IOException e) {
        throw new Fault("store.cannot-open", file, e).because(e);
      }
      System.out.println("Wrote " + file);
      return Exit.OK;
    }

    private Template template(LineFile line) {
      Template known = line.templates().get(name);
      if (known == null && !Files.isRegularFile(Path.of(name))) {
        throw new Refusal(
            "print.unknown-template",
            Message.excerpt(name),
            String.join(", ", line.templates().keySet()));
      }
      return known != null ? known : Template.read(Path.of(name));
    }
  }
}
