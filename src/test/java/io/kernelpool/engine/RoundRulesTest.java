package io.kernelpool.engine;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.MEMBERS;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static io.kernelpool.pool.round.PoolSettings.SCORE;
import static io.kernelpool.pool.round.PoolSettings.WINDOW;
import static io.kernelpool.support.Events.forecast;
import static io.kernelpool.support.Events.outcome;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.groups.Tuple.tuple;

import io.kernelpool.core.distribution.Mixture;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.StudentT;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.result.Weights;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.EncodedStorage;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** When a round is published, revised, settled, corrected and refused. */
class RoundRulesTest {
  private static final Normal NARROW = Normal.of(0, 1);
  private static final Normal WIDE = Normal.of(1, 2);
  private static final long DAY = 86_400;

  private final Bench bench =
      new Bench(PoolSettings.builder().set(MIN_HISTORY, 1), new EncodedStorage());

  private static List<Event> steady(int rounds) {
    return Panels.of(rounds, round -> List.of(NARROW, WIDE), round -> new Value.Scalar(round % 3));
  }

  @Test
  void aFirstRoundWaitsForItsDeadline() {
    bench.send(forecast("t", "a", 0, NARROW), forecast("t", "b", 0, WIDE)).idle(1999);
    assertThat(bench.results()).isEmpty();
    assertThat(bench.idle(1).all(PooledForecast.class))
        .singleElement()
        .satisfies(pooled -> assertThat(pooled.members()).containsExactly("a", "b"));
  }

  @Test
  void aRoundIsPublishedOnceItsUsualMembersHaveReported() {
    bench.send(steady(2)).send(forecast("next", "m0", 100, NARROW));
    assertThat(bench.last(PooledForecast.class).round().target()).isEqualTo("t1");
    assertThat(bench.send(forecast("next", "m1", 101, WIDE)).last(PooledForecast.class))
        .extracting(
            pooled -> pooled.round().target(),
            PooledForecast::revision,
            PooledForecast::issuedAt,
            PooledForecast::asOf)
        .containsExactly("next", 0, 101_000L, 15_000L);
  }

  @Test
  void aStragglerAndACorrectionEachPublishTheNextRevision() {
    Bench listed = new Bench(PoolSettings.builder().set(MEMBERS, List.of("a", "b")));
    listed
        .send(forecast("t", "a", 0, NARROW))
        .idle(2000)
        .send(forecast("t", "b", 1, WIDE), forecast("t", "a", 2, WIDE));
    assertThat(listed.all(PooledForecast.class))
        .extracting(PooledForecast::revision)
        .containsExactly(0, 1, 2);
    assertThat(listed.all(PooledForecast.class))
        .extracting(PooledForecast::missing)
        .containsExactly(List.of("b"), List.of(), List.of());
    assertThat(listed.last(PooledForecast.class).disagreement()).isZero();
  }

  @Test
  void aMemberIsNoLongerExpectedAfterThreeRoundsWithoutIt() {
    bench
        .send(
            Panels.of(
                6,
                round -> round < 2 ? List.of(NARROW, WIDE) : List.of(NARROW),
                round -> new Value.Scalar(0)))
        .finish();
    assertThat(bench.all(PooledForecast.class))
        .extracting(pooled -> pooled.missing().size())
        .containsExactly(0, 0, 1, 1, 1, 0);
  }

  @Test
  void repeatsChangeNothingBeforeOrAfterTheRoundSettles() {
    List<Event> events = steady(4);
    bench
        .send(events.stream().flatMap(event -> Stream.of(event, event)).toList())
        .finish()
        .send(events)
        .finish();
    assertThat(bench.results().stream().map(Jsons::of))
        .containsExactlyElementsOf(
            Bench.replay(PoolSettings.builder().set(MIN_HISTORY, 1), events).results().stream()
                .map(Jsons::of)
                .toList());
  }

  @Test
  void anOutcomeWaitsForGraceFromTheLastForecast() {
    bench
        .send(forecast("t", "a", 0, NARROW), outcome("t", 10, 1))
        .idle(4000)
        .send(forecast("t", "b", 1, WIDE))
        .idle(4999);
    assertThat(bench.all(Scores.class)).isEmpty();
    assertThat(bench.idle(1).last(Scores.class).members()).containsOnlyKeys("a", "b");
  }

  @Test
  void graceDoesNotRunOutDuringABacklogOrWhileTheServiceIsDown() {
    bench
        .send(forecast("t", "a", 0, NARROW), outcome("t", 10, 1))
        .busy(60_000)
        .restart(PoolSettings.builder())
        .idle(4999);
    assertThat(bench.all(Scores.class)).isEmpty();
    assertThat(bench.all(PooledForecast.class)).hasSize(1);
    assertThat(bench.idle(1).all(Scores.class)).hasSize(1);
  }

  @Test
  void anOutcomeWithNoRoundWaitsForOne() {
    bench.send(outcome("t", 10, 1), forecast("other", "a", 20, NARROW)).idle(60_000);
    bench.send(forecast("t", "a", 0, NARROW), forecast("t", "b", 0, WIDE)).idle(5000);
    assertThat(bench.last(Scores.class).members()).containsOnlyKeys("a", "b");
    assertThat(bench.reasons()).isEmpty();
  }

  @Test
  void aForecastIssuedAtItsOutcomeIsLateWhicheverArrivesFirst() {
    Forecast inTime = forecast("t", "a", 0, NARROW);
    Forecast late = forecast("t", "a", 10, Normal.of(1, 0));
    for (List<Event> order :
        List.of(
            List.<Event>of(inTime, outcome("t", 10, 1), late),
            List.<Event>of(inTime, late, outcome("t", 10, 1)))) {
      Bench each = new Bench(PoolSettings.builder().set(MEMBERS, List.of("a"))).send(order);
      assertThat(each.reasons()).containsExactly(Reason.LATE);
      assertThat(each.last(PooledForecast.class).distribution().distribution()).isEqualTo(NARROW);
      assertThat(each.last(Scores.class).members().get("a").score()).isPositive();
    }
  }

  @Test
  void aForecastThatArrivesAfterItsRoundSettledIsLate() {
    assertThat(bench.send(steady(2)).send(forecast("t0", "m9", 1, NARROW)).reasons())
        .containsExactly(Reason.LATE);
  }

  @Test
  void aStragglersRoundLearnsOnlyFromOutcomesObservedByItsIssue() {
    bench.send(steady(10)).send(forecast("far", "m0", 26, NARROW), forecast("far", "m1", 26, WIDE));
    PooledForecast straggler = bench.last(PooledForecast.class);
    PooledForecast inOrder = bench.all(PooledForecast.class).get(3);
    assertThat(straggler.asOf()).isEqualTo(25_000L);
    assertThat(straggler.weights().get("static")).isEqualTo(inOrder.weights().get("static"));
  }

  @Test
  void anOutcomeThatWasOvertakenRevisesTheRoundsIssuedAfterIt() {
    bench.send(steady(2).stream().filter(Forecast.class::isInstance).toList()).idle(2000);
    assertThat(bench.last(PooledForecast.class).asOf()).isNull();
    assertThat(bench.send(outcome("t0", 5, 0)).idle(1).last(PooledForecast.class))
        .extracting(
            pooled -> pooled.round().target(), PooledForecast::revision, PooledForecast::asOf)
        .containsExactly("t1", 1, 5000L);
  }

  @Test
  void anOutcomeWithAHorizonSettlesOnlyThatRound() {
    bench
        .send(
            forecast("t", 0, "a", 0, NARROW),
            forecast("t", 2, "a", 0, NARROW),
            new Outcome(Events.SERIES, "t", 2, 5000, new Value.Scalar(1), Events.HERE))
        .finish();
    assertThat(bench.all(Scores.class))
        .extracting(scores -> scores.round().horizon())
        .containsExactly(2);
    assertThat(bench.send(outcome("t", 9, 1)).finish().all(Scores.class))
        .extracting(scores -> scores.round().horizon())
        .containsExactly(2, 0);
  }

  @Test
  void aCorrectionReplacesTheScoreAndTheRoundCountsOnce() {
    bench
        .send(
            forecast("t", "a", 0, Sample.point(400)),
            outcome("t", 5, 420),
            outcome("t", 9, 446),
            outcome("t", 12, 446))
        .finish();
    assertThat(bench.all(Scores.class)).extracting(Scores::revision).containsExactly(0, 1);
    assertThat(bench.last(Weights.class).rounds()).isEqualTo(1);
    assertThat(bench.last(Weights.class).meanScores()).containsExactly(46);
    assertThat(bench.send(outcome("t", 5, 420), outcome("t", 7, 1)).finish().reasons())
        .containsExactly(Reason.LATE);
  }

  @Test
  void onlyTheLastRevisableRoundsCanBeCorrected() {
    bench.send(steady(20)).send(outcome("t3", 300, 9), outcome("t4", 300, 9)).finish();
    assertThat(bench.all(Rejected.class))
        .extracting(Rejected::target, Rejected::reason)
        .containsExactly(tuple("t3", Reason.LATE));
    assertThat(bench.last(Scores.class).round().target()).isEqualTo("t4");
  }

  @Test
  void anEventOlderThanAThousandSettledTargetsIsLate() {
    Bench plain =
        new Bench(PoolSettings.builder().set(SCHEMES, List.of("equal")).set(WINDOW, 2))
            .send(steady(1003));
    plain.send(forecast("t0", "m0", 0, NARROW), outcome("t1", 15, 1), outcome("t2", 25, 2));
    assertThat(plain.all(Rejected.class)).extracting(Rejected::target).containsExactly("t0", "t1");
    assertThat(plain.reasons()).containsOnly(Reason.LATE);
  }

  @Test
  void roundsAndOutcomesThatNeverMeetExpire() {
    bench.send(
        forecast("unobserved", "a", 0, NARROW),
        outcome("unforecast", 1, 0),
        forecast("t", "a", 1100 * DAY, NARROW));
    assertThat(bench.reasons()).isEmpty();
    bench.send(outcome("t", 1101 * DAY, 0), forecast("u", "a", 1101 * DAY, NARROW));
    assertThat(bench.all(Rejected.class))
        .extracting(Rejected::target)
        .containsExactlyInAnyOrder("unobserved", "unforecast");
    assertThat(bench.reasons()).containsOnly(Reason.EXPIRED);
  }

  @Test
  void aChangedWindowSchemesOrPublishTakesEffectOnRestart() {
    List<Event> events = steady(12);
    bench
        .send(events.subList(0, 30))
        .restart(
            PoolSettings.builder()
                .set(WINDOW, 3)
                .set(SCHEMES, List.of("equal", "deepest"))
                .parse(PUBLISH, "rescaled"))
        .send(events.subList(30, 36))
        .finish();
    assertThat(bench.last(Weights.class).rounds()).isEqualTo(3);
    assertThat(bench.last(Scores.class).schemes()).containsOnlyKeys("equal", "deepest", "rescaled");
    assertThat(bench.last(PooledForecast.class).scheme()).isEqualTo("rescaled");
  }

  @Test
  void aChangedScoreStartsTheWindowAfreshAndRefusesWhatItCannotScore() {
    bench
        .send(steady(5))
        .send(
            forecast("open", "m0", 60, NARROW), forecast("open", "m1", 60, StudentT.of(1.5, 0, 1)));
    bench
        .restart(PoolSettings.builder().parse(SCORE, "squared-error"))
        .send(outcome("open", 65, 3))
        .finish();
    assertThat(bench.reasons()).containsExactly(Reason.INVALID);
    assertThat(bench.last(PooledForecast.class))
        .extracting(PooledForecast::scoringRule, PooledForecast::revision, PooledForecast::asOf)
        .containsExactly("squared-error", 1, null);
    assertThat(bench.last(Weights.class).rounds()).isEqualTo(1);
    assertThat(bench.last(Weights.class).meanScores()).containsExactly(9);
  }

  @Test
  void aChangedScoreHoldsOpenRoundsToItsOwnLimits() {
    VectorSample large = VectorSample.of(new double[Limits.ENERGY_DRAWS / 2 + 1][2]);
    Bench changed =
        new Bench(PoolSettings.builder().parse(SCORE, "squared-error"), new EncodedStorage())
            .send(forecast("t", "a", 0, large), forecast("t", "b", 0, large));
    assertThat(changed.reasons()).isEmpty();
    assertThat(changed.restart(PoolSettings.builder().parse(SCORE, "energy")).idle(2000).reasons())
        .containsExactly(Reason.TOO_LARGE);
  }

  @Test
  void aRoundThatIsRevisedWithoutEndKeepsItsLatestVersions() {
    Bench revised = new Bench(PoolSettings.builder());
    IntStream.rangeClosed(1, 4100)
        .forEach(second -> revised.send(forecast("t", "a", second, Sample.point(second))));
    revised.send(outcome("other", 2, 0), outcome("t", 4000, 0)).finish();
    assertThat(revised.last(Scores.class).members().get("a").score()).isEqualTo(3999);
  }

  @Test
  void aRoundPastALimitRefusesOnlyTheForecastThatTookItThere() {
    Bench limited = new Bench(PoolSettings.builder());
    IntStream.rangeClosed(0, Limits.MEMBERS)
        .forEach(member -> limited.send(forecast("crowd", "m" + member, 0, NARROW)));
    Mixture half = Mixture.ofNormals(Vectors.even(1000), new double[1000], Vectors.even(1000));
    Sample large = Sample.of(new double[Limits.NUMBERS_IN_FORECAST]);
    limited.send(
        forecast("parts", 2, "a", 0, half),
        forecast("parts", 2, "b", 0, half),
        forecast("parts", 2, "c", 0, NARROW));
    IntStream.rangeClosed(0, 10)
        .forEach(member -> limited.send(forecast("draws", 3, "m" + member, 0, large)));
    assertThat(limited.all(Rejected.class))
        .extracting(Rejected::target)
        .containsExactly("crowd", "parts", "draws");
    assertThat(limited.reasons()).containsOnly(Reason.TOO_LARGE);
  }
}
