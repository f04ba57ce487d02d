package io.kernelpool.support;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Series named s0, s1 and so on, with targets t0, t1 and so on, which settle in step. */
public final class GroupedPanel {
  private GroupedPanel() {}

  /** A round's forecasts by member, and its outcome. With no forecasts there is no round. */
  public record Round(Map<String, Distribution> forecasts, Value outcome) {
    public Round(Map<String, Distribution> forecasts, double outcome) {
      this(forecasts, new Value.Scalar(outcome));
    }

    public Round with(String member, Distribution forecast) {
      Map<String, Distribution> changed = new TreeMap<>(forecasts);
      changed.put(member, forecast);
      return new Round(changed, outcome);
    }
  }

  /** Makes a round from random numbers that depend on its place and the seed alone. */
  @FunctionalInterface
  public interface Source {
    Round round(int series, int step, Random random);
  }

  public static List<Event> of(int seriesCount, int steps, long seed, Source source) {
    Random seeds = new Random(seed);
    List<Event> events = new ArrayList<>();
    for (int step = 0; step < steps; step++) {
      List<Event> outcomes = new ArrayList<>();
      String target = "t" + step;
      long now = 10_000L * step;
      for (int index = 0; index < seriesCount; index++) {
        String series = "s" + index;
        Round round = source.round(index, step, new Random(seeds.nextLong()));
        new TreeMap<>(round.forecasts)
            .forEach(
                (member, forecast) ->
                    events.add(
                        new Forecast(series, target, 1, member, now, true, forecast, Events.HERE)));
        if (!round.forecasts.isEmpty()) {
          outcomes.add(new Outcome(series, target, null, now + 5000, round.outcome, Events.HERE));
        }
      }
      events.addAll(outcomes);
    }
    return events;
  }

  public static int stepOf(String target) {
    return Integer.parseInt(target.substring(1));
  }
}
