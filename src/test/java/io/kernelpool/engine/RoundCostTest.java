package io.kernelpool.engine;

import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static io.kernelpool.pool.round.PoolSettings.SCORE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.bench.WorkBenchmark;
import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.score.Crps;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.cost.RecordCap;
import io.kernelpool.engine.cost.ResultRoom;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.series.EngineSetup;
import io.kernelpool.kafka.topology.Observer;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import io.kernelpool.support.Logged;
import io.kernelpool.support.Panels;
import io.kernelpool.wire.WireFormat;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The limits on a round's work and on the size of its results. */
class RoundCostTest {
  private static final Value ZERO = new Value.Scalar(0);

  private static Bench round(PoolSettings.Builder settings, List<Distribution> forecasts) {
    return Bench.replay(settings, Panels.of(1, round -> forecasts, round -> ZERO));
  }

  @Test
  void theForecastThatMakesARoundTooHeavyIsRefusedAndTheRestAreScored() {
    Distribution mixture = WorkBenchmark.mixture(2000, 0.5);
    Distribution quantiles = WorkBenchmark.quantiles(100_000, 1);
    for (List<Distribution> forecasts :
        List.of(List.of(mixture, quantiles), List.of(quantiles, mixture))) {
      Bench bench = round(PoolSettings.builder(), forecasts);
      assertThat(bench.reasons()).containsExactly(Reason.TOO_LARGE);
      assertThat(bench.last(Rejected.class).message()).contains("work under crps", "limit of 10 s");
      assertThat(bench.last(Scores.class).members()).containsOnlyKeys("m0");
    }
    assertThat(
            round(PoolSettings.builder().parse(SCORE, "squared-error"), List.of(mixture, quantiles))
                .reasons())
        .isEmpty();
  }

  @Test
  void manyLongQuantileForecastsAreAcceptedUnlessTheyNeedQuadrature() {
    List<Distribution> round =
        IntStream.range(0, 200).mapToObj(i -> WorkBenchmark.quantiles(999, i)).toList();
    Bench bench = round(PoolSettings.builder(), round);
    assertThat(bench.reasons()).isEmpty();
    assertThat(bench.last(Scores.class).members()).hasSize(200);

    // So far from zero, pieces would lose digits.
    List<Distribution> far = Lists.map(round, each -> ((ScalarDistribution) each).affine(1e14, 1));
    assertThat(WorkBenchmark.estimateOf(PoolSettings.builder().build(), far))
        .isGreaterThan(Limits.WORK_SECONDS);
  }

  @Test
  void theEstimateCountsTheForecastsThatSchemesAdd() {
    List<Distribution> round =
        IntStream.range(0, 10).mapToObj(i -> WorkBenchmark.quantiles(1000, i)).toList();
    double plain = WorkBenchmark.estimateOf(PoolSettings.builder().build(), round);
    assertThat(
            WorkBenchmark.estimateOf(
                PoolSettings.builder().set(SCHEMES, List.of("all")).build(), round))
        .isGreaterThan(1.2 * plain);
  }

  /** Beyond a mixture's knots its mean distance is extrapolated, which the estimate relies on. */
  @Test
  void drawsFarFromAMixtureGetTheDivergenceOfTheDefinition() {
    ScalarDistribution mixture = (ScalarDistribution) WorkBenchmark.mixture(100, 0.1);
    double[] draws = new Random(1).doubles(500, -40, 40).toArray();
    Geometry geometry = Crps.plain().geometry(List.of(mixture, Sample.of(draws)));
    double meanDistance = Arrays.stream(draws).map(mixture::meanDistance).average().orElseThrow();
    assertThat(geometry.divergence(0, 1) + geometry.entropy(0) + geometry.entropy(1))
        .isCloseTo(meanDistance, within(1e-11));
  }

  @ParameterizedTest
  @CsvSource({
    "AVRO, numbers",
    "JSON, numbers",
    "AVRO, vectors",
    "JSON, vectors",
    "AVRO, labels",
    "JSON, labels"
  })
  void aRoundGrowsUntilItsResultsWouldOutgrowTheCapAndNoneDoes(
      WireFormat.Encoding encoding, String shape) {
    RecordCap cap = new RecordCap("pooled", 100_000);
    PoolSettings.Builder settings =
        PoolSettings.builder().set(SCHEMES, List.of("all")).set(MIN_HISTORY, 1);
    Bench bench =
        new Bench(settings)
            .with(
                EngineSetup.Listener.NONE,
                new ResultRoom(cap, encoding == WireFormat.Encoding.JSON))
            .restart(settings);
    Random random = new Random(1);
    for (int round = 0; round < 2; round++) {
      for (int member = 0; member < 100; member++) {
        bench.send(
            Events.forecast(
                "t" + round,
                "é\u0001\"".repeat(5) + member,
                10 * round,
                guess(shape, member, random)));
      }
      Value value =
          shape.equals("numbers")
              ? ZERO
              : shape.equals("labels") ? new Value.Label("a") : Value.Vector.of(new double[60]);
      bench.send(Events.outcome("t" + round, 10 * round + 5, value)).idle(5000);
    }
    assertThat(bench.all(Scores.class)).hasSize(2);
    assertThat(bench.all(Rejected.class))
        .isNotEmpty()
        .allMatch(each -> each.message().contains("cap of 100000 bytes on pooled"));
    WireFormat format = new WireFormat(encoding, null);
    int largest =
        bench.results().stream()
            .filter(result -> !(result instanceof Rejected))
            .mapToInt(result -> format.encode(result, "any", new RecordHeaders()).length)
            .max()
            .orElseThrow();
    assertThat(largest).isBetween(cap.bytes() / 4, cap.room());
  }

  private static Distribution guess(String shape, int member, Random random) {
    return switch (shape) {
      case "numbers" -> Sample.of(random.doubles(5, -1e-100, 1e-100).toArray());
      case "vectors" ->
          VectorSample.of(
              Stream.generate(() -> random.doubles(60).toArray())
                  .limit(3)
                  .toArray(double[][]::new));
      default ->
          Categorical.of(
              IntStream.range(0, 30)
                  .boxed()
                  .collect(
                      Collectors.toMap(i -> "a long label " + member + " " + i, i -> 1 / 30.0)));
    };
  }

  @Test
  void aChangeOfScoreIsWarnedOfByTheSeriesName() {
    Bench bench =
        new Bench(PoolSettings.builder()).send(Events.forecast("t", "a", 0, Normal.of(0, 1)));
    try (Logged log = new Logged()) {
      bench
          .with(Observer.WARNINGS_ONLY, null)
          .restart(PoolSettings.builder().parse(SCORE, "squared-error"))
          .idle(5000);
      assertThat(log.text()).contains("[rule-changed]", "of s have changed", "kernelpool reset");
    }
  }
}
