package io.kernelpool.price.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kernelpool.core.distribution.Mixture;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.StudentT;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The worked values come from SciPy. */
class RiskTest {
  /** z = norm.ppf(c), and norm.pdf(z) / (1 − c). */
  @ParameterizedTest
  @CsvSource({
    "0.975, 1.959963984540054, 2.3378027922014133",
    "0.99, 2.3263478740408408, 2.665214220345805"
  })
  void aNormalHasItsClosedForm(double confidence, double quantile, double shortfall) {
    assertSymmetric(TailRisk.of(Normal.of(0.5, 3), confidence), quantile, shortfall);
  }

  /** q = t.ppf(c, 4), and t.pdf(q, 4) × (4 + q²) / 3 / (1 − c). */
  @ParameterizedTest
  @CsvSource({
    "0.975, 2.7764451051977987, 3.993557022712835",
    "0.99, 3.7469473879811366, 5.220584194485904"
  })
  void aStudentTHasItsClosedForm(double confidence, double quantile, double shortfall) {
    assertSymmetric(TailRisk.of(StudentT.of(4, 0.5, 3), confidence), quantile, shortfall);
  }

  private static void assertSymmetric(TailRisk risk, double quantile, double shortfall) {
    assertThat(risk.lowerQuantile()).isCloseTo(0.5 - 3 * quantile, within(1e-8));
    assertThat(risk.lowerShortfall()).isCloseTo(0.5 - 3 * shortfall, within(1e-8));
    assertThat(risk.upperQuantile()).isCloseTo(0.5 + 3 * quantile, within(1e-8));
    assertThat(risk.upperShortfall()).isCloseTo(0.5 + 3 * shortfall, within(1e-8));
  }

  @Test
  void aDrawAtTheQuantileCountsOnlyAsFarAsTheTailReaches() {
    TailRisk risk = TailRisk.of(Sample.of(1, 2, 3, 4, 5, 6, 7, 8, 9, 10), 0.75);
    assertThat(risk.lowerQuantile()).isEqualTo(3);
    assertThat(risk.lowerShortfall()).isCloseTo((1 + 2 + 3 / 2.0) / 2.5, within(1e-12));
    assertThat(risk.upperQuantile()).isEqualTo(8);
    assertThat(risk.upperShortfall()).isCloseTo((10 + 9 + 8 / 2.0) / 2.5, within(1e-12));
  }

  @Test
  void aLopsidedPoolsShortfallIsTheMeanOfItsQuantilesInTheTail() {
    ScalarDistribution pool =
        Mixture.ofNormals(new double[] {0.97, 0.03}, new double[] {0, -4}, new double[] {1, 3});
    int slices = 4000;
    double mean =
        IntStream.range(0, slices)
            .mapToDouble(slice -> pool.quantile(0.025 * (slice + 0.5) / slices))
            .average()
            .orElseThrow();
    assertThat(TailRisk.of(pool, 0.975).lowerShortfall()).isCloseTo(mean, within(1e-3));
  }

  /** power_divergence([n − x, x], [n c, n (1 − c)], lambda_=0).pvalue. */
  @ParameterizedTest
  @CsvSource({
    "250, 0, 0.99, 0.02498150305344925",
    "250, 7, 0.99, 0.019049230890526417",
    "1000, 25, 0.975, 1",
    "1043, 57, 0.95, 0.49693944768027976",
    "10, 10, 0.95, 9.906156631635012e-15"
  })
  void kupiecsTestGivesTheWorkedValues(int rounds, int breaches, double confidence, double p) {
    RiskBacktest.Summary summary = run(confidence, rounds, i -> i < breaches, i -> false);
    assertThat(summary.lowerBreaches()).isEqualTo((double) breaches / rounds);
    assertThat(summary.lowerKupiec()).isCloseTo(p, withinPercentage(1e-6));
  }

  /**
   * chi2_contingency(pairs, correction=False, lambda_=0) on [[238, 4], [4, 3]] and [[240, 5], [4,
   * 0]].
   */
  @Test
  void christoffersensTestGivesTheWorkedValuesOnEachSide() {
    RiskBacktest.Summary summary =
        run(
            0.99,
            250,
            Set.of(10, 11, 12, 50, 51, 120, 200)::contains,
            Set.of(20, 70, 130, 180, 249)::contains);
    assertThat(summary.lowerChristoffersen()).isCloseTo(0.00024014982189789804, within(1e-12));
    assertThat(summary.upperChristoffersen()).isCloseTo(0.6858557258313197, within(1e-12));
    assertThat(summary.upperBreaches()).isEqualTo(5 / 250.0);
  }

  @Test
  void oneRoundHasNoTestOfIndependenceAndNoBreachGivesNoEvidence() {
    assertThat(run(0.99, 1, i -> true, i -> false).lowerChristoffersen()).isNull();
    assertThat(run(0.99, 50, i -> false, i -> false).lowerChristoffersen()).isEqualTo(1);
  }

  /** The zones of the Basel Committee's framework of 1996, for 250 rounds at 99%. */
  @ParameterizedTest
  @CsvSource({"0, green", "4, green", "5, amber", "9, amber", "10, red"})
  void theLightCountsTheLast250Rounds(int breaches, String light) {
    RiskBacktest.Summary summary = run(0.99, 300, i -> i < 50 + breaches, i -> i < 50);
    assertThat(summary.lowerLight()).isEqualTo(light);
    assertThat(summary.upperLight()).isEqualTo("green");
  }

  @Test
  void aFewRoundsWithNoBreachAreGreen() {
    assertThat(run(0.99, 2, i -> false, i -> false).lowerLight()).isEqualTo("green");
  }

  /** By hand: 1 − 5 × (1.5 / 2) / (200 × 0.025) and 1 − 12 × (1.5 / 2) / 5. */
  @Test
  void theShortfallTestAgreesWithAWorkedValue() {
    RiskBacktest.Summary summary = run(0.975, 200, i -> i < 5, i -> i >= 188);
    assertThat(summary.lowerShortfallTest()).isCloseTo(0.25, within(1e-12));
    assertThat(summary.upperShortfallTest()).isCloseTo(-0.8, within(1e-12));
  }

  /**
   * Outcomes k times as wide as a normal forecast give 1 − k φ(1.96 / k) / φ(1.96), from tables.
   */
  @ParameterizedTest
  @CsvSource({"1, 0", "2, -7.446"})
  void theShortfallTestOfANormalHasItsClosedForm(double width, double expected) {
    RiskBacktest backtest = new RiskBacktest(0.975);
    TailRisk risk = TailRisk.of(Normal.of(0, 1), 0.975);
    for (int i = 0; i < 40_000; i++) {
      backtest.add(risk, Normal.of(0, width).quantile((i + 0.5) / 40_000), i, i + 2);
    }
    assertThat(backtest.summary().lowerShortfallTest()).isCloseTo(expected, within(0.002));
    assertThat(backtest.summary().upperShortfallTest()).isCloseTo(expected, within(0.002));
    assertThat(backtest.summary().overlapping()).isTrue();
  }

  /** Quiet rounds land exactly on a quantile. */
  private static RiskBacktest.Summary run(
      double confidence, int rounds, IntPredicate below, IntPredicate above) {
    RiskBacktest backtest = new RiskBacktest(confidence);
    for (int i = 0; i < rounds; i++) {
      double outcome = below.test(i) ? -1.5 : above.test(i) ? 1.5 : i % 2 == 0 ? -1 : 1;
      backtest.add(new TailRisk(confidence, -1, -2, 1, 2), outcome, i, i + 1);
    }
    return backtest.summary();
  }
}
