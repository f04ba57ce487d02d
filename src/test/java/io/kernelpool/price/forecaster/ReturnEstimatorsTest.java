package io.kernelpool.price.forecaster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.price.market.FadingMeans;
import io.kernelpool.price.market.News;
import io.kernelpool.price.market.Seasons;
import io.kernelpool.price.market.Timing;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReturnEstimatorsTest {
  private final Random random = new Random(1);

  @Test
  void aMeanForgetsInProportionToTheWeightThatComes() {
    FadingMeans means = FadingMeans.of(2).after(0, 8, 1, 4).after(0, 1, 2, 4).after(1, 6, 2.5, 4);
    assertThat(means.mean(0)).isEqualTo((0.5 * 8 + 2) / 2.5);
    assertThat(means.relative(0)).isCloseTo(2.4 / 4.2, within(1e-15));
    assertThat(FadingMeans.of(1, 1, 3).after(0, 5, 1, 10).mean(0)).isEqualTo(2);
  }

  @Test
  void eachSpeedFollowsAChangeSoonerThanTheNext() {
    ReturnSizes sizes = ReturnSizes.NONE;
    for (int bar = 0; bar < 1010; bar++) {
      sizes = sizes.after(new News.Return(bar < 1000 ? 1 : -3));
    }
    assertThat(IntStream.range(0, ReturnSizes.SPEEDS).mapToObj(sizes::at))
        .isSortedAccordingTo(Comparator.reverseOrder())
        .doesNotHaveDuplicates()
        .allMatch(size -> size > 1 && size < 3);
  }

  /** Where sizes are independent, the fast speeds that it starts with are only noise. */
  @Test
  void aFitComesNearerToTheTrueSizeAsItLearns() {
    ReturnSizes sizes = ReturnSizes.NONE;
    FittedSize fit = FittedSize.START;
    double[] missed = new double[3];
    for (int bar = 0; bar < 20_000; bar++) {
      missed[0] += Math.abs(FittedSize.START.nextSize(sizes) - Math.sqrt(2 / Math.PI)) / 2;
      missed[1 + bar / 10_000] += Math.abs(fit.nextSize(sizes) - Math.sqrt(2 / Math.PI));
      double change = random.nextGaussian();
      fit = fit.after(sizes, new News.Return(change));
      sizes = sizes.after(new News.Return(change));
    }
    assertThat(missed[1]).isStrictlyBetween(missed[2], missed[0]);
  }

  @Test
  void seasonsFindABusyHourAndADriftAndTakeThemOut() {
    Seasons seasons = Seasons.NONE;
    DoubleSummaryStatistics busy = new DoubleSummaryStatistics();
    DoubleSummaryStatistics calm = new DoubleSummaryStatistics();
    for (int bar = 0; bar < 24 * 1000; bar++) {
      int hour = bar % 24;
      Seasons.Taught taught =
          seasons.learn(
              new Timing(bar % 168, 0, 1),
              (hour == 9 ? 3 : 1) * random.nextGaussian() + (hour == 17 ? 0.5 : 0),
              size -> size,
              true);
      seasons = taught.seasons();
      if (bar > 24 * 200) {
        (hour == 9 ? busy : calm).accept(Math.abs(taught.adjustedReturn()));
      }
    }
    assertThat(seasons.factor(new Timing(9, 0, 1)) / seasons.factor(new Timing(3, 0, 1)))
        .isBetween(2.2, 3.8);
    assertThat(seasons.drift(new Timing(17, 0, 1))).isBetween(0.3, 0.9);
    assertThat(busy.getAverage() / calm.getAverage()).isBetween(0.85, 1.15);
  }

  @Test
  void aShapeLearnsOutcomesOverTheScaleThatWasForecastForThem() {
    ReturnShape shape = ReturnShape.blank(2);
    for (int bar = 0; bar < 20_000; bar++) {
      double scale = 1 + bar % 5;
      shape = shape.awaiting(bar, 7, scale).after(bar, 7 + scale * random.nextDouble(-1, 1), false);
    }
    assertThat(shape.forecast(10, 2).quantiles(new double[] {0.1, 0.5, 0.9}))
        .containsExactly(new double[] {8.4, 10, 11.6}, within(0.1));
    assertThat(shape.after(0, 1e6, false)).as("no round is open").isSameAs(shape);
  }
}
