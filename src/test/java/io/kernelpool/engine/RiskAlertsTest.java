package io.kernelpool.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.math.Lists;
import io.kernelpool.engine.result.Alert;
import io.kernelpool.pool.Schemes;
import io.kernelpool.pool.monitor.AlertKind;
import io.kernelpool.pool.monitor.Severity;
import io.kernelpool.pool.monitor.Surprise;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.risk.RiskWatch;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RiskAlertsTest {
  private static final PoolSettings.Builder SETTINGS =
      PoolSettings.builder()
          .parse(PoolSettings.RISK, "0.975,0.99")
          .parse(Schemes.SCHEMES, "equal")
          .parse(Schemes.PUBLISH, "equal");

  private static List<Alert> alerts(Bench bench) {
    return Lists.filter(
        bench.all(Alert.class), alert -> alert.condition() == AlertKind.RISK_UNDERSTATED);
  }

  private static void play(Bench bench, int from, int to, DoubleSupplier outcomes) {
    for (int round = from; round < to; round++) {
      bench.send(
          Events.forecast("t" + round, "m", 2L * round, Normal.of(0, 1)),
          Events.outcome("t" + round, 2L * round + 1, outcomes.getAsDouble()));
    }
  }

  @Test
  void oneTailThatIsHalfAsWideAsItShouldBeIsCaughtThroughARestartAndClearedOnceMended() {
    Random random = new Random(1);
    Bench bench = new Bench(SETTINGS);
    DoubleSupplier wideBelow =
        () -> {
          double draw = random.nextGaussian();
          return draw < 0 ? 2 * draw : draw;
        };
    for (int round = 0; round < 120; round += 10) {
      play(bench.restart(SETTINGS), round, round + 10, wideBelow);
    }
    assertThat(alerts(bench))
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(alert.severity()).isEqualTo(Severity.ACTION);
              assertThat(alert.message()).contains("understates risk", "lower side");
            });
    play(bench, 120, 800, random::nextGaussian);
    assertThat(alerts(bench)).extracting(Alert::raised).containsExactly(true, false);
  }

  @Test
  void takingTheSettingAwayClearsTheAlert() {
    Bench bench = new Bench(SETTINGS);
    play(bench, 0, 20, () -> 3);
    play(bench.restart(PoolSettings.builder().parse(Schemes.PUBLISH, "equal")), 20, 23, () -> 3);
    assertThat(alerts(bench)).extracting(Alert::raised).containsExactly(true, false);
  }

  /**
   * Each outcome is the sum of the next few steps, so that rounds overlap as those of prices do.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 15})
  void calibratedRoundsKeepToTheBudget(int horizon) {
    int rounds = 200_000;
    double[] steps =
        DoubleStream.generate(new Random(horizon)::nextGaussian).limit(rounds + horizon).toArray();
    RiskWatch watch = RiskWatch.of(List.of(0.975, 0.99));
    int raised = 0;
    for (int round = 0; round < rounds; round++) {
      double rank =
          Normal.of(0, Math.sqrt(horizon)).cdf(Arrays.stream(steps, round, round + horizon).sum());
      watch = watch.after(new Surprise.Standing(rank, 0, 0), round, round + horizon, 1000);
      if (watch.finding() != null) {
        raised++;
        // The worst case: no round passes while it is raised.
        watch = RiskWatch.of(watch.confidences());
      }
    }
    System.out.println(
        "False risk alerts in 1,000 rounds at horizon "
            + horizon
            + ": "
            + 1000.0 * raised / rounds);
    assertThat(raised).isBetween(1, rounds / 1000);
  }
}
