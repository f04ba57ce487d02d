package io.kernelpool.pool;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.FALSE_ALARMS;
import static io.kernelpool.pool.round.PoolSettings.LEVELS;
import static io.kernelpool.pool.round.PoolSettings.RESOLUTION;
import static io.kernelpool.pool.round.PoolSettings.WINDOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.app.backtest.Backtest;
import io.kernelpool.app.summary.Summariser;
import io.kernelpool.app.summary.Summary;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.score.Crps;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.core.score.ScoringRule;
import io.kernelpool.core.text.Period;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.files.GaussianExample;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.solver.WeightSolver;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The paper's simulation table: mean CRPS over 100,000 rounds, to within 0.015. */
class GaussianTableTest {
  private static final int ROUNDS = 100_000;
  private static final double TOLERANCE = 0.015;

  private static Stream<GaussianExample.Draw> rounds(int scenario, int count) {
    Random random = new Random(1);
    return IntStream.range(0, count)
        .mapToObj(index -> GaussianExample.scenario(scenario).round(index, random));
  }

  private static Summary.TrackSummary backtest(int scenario, int count, PoolSettings.Builder pool)
      throws IOException {
    Settings settings =
        Settings.of(
            pool.set(FALSE_ALARMS, 0.0).set(LEVELS, List.of(0.5)).set(RESOLUTION, 8).build());
    try (Summariser summariser = new Summariser(settings, Period.ALL)) {
      new Backtest(
              settings,
              result -> result instanceof Scores scores ? () -> summariser.add(scores) : () -> {})
          .run(
              rounds(scenario, count)
                  .flatMap(
                      round ->
                          Stream.<Event>concat(
                              round.forecasts().stream(), Stream.of(round.outcome())))
                  .iterator(),
              done -> {});
      return summariser.finish().tracks().get(0);
    }
  }

  @Test
  void oneFeasibleRowAgrees() throws IOException {
    theFeasibleRowsAgree(3, 16, 1.01, 1.09, 1.01, 1.03, 1.08);
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource({
    "1, 16, 1.05, 0.96, 0.99, 0.98, 0.95", "1, 125, 1.05, 0.96, 0.96, 0.97, 0.95",
    "2, 16, 1.03, 0.99, 1.01, 1.00, 0.97", "2, 125, 1.03, 0.98, 0.97, 0.98, 0.97",
    "3, 16, 1.01, 1.09, 1.01, 1.03, 1.08", "3, 125, 1.01, 1.09, 0.98, 1.01, 1.08"
  })
  void theFeasibleRowsAgree(
      int scenario,
      int window,
      double third,
      double equal,
      double fixed,
      double dynamic,
      double quantile)
      throws IOException {
    List<String> schemes = List.of("equal", "static", "dynamic", "quantile");
    Summary.TrackSummary track =
        backtest(
            scenario, ROUNDS, PoolSettings.builder().set(WINDOW, window).set(SCHEMES, schemes));
    assertThat(track.members().get("forecaster-3").meanScore()).isCloseTo(third, within(TOLERANCE));
    assertThat(
            schemes.stream()
                .mapToDouble(scheme -> track.schemes().get(scheme).meanScore())
                .toArray())
        .containsExactly(new double[] {equal, fixed, dynamic, quantile}, within(TOLERANCE));
  }

  /** The oracle has no window, so it must agree with both of the paper's columns. */
  @ParameterizedTest
  @CsvSource({"1, 0.81, 0.80", "2, 0.81, 0.81", "3, 0.84, 0.83"})
  void theOracleRowAgrees(int scenario, double shortWindow, double longWindow) {
    ScoringRule crps = Crps.plain();
    WeightSolver solver = new WeightSolver();
    double mean =
        rounds(scenario, ROUNDS)
            .mapToDouble(
                round -> {
                  List<Distribution> members =
                      round.forecasts().stream().map(Forecast::distribution).toList();
                  double[] expected =
                      members.stream()
                          .mapToDouble(
                              member ->
                                  crps.geometry(List.of(member, round.truth())).divergence(0, 1)
                                      + crps.entropy(round.truth()))
                          .toArray();
                  Geometry geometry = crps.geometry(members);
                  return geometry.poolScore(
                      solver.solve(expected, geometry),
                      members.stream()
                          .mapToDouble(member -> crps.score(member, round.outcome().value()))
                          .toArray());
                })
            .average()
            .orElseThrow();
    System.out.printf(Locale.ROOT, "oracle, scenario %d: %.3f%n", scenario, mean);
    assertThat(mean)
        .isCloseTo(shortWindow, within(TOLERANCE))
        .isCloseTo(longWindow, within(TOLERANCE));
  }

  @ParameterizedTest
  @CsvSource({
    "1, 16, 0.83",
    "2, 16, 0.83",
    "3, 16, 0.83",
    "1, 125, 0.72",
    "2, 125, 0.72",
    "3, 125, 0.72"
  })
  @Tag("long")
  void autoComesCloseToTheTruth(int scenario, int window, double most) throws IOException {
    Summary.TrackSummary track =
        backtest(
            scenario, 10_000, PoolSettings.builder().set(WINDOW, window).parse(PUBLISH, "auto"));
    assertThat(track.schemes().get("auto").meanScore()).isLessThanOrEqualTo(most);
    assertThat(track.recommendation().publish()).isEqualTo("auto");
  }
}
