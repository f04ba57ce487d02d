package io.kernelpool.support;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.value.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;

/** Seeded streams of events, in time order. */
public final class Panels {
  private Panels() {}

  /**
   * A panel with all that makes event time hard: three horizons, members who skip rounds, revise
   * and report late, ties in time, repeats, and outcomes that are delayed, missing or corrected.
   */
  public static List<Event> messy(String series, int steps, long seed) {
    Random random = new Random(seed);
    List<Event> events = new ArrayList<>();
    for (int step = 0; step < steps; step++) {
      long now = 10_000L * step;
      for (int horizon : new int[] {1, 2, 5}) {
        for (int member = 0; member < 4; member++) {
          for (int version = random.nextInt(8) == 0 ? 2 : random.nextInt(5) == 0 ? 0 : 1;
              version > 0;
              version--) {
            long delay =
                random.nextInt(12) == 0 && horizon == 1 ? 25_000 : 1000L * random.nextInt(4);
            events.add(
                new Forecast(
                    series,
                    "t" + (step + horizon),
                    horizon,
                    "m" + member,
                    now + delay,
                    true,
                    guess(member, random),
                    Events.HERE));
          }
        }
      }
      if (step > 0 && random.nextInt(15) > 0) {
        long observed = now + 1000L * random.nextInt(3) + (random.nextInt(10) == 0 ? 12_000 : 0);
        Outcome outcome =
            new Outcome(
                series,
                "t" + step,
                null,
                observed,
                new Value.Scalar(2 * random.nextGaussian()),
                Events.HERE);
        events.add(outcome);
        switch (random.nextInt(10)) {
          case 0 -> events.add(outcome);
          case 1 ->
              events.add(
                  new Outcome(
                      series,
                      "t" + step,
                      null,
                      observed + 33_000,
                      new Value.Scalar(random.nextGaussian()),
                      Events.HERE));
          default -> {}
        }
      }
    }
    events.sort(Event.TIME_ORDER);
    return events;
  }

  /** Several such series, merged in time order. */
  public static List<Event> messy(List<String> series, int steps, long seed) {
    return series.stream()
        .flatMap(name -> messy(name, steps, seed + name.hashCode()).stream())
        .sorted(Event.TIME_ORDER)
        .toList();
  }

  private static Distribution guess(int member, Random random) {
    return member == 3
        ? Sample.of(random.doubles(6, -2, 2).toArray())
        : Normal.of(0.3 * member + 0.5 * random.nextGaussian(), 0.7 + random.nextDouble());
  }

  /** Rounds ten seconds apart at horizon 1, whose members are named m0, m1 and so on. */
  public static List<Event> of(
      int rounds, IntFunction<List<Distribution>> forecasts, IntFunction<Value> outcome) {
    List<Event> events = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      List<Distribution> members = forecasts.apply(round);
      for (int member = 0; member < members.size(); member++) {
        events.add(Events.forecast("t" + round, "m" + member, 10L * round, members.get(member)));
      }
      events.add(Events.outcome("t" + round, 10L * round + 5, outcome.apply(round)));
    }
    return events;
  }

  /** Each stream keeps its order, and runs ahead of the other in bursts of random length. */
  public static List<Event> interleaved(List<Event> events, Random random, int longestBurst) {
    Deque<Event> forecasts =
        new ArrayDeque<>(events.stream().filter(Forecast.class::isInstance).toList());
    Deque<Event> outcomes =
        new ArrayDeque<>(events.stream().filter(Outcome.class::isInstance).toList());
    List<Event> mixed = new ArrayList<>();
    while (mixed.size() < events.size()) {
      boolean ofForecasts = random.nextBoolean();
      Deque<Event> stream = ofForecasts ? forecasts : outcomes;
      for (int left = (1 + random.nextInt(longestBurst)) * (ofForecasts ? 10 : 1);
          left > 0 && !stream.isEmpty();
          left--) {
        mixed.add(stream.remove());
      }
    }
    return mixed;
  }
}
