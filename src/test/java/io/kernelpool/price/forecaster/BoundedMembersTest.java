package io.kernelpool.price.forecaster;

import static io.kernelpool.price.calendar.PriceSettings.BAR;
import static io.kernelpool.price.calendar.PriceSettings.FORECASTERS;
import static io.kernelpool.price.calendar.PriceSettings.HORIZONS;
import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.input.Extremes;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.feed.BarCutter;
import io.kernelpool.price.feed.BarStep;
import io.kernelpool.price.feed.Feed;
import io.kernelpool.price.feed.RoundMaker;
import io.kernelpool.support.Events;
import io.kernelpool.support.Influence;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Holds every volatility member to the law that one wrong price costs its own rounds, and little
 * more.
 */
class BoundedMembersTest {
  private static final List<String> MEMBERS =
      List.of("volatility-fast", "volatility-slow", "volatility-fitted");
  private static final int SEEDS = Integer.getInteger("law.seeds", 12);
  private static final long MONDAY = Instant.parse("2025-10-20T00:00:00Z").toEpochMilli();

  /** A market whose returns have a standard deviation of about 0.01%, in bars of some length. */
  private record Walk(String bar, int horizon, double[] returns, double[] excursions) {
    static Walk of(int length, Random random) {
      double[] returns = new double[length];
      double mood = 0;
      for (int t = 0; t < length; t++) {
        mood = 0.95 * mood + 0.08 * random.nextGaussian();
        returns[t] = 0.01 * Math.exp(mood) * random.nextGaussian();
      }
      return new Walk(
          List.of("1m", "1h", "none").get(random.nextInt(3)),
          random.nextInt(3) == 0 ? 5 : 1,
          returns,
          new double[length + 1]);
    }

    /** With highs and lows, which lie about as far beyond the closes as those lie apart. */
    Walk ranged(Random random) {
      return new Walk(
          bar, horizon, returns, random.doubles(excursions.length, 0.004, 0.012).toArray());
    }

    Walk withExcursion(int at, double excursion) {
      return new Walk(bar, horizon, returns, Vectors.replacing(excursions, at, excursion));
    }

    Walk with(int from, int to, DoubleUnaryOperator change) {
      double[] next = returns.clone();
      for (int t = Math.max(from, 0); t < Math.min(to, next.length); t++) {
        next[t] = change.applyAsDouble(next[t]);
      }
      return new Walk(bar, horizon, next, excursions);
    }

    /** Each member's forecasts at the last 24 bars, by when so many returns are known. */
    Map<String, List<ScalarDistribution>> forecastsBy(int known) {
      PriceSettings settings =
          PriceSettings.of(
              PoolSettings.builder()
                  .parse(BAR, bar)
                  .parse(FORECASTERS, "volatility")
                  .set(HORIZONS, List.of(horizon))
                  .build());
      Forecasters members = new Forecasters(settings, List.of(1));
      long length =
          bar.equals("none")
              ? Duration.ofDays(1).toMillis()
              : settings.calendar().length().toMillis();
      List<BarStep> steps = new ArrayList<>();
      BarCutter cutter =
          new BarCutter(
              settings,
              steps::add,
              (tick, refusal) -> {
                throw refusal;
              });
      double level = 0;
      for (int t = 0; t <= known; level += t < known ? returns[t] : 0, t++) {
        double high =
            Math.exp((Math.max(level, t == 0 ? 0 : level - returns[t - 1]) + excursions[t]) / 100);
        Tick close = new Tick("s", MONDAY + t * length, Math.exp(level / 100), false, Events.HERE);
        cutter.take(excursions[t] == 0 ? close : close.reaching(Extremes.of(high)));
      }
      cutter.close();
      Feed feed = Feed.NEW;
      Map<String, List<ScalarDistribution>> forecasts = new HashMap<>();
      for (int bar = 0; bar < steps.size(); bar++) {
        RoundMaker.Made made = RoundMaker.step(feed, steps.get(bar), settings, members);
        feed = made.feed();
        for (Forecast each :
            bar < steps.size() - 24 ? List.<Forecast>of() : made.begun().get(0).forecasts()) {
          forecasts
              .computeIfAbsent(each.member(), name -> new ArrayList<>())
              .add((ScalarDistribution) each.distribution());
        }
      }
      return forecasts;
    }
  }

  private static ScalarDistribution last(List<ScalarDistribution> forecasts) {
    return forecasts.get(forecasts.size() - 1);
  }

  private static double[] influence(Walk clean, Walk harmed) {
    Map<String, List<ScalarDistribution>> due = clean.forecastsBy(clean.returns.length);
    Map<String, List<ScalarDistribution>> got = harmed.forecastsBy(clean.returns.length);
    return Lists.toDoubles(
        MEMBERS, member -> Influence.between(last(due.get(member)), last(got.get(member))));
  }

  /**
   * Each member's 98% band over a day's worth of hours, since a young feed's hours differ by
   * chance.
   */
  private static double[] widths(Walk walk, int known) {
    Map<String, List<ScalarDistribution>> forecasts = walk.forecastsBy(known);
    return Lists.toDoubles(
        MEMBERS,
        member ->
            Vectors.mean(
                Lists.toDoubles(
                    forecasts.get(member), each -> each.quantile(0.99) - each.quantile(0.01))));
  }

  private static double[] ratios(double[] got, double[] due) {
    return IntStream.range(0, got.length).mapToDouble(i -> got[i] / due[i]).toArray();
  }

  private static void forSeeds(
      String fault, double least, double most, Function<Random, double[]> trial) {
    double[] figures =
        IntStream.range(0, SEEDS)
            .mapToObj(seed -> trial.apply(new Random(7919L * seed)))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    System.out.printf(
        Locale.ROOT,
        "%-22s least %.3f, median %.3f, most %.3f, %d of %d outside %s to %s%n",
        fault,
        Vectors.min(figures),
        Vectors.percentile(figures, 0.5),
        Vectors.max(figures),
        Arrays.stream(figures).filter(figure -> figure < least || figure > most).count(),
        figures.length,
        least,
        most);
    assertThat(Arrays.stream(figures).boxed())
        .as(fault)
        .allSatisfy(figure -> assertThat(figure).isBetween(least, most));
  }

  /**
   * A wrong price also hides the true returns, and if those were large no member can make up for
   * it.
   */
  private static double ordinary(double change) {
    return Math.copySign(0.007, change);
  }

  private static int anyBar(Random random) {
    return random.nextBoolean() ? random.nextInt(25) : random.nextInt(25, 600);
  }

  @Test
  void everyVolatilityMemberIsHeldToTheLaw() {
    PriceSettings settings =
        PriceSettings.of(PoolSettings.builder().parse(FORECASTERS, "volatility").build());
    assertThat(new Forecasters(settings, List.of(1)).names())
        .containsExactlyInAnyOrderElementsOf(MEMBERS);
  }

  @Test
  void aWrongPriceIsForgotten() {
    forSeeds(
        "a wrong price",
        0,
        Influence.MOST,
        random -> {
          int at = anyBar(random);
          double jump = List.of(0.2, -2.0, 691.0, -691.0).get(random.nextInt(4));
          Walk clean =
              Walk.of(at + Influence.LATER + 1, random)
                  .with(at - 1, at + 1, BoundedMembersTest::ordinary);
          Walk harmed = clean.with(at - 1, at, r -> r + jump).with(at, at + 1, r -> r - jump);
          return influence(clean, harmed);
        });
  }

  @Test
  void aWrongHighIsForgotten() {
    forSeeds(
        "a wrong high",
        0,
        Influence.MOST,
        random -> {
          int at = anyBar(random);
          Walk clean = Walk.of(at + Influence.LATER + 1, random).ranged(random);
          return influence(
              clean,
              clean.withExcursion(at, List.of(0.05, 0.2, 2.0, 691.0).get(random.nextInt(4))));
        });
  }

  @Test
  void aSplitIsForgotten() {
    forSeeds(
        "a split",
        0,
        Influence.MOST,
        random -> {
          int at = anyBar(random);
          double jump = List.of(-0.7, -230.0, 691.0).get(random.nextInt(3));
          Walk clean =
              Walk.of(at + Influence.LATER + 1, random)
                  .with(at - 1, at + 1, BoundedMembersTest::ordinary);
          return influence(clean, clean.with(at, at + 1, r -> r + jump));
        });
  }

  @Test
  void frozenQuotesDoNotNarrowTheForecast() {
    forSeeds(
        "frozen quotes",
        0.5,
        2,
        random -> {
          int at = random.nextInt(60, 600);
          int end = at + random.nextInt(5, 300);
          Walk clean = Walk.of(end, random);
          return ratios(widths(clean.with(at, end, r -> 0), end), widths(clean, at));
        });
  }

  @Test
  void aPegThatEndsIsFollowed() {
    forSeeds(
        "the end of a peg",
        0.5,
        2,
        random -> {
          int end = random.nextInt(30, 600);
          Walk clean = Walk.of(end + Influence.LATER, random);
          return ratios(
              widths(clean.with(0, end, r -> 0), end + Influence.LATER),
              widths(clean, end + Influence.LATER));
        });
  }

  @Test
  void aLastingChangeOfSizeIsFollowed() {
    forSeeds(
        "a lasting change",
        0.5,
        2,
        random -> {
          int at = random.nextInt(25, 600);
          double factor = List.of(1e-3, 0.05, 20.0, 1e3).get(random.nextInt(4));
          Walk clean = Walk.of(at + Influence.LATER, random);
          int end = clean.returns.length;
          return ratios(
              widths(clean.with(at, end, r -> factor * r), end),
              Vectors.affine(widths(clean, end), 0, factor));
        });
  }

  @Test
  void aCrashIsFollowedWithinThreeBars() {
    forSeeds(
        "a crash",
        1,
        100,
        random -> {
          int at = random.nextInt(25, 600);
          Walk crash =
              Walk.of(at + 3, random)
                  .with(
                      at,
                      at + 3,
                      r -> (random.nextInt(3) == 0 ? 1 : -1) * random.nextDouble(1, 10));
          return crash.forecastsBy(at + 3).values().stream()
              .mapToDouble(each -> -last(each).quantile(0.01))
              .toArray();
        });
  }

  @Test
  void aWrongPriceOnAPegIsNotLearned() {
    Walk peg =
        Walk.of(60, new Random(1))
            .with(0, 60, r -> 0)
            .with(30, 31, r -> 460)
            .with(31, 32, r -> -460);
    assertThat(widths(peg, 60)).containsOnly(0);
  }
}
