package io.kernelpool;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.kernelpool");

  /** A package may use only those in rows below its own. */
  private static final List<List<String>> ROWS =
      List.of(
          List.of("cli", "api"),
          List.of("web"),
          List.of("stream", "delivery", "backtest"),
          List.of("cluster", "source", "view", "settings"),
          List.of("wire", "store"),
          List.of("engine", "avro"),
          List.of("state", "warning", "released"),
          List.of("feed"),
          List.of("event", "forecaster"),
          List.of("pool", "monitor"),
          List.of("learn"),
          List.of("score", "market", "risk"),
          List.of("distribution", "bytes"));

  private static String[] packages(Stream<String> names) {
    return names.map(name -> "io.kernelpool." + name).toArray(String[]::new);
  }

  @Test
  void everyPackageHasARow() {
    classes()
        .should()
        .resideInAnyPackage(packages(ROWS.stream().flatMap(List::stream)))
        .check(SOURCE);
  }

  @Test
  void aPackageUsesOnlyTheRowsBelowIt() {
    for (int row = 0; row < ROWS.size(); row++) {
      for (String name : ROWS.get(row)) {
        Stream<String> notBelow =
            ROWS.subList(0, row + 1).stream()
                .flatMap(List::stream)
                .filter(other -> !other.equals(name));
        noClasses()
            .that()
            .resideInAPackage("io.kernelpool." + name)
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(packages(notBelow))
            .check(SOURCE);
      }
    }
  }

  @Test
  void theEngineKnowsNoKafkaAvroFileOrClock() {
    noClasses()
        .that()
        .resideInAnyPackage(
            packages(
                Stream.of(
                    "store",
                    "engine",
                    "feed",
                    "forecaster",
                    "market",
                    "risk",
                    "state",
                    "bytes",
                    "event",
                    "pool",
                    "learn",
                    "monitor",
                    "score",
                    "distribution")))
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
