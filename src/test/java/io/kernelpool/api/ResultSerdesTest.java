package io.kernelpool.api;

import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.FALSE_ALARMS;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import io.kernelpool.wire.WireFormat;
import io.kernelpool.wire.released.ReleasedSchemas;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultSerdesTest {
  private static final ResultSerdes SERDES = new ResultSerdes();

  private static Serde<? extends SpecificRecord> serdeOf(String topic) {
    return switch (topic) {
      case "pooled" -> SERDES.pooled();
      case "weights" -> SERDES.weights();
      case "scores" -> SERDES.scores();
      case "alerts" -> SERDES.alerts();
      default -> SERDES.rejected();
    };
  }

  private static <T extends SpecificRecord> byte[] writtenAgain(
      Serde<T> serde, byte[] bytes, Headers headers) {
    T record = serde.deserializer().deserialize("topic", headers, bytes);
    return serde.serializer().serialize("topic", headers, record);
  }

  @ParameterizedTest
  @CsvSource({"JSON, TWO", "AVRO, TWO", "AVRO, ONE"})
  void everyKindOfResultIsReadWhole(WireFormat.Encoding encoding, ReleasedSchemas schemas) {
    List<Result> results =
        Bench.replay(
                PoolSettings.builder()
                    .set(SCHEMES, List.of("all"))
                    .set(MIN_HISTORY, 2)
                    .set(FALSE_ALARMS, 100.0),
                Panels.messy("s", 20, 1))
            .results();
    assertThat(results).extracting(Result::kind).contains(ResultKind.values());
    WireFormat avro = new WireFormat(WireFormat.Encoding.AVRO, null);
    for (Result result : results) {
      RecordHeaders headers = new RecordHeaders();
      byte[] sent = new WireFormat(encoding, schemas, null).encode(result, "topic", headers);
      Headers expected = new RecordHeaders();
      assertThat(writtenAgain(serdeOf(result.kind().toString()), sent, headers))
          .isEqualTo(avro.encode(result, "topic", expected));
      assertThat(headers).isEqualTo(expected);
      // As a producer leaves them, and they are when a record is sent again.
      headers.setReadOnly();
      assertThat(writtenAgain(serdeOf(result.kind().toString()), sent, headers)).isNotEmpty();
    }
  }

  @Test
  void releaseOnesRecordsAreReadAndOthersRefused() throws IOException {
    try (InputStream in =
        new GZIPInputStream(
            Files.newInputStream(
                Path.of("src/test/resources/released/1/paper/results-after.txt.gz")))) {
      for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
        String[] parts = line.split("\t");
        SpecificRecord record =
            serdeOf(parts[0]).deserializer().deserialize("topic", parts[2].getBytes(UTF_8));
        assertThat(record.get(record.getSchema().getField("series").pos()))
            .isEqualTo(Jsons.parse(parts[2]).get("series").asText());
      }
    }
    assertThat(SERDES.weights().deserializer().deserialize("topic", null)).isNull();
    assertThatThrownBy(
            () -> SERDES.pooled().deserializer().deserialize("topic", "{}".getBytes(UTF_8)))
        .hasMessageContaining("series: is missing");
  }
}
