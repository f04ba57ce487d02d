package io.kernelpool.price.forecaster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.market.Timing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the volatility members learn from a calendar, the minute of the hour, and bars' ranges. */
class OccasionsTest {
  private static final Forecasters MEMBERS =
      new Forecasters(
          PriceSettings.of(
              PoolSettings.builder().parse(PriceSettings.FORECASTERS, "volatility").build()),
          List.of(1));

  private final Random random = new Random(1);
  private PriceMemory memory = PriceMemory.NONE;

  private static Timing hour(int bar, String... announced) {
    return new Timing(bar % 168, -1, 0, 1, List.of(announced));
  }

  private static Timing minute(int bar) {
    return new Timing(bar / 60 % 168, bar % 60, 0, 1.0 / 60, List.of());
  }

  private ScalarDistribution forecast(Timing timing) {
    return MEMBERS.forecast(memory, 1, 0, List.of(timing)).byMember().get("volatility-fitted");
  }

  private double width(Timing timing) {
    return forecast(timing).quantile(0.9) - forecast(timing).quantile(0.1);
  }

  /** A bar of 100 steps, whose return has this standard deviation. */
  private void walk(Timing timing, double size, boolean ranged) {
    double level = 0;
    double high = 0;
    double low = 0;
    for (int step = 0; step < 100; step++) {
      level += size * random.nextGaussian() / 10;
      high = Math.max(high, level);
      low = Math.min(low, level);
    }
    memory = MEMBERS.learn(memory, timing, level, ranged ? high - low - Math.abs(level) : 0);
  }

  @Test
  void eachNameLearnsItsOwnFactorFromACautiousStartAndKeepsItThroughASave() {
    for (int bar = 0; bar < 4000; bar++) {
      walk(
          bar % 50 == 25 ? hour(bar, "loud") : bar % 50 == 45 ? hour(bar, "quiet") : hour(bar),
          bar % 50 == 25 ? 6 : 1,
          true);
    }
    memory = PriceMemory.CODEC.decode(PriceMemory.CODEC.encode(memory));
    double usual = width(hour(0));
    assertThat(width(hour(0, "loud")) / usual).isCloseTo(6, within(0.7));
    assertThat(width(hour(0, "quiet")) / usual).isCloseTo(1, within(0.25));
    assertThat(width(hour(0, "new")) / usual).isBetween(2.5, 4.0);
    assertThat(width(hour(0, "loud", "new"))).isGreaterThan(width(hour(0, "loud")));
  }

  @Test
  void shortBarsLearnTheMinuteOfTheHour() {
    for (int bar = 0; bar < 6000; bar++) {
      walk(minute(bar), bar % 60 == 0 ? 2 : 1, true);
    }
    assertThat(width(minute(6000)) / width(minute(6007))).isCloseTo(2, within(0.2));
    assertThat(width(minute(6030)) / width(minute(6007))).isCloseTo(1, within(0.15));
  }

  @Test
  void rangesMayComeAndGoWithoutChangingTheWidthsLevel() {
    IntStream.range(0, 30).forEach(bar -> walk(hour(0), 1, false));
    List<double[]> spells = new ArrayList<>();
    for (int spell = 0; spell < 4; spell++) {
      double[] widths = new double[1000];
      for (int bar = 0; bar < widths.length; bar++) {
        walk(hour(0), 1, spell % 2 == 1);
        widths[bar] = width(hour(0));
      }
      spells.add(widths);
    }
    double level = Vectors.mean(spells.get(2));
    assertThat(Vectors.mean(Arrays.copyOf(spells.get(1), 200)) / level).isCloseTo(1, within(0.1));
    assertThat(Vectors.mean(spells.get(3)) / level).isCloseTo(1, within(0.06));
  }

  @Test
  void closesThatBounceMoveTheCentreAgainstTheLastReturn() {
    double noise = 0;
    for (int bar = 0; bar < 5000; bar++) {
      double next = random.nextGaussian();
      memory = MEMBERS.learn(memory, hour(bar), random.nextGaussian() + next - noise, 0);
      noise = next;
    }
    memory = MEMBERS.learn(memory, hour(0), 2, 0);
    assertThat(forecast(hour(1)).quantile(0.5)).isBetween(-2.0 / 3, -0.2);
  }
}
