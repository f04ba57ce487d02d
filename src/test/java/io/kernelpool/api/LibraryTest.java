package io.kernelpool.api;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.round.PoolSettings.WINDOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Panels;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LibraryTest {
  private static final KernelScore CRPS = KernelScore.crps();

  @ParameterizedTest
  @ValueSource(strings = {"dynamic", "auto"})
  void aPoolInMemoryScoresAsTheServiceDoes(String scheme) {
    Random random = new Random(1);
    List<double[]> rounds =
        Stream.generate(() -> random.doubles(3, -1, 1).toArray()).limit(50).toList();
    ForecastPool pool = new ForecastPool(CRPS, scheme, 20);
    List<Double> scores =
        rounds.stream()
            .map(
                each ->
                    pool.learn(
                        pool.combine(
                            Map.of(
                                "m0",
                                Prediction.normal(each[0], 1),
                                "m1",
                                Prediction.point(each[1]))),
                        Observation.of(each[2])))
            .toList();
    Bench service =
        Bench.replay(
            PoolSettings.builder().set(WINDOW, 20).parse(PUBLISH, scheme),
            Panels.of(
                50,
                t -> List.of(Normal.of(rounds.get(t)[0], 1), Sample.point(rounds.get(t)[1])),
                t -> new Value.Scalar(rounds.get(t)[2])));
    assertThat(scores)
        .isEqualTo(
            service.all(Scores.class).stream()
                .map(each -> each.schemes().get(each.scheme()).score())
                .toList());
  }

  @Test
  void aRoundGivesItsPoolAndItsParts() {
    ForecastPool.Round round =
        new ForecastPool(CRPS, "equal", 1)
            .combine(Map.of("a", Prediction.point(0), "b", Prediction.point(4)));
    assertThat(round.weights()).isEqualTo(Map.of("a", 0.5, "b", 0.5));
    assertThat(round.prediction().mean()).isEqualTo(2);
    assertThat(round.disagreement())
        .isEqualTo(1)
        .isEqualTo(round.entropy())
        .isEqualTo(CRPS.divergence(round.prediction(), Prediction.point(0)));
  }

  @Test
  void whatCannotBeScoredIsAnIllegalArgument() {
    assertThatThrownBy(() -> Prediction.normal(0, -1))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith("sd:");
    assertThatThrownBy(() -> CRPS.score(Prediction.point(0), Observation.of("up")))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> KernelScore.brier().entropy(Prediction.point(0)))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> new ForecastPool(CRPS, "best", 10))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
