package io.kernelpool.files.price;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.input.Tick;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.support.Events;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LookaheadTest {
  private static final List<Integer> HORIZONS = List.of(1, 4);

  /** One series ends early and one pauses, among prices that share times and follow gaps. */
  private static List<Tick> ticks(Random random) {
    List<Tick> ticks = new ArrayList<>();
    for (int i = 0, time = 0; i < 600; i++, time += random.nextInt(2)) {
      String series =
          List.of("long", "paused", "short").get(random.nextInt(i < 40 ? 3 : i < 560 ? 1 : 2));
      ticks.add(new Tick(series, time, 1 + i, random.nextInt(8) == 0, Events.HERE));
    }
    return ticks;
  }

  /**
   * The definition: the times of the later prices that make a return. At a repeated time, one is
   * late.
   */
  private static List<Long> timesAhead(List<Tick> ticks, int at) {
    List<Long> returns = new ArrayList<>();
    long last = ticks.get(at).time();
    for (Tick later : ticks.subList(at + 1, ticks.size())) {
      if (later.series().equals(ticks.get(at).series()) && later.time() > last) {
        last = later.time();
        if (!later.afterGap()) {
          returns.add(last);
        }
      }
    }
    return returns.stream().limit(HORIZONS.get(1)).toList();
  }

  @ParameterizedTest
  @ValueSource(longs = {500, 1 << 20})
  void eachPriceLearnsItsTimesWithoutAnyOtherBeingHeld(long budget) {
    PoolSettings.Builder builder = PoolSettings.builder();
    builder.set(PriceSettings.HORIZONS, HORIZONS);
    PriceSettings settings = PriceSettings.of(builder.build());
    List<Tick> ticks = ticks(new Random(budget));
    try (Lookahead lookahead = new Lookahead(series -> settings, budget)) {
      ticks.forEach(lookahead::note);
      AtomicInteger taken = new AtomicInteger();
      Iterator<Tick> informed =
          lookahead.inform(ticks.stream().peek(tick -> taken.incrementAndGet()).iterator());
      for (int at = 0; at < ticks.size(); at++) {
        assertThat(informed.next()).isEqualTo(ticks.get(at).knowing(timesAhead(ticks, at)));
        assertThat(taken).hasValue(at + 1);
      }
    }
  }
}
