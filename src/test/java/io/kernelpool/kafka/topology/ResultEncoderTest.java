package io.kernelpool.kafka.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.value.Value;
import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.engine.cost.RecordCap;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.kafka.cluster.RecordCaps;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import io.kernelpool.wire.WireFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What is written when a result is too large after all, under the least cap that is allowed. */
class ResultEncoderTest {
  private static final String POOLED = "kernelpool.pooled";
  private static final String REJECTED = "kernelpool.rejected";

  private final RecordCap cap = new RecordCap(POOLED, RecordCaps.LEAST);
  private final ResultEncoder encoder =
      new ResultEncoder(
          new Topics(Topics.DEFAULT_PREFIX),
          new RecordCaps(
              Map.of(POOLED, cap, REJECTED, new RecordCap(REJECTED, RecordCaps.LEAST)), cap, cap),
          new WireFormat(WireFormat.Encoding.JSON, null),
          Observer.WARNINGS_ONLY);

  @Test
  void aRejectionTakesThePlaceOfAResultOverItsCap() {
    List<Distribution> members =
        IntStream.range(0, 60).<Distribution>mapToObj(i -> Normal.of(i, 1)).toList();
    Bench bench =
        Bench.replay(
            PoolSettings.builder(), Panels.of(1, round -> members, round -> new Value.Scalar(0)));
    long warnings = Warnings.count(Warning.RESULT_TOO_LARGE);
    ResultEncoder.Encoded instead = encoder.encode(bench.last(PooledForecast.class));
    assertThat(instead.topic()).isEqualTo(REJECTED);
    assertThat(new String(instead.value(), UTF_8))
        .contains("\"too-large\"", "\"t0\"", "cap of 32768 bytes on " + POOLED);
    assertThat(Warnings.count(Warning.RESULT_TOO_LARGE)).isEqualTo(warnings + 1);
    assertThat(encoder.encode(bench.last(Scores.class)).topic()).isEqualTo("kernelpool.scores");
  }

  @Test
  void theLongestRejectionIsCutToFit() {
    String name = "😀".repeat(Limits.NAME_LENGTH);
    String escaped = "\u0001".repeat(20_000);
    Rejected longest =
        new Rejected(
            name, 1, name, Reason.INVALID, escaped, Events.HERE, new Rejected.Cells(escaped));
    byte[] written = encoder.encode(longest).value();
    assertThat(written.length).isLessThanOrEqualTo(cap.room());
    assertThat(Jsons.parse(new String(written, UTF_8)).get("series").asText()).isEqualTo(name);
  }
}
