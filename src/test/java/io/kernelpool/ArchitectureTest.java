package io.kernelpool;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String ROOT = "io.kernelpool.";

  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.kernelpool");

  /** A package may use only those in rows below its own. The generated classes go with the wire. */
  private static final List<String> ROWS =
      List.of(
          "cli|api",
          "app",
          "kafka",
          "files",
          "wire|avro",
          "store",
          "engine",
          "price",
          "pool",
          "core");

  private static final int MOST_FILES = 20;

  private static String[] packages(List<String> rows) {
    return rows.stream()
        .flatMap(row -> Stream.of(row.split("\\|")))
        .map(name -> ROOT + name + "..")
        .toArray(String[]::new);
  }

  @Test
  void everyPackageHasARow() {
    classes().should().resideInAnyPackage(packages(ROWS)).check(SOURCE);
  }

  @Test
  void aPackageUsesOnlyTheRowsBelowIt() {
    for (int row = 1; row < ROWS.size(); row++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(ROWS.subList(row, row + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(ROWS.subList(0, row)))
          .check(SOURCE);
    }
    noClasses()
        .that()
        .resideInAPackage(ROOT + "api")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(ROOT + "cli..")
        .check(SOURCE);
  }

  @Test
  void subPackagesHaveNoCycle() {
    slices().matching(ROOT + "(**)").should().beFreeOfCycles().check(SOURCE);
  }

  @Test
  void theEnginesPartsCallEachOtherOneWay() {
    SliceAssignment eachClass =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            return type.getPackageName().matches(ROOT + "engine(.rounds|.alerts|.series)?")
                ? SliceIdentifier.of(type.getName().replaceFirst("\\$.*", ""))
                : SliceIdentifier.ignore();
          }

          @Override
          public String getDescription() {
            return "the engine's classes";
          }
        };
    slices().assignedFrom(eachClass).should().beFreeOfCycles().check(SOURCE);
  }

  @Test
  void aPackageCanBeTakenInAtAGlance() {
    assertThat(
            SOURCE.stream()
                .filter(JavaClass::isTopLevelClass)
                .filter(type -> !type.getPackageName().equals(ROOT + "avro"))
                .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting())))
        .allSatisfy((name, files) -> assertThat(files).as(name).isLessThanOrEqualTo(MOST_FILES));
  }

  @Test
  void theEngineKnowsNoKafkaAvroFileOrClock() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(ROWS.subList(ROWS.indexOf("store"), ROWS.size())))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.kafka..", "org.apache.avro..", "com.fasterxml..", "java.nio.file..")
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(Clock.class)
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(SOURCE);
  }
}
