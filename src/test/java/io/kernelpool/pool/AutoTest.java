package io.kernelpool.pool;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.BOUNDS;
import static io.kernelpool.pool.round.PoolSettings.GROUP;
import static io.kernelpool.pool.round.PoolSettings.LEVELS;
import static io.kernelpool.pool.round.PoolSettings.RESOLUTION;
import static io.kernelpool.pool.round.PoolSettings.SCORE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.math.Range;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import io.kernelpool.support.GroupedPanel;
import io.kernelpool.support.GroupedPanel.Round;
import io.kernelpool.support.Panels;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AutoTest {
  private static PoolSettings.Builder settings() {
    return PoolSettings.builder()
        .set(SCHEMES, List.of("auto"))
        .set(RESOLUTION, 2)
        .set(LEVELS, List.of(0.5));
  }

  @Test
  void aClearWinnerIsNotDilutedByManyPoorMembers() {
    List<Event> events =
        GroupedPanel.of(
            1,
            1500,
            1,
            (series, step, random) -> {
              double sd = Math.exp(0.5 * random.nextGaussian());
              Round round = new Round(Map.of("true", Normal.of(0, sd)), sd * random.nextGaussian());
              for (int member = 0; member < 6; member++) {
                round = round.with("flat" + member, Normal.of(0, 1 + 0.05 * member));
              }
              return round;
            });
    List<Scores> later = Bench.replay(settings(), events).all(Scores.class).subList(500, 1500);
    double ofTruth = later.stream().mapToDouble(each -> each.members().get("true").score()).sum();
    double ofFlat = later.stream().mapToDouble(each -> each.members().get("flat2").score()).sum();
    double ofAuto = later.stream().mapToDouble(each -> each.schemes().get("auto").score()).sum();
    assertThat(ofFlat / ofTruth).isGreaterThan(1.03);
    assertThat(ofAuto / ofTruth).isLessThan(1.003);
  }

  @ParameterizedTest
  @CsvSource({"new, 50, 1", "b, 0, 1000"})
  void aBrokenForecastGetsNoMoreThanItsStaticWeight(String member, double mean, double sd) {
    for (int seed = 1; seed <= 5; seed++) {
      List<Event> events =
          GroupedPanel.of(
              1,
              40,
              seed,
              (series, step, random) -> {
                Round round =
                    new Round(
                        Map.of(
                            "a",
                            Normal.of(0.3 * random.nextGaussian(), 1),
                            "b",
                            Normal.of(0.3 * random.nextGaussian(), 1),
                            "c",
                            Normal.of(0.3 * random.nextGaussian(), 1)),
                        random.nextGaussian());
                return step < 39 ? round : round.with(member, Normal.of(mean, sd));
              });
      PooledForecast last =
          Bench.replay(settings().set(SCHEMES, List.of("all")).parse(PUBLISH, "auto"), events)
              .last(PooledForecast.class);
      int at = last.members().indexOf(member);
      double published = 0;
      for (String scheme : List.of("equal", "static", "dynamic", "online", "skill")) {
        published += last.shares().get(scheme) * last.weights().get(scheme)[at];
      }
      assertThat(published).isLessThanOrEqualTo(last.weights().get("static")[at]);
    }
  }

  @Test
  void theBlendIsGivenOnlyWhereAutoIsPublishedAndSumsToOne() {
    List<Event> events = Panels.messy(Events.SERIES, 30, 7);
    assertThat(Bench.replay(settings(), events).json(PooledForecast.class))
        .isNotEmpty()
        .allSatisfy(
            pooled -> {
              assertThat(sum(pooled.get("blend"))).isCloseTo(1, within(1e-9));
              assertThat(sum(pooled.get("blendWeights")) + pooled.at("/blend/adjusted").asDouble())
                  .isCloseTo(1, within(1e-9));
            });
    assertThat(Bench.replay(settings().parse(PUBLISH, "equal"), events).json(PooledForecast.class))
        .noneMatch(pooled -> pooled.hasNonNull("blend"));
  }

  private static double sum(JsonNode numbers) {
    return numbers.valueStream().mapToDouble(JsonNode::asDouble).sum();
  }

  @Test
  void membersThatAreGoodOnlyTogetherAreFound() {
    // The outcome falls on either side. Each side's member scores far worse than the cautious ones.
    List<Event> events =
        GroupedPanel.of(
            10,
            20,
            1,
            (series, step, random) -> {
              Round round =
                  new Round(
                      Map.of("left", Normal.of(-3, 1), "right", Normal.of(3, 1)),
                      (random.nextBoolean() ? 3 : -3) + random.nextGaussian());
              for (int member = 0; member < 6; member++) {
                round = round.with("cautious" + member, Normal.of(0, 1.5));
              }
              return round;
            });
    PooledForecast last =
        Bench.replay(settings().set(SCHEMES, List.of("skill", "auto")).parse(GROUP, "g"), events)
            .last(PooledForecast.class);
    int left = last.members().indexOf("left");
    assertThat(last.weights().get("skill")[left]).isLessThan(1.0 / 8);
    assertThat(last.blendWeights()[left]).isGreaterThan(1.0 / 8);
  }

  @Test
  void aNewSeriesStartsWithTheBlendThatItsGroupHasLearned() {
    List<Event> events =
        GroupedPanel.of(
            4,
            31,
            2,
            (series, step, random) ->
                new Round(
                    series == 3 && step < 30
                        ? Map.of()
                        : Map.of("a", Normal.of(0, 1), "b", Normal.of(0.2, 1)),
                    5 + random.nextGaussian()));
    assertThat(firstShareOfAdjusted(settings().parse(GROUP, "g"), events)).isGreaterThan(0.8);
    assertThat(firstShareOfAdjusted(settings(), events)).isZero();
  }

  private static double firstShareOfAdjusted(PoolSettings.Builder settings, List<Event> events) {
    return Bench.replay(settings, events).all(PooledForecast.class).stream()
        .filter(pooled -> pooled.round().series().equals("s3"))
        .findFirst()
        .orElseThrow()
        .shares()
        .get("adjusted");
  }

  @ParameterizedTest
  @CsvSource({
    "crps, -Infinity, Infinity",
    "crps, 0, Infinity",
    "crps, -1, 1",
    "crps, 1, 1",
    "crps, -1e100, 1e100",
    "squared-error, -Infinity, Infinity"
  })
  void numbersOfEverySizeLeaveEveryRoundScored(String score, double lower, double upper) {
    double[] sizes = {0, 1e-300, 1e-150, 1e-9, 1, 1, 1, 1e9, 1e99};
    List<Event> events =
        GroupedPanel.of(
            8,
            25,
            4,
            (series, step, random) -> {
              DoubleSupplier number =
                  () ->
                      sizes[random.nextInt(4) == 0 ? random.nextInt(sizes.length) : series]
                          * (2 * random.nextDouble() - 1);
              Round round =
                  new Round(Map.of(), new Range(lower, upper).clamp(number.getAsDouble()));
              for (int left = random.nextInt(4); left >= 0; left--) {
                double centre = number.getAsDouble();
                round =
                    round.with(
                        "m" + random.nextInt(5),
                        switch (random.nextInt(4)) {
                          case 0 -> Normal.of(centre, Math.abs(number.getAsDouble()));
                          case 1 -> Sample.of(centre, number.getAsDouble());
                          default -> Sample.point(centre);
                        });
              }
              return round;
            });
    Bench bench =
        new Bench(
            settings().parse(SCORE, score).set(BOUNDS, new Range(lower, upper)).parse(GROUP, "g"));
    bench.send(events).evict().finish();
    assertThat(bench.all(Rejected.class)).isEmpty();
    assertThat(bench.all(Scores.class))
        .hasSize(200)
        .allSatisfy(scores -> assertThat(scores.schemes().get("auto").score()).isFinite());
  }
}
