package io.kernelpool.price.forecaster;

import static io.kernelpool.price.calendar.PriceSettings.FORECASTERS;
import static io.kernelpool.price.calendar.PriceSettings.HORIZONS;
import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.market.Timing;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForecastersTest {
  private static final String FITTED = "volatility-fitted";

  private final Random random = new Random(1);

  /** The members with their memory, as a feed holds them. */
  private static final class Members {
    private final Forecasters all;
    private PriceMemory memory = PriceMemory.NONE;

    Members(Forecasters all) {
      this.all = all;
    }

    Map<String, ScalarDistribution> forecast(int horizon, long position, List<Timing> ahead) {
      Forecasters.Forecasts issued = all.forecast(memory, horizon, position, ahead);
      memory = issued.memory();
      return issued.byMember();
    }

    void learn(Timing timing, double change) {
      memory = all.learn(memory, timing, change, 0);
    }

    void settle(int horizon, long position, double outcome) {
      memory = all.settle(memory, horizon, position, outcome);
    }

    Members restore(PriceMemory saved) {
      memory = all.adopt(PriceMemory.CODEC.decode(PriceMemory.CODEC.encode(saved)));
      return this;
    }
  }

  private static Members of(String kind, Integer... horizons) {
    PoolSettings settings =
        PoolSettings.builder().parse(FORECASTERS, kind).set(HORIZONS, List.of(horizons)).build();
    return new Members(new Forecasters(PriceSettings.of(settings), List.of(2, 4)));
  }

  private static Timing hour(int bar) {
    return new Timing(bar % 168, 0, 1);
  }

  private static Map<String, ScalarDistribution> next(Members members, int bar) {
    return members.forecast(1, bar, List.of(hour(bar)));
  }

  private static Map<String, ScalarDistribution> play(Members members, int bar, double change) {
    Map<String, ScalarDistribution> forecasts = next(members, bar);
    members.settle(1, bar, change);
    members.learn(hour(bar), change);
    return forecasts;
  }

  private static double width(ScalarDistribution forecast) {
    return forecast.quantile(0.95) - forecast.quantile(0.05);
  }

  @Test
  void windowsStartTogetherOnTheirOwnAndOneByOneBesideOthers() {
    Members windows = of("windows", 1);
    Members all = of("all", 1);
    for (int bar = 0; bar <= 20; bar++) {
      assertThat(play(windows, bar, bar)).hasSize(bar < 4 ? 0 : 2);
      assertThat(play(all, bar, bar)).hasSize(bar < 2 ? 0 : bar < 4 ? 1 : bar < 20 ? 2 : 5);
    }
  }

  @Test
  void aWindowHoldsTheLastWholeReturnsAtItsHorizon() {
    Members members = of("windows", 1, 3);
    IntStream.rangeClosed(1, 9).forEach(bar -> members.learn(hour(bar), bar));
    assertThat(((Sample) members.forecast(3, 0, List.of()).get("window-4")).draws())
        .containsExactly(4 + 5 + 6, 5 + 6 + 7, 6 + 7 + 8, 7 + 8 + 9);
  }

  @Test
  void theFastMemberWidensSoonerThanTheSlowOne() {
    Members members = of("volatility", 1);
    for (int bar = 0; bar < 1010; bar++) {
      play(members, bar, (bar < 1000 ? 1 : 5) * random.nextGaussian());
    }
    Map<String, ScalarDistribution> after = next(members, 1010);
    assertThat(width(after.get("volatility-fast")))
        .isGreaterThan(1.15 * width(after.get("volatility-slow")));
    assertThat(width(after.get("volatility-slow"))).isGreaterThan(1.3 * 2 * 1.645);
  }

  /** Bounds are four standard errors: 500 outcomes an hour, and 12,000 a tail. */
  @Test
  void bandsHoldAtEveryHourAndInBothTailsOfSkewedClusteredReturns() {
    Members members = of("volatility", 1);
    int[] inside = new int[24];
    int[] breaches = new int[2];
    double logSize = 0;
    for (int bar = 0; bar < 15_000; bar++) {
      logSize = 0.99 * logSize + 0.05 * random.nextGaussian();
      double shock = random.nextGaussian();
      double season = bar % 24 == 14 ? 4 : 1 + 0.6 * Math.sin(bar * Math.PI / 12);
      double change = Math.exp(logSize) * season * (shock < -1.5 ? 2 * shock + 1.5 : shock);
      ScalarDistribution forecast = play(members, bar, change).get(FITTED);
      if (bar >= 3000) {
        inside[bar % 24] +=
            change >= forecast.quantile(0.05) && change <= forecast.quantile(0.95) ? 1 : 0;
        breaches[0] += change < forecast.quantile(0.01) ? 1 : 0;
        breaches[1] += change > forecast.quantile(0.99) ? 1 : 0;
      }
    }
    assertThat(IntStream.of(inside)).allSatisfy(count -> assertThat(count).isBetween(423, 477));
    assertThat(IntStream.of(breaches)).allSatisfy(count -> assertThat(count).isBetween(76, 164));
  }

  @Test
  void aLongerHorizonLearnsThatReturnsUndoEachOther() {
    Members members = of("volatility", 9);
    double[] bounce = random.doubles(4001).toArray();
    for (int bar = 0; bar < 4000; bar++) {
      members.forecast(9, bar + 8, List.of());
      members.settle(9, bar, bounce[bar + 1] - bounce[Math.max(0, bar - 8)]);
      members.learn(hour(0), bounce[bar + 1] - bounce[bar]);
    }
    // The difference of two uniforms has a 90% band 1.37 wide; nine independent ones, 4.0.
    assertThat(width(members.forecast(9, 4008, List.of()).get(FITTED))).isBetween(1.1, 1.8);
  }

  @Test
  void aReturnAcrossAGapIsExpectedToBeLarger() {
    Members members = of("volatility", 1);
    for (int bar = 0; bar < 4000; bar++) {
      boolean gap = random.nextInt(30) == 0;
      members.learn(new Timing(bar % 168, gap ? 8 : 0, 1), (gap ? 3 : 1) * random.nextGaussian());
    }
    double bridged = width(members.forecast(1, 0, List.of(new Timing(0, 8, 1))).get(FITTED));
    assertThat(bridged / width(next(members, 0).get(FITTED))).isBetween(2.3, 3.7);
  }

  @Test
  void oneWildPriceIsSoonForgotten() {
    Members members = of("volatility", 1);
    for (int bar = 0; bar < 1300; bar++) {
      play(members, bar, bar == 1000 ? 1e4 : bar == 1001 ? -1e4 : random.nextGaussian());
    }
    assertThat(next(members, 1300).values())
        .allSatisfy(forecast -> assertThat(width(forecast)).isBetween(2.3, 4.6));
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 80_000})
  void aPeggedRateIsAPointAndRecoversWhenItFloats(int pegged) {
    Members members = of("volatility", 1);
    members.learn(hour(0), pegged > 100 ? 1 : 0);
    IntStream.range(0, pegged).forEach(bar -> members.learn(hour(bar), 0));
    assertThat(width(next(members, 0).get(FITTED))).isLessThan(1e-9);
    IntStream.range(0, 3000).forEach(bar -> play(members, bar, random.nextGaussian()));
    assertThat(width(next(members, 3000).get(FITTED))).isBetween(2.0, 5.0);
  }

  /** Spells of stillness, steady trends, rare jumps and noise, in bars of a second to an hour. */
  @ParameterizedTest
  @ValueSource(ints = {1, 60, 3600})
  void noRunOfReturnsMakesAForecastRunAway(int seconds) {
    Members members = of("volatility", 1);
    for (int spell = 0, bar = 0; spell < 24; spell++) {
      int kind = random.nextInt(4);
      for (int left = random.nextInt(4000); left > 0; left--, bar++) {
        double jump = random.nextInt(200) == 0 ? 1 : 0;
        double change = kind == 0 ? 0 : kind == 1 ? 1 : kind == 2 ? jump : random.nextGaussian();
        Timing timing =
            new Timing(bar * seconds / 3600 % 168, spell % 3 == 0 ? bar % 3 : 0, seconds / 3600.0);
        if (bar % 50 == 0) {
          assertThat(members.forecast(1, bar, List.of(timing)).values())
              .allMatch(forecast -> width(forecast) < 100);
          members.settle(1, bar, change);
        }
        members.learn(timing, change);
      }
    }
  }

  @Test
  void savingAndRestoringChangesNoDraw() {
    Members kept = of("all", 1);
    Members reopened = of("all", 1);
    for (int bar = 0; bar < 100; bar++) {
      double change = random.nextGaussian();
      reopened = of("all", 1).restore(reopened.memory);
      Map<String, ScalarDistribution> expected = play(kept, bar, change);
      Map<String, ScalarDistribution> actual = play(reopened, bar, change);
      assertThat(actual.keySet()).isEqualTo(expected.keySet());
      actual.forEach(
          (name, forecast) -> assertThat(forecast.knots()).isEqualTo(expected.get(name).knots()));
    }
  }

  @Test
  void aMemberAddedLaterLearnsFromTheReturnsThatWereKept() {
    Members members = of("all", 1).restore(PriceMemory.ofReturns(random.doubles(30).toArray()));
    assertThat(next(members, 0)).containsKeys(FITTED, "window-4");
  }

  /** A step of the engine that fails goes back to the memory that it started from. */
  @Test
  void learningLeavesTheMemoryThatItStartedFromAsItWas() {
    Members members = of("all", 1);
    IntStream.range(0, 50).forEach(bar -> play(members, bar, random.nextGaussian()));
    PriceMemory earlier = members.memory;
    Members twin = of("all", 1).restore(earlier);
    IntStream.range(50, 60).forEach(bar -> play(members, bar, 9));
    members.memory = earlier;
    play(members, 50, 1);
    play(twin, 50, 1);
    assertThat(PriceMemory.CODEC.encode(members.memory))
        .isEqualTo(PriceMemory.CODEC.encode(twin.memory));
  }
}
