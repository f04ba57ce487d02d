package io.kernelpool.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.support.Jsons;
import io.kernelpool.wire.released.ReleasedSchemas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the schemas to every released version, kept under {@code released/} in the resources. */
class SchemaCompatibilityTest {
  static List<Schema> released() throws IOException {
    List<Schema> schemas = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("src/test/resources/released"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".avsc")).toList()) {
        schemas.add(new Schema.Parser().parse(file.toFile()));
      }
    }
    return schemas;
  }

  private static List<SchemaCompatibility.Incompatibility> problems(Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities();
  }

  @ParameterizedTest
  @MethodSource("released")
  void oldAndNewProgramsCanReadEachOthersRecords(Schema old) {
    Schema current =
        AvroFrames.OWN_SCHEMAS.stream()
            .filter(schema -> schema.getFullName().equals(old.getFullName()))
            .findFirst()
            .orElseThrow();
    assertThat(problems(current, old)).isEmpty();
    assertThat(problems(old, current)).isEmpty();
    assertThat(current.getFields())
        .extracting(Schema.Field::name)
        .containsAll(old.getFields().stream().map(Schema.Field::name).toList());
    assertThat(
            ReleasedSchemas.after(null)
                .findByFingerprint(SchemaNormalization.parsingFingerprint64(old)))
        .as("single-object records name their schema by fingerprint")
        .isEqualTo(old);
  }

  @Test
  void everySchemaIsHeldAndEveryFieldDocumented() throws IOException, ReflectiveOperationException {
    assertThat(released())
        .extracting(Schema::getName)
        .containsAll(AvroFrames.OWN_SCHEMAS.stream().map(Schema::getName).toList());
    for (Schema own : AvroFrames.OWN_SCHEMAS) {
      Schema schema =
          (Schema) Class.forName(own.getFullName()).getMethod("getClassSchema").invoke(null);
      assertThat(Jsons.parse(schema.toString()).findValues("fields"))
          .flatExtracting(fields -> fields.valueStream().toList())
          .allMatch(field -> field.hasNonNull("doc"));
    }
  }

  @ParameterizedTest
  @MethodSource("released")
  void aGeneratedClassKeepsTheConstructorThatItWasReleasedWith(Schema old)
      throws ClassNotFoundException {
    assertThat(Class.forName(old.getFullName()).getConstructors())
        .anyMatch(constructor -> constructor.getParameterCount() == old.getFields().size());
  }
}
