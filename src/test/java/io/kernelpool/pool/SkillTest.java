package io.kernelpool.pool;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.CATEGORIES;
import static io.kernelpool.pool.round.PoolSettings.GROUP;
import static io.kernelpool.pool.round.PoolSettings.LEVELS;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static io.kernelpool.pool.round.PoolSettings.RESOLUTION;
import static io.kernelpool.pool.round.PoolSettings.SCORE;
import static io.kernelpool.pool.round.PoolSettings.THRESHOLDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.GroupedPanel;
import io.kernelpool.support.GroupedPanel.Round;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What one track teaches its group, and what it must not. */
class SkillTest {
  private static PoolSettings.Builder grouped() {
    return PoolSettings.builder()
        .set(SCHEMES, List.of("equal", "skill"))
        .parse(GROUP, "g")
        .set(RESOLUTION, 2)
        .set(LEVELS, List.of(0.5));
  }

  /** Four members who see the truth through more or less noise. */
  private static Round round(Random random, double scale, boolean points) {
    double truth = 20 + 3 * random.nextGaussian();
    Round round = new Round(Map.of(), scale * (truth + random.nextGaussian()));
    List<String> names = List.of("good", "fair", "middling", "poor");
    double[] noises = {0.2, 1, 1.3, 2.5};
    for (int i = 0; i < noises.length; i++) {
      double mean = scale * (truth + noises[i] * random.nextGaussian());
      round = round.with(names.get(i), points ? Sample.point(mean) : Normal.of(mean, 1.2 * scale));
    }
    return round;
  }

  private static double weight(PooledForecast pooled, String member) {
    return pooled.weights().get("skill")[pooled.members().indexOf(member)];
  }

  private static List<Event> withALateSeries(GroupedPanel.Source source) {
    return GroupedPanel.of(
        6,
        21,
        1,
        (series, step, random) ->
            series == 5 && step < 20 ? new Round(Map.of(), 0) : source.round(series, step, random));
  }

  private static PooledForecast firstOfLateSeries(
      PoolSettings.Builder settings, List<Event> events) {
    return Bench.replay(settings, events).all(PooledForecast.class).stream()
        .filter(pooled -> pooled.round().series().equals("s5"))
        .findFirst()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "crps, normal",
    "crps, point",
    "tw-crps, normal",
    "squared-error, normal",
    "energy, vector",
    "brier, label",
    "rps, label"
  })
  void aMemberThatDidWellElsewhereStartsWellOnANewSeries(String score, String type) {
    List<Event> events =
        withALateSeries(
            (series, step, random) ->
                switch (type) {
                  case "vector" -> vectors(random);
                  case "label" -> labels(random);
                  default -> round(random, 1, type.equals("point"));
                });
    PoolSettings.Builder settings = grouped().parse(SCORE, score);
    if (score.equals("tw-crps")) {
      settings.set(THRESHOLDS, new Range(18, 40));
    } else if (score.equals("rps")) {
      settings.set(CATEGORIES, List.of("a", "b"));
    }
    PooledForecast first = firstOfLateSeries(settings, events);
    double equal = 1.0 / first.members().size();
    assertThat(weight(first, "good")).isGreaterThan(1.5 * equal);
    assertThat(weight(first, "poor")).isLessThan(equal / 2);
  }

  private static Round vectors(Random random) {
    return new Round(
        Map.of(
            "good",
            VectorSample.point(0, 0),
            "fair",
            VectorSample.point(1, 1),
            "poor",
            VectorSample.point(3, 0)),
        Value.Vector.of(random.nextGaussian(), random.nextGaussian()));
  }

  private static Round labels(Random random) {
    return new Round(
        Map.of("good", chance(0.85), "fair", chance(0.5), "poor", chance(0.3)),
        new Value.Label(random.nextDouble() < 0.85 ? "a" : "b"));
  }

  private static Distribution chance(double ofA) {
    return Categorical.of(Map.of("a", ofA, "b", 1 - ofA));
  }

  @Test
  void aMemberIsNotBlamedForSeriesThatItNeverForecast() {
    List<Event> events =
        withALateSeries(
            (series, step, random) -> {
              Round round = round(random, 1, false);
              Map<String, Distribution> sent = new HashMap<>(round.forecasts());
              if (series != 0 && series != 5) {
                sent.remove("good");
              }
              return new Round(sent, round.outcome());
            });
    PooledForecast first = firstOfLateSeries(grouped(), events);
    assertThat(weight(first, "good")).isGreaterThan(0.25).isGreaterThan(weight(first, "middling"));
  }

  @Test
  void withNoGroupOrWithMinHistorySetANewSeriesStartsWithEqualWeights() {
    List<Event> events = withALateSeries((series, step, random) -> round(random, 1, false));
    for (PoolSettings.Builder settings :
        List.of(
            PoolSettings.builder().set(SCHEMES, List.of("skill")),
            grouped().set(MIN_HISTORY, 16))) {
      assertThat(firstOfLateSeries(settings, events).weights().get("skill"))
          .containsExactly(Vectors.even(4), within(1e-15));
    }
  }

  /**
   * The rounds that a copy of the poor member entered, where it skips those that another missed
   * widely.
   */
  private static List<PooledForecast> withASkipper(String judge) {
    List<Event> events =
        GroupedPanel.of(
            4,
            60,
            2,
            (series, step, random) -> {
              Round round = round(random, 1, false);
              double miss =
                  ((Normal) round.forecasts().get(judge)).mean() - round.outcome().toArray()[0];
              return Math.abs(miss) > 1 ? round : round.with("copy", round.forecasts().get("poor"));
            });
    return Lists.filter(
        Bench.replay(grouped().parse(PUBLISH, "auto"), events).all(PooledForecast.class),
        pooled -> pooled.members().contains("copy"));
  }

  private static double mean(List<PooledForecast> rounds, ToDoubleFunction<PooledForecast> figure) {
    return rounds.stream().mapToDouble(figure).average().orElseThrow();
  }

  private static double inAuto(PooledForecast pooled, String member) {
    return pooled.blendWeights()[pooled.members().indexOf(member)];
  }

  @Test
  void aPoorMembersCopyGainsLittleBySkippingHardRounds() {
    List<PooledForecast> rounds = withASkipper("good");
    double bySkill = mean(rounds, each -> weight(each, "copy") - weight(each, "poor"));
    double byAuto = mean(rounds, each -> inAuto(each, "copy") - inAuto(each, "poor"));
    System.out.printf(
        Locale.ROOT, "Skipping gains %.4f in skill, and %.4f in auto.%n", bySkill, byAuto);
    assertThat(bySkill).isLessThan(0.03);
    assertThat(byAuto).isLessThan(0.03);
  }

  @Test
  void aCopyThatKnowsWhenItWillMissStillTrailsTheBestMember() {
    List<PooledForecast> rounds = withASkipper("poor");
    System.out.printf(
        Locale.ROOT,
        "Foresight gains %.4f in skill.%n",
        mean(rounds, each -> weight(each, "copy") - weight(each, "poor")));
    assertThat(mean(rounds, each -> weight(each, "copy")))
        .isLessThan(mean(rounds, each -> weight(each, "good")));
  }

  @Test
  void theBestMemberLeadsSoonAfterJoiningLate() {
    List<Event> events =
        GroupedPanel.of(
            10,
            10,
            3,
            (series, step, random) -> {
              Round round = round(random, 1, false);
              Map<String, Distribution> sent = new HashMap<>(round.forecasts());
              if (step < 4) {
                sent.remove("good");
              }
              return new Round(sent, round.outcome());
            });
    PooledForecast last = Bench.replay(grouped(), events).last(PooledForecast.class);
    assertThat(weight(last, "good")).isEqualTo(Vectors.max(last.weights().get("skill")));
  }

  private static double total(List<Event> events, String scheme, Predicate<Scores> counted) {
    return Bench.replay(grouped().parse(PUBLISH, scheme), events).all(Scores.class).stream()
        .filter(counted)
        .mapToDouble(scores -> scores.schemes().get(scheme).score())
        .sum();
  }

  @ParameterizedTest
  @CsvSource({
    "skill, false, 10",
    "auto, false, 0",
    "auto, false, 10",
    "auto, true, 0",
    "auto, true, 10"
  })
  void oneForecastInTheWrongUnitsDoesNotSpoilItsGroup(String scheme, boolean points, int when) {
    Predicate<Scores> later = scores -> GroupedPanel.stepOf(scores.round().target()) > when;
    double clean = 0;
    double spoiled = 0;
    for (int seed = 1; seed <= 4; seed++) {
      clean +=
          total(
              GroupedPanel.of(6, 30, seed, (series, step, random) -> round(random, 1, points)),
              scheme,
              later);
      spoiled +=
          total(
              GroupedPanel.of(
                  6,
                  30,
                  seed,
                  (series, step, random) -> {
                    Round round = round(random, 1, points);
                    ScalarDistribution good = (ScalarDistribution) round.forecasts().get("good");
                    return series == 0 && step == when
                        ? round.with("good", good.affine(0, 1000))
                        : round;
                  }),
              scheme,
              later);
    }
    assertThat(spoiled / clean).isLessThan(1.01);
  }

  @Test
  void aForecastInTheWrongUnitsGetsNoWeightInItsOwnRound() {
    List<Event> events =
        withALateSeries(
            (series, step, random) ->
                series == 5
                    ? round(random, 1, false).with("good", Normal.of(20_000, 1200))
                    : round(random, 1, false));
    assertThat(weight(firstOfLateSeries(grouped(), events), "good")).isZero();
  }

  @ParameterizedTest
  @CsvSource({"skill, false", "auto, false", "auto, true"})
  void theScaleOfOneSeriesMakesNoDifferenceToTheOthers(String scheme, boolean points) {
    double[] totals = new double[2];
    for (int run = 0; run < 2; run++) {
      double scale = run == 0 ? 1 : 1000;
      totals[run] =
          total(
              GroupedPanel.of(
                  4,
                  25,
                  4,
                  (series, step, random) -> round(random, series == 0 ? scale : 1, points)),
              scheme,
              scores -> !scores.round().series().equals("s0"));
    }
    assertThat(totals[1] / totals[0]).isCloseTo(1, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLaterOutcomeChangesNoEarlierForecastOfItsGroupButDoesChangeLaterOnes(boolean points) {
    List<Map<String, JsonNode>> runs = new ArrayList<>();
    for (double change : new double[] {0, 4}) {
      List<Event> events =
          GroupedPanel.of(
              3,
              12,
              5,
              (series, step, random) -> {
                Round round = round(random, 1, points);
                double outcome = round.outcome().toArray()[0];
                return new Round(
                    round.forecasts(), series == 0 && step == 8 ? outcome + change : outcome);
              });
      Map<String, JsonNode> pools = new HashMap<>();
      Bench.replay(grouped().parse(PUBLISH, "auto"), events)
          .json(PooledForecast.class)
          .forEach(
              pooled ->
                  pools.put(
                      pooled.get("series").asText() + " " + pooled.get("target").asText(), pooled));
      runs.add(pools);
    }
    assertThat(runs.get(0)).hasSize(36);
    runs.get(0)
        .forEach(
            (round, pooled) ->
                assertThat(pooled.equals(runs.get(1).get(round)))
                    .as(round)
                    .isEqualTo(GroupedPanel.stepOf(pooled.get("target").asText()) <= 8));
  }
}
