package io.kernelpool.pool;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.BOUNDS;
import static io.kernelpool.pool.round.PoolSettings.DRESS;
import static io.kernelpool.pool.round.PoolSettings.GUARD;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static io.kernelpool.pool.round.PoolSettings.RESOLUTION;
import static io.kernelpool.pool.round.PoolSettings.WINDOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Crps;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.scheme.online.Regrets;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SchemesTest {
  private static PoolSettings.Builder all() {
    return PoolSettings.builder()
        .set(SCHEMES, List.of("all"))
        .set(MIN_HISTORY, 5)
        .set(WINDOW, 20)
        .set(RESOLUTION, 2000);
  }

  private static List<Event> biasedPanel(int rounds, long seed) {
    Random random = new Random(seed);
    return Panels.of(
        rounds,
        round ->
            Stream.<Distribution>generate(() -> Normal.of(0.3 * random.nextGaussian(), 3))
                .limit(3)
                .toList(),
        round -> new Value.Scalar(5 + random.nextGaussian()));
  }

  static List<String> names() {
    return Schemes.names();
  }

  @ParameterizedTest
  @MethodSource("names")
  void thePublishedDistributionGetsTheScoreAndEntropyThatAreReported(String scheme) {
    Bench bench =
        Bench.replay(
            all().parse(PUBLISH, scheme).set(GUARD, 0.0), Panels.messy(Events.SERIES, 40, 3));
    Map<RoundId, PooledForecast> published = new HashMap<>();
    bench.all(PooledForecast.class).forEach(pooled -> published.put(pooled.round(), pooled));
    assertThat(bench.all(Scores.class)).hasSizeGreaterThan(80);
    for (Scores scores : bench.all(Scores.class)) {
      PooledForecast pooled = published.get(scores.round());
      Distribution sent = pooled.distribution().distribution();
      double tolerance = pooled.distribution().exact() ? 1e-10 : 2e-3;
      assertThat(pooled.scheme()).isEqualTo(scheme);
      assertThat(Crps.plain().score(sent, scores.value()))
          .isCloseTo(scores.schemes().get(scheme).score(), within(tolerance));
      assertThat(Crps.plain().entropy(sent)).isCloseTo(pooled.entropy(), within(tolerance));
    }
  }

  @Test
  void aSchemeThatIsNoLinearPoolHasNoWeightsAndReportsTheEqualPoolsSplit() {
    Bench bench = Bench.replay(all().parse(PUBLISH, "quantile"), biasedPanel(8, 1));
    PooledForecast pooled = bench.last(PooledForecast.class);
    assertThat(pooled.weights())
        .containsOnlyKeys("equal", "static", "dynamic", "deepest", "online", "skill");
    assertThat(pooled.entropy()).isCloseTo(pooled.memberEntropy(), within(1e-12));
    assertThat(pooled.disagreement())
        .isCloseTo(pooled.geometry().equalDisagreement(), within(1e-15));
    assertThat(bench.last(Scores.class).schemes().get("quantile").disagreement()).isNull();
  }

  @Test
  void adjustedFindsTheBiasAndTheSpreadAndAutoTurnsToIt() {
    JsonNode pooled =
        Jsons.of(
            Bench.replay(all().set(WINDOW, 125).parse(PUBLISH, "auto"), biasedPanel(200, 2))
                .last(PooledForecast.class));
    assertThat(pooled.at("/adjustments/adjusted/shift").asDouble()).isCloseTo(5, within(0.6));
    assertThat(pooled.at("/adjustments/adjusted/scale").asDouble())
        .isCloseTo(1.0 / 3, within(0.15));
    assertThat(pooled.at("/adjustments/rescaled/scale").asDouble()).isGreaterThan(1.5);
    assertThat(pooled.at("/shares/adjusted").asDouble()).isGreaterThan(0.9);
    assertThat(Vectors.sum(Jsons.doubles(pooled.get("shares")))).isCloseTo(1, within(1e-12));
  }

  @ParameterizedTest
  @MethodSource("names")
  void nothingIsPublishedBeyondTheBounds(String scheme) {
    PooledForecast pooled =
        Bench.replay(all().parse(PUBLISH, scheme).set(BOUNDS, new Range(0, 9)), biasedPanel(12, 3))
            .last(PooledForecast.class);
    double[] draws = ((Sample) pooled.distribution().distribution()).draws();
    assertThat(Vectors.min(draws)).isGreaterThanOrEqualTo(0);
    assertThat(Vectors.max(draws)).isLessThanOrEqualTo(9);
  }

  @Test
  void deepestPicksTheMostCentralMemberAndTiesShare() {
    assertThat(deepest(0, 1, 5)).containsExactly(0, 1, 0);
    assertThat(deepest(0, 1, 2, 3)).containsExactly(0, 0.5, 0.5, 0);
  }

  private static double[] deepest(double... means) {
    List<Distribution> members =
        Arrays.stream(means).<Distribution>mapToObj(mean -> Normal.of(mean, 1)).toList();
    return Bench.replay(all(), Panels.of(1, round -> members, round -> new Value.Scalar(0)))
        .last(PooledForecast.class)
        .weights()
        .get("deepest");
  }

  @Test
  void onlineLearnsWhoIsGoodUnderAScoreForLabelsAndAutoStaysALinearPool() {
    List<Distribution> members =
        List.of(
            Categorical.of(Map.of("a", 0.9, "b", 0.1)), Categorical.of(Map.of("a", 0.2, "b", 0.8)));
    PooledForecast pooled =
        Bench.replay(all(), Panels.of(30, round -> members, round -> new Value.Label("a")))
            .last(PooledForecast.class);
    assertThat(pooled.weights().get("online")[0]).isGreaterThan(0.95);
    assertThat(pooled.weights().get("auto")[0]).isGreaterThan(0.95);
    assertThat(pooled.shares())
        .containsOnlyKeys("equal", "static", "dynamic", "online", "skill", "pull");
  }

  @Test
  void anAbsentMembersRegretStandsStill() {
    Regrets first =
        Regrets.NONE.after(
            List.of("a", "b", "c"), new double[] {0.25, 0.5, 0.25}, new double[] {0, 1, 6});
    Regrets second = first.after(List.of("b", "c"), Vectors.even(2), new double[] {3, 1});
    assertThat(first.byName().get("a"))
        .isEqualTo(new Regrets.Regret(2, 2))
        .isEqualTo(second.byName().get("a"));
    assertThat(first.weights(List.of("a", "b", "c")))
        .containsExactly(
            Vectors.normalised(new double[] {2.0 / (16 + 4), 1.0 / (16 + 1), 0}), within(1e-12));
  }

  @Test
  void dressingAddsAMembersLastErrorsToItsPoint() {
    PoolSettings.Builder settings = PoolSettings.builder().set(DRESS, 2);
    PooledForecast scalar =
        Bench.replay(
                settings,
                Panels.of(
                    4,
                    round -> List.of(Sample.point(10 * round)),
                    round -> new Value.Scalar(11 * round)))
            .last(PooledForecast.class);
    assertThat(((Sample) scalar.distribution().distribution()).draws()).containsExactly(31, 32);
    Bench vectors =
        Bench.replay(
            settings,
            Panels.of(
                4,
                round -> List.of(VectorSample.point(round, 0)),
                round -> Value.Vector.of(round, round)));
    assertThat(
            ((VectorSample) vectors.last(PooledForecast.class).distribution().distribution())
                .draws())
        .isDeepEqualTo(new double[][] {{3, 2}, {3, 1}});
    assertThat(vectors.last(Scores.class).members().get("m0").score())
        .isCloseTo(1.25, within(1e-12));
  }

  @Test
  void aScalarOnlySchemeIsSkippedForVectorsAndTheRecordSaysSo() {
    PooledForecast pooled =
        Bench.replay(
                all().parse(PUBLISH, "rescaled"),
                Panels.of(
                    1, round -> List.of(VectorSample.point(1, 2)), round -> Value.Vector.of(1, 1)))
            .last(PooledForecast.class);
    assertThat(pooled.scheme()).isEqualTo("equal");
    assertThat(pooled.notes()).singleElement().asString().contains("rescaled");
  }
}
