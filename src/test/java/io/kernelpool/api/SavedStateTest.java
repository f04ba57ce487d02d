package io.kernelpool.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.app.settings.SettingsFile;
import io.kernelpool.core.math.Lists;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.pool.round.PoolSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A pool that is saved and restored gives the numbers of one that never stopped. */
class SavedStateTest {
  private static final KernelpoolSettings AUTO =
      KernelpoolSettings.builder()
          .schemes("all")
          .publish("auto")
          .window(10)
          .minHistory(4)
          .dress(3)
          .build();

  private static Map<String, Prediction> forecasts(Random random) {
    return Map.of(
        "sharp", Prediction.normal(0.1 * random.nextGaussian(), 1),
        "point", Prediction.point(random.nextGaussian()),
        "biased",
            Prediction.quantiles(
                new double[] {0.1, 0.5, 0.9}, new double[] {1, 2, 3 + random.nextDouble()}));
  }

  /** Each outcome comes one round late, so there is always an open round to save. */
  private static List<Double> scores(boolean interrupted) {
    Random random = new Random(1);
    ForecastGroup group = new ForecastGroup(AUTO);
    List<String> names = List.of("a", "b");
    List<ForecastPool.Round> open = List.of();
    List<Double> scores = new ArrayList<>();
    for (int day = 0; day < 30; day++) {
      ForecastGroup today =
          interrupted
              ? ForecastGroup.restore(AUTO, group.save(open.toArray(ForecastPool.Round[]::new)))
              : group;
      if (interrupted) {
        open =
            names.stream().flatMap(name -> today.pool(name, 2).restoredRounds().stream()).toList();
      }
      List<ForecastPool.Round> next =
          Lists.map(names, name -> today.pool(name, 2).combine(forecasts(random)));
      for (int i = 0; i < open.size(); i++) {
        scores.add(
            today.pool(names.get(i), 2).learn(open.get(i), Observation.of(random.nextGaussian())));
      }
      open = next;
      group = today;
    }
    return scores;
  }

  @Test
  void aGroupRestoredEveryDayGivesAnUnbrokenRunsScores() {
    assertThat(scores(true)).hasSize(58).isEqualTo(scores(false));
  }

  @Test
  void whatOneTrackOfAGroupLearnsHelpsAnotherInItsFirstRound() {
    Random random = new Random(2);
    ForecastGroup group = new ForecastGroup(KernelpoolSettings.builder().schemes("skill").build());
    ForecastPool ohio = group.pool("Ohio", 1);
    for (int day = 0; day < 40; day++) {
      ohio.learn(ohio.combine(forecasts(random)), Observation.of(random.nextGaussian()));
    }
    assertThat(group.pool("Texas", 1).combine(forecasts(random)).weights().get("sharp"))
        .isGreaterThan(0.5);
  }

  @ParameterizedTest
  @CsvSource({"2, 0.3048255053017727", "3, 0.3396571932928842"})
  void stateThatAReleaseSavedSettlesItsOpenRoundAsThatReleaseDid(int release, double score)
      throws IOException {
    ForecastPool pool =
        ForecastPool.restore(
            AUTO,
            Files.readAllBytes(Path.of("src/test/resources/released/" + release + "/pool.state")));
    assertThat(pool.learn(pool.restoredRounds().get(0), Observation.of(0.5)))
        .isCloseTo(score, within(1e-12));
  }

  @Test
  void damagedBytesAndAnotherScoreAreRefused() {
    ForecastPool pool = new ForecastPool(AUTO);
    pool.learn(pool.combine(forecasts(new Random(1))), Observation.of(0));
    byte[] state = pool.save();
    assertThat(ForecastPool.restore(AUTO, state).save()).isEqualTo(state);

    assertThatThrownBy(
            () ->
                ForecastPool.restore(
                    KernelpoolSettings.builder().score(KernelScore.squaredError()).build(), state))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("another score");
    state[state.length / 2] ^= 1;
    for (byte[] bad : List.of(state, new byte[0], Arrays.copyOf(state, 20))) {
      assertThatThrownBy(() -> ForecastPool.restore(AUTO, bad))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining("damaged");
    }
  }

  @Test
  void aRoundIsLearnedOnceAndOnlyByThePoolThatCombinedIt() {
    ForecastPool pool = new ForecastPool(AUTO);
    ForecastPool.Round round = pool.combine(forecasts(new Random(1)));
    assertThatThrownBy(() -> new ForecastPool(AUTO).learn(round, Observation.of(0)))
        .hasMessageContaining("another pool");
    assertThatThrownBy(() -> pool.learn(round, Observation.of("a label")))
        .isInstanceOf(IllegalArgumentException.class);

    pool.learn(round, Observation.of(0));
    byte[] once = pool.save();
    assertThatThrownBy(() -> pool.learn(round, Observation.of(0)))
        .hasMessageContaining("already been learned");
    assertThat(pool.save()).isEqualTo(once);
  }

  @Test
  void theBuilderSetsWhatTheSettingsFileDoes() {
    Settings typed =
        KernelpoolSettings.builder()
            .window(50)
            .publish("auto")
            .bar(Duration.ofDays(1))
            .zone(ZoneId.of("America/New_York"))
            .dayStart(LocalTime.of(17, 0))
            .closed(DayOfWeek.FRIDAY, LocalTime.of(17, 0), DayOfWeek.SUNDAY, LocalTime.of(17, 0))
            .horizons(1, 3)
            .risk(0.99)
            .grace(Duration.ofMinutes(1))
            .series(
                "rain/*",
                rain -> rain.bounds(0, Double.POSITIVE_INFINITY).group("rain").levels(0.1, 0.9))
            .build()
            .internal();
    Settings written =
        SettingsFile.parse(
                "file",
                "{pool: {window: 50, publish: auto, grace: 1m, bar: 1d, zone: America/New_York,"
                    + " dayStart: '17:00', closed: 'Fri 17:00-Sun 17:00', horizons: [1, 3], risk:"
                    + " 0.99}, series: [{match: 'rain/*', bounds: {lower: 0}, group: rain, levels:"
                    + " [0.1, 0.9]}]}")
            .resolve(PoolSettings::builder, builder -> {});
    for (String series : List.of("rain/Innsbruck", "other")) {
      assertThat(typed.of(series)).usingRecursiveComparison().isEqualTo(written.of(series));
    }
    assertThatThrownBy(() -> KernelpoolSettings.builder().window(0))
        .hasMessageStartingWith("window:");
  }
}
