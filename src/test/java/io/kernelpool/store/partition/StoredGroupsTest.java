package io.kernelpool.store.partition;

import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.GROUP;
import static io.kernelpool.pool.round.PoolSettings.IDLE;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static io.kernelpool.pool.round.PoolSettings.REVISABLE;
import static io.kernelpool.pool.round.PoolSettings.SCORE;
import static io.kernelpool.pool.round.PoolSettings.WINDOW;
import static io.kernelpool.support.Events.forecast;
import static io.kernelpool.support.Events.outcome;
import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Forget;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.EncodedStorage;
import io.kernelpool.support.Events;
import io.kernelpool.support.Panels;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The mapping of state to records, against the engine in plain memory. */
class StoredGroupsTest {
  private static final List<String> MEMBERS = List.of("a", "b", "c", "d", "e");

  private final EncodedStorage storage = new EncodedStorage();

  private static PoolSettings.Builder listing(List<String> members) {
    return PoolSettings.builder().set(PoolSettings.MEMBERS, members);
  }

  private static Forecast normal(String series, String target, String member, long second) {
    return new Forecast(
        series,
        target,
        1,
        member,
        1000 * second,
        true,
        Normal.of(member.charAt(0), 1),
        Events.HERE);
  }

  private static Forecast normal(String target, String member, long second) {
    return normal(Events.SERIES, target, member, second);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, , 1000000",
    "2, 3, g, 300",
    "3, 20, , 100",
    "4, 300, g, 1000000",
    "5, 5, g, 1000000"
  })
  void reopeningAtAnyPointPublishesWhatThePlainEngineDoes(
      int seed, int meanGap, String group, int largestValue) {
    PoolSettings.Builder settings =
        PoolSettings.builder()
            .set(WINDOW, 6)
            .set(MIN_HISTORY, 3)
            .set(REVISABLE, 4)
            .set(GROUP, Optional.ofNullable(group))
            .set(SCHEMES, List.of("dynamic", "online"));
    Random random = new Random(seed);
    List<Event> events =
        Panels.interleaved(Panels.messy(List.of("x", "y"), 70, seed), random, 20 * meanGap);
    Bench stored = new Bench(settings, storage, seed == 5 ? 40_000 : 1 << 30, largestValue);
    for (Event event : events) {
      stored.send(event);
      switch (random.nextInt(2 * meanGap)) {
        case 0 -> stored.evict();
        case 1 -> stored.commit();
        default -> {}
      }
    }
    assertThat(stored.finish().json(Result.class))
        .hasSizeGreaterThan(300)
        .isEqualTo(Bench.replay(settings, events).json(Result.class));
    assertThat(storage.largestValue()).isLessThanOrEqualTo(largestValue);
  }

  @Test
  void aRoundTakesAHandfulOfWritesAndARepeatNone() {
    Bench bench = new Bench(listing(MEMBERS), storage);
    long writes = 0;
    for (int round = 0; round < 360; round++) {
      writes = round == 200 ? storage.writes() : writes;
      for (String member : MEMBERS) {
        bench.send(normal("t" + round, member, 10 * round));
      }
      bench.send(outcome("t" + round, 10 * round + 5, 0)).commit();
    }
    // The head, a row, a revisable round in and one out, a target and its place, and an old page
    // out every 32 rounds.
    assertThat(storage.writes() - writes).isEqualTo(160 * 6 + 5);

    writes = storage.writes();
    bench
        .send(normal("t359", "a", 3590), normal("t300", "b", 3000), outcome("t300", 3005, 0))
        .commit();
    assertThat(storage.writes()).isEqualTo(writes);
    assertThat(bench.reasons()).isEmpty();
  }

  @Test
  void aRestartOpensOnlyTheSeriesThatWereWaiting() {
    Bench bench = new Bench(listing(List.of("a", "b")), storage);
    for (int series = 0; series < 300; series++) {
      bench
          .send(normal("s" + series, "t", "a", 1))
          .commit()
          .send(normal("s" + series, "t", "b", 1));
    }
    bench.commit().idle(60_000).commit().send(normal("late", "t", "a", 1)).commit();
    long reads = storage.reads();

    bench.restart(listing(List.of("a", "b"))).idle(2000);

    assertThat(storage.reads() - reads).isLessThan(10);
    assertThat(bench.last(PooledForecast.class).round().series()).isEqualTo("late");
  }

  @Test
  void anEventInALargeGroupReadsAndWritesNoMoreThanInASmallOne() {
    Function<Integer, List<Long>> cost =
        size -> {
          EncodedStorage own = new EncodedStorage();
          Bench bench =
              new Bench(listing(List.of("a")).parse(GROUP, "g").set(SCHEMES, List.of("all")), own);
          for (int series = 0; series < size; series++) {
            bench.send(normal("s" + series, "t0", "a", 0));
          }
          bench.send(normal("s0", "t1", "a", 10), normal("s1", "t1", "a", 10));
          bench
              .send(new Outcome("s0", "t0", null, 5000, new Value.Scalar(0), Events.HERE))
              .commit();
          long reads = own.reads();
          long writes = own.writes();
          bench
              .send(new Outcome("s1", "t0", null, 5000, new Value.Scalar(0), Events.HERE))
              .commit();
          assertThat(bench.all(Scores.class)).hasSize(2);
          return List.of(own.reads() - reads, own.writes() - writes);
        };
    assertThat(cost.apply(400)).isEqualTo(cost.apply(20));
  }

  @Test
  void aStoredForecastThatANewScoreCannotTakeIsRejectedOnceWithItsPayload() {
    Forecast sent = normal("t", "a", 1);
    Bench bench = new Bench(listing(MEMBERS), storage).send(sent);
    bench
        .restart(listing(MEMBERS).parse(SCORE, "brier"))
        .idle(10_000)
        .restart(listing(MEMBERS).parse(SCORE, "brier"))
        .idle(10_000);
    assertThat(bench.all(Rejected.class))
        .singleElement()
        .extracting(Rejected::payload)
        .isEqualTo(new Rejected.Parsed(sent));
  }

  @Test
  void reopeningDoesNotCountAsAForecastArriving() {
    Bench bench =
        new Bench(listing(MEMBERS), storage).send(normal("t", "a", 1), outcome("t", 2, 0));
    assertThat(bench.idle(1500).evict().idle(3499).all(Scores.class)).isEmpty();
    assertThat(bench.idle(1).all(Scores.class)).hasSize(1);
  }

  @Test
  void distributionsWithRecordsOfTheirOwnAreDeletedAmongInlineOnes() {
    Bench bench = new Bench(listing(List.of("a")).set(REVISABLE, 3), storage);
    Random random = new Random(5);
    for (int round = 0; round < 40; round++) {
      int draws = round < 30 && random.nextBoolean() ? 100 : 2;
      bench
          .send(
              forecast("t" + round, "a", 10 * round, Sample.of(random.doubles(draws).toArray())),
              outcome("t" + round, 10 * round + 5, 0))
          .commit();
      if (round == 29) {
        assertThat(storage.tags()).matches("[^f]*f{1,4}[^f]*");
      }
    }
    assertThat(storage.tags()).doesNotContain("f");
  }

  @ParameterizedTest
  @CsvSource({"'', 1000000", "g, 200"})
  void aForgottenSeriesLeavesNoRecordAndStartsAfreshWithAnyShape(String group, int largestValue) {
    PoolSettings.Builder settings =
        PoolSettings.builder()
            .set(WINDOW, 6)
            .set(MIN_HISTORY, 3)
            .set(SCHEMES, List.of("all"))
            .set(GROUP, Optional.ofNullable(group.isEmpty() ? null : group));
    Bench bench = new Bench(settings, storage, 1 << 30, largestValue);
    Panels.messy(Events.SERIES, 60, 1).forEach(event -> bench.send(event).commit());
    bench
        .send(forecast("big", "m0", 9999, Sample.of(new double[100])), outcome("orphan", 99_999, 0))
        .evict();

    bench.send(new Forget(Events.SERIES, null, 0, Events.HERE)).idle(60_000).idle(60_000).commit();
    assertThat(storage.tags()).as("only the note that the format is current").isEqualTo("V");

    bench.send(
        forecast("t1", "m", 0, Categorical.of(Map.of("yes", 1.0))),
        outcome("t1", 1, new Value.Label("yes")));
    assertThat(bench.idle(5000).last(Scores.class).value()).isEqualTo(new Value.Label("yes"));
  }

  @Test
  void withIdleTheStateStaysLevelWhileSeriesComeAndGo() {
    Bench bench = new Bench(listing(List.of("a")).set(IDLE, Duration.ofMinutes(10)), storage);
    List<Long> sizes = new ArrayList<>();
    for (int series = 100; series < 300; series++) {
      bench
          .send(normal("s" + series, "t", "a", 1), normal("steady", "t", "a", series))
          .commit()
          .idle(60_000)
          .commit();
      sizes.add(storage.tags().chars().filter(tag -> tag == 'h').count());
    }
    assertThat(sizes.subList(20, 200)).allMatch(heads -> heads >= 10 && heads <= 12);
    assertThat(bench.all(Rejected.class))
        .hasSizeGreaterThan(180)
        .allMatch(each -> each.reason() == Reason.EXPIRED && !each.series().equals("steady"));
  }

  @Test
  void anIdleTrackIsDroppedAloneAndNeverDuringABacklog() {
    Bench bench = new Bench(listing(List.of("a")).set(IDLE, Duration.ofMinutes(10)), storage);
    bench.send(forecast("t", 2, "a", 0, Normal.of(0, 1))).commit().busy(3_600_000);
    assertThat(bench.reasons()).isEmpty();

    bench.send(forecast("t", 1, "a", 0, Normal.of(0, 1))).commit().idle(60_000);
    assertThat(bench.all(Rejected.class)).extracting(Rejected::horizon).containsExactly(2);
    assertThat(bench.send(outcome("t", 1, 0)).idle(5000).all(Scores.class)).hasSize(1);
  }
}
