package io.kernelpool.engine;

import static io.kernelpool.support.Events.forecast;
import static io.kernelpool.support.Events.outcome;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Normal;
import io.kernelpool.distribution.Sample;
import io.kernelpool.event.Event;
import io.kernelpool.event.Forecast;
import io.kernelpool.event.PooledForecast;
import io.kernelpool.event.Rejected;
import io.kernelpool.event.Result;
import io.kernelpool.event.Scores;
import io.kernelpool.pool.PoolSettings;
import io.kernelpool.pool.WeightSolver;
import io.kernelpool.state.MemoryStorage;
import io.kernelpool.state.Tables;
import io.kernelpool.support.Bench;
import io.kernelpool.support.EncodedStorage;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The journal and the deferred writes, against the plain engine. */
class StoredSeriesTest {
  private static final List<String> MEMBERS = List.of("a", "b", "c", "d", "e");

  private final EncodedStorage storage = new EncodedStorage();

  private static PoolSettings.Builder listing(List<String> members) {
    return PoolSettings.builder().members(members);
  }

  private static Forecast normal(String target, String member, long second) {
    return forecast(target, member, second, Normal.of(member.charAt(0), 1));
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 3", "3, 20", "4, 1000"})
  void reopeningAtAnyPointPublishesWhatThePlainEngineDoes(int seed, int meanGap) {
    PoolSettings.Builder settings = PoolSettings.builder().window(6).minHistory(3).revisable(4);
    Random random = new Random(seed);
    List<Event> events =
        Panels.interleaved(Panels.messy(Events.SERIES, 80, seed), random, 20 * meanGap);
    List<JsonNode> expected = new ArrayList<>();
    Series plain =
        new Series(
            new WallClockWaits(Events.SERIES),
            settings.build(),
            new MemoryStorage(),
            new WeightSolver(),
            result -> expected.add(Jsons.of(result)));
    Bench stored = new Bench(settings, storage);
    for (Event event : events) {
      plain.accept(event, 0);
      stored.send(event);
      if (random.nextInt(meanGap) == 0) {
        stored.evict();
      }
    }
    plain.finish();
    assertThat(stored.finish().json(Result.class)).hasSizeGreaterThan(300).isEqualTo(expected);
  }

  @Test
  void aForecastThatOnlyJoinsItsRoundTakesOneWriteAndARepeatNone() {
    Bench bench = new Bench(listing(MEMBERS), storage);
    MEMBERS.subList(0, 4).forEach(member -> bench.send(normal("t", member, 1)));
    bench.send(normal("t", "a", 1));
    assertThat(storage.writes()).isEqualTo(4);
    assertThat(
            bench
                .restart(listing(MEMBERS))
                .send(normal("t", "e", 1))
                .last(PooledForecast.class)
                .members())
        .isEqualTo(MEMBERS);
  }

  @Test
  void aJournalIsReadUnderTheSettingsOfTheRestart() {
    Bench bench =
        new Bench(listing(MEMBERS), storage).send(normal("t", "a", 1), normal("t", "b", 1));
    bench.restart(listing(List.of("a", "b"))).restart(listing(List.of("a", "b"))).idle(10_000);
    assertThat(bench.all(PooledForecast.class))
        .singleElement()
        .extracting(PooledForecast::members)
        .isEqualTo(List.of("a", "b"));
  }

  @Test
  void aJournalledForecastThatANewScoreCannotTakeIsRejectedOnceWithItsPayload() {
    Forecast sent = normal("t", "a", 1);
    Bench bench = new Bench(listing(MEMBERS), storage).send(sent);
    bench.restart(listing(MEMBERS).score("brier")).restart(listing(MEMBERS).score("brier"));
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
  void aSilentEventWithTooManyChangesToHoldBackIsNotReplayed() {
    Bench bench = new Bench(listing(MEMBERS), storage);
    for (int second = 0; second < 200; second++) {
      bench.send(outcome("orphan" + second, second, 0));
    }
    // This strands them all, without a result.
    bench.send(normal("t", "a", 300));
    long writes = storage.writes();
    bench.evict();
    assertThat(storage.writes()).isEqualTo(writes);
    assertThat(bench.finish().last(PooledForecast.class).members()).containsExactly("a");
  }

  @Test
  void distributionsWithEntriesOfTheirOwnAreDeletedAmongInlineOnes() {
    Bench bench = new Bench(listing(List.of("a")).revisable(3), storage);
    Random random = new Random(5);
    for (int round = 0; round < 40; round++) {
      int draws = round < 30 && random.nextBoolean() ? 100 : 2;
      bench.send(
          forecast("t" + round, "a", 10 * round, Sample.of(random.doubles(draws).toArray())),
          outcome("t" + round, 10 * round + 5, 0));
      if (round == 29) {
        assertThat(ownEntries()).isBetween(1, 4);
      }
    }
    assertThat(ownEntries()).isZero();
  }

  private int ownEntries() {
    List<Distribution> found = new ArrayList<>();
    Tables.in(storage).distributions().forEach(found::add);
    return found.size();
  }
}
