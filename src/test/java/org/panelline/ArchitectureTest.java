package org.panelline;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.panelline.plant.StepKind;
import org.panelline.plant.StepKinds;
import org.panelline.trace.Step;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.panelline");

  /** From the top down, as in docs/architecture.md. */
  private static final List<String> LAYERS =
      List.of(
          "cli web",
          "emulator notice",
          "mes quality",
          "step",
          "station",
          "process",
          "plant",
          "job trace access",
          "instrument label table",
          "panel store",
          "files",
          "base");

  @Test
  void importsPointDownward() {
    for (int layer = 1; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.get(layer)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(String.join(" ", LAYERS.subList(0, layer))))
          .check(CLASSES);
    }
    noClasses().should().resideOutsideOfPackages(packages(String.join(" ", LAYERS))).check(CLASSES);
    Stream.of("org.panelline.(*)..", "org.panelline.mes.(*)..")
        .forEach(
            parts ->
                SlicesRuleDefinition.slices()
                    .matching(parts)
                    .should()
                    .beFreeOfCycles()
                    .check(CLASSES));
  }

  @Test
  void noStepImportsAnother() {
    SlicesRuleDefinition.slices()
        .matching("org.panelline.step.(*)..")
        .should()
        .notDependOnEachOther()
        .check(CLASSES);
  }

  @Test
  void everyKindOfStepIsFound() {
    assertThat(StepKinds.all())
        .extracting(kind -> kind.getClass().getName())
        .containsAll(
            CLASSES.get(StepKind.class).getAllSubclasses().stream()
                .map(JavaClass::getName)
                .toList())
        .hasSizeGreaterThan(Step.PACKAGED.size());
  }

  @Test
  void onlyTheDemoUsesTheEmulators() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages("emulator cli.demo"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages("emulator"))
        .check(CLASSES);
  }

  @Test
  void theDemosCrewNeverLooksInsideAPanel() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("cli"))
        .should()
        .dependOnClassesThat()
        .haveNameMatching(".*\\.(Traits|Defect|FlickerCurve)")
        .check(CLASSES);
  }

  /**
   * A step's beans and its stored rows connect it to the line. All else in its package is its
   * rules.
   */
  @Test
  void theRulesOfAStepArePlainJava() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("step"))
        .and()
        .areTopLevelClasses()
        .and()
        .areNotAnnotatedWith("jakarta.inject.Singleton")
        .and()
        .areNotAnnotatedWith("jakarta.enterprise.context.ApplicationScoped")
        .and()
        .areNotAnnotatedWith("jakarta.persistence.Entity")
        .and()
        .haveSimpleNameNotStartingWith("Stored")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.quarkus..",
            "jakarta..",
            "org.apache.camel..",
            "java.sql..",
            "java.net..",
            "java.nio.file..")
        .check(CLASSES);
  }

  private static String[] packages(String names) {
    return Stream.of(names.split(" "))
        .map(name -> "org.panelline." + name + "..")
        .toArray(String[]::new);
  }
}
