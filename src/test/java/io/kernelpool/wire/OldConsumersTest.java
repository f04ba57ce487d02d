package io.kernelpool.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.api.KernelpoolTopology;
import io.kernelpool.avro.Scores;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.support.Desk;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import io.kernelpool.wire.json.Json;
import io.kernelpool.wire.released.ReleasedSchemas;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.SchemaStore;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.avro.util.ClassSecurityValidator.ClassSecurityPredicate;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the topology writes, read with the classes that each release was built with. */
class OldConsumersTest {
  private static final Map<ResultKind, String> RECORDS =
      Map.of(
          ResultKind.POOLED, "Pooled",
          ResultKind.WEIGHTS, "Weights",
          ResultKind.SCORES, "Scores",
          ResultKind.ALERTS, "Alert",
          ResultKind.REJECTED, "Rejected");

  @TempDir Path folder;

  /** The schema inside a release's own generated class. */
  private static Schema builtInto(int release, String record) throws Exception {
    URL jar = Path.of("src/test/resources/released/" + release + "/api.jar").toUri().toURL();
    ClassLoader withoutOurs =
        new ClassLoader(Schema.class.getClassLoader()) {
          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (name.startsWith("io.kernelpool.")) {
              throw new ClassNotFoundException(name);
            }
            return super.loadClass(name, resolve);
          }
        };
    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar}, withoutOurs)) {
      return (Schema)
          loader.loadClass("io.kernelpool.avro." + record).getMethod("getClassSchema").invoke(null);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, Forecast, 097e7bfcec297835",
    "1, Outcome, a5ed8316ef07a793",
    "1, Rate, 9292fa46c3adad6c",
    "1, Pooled, 8f4653055673308e",
    "1, Weights, 008e22ecb94ec25a",
    "1, Scores, 24d361fdc0c843b5",
    "1, Alert, 4b2ac1122033505c",
    "1, Rejected, 05ec5ba88dff7660",
    "2, Forecast, 097e7bfcec297835",
    "2, Outcome, a5ed8316ef07a793",
    "2, Rate, e6f6c734853f236d",
    "2, Pooled, 4f54047bffd95de8",
    "2, Weights, 008e22ecb94ec25a",
    "2, Scores, 047f99126a4b7c62",
    "2, Alert, 656c94961719389c",
    "2, Rejected, 05ec5ba88dff7660",
    "3, Forecast, 097e7bfcec297835",
    "3, Outcome, a5ed8316ef07a793",
    "3, Rate, bc8f9de68d494fe9",
    "3, Pooled, 21c43757a9b8e6e3",
    "3, Weights, 008e22ecb94ec25a",
    "3, Scores, 047f99126a4b7c62",
    "3, Alert, 973a4d99de3b4400",
    "3, Rejected, 05ec5ba88dff7660"
  })
  void aReleasesSchemaNeverChanges(int release, String record, String fingerprint)
      throws Exception {
    Schema kept = ReleasedSchemas.of(release).orElseThrow().schema(record);
    assertThat("%016x".formatted(SchemaNormalization.parsingFingerprint64(kept)))
        .isEqualTo(fingerprint);
    // A registry finds a schema by its whole text, docs included.
    assertThat(kept).hasToString(builtInto(release, record).toString());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aDecoderWithOnlyOneReleasesSchemasReadsEveryResultAndOursMissNothing(int release)
      throws Exception {
    Map<ResultKind, List<TestRecord<byte[], byte[]>>> json = run(KernelpoolTopology::jsonOutput);
    Map<ResultKind, List<TestRecord<byte[], byte[]>>> avro =
        run(release == 2 ? UnaryOperator.identity() : pool -> pool.resultSchemas(release));
    WireFormat ours = new WireFormat(WireFormat.Encoding.AVRO, null);
    for (ResultKind kind : ResultKind.values()) {
      BinaryMessageDecoder<GenericRecord> theirs =
          new BinaryMessageDecoder<>(GenericData.get(), builtInto(release, RECORDS.get(kind)));
      assertThat(avro.get(kind)).isNotEmpty().hasSameSizeAs(json.get(kind));
      for (int i = 0; i < avro.get(kind).size(); i++) {
        TestRecord<byte[], byte[]> record = avro.get(kind).get(i);
        JsonNode whole = parse(json.get(kind).get(i).value());
        assertThat(theirs.decode(record.value()).get("target"))
            .hasToString(whole.get("target").asText());
        assertThat(parse(ours.toJson(record.value(), record.headers()))).isEqualTo(whole);
      }
    }
    assertThat(json.get(ResultKind.POOLED)).anyMatch(each -> parse(each.value()).has("risk"));
  }

  /** Its decoder knows only its own schema unless it is told of the others. */
  @Test
  void todaysGeneratedClassesFindEveryReleasedSchema() throws IOException {
    byte[] old = run(pool -> pool.resultSchemas(1)).get(ResultKind.SCORES).get(0).value();
    ClassSecurityPredicate before = ClassSecurityValidator.getGlobal();
    ClassSecurityValidator.setGlobal(type -> type.getName().startsWith("io.kernelpool.avro."));
    try {
      assertThat(Scores.getDecoder().decode(old).getMembers()).isNotEmpty();
      assertThat(Scores.createDecoder(new SchemaStore.Cache()).decode(old).getMembers())
          .isNotEmpty();
    } finally {
      ClassSecurityValidator.setGlobal(before);
    }
  }

  private static JsonNode parse(byte[] json) {
    return Jsons.parse(new String(json, UTF_8));
  }

  private Map<ResultKind, List<TestRecord<byte[], byte[]>>> run(
      UnaryOperator<KernelpoolTopology> output) {
    StreamsBuilder builder = new StreamsBuilder();
    String settings = "pool: {schemes: all, falseAlarms: 100, resolution: 4, bar: 1m, risk: 0.9}";
    output
        .apply(new KernelpoolTopology())
        .settings(settings)
        .rateWindows(List.of(2))
        .addTo(builder);
    Properties properties = new Properties();
    properties.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
    List<Input> inputs = new ArrayList<>(Panels.messy("s", 20, 1));
    inputs.addAll(Desk.of(8, 1, "pair").prices());
    try (TopologyTestDriver driver =
        new TopologyTestDriver(builder.build(), properties, Instant.EPOCH)) {
      for (Input input : inputs) {
        driver
            .createInputTopic(
                "kernelpool." + InputKind.of(input),
                new ByteArraySerializer(),
                new ByteArraySerializer())
            .pipeInput(null, Json.of(input), 0L);
      }
      return RECORDS.keySet().stream()
          .collect(
              Collectors.toMap(
                  kind -> kind,
                  kind ->
                      driver
                          .createOutputTopic(
                              "kernelpool." + kind,
                              new ByteArrayDeserializer(),
                              new ByteArrayDeserializer())
                          .readRecordsToList()));
    }
  }

  /** No release has yet added one there. */
  @Test
  void aFieldCanBeAddedInsideAnOptionalList() {
    Schema oldItem = SchemaBuilder.record("Item").fields().requiredInt("kept").endRecord();
    Schema item =
        SchemaBuilder.record("Item").fields().requiredInt("kept").optionalInt("added").endRecord();
    LaterFields fields = new LaterFields(listOf(item), listOf(oldItem));
    List<GenericRecord> items =
        List.of(
            new GenericRecordBuilder(item).set("kept", 1).build(),
            new GenericRecordBuilder(item).set("kept", 2).set("added", 3).build());
    LaterFields.Parts parts =
        fields.split(new GenericRecordBuilder(listOf(item)).set("items", items).build());
    assertThat(GenericData.get().validate(listOf(oldItem), parts.older())).isTrue();
    assertThat(LaterFields.joined(parts.older().toString().getBytes(UTF_8), parts.later()))
        .asString(UTF_8)
        .isEqualTo("{\"items\":[{\"kept\":1},{\"kept\":2,\"added\":3}]}");
  }

  private static Schema listOf(Schema item) {
    return SchemaBuilder.record("Whole")
        .fields()
        .name("items")
        .type()
        .optional()
        .array()
        .items(item)
        .endRecord();
  }
}
