package io.kernelpool.engine;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.round.PoolSettings.REVISABLE;
import static io.kernelpool.price.calendar.PriceSettings.BAR;
import static io.kernelpool.price.calendar.PriceSettings.FORECASTERS;
import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Forget;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.text.Times;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.EncodedStorage;
import io.kernelpool.support.Events;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;

/** A round's rolling windows are stored as one sample, which must last while any of them does. */
class SharedWindowsTest {
  private static final int KEPT_ROUNDS = 2;
  private static final int BARS = 160;

  private final EncodedStorage storage = new EncodedStorage();

  private static Bench bench(EncodedStorage storage) {
    return new Bench(
            PoolSettings.builder()
                .parse(BAR, "1s")
                .parse(FORECASTERS, "windows")
                .parse(PUBLISH, "auto")
                .set(REVISABLE, KEPT_ROUNDS),
            storage)
        .windows(20, 60, 140);
  }

  /** A price in each second, and one more input near the end, given the open bar's start. */
  private static List<Input> prices(LongFunction<Input> extra) {
    Random random = new Random(1);
    List<Input> inputs = new ArrayList<>();
    for (int bar = 0; bar < BARS; bar++) {
      inputs.add(
          new Tick(
              Events.SERIES, 1000L * bar + 1, 1 + random.nextDouble() / 100, false, Events.HERE));
      if (bar == BARS - 8) {
        inputs.add(extra.apply(1000L * bar));
      }
    }
    return inputs;
  }

  /** With every input read from the store, and the same results as from memory. */
  private Bench live(List<Input> inputs) {
    Bench live = bench(storage);
    inputs.forEach(input -> live.send(input).evict());
    Bench warm = bench(new EncodedStorage()).send(inputs);
    assertThat(live.reasons()).isEmpty();
    assertThat(live.json(Scores.class)).hasSizeGreaterThan(10).isEqualTo(warm.json(Scores.class));
    assertThat(live.json(PooledForecast.class)).isEqualTo(warm.json(PooledForecast.class));
    assertThat(storage.tags().replaceAll("[^f]", ""))
        .as("one sample a round")
        .hasSize(KEPT_ROUNDS + 1);
    return live;
  }

  @Test
  void theShorterOutliveTheLongestWhenItIsForgotten() {
    assertThat(
            live(prices(start -> new Forget(Events.SERIES, "window-140", start, Events.HERE)))
                .all(Scores.class))
        .filteredOn(scores -> scores.members().size() < 3)
        .singleElement()
        .satisfies(
            scores -> assertThat(scores.members()).containsOnlyKeys("window-20", "window-60"));
  }

  @Test
  void theShorterOutliveTheLongestWhenAUserReplacesIt() {
    Bench live =
        live(
            prices(
                start ->
                    new Forecast(
                        Events.SERIES,
                        Times.format(start),
                        1,
                        "window-140",
                        start + 2,
                        true,
                        Normal.of(0, 100),
                        Events.HERE)));
    assertThat(live.all(Scores.class))
        .filteredOn(scores -> scores.members().get("window-140").score() > 10)
        .hasSize(1);
  }

  @Test
  void aSettledRoundCanBeCorrected() {
    Bench live =
        live(
            prices(
                start ->
                    new Outcome(
                        Events.SERIES,
                        Times.format(start - 1000),
                        null,
                        start + 2,
                        new Value.Scalar(3),
                        Events.HERE)));
    assertThat(live.all(Scores.class)).filteredOn(scores -> scores.revision() == 1).hasSize(1);
  }
}
