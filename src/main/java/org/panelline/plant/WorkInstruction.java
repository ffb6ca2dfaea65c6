package org.panelline.plant;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.panelline.files.InputFiles;
import org.panelline.files.YamlValue;
import org.panelline.label.picture.Pictures;
import org.panelline.trace.Step;

/** What a step's stations show their operators: a text, a picture, or both. */
public record WorkInstruction(String text, byte @Nullable [] picture) {
  /** The pictures lie in this folder, beside the line file. */
  public static final String FOLDER = "instructions";

  private static final int LONGEST = 2000;

  /** By the name of the step, which may also be one that every unit takes. */
  static Map<String, WorkInstruction> read(YamlValue yaml, Processes processes, Path plant) {
    Map<String, WorkInstruction> all = new HashMap<>();
    yaml.only(
            Stream.concat(
                    processes.steps().stream().map(Step::name),
                    StepKinds.all().stream().filter(kind -> !kind.inProcess()).map(StepKind::key))
                .toList())
        .entries()
        .forEach(
            (step, given) -> {
              YamlValue text = given.isText() ? given : given.only("text", "picture").get("text");
              if (text.text("").length() > LONGEST) {
                throw text.refuse("line.long-instruction", LONGEST);
              }
              all.put(
                  step,
                  new WorkInstruction(
                      text.text(""),
                      given.isText()
                          ? null
                          : given
                              .get("picture")
                              .optional(
                                  name -> name.as(file -> picture(plant.resolve(FOLDER), file)))
                              .orElse(null)));
            });
    return Map.copyOf(all);
  }

  private static byte[] picture(Path folder, String name) {
    byte[] bytes =
        InputFiles.read(
            folder.resolve(name.replaceFirst("^" + FOLDER + "/", "")), Pictures.MAX_SHOWN_BYTES);
    Pictures.requireShowable(name, bytes);
    return bytes;
  }
}
