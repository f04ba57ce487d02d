package io.kernelpool.bench;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.id.GroupId;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.Engine;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.series.EngineSetup;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Events;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Seeded inputs for the benchmarks. */
final class Workloads {
  private Workloads() {}

  static Forecast forecast(int series, int round, int member, Distribution distribution) {
    return new Forecast(
        "s" + series,
        "t" + round,
        1,
        "member-" + member,
        60_000L * round,
        true,
        distribution,
        Events.HERE);
  }

  static Outcome outcome(int series, int round, Value value) {
    return new Outcome(
        "s" + series, "t" + round, null, 60_000L * round + 30_000, value, Events.HERE);
  }

  /** One series' round of normal forecasts, then its outcome. */
  static List<Event> normalRound(int series, int round, int members, Random random) {
    List<Event> events = new ArrayList<>();
    for (int member = 0; member < members; member++) {
      events.add(
          forecast(
              series,
              round,
              member,
              Normal.of(0.5 * random.nextGaussian(), 0.7 + 0.7 * random.nextDouble())));
    }
    events.add(outcome(series, round, new Value.Scalar(random.nextGaussian())));
    return events;
  }

  /** Heavy-tailed, like returns: a Student t with four degrees of freedom. */
  static double[] returns(int count, Random random) {
    return DoubleStream.generate(
            () ->
                random.nextGaussian()
                    / Math.sqrt(-Math.log(random.nextDouble() * random.nextDouble()) / 2))
        .limit(count)
        .toArray();
  }

  static double[][] pairs(int count, Random random) {
    return Stream.generate(() -> new double[] {random.nextGaussian(), random.nextGaussian()})
        .limit(count)
        .toArray(double[][]::new);
  }

  /** An engine in memory, as in a backtest. */
  static Engine engine(int series, PoolSettings settings, Consumer<Result> out) {
    return Engine.inMemory(
        GroupId.of("s" + series, null), EngineSetup.of(Settings.of(settings)), out::accept);
  }
}
