package io.kernelpool.engine;

import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.GROUP;
import static io.kernelpool.price.calendar.PriceSettings.BAR;
import static io.kernelpool.price.calendar.PriceSettings.SCREEN;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Quote;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.math.Lists;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A quote every 20 seconds in bars of a minute, with a spread and moves of about a basis point. */
class ScreenTest {
  private static final long STEP = 20_000;

  private static Bench bench(boolean screened) {
    return new Bench(
            PoolSettings.builder()
                .parse(BAR, "1m")
                .parse(GROUP, "g")
                .set(SCREEN, screened)
                .parse(SCHEMES, "all"))
        .windows(3)
        .busy(Duration.ofDays(9).toMillis());
  }

  private static Tick quote(String series, int step, double bidFactor, double askFactor) {
    double middle = 1 + 1e-4 * Math.sin(step * step);
    return Tick.ofQuote(
        series,
        step * STEP,
        new Quote((middle - 5e-5) * bidFactor, (middle + 5e-5) * askFactor),
        Events.HERE);
  }

  private static List<Tick> quotes(int from, int to, double level) {
    return IntStream.range(from, to)
        .boxed()
        .flatMap(step -> Stream.of(quote("a", step, level, level), quote("b", step, 1, 1)))
        .toList();
  }

  private static List<Tick> with(Tick odd) {
    List<Tick> ticks = new ArrayList<>(quotes(0, 90, 1));
    ticks.set(2 * (int) (odd.time() / STEP), odd);
    return ticks;
  }

  /** Step 59 is the last of its bar, and 60 the first of the next. */
  @ParameterizedTest
  @CsvSource({"59, 0.98, 1, far from", "60, 100, 100, far from", "61, 0.999, 1.001, spread is"})
  void aWrongQuoteIsSuspectAndLeavesNoTraceLiveOrInABacktest(
      int step, double bid, double ask, String words) {
    Tick wrong = quote("a", step, bid, ask);
    List<JsonNode> expected =
        bench(false)
            .replay(Lists.filter(with(wrong), tick -> !tick.equals(wrong)))
            .json(Scores.class);
    Bench live = bench(true);
    with(wrong).forEach(tick -> live.send(tick).evict());
    for (Bench bench : List.of(live.finish(), bench(true).replay(with(wrong)))) {
      assertThat(bench.reasons()).containsExactly(Reason.SUSPECT);
      assertThat(bench.last(Rejected.class).message()).contains(words, "did not bear it out");
      assertThat(bench.json(Scores.class)).isNotEmpty().isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {59, 60, 61})
  void aCrashThatTheNextPriceBearsOutCountsInItsOwnBar(int step) {
    List<Tick> ticks =
        Stream.of(quotes(0, step, 1), quotes(step, step + 2, 0.95), quotes(step + 2, 90, 0.85))
            .flatMap(List::stream)
            .toList();
    List<JsonNode> expected = bench(false).replay(ticks).json(Scores.class);
    for (Bench bench : List.of(bench(true).send(ticks).finish(), bench(true).replay(ticks))) {
      assertThat(bench.reasons()).isEmpty();
      assertThat(bench.json(Scores.class)).isEqualTo(expected);
    }
  }

  @Test
  void withNoNextPriceWithinGraceItIsRejectedButStillBearsOutTheOneThatComes() {
    Bench bench = bench(true).send(quotes(0, 60, 1)).send(quote("a", 60, 0.9, 0.9));
    assertThat(bench.idle(4999).reasons()).isEmpty();
    assertThat(bench.idle(1).last(Rejected.class).message()).contains("no next price");
    bench.send(quote("a", 60, 0.9, 0.9)).idle(60_000).idle(60_000);
    assertThat(bench.all(Scores.class))
        .as("its repeat is no witness")
        .noneMatch(scores -> scores.value().toArray()[0] < -10);
    bench.send(quote("a", 61, 0.9, 0.9)).idle(60_000);
    assertThat(bench.reasons()).containsExactly(Reason.SUSPECT);
    assertThat(bench.all(Scores.class)).anyMatch(scores -> scores.value().toArray()[0] < -10);
  }

  @Test
  void aBidAboveItsAskCountsOnlyIfScreenedAndByLessThanTheUsualSpread() {
    List<Tick> slightly = with(quote("a", 59, 1.00007, 0.99993));
    assertThat(bench(true).replay(slightly).reasons()).isEmpty();
    assertThat(bench(false).replay(slightly).reasons()).containsExactly(Reason.INVALID);
    assertThat(
            bench(true).replay(with(quote("a", 59, 1.0005, 0.9995))).last(Rejected.class).message())
        .contains("by more than the usual spread");
  }
}
