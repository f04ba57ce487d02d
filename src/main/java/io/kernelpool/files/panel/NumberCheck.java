package io.kernelpool.files.panel;

import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.math.FadingMean;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.value.Value;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadingListener;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Doubts a member whose numbers say that it is no forecast, whatever its name says. */
final class NumberCheck {
  /** From trials: fewer rounds than this prove nothing. */
  private static final int FEWEST_ROUNDS = 8;

  /** From trials: a member is far in a round at this many times the nearest member's error. */
  private static final double OF_NEAREST = 5;

  /**
   * From trials: and at this many times the outcomes' usual step, which a poor model seldom passes.
   */
  private static final double OF_STEP = 3;

  /** From trials: the share of its rounds in which it must be far. */
  private static final double MOSTLY = 0.9;

  /** From trials: what the usual step keeps at each target. */
  private static final double KEEP = 0.9;

  private final SortedMap<String, Conduct> members = new TreeMap<>();
  private String series = "";
  private double lastOutcome;
  private FadingMean step = FadingMean.NONE;
  private boolean outcomesVary;

  /** One member's rounds that had another member. */
  private static final class Conduct {
    private long rounds;
    private long far;
    private double first;
    private boolean varies;
  }

  /** Takes one target's forecasts; a series' targets come together, and in order. */
  void add(List<Forecast> forecasts, Value value) {
    if (forecasts.size() < 2
        || !(value instanceof Value.Scalar outcome)
        || !forecasts.stream()
            .allMatch(each -> each.distribution() instanceof ScalarDistribution)) {
      return;
    }
    boolean goesOn = forecasts.get(0).series().equals(series);
    step = goesOn ? step.after(KEEP, Math.abs(outcome.number() - lastOutcome)) : FadingMean.NONE;
    outcomesVary |= step.value() > 0;
    series = forecasts.get(0).series();
    lastOutcome = outcome.number();
    double[] centres =
        Lists.toDoubles(
            forecasts, each -> ((ScalarDistribution) each.distribution()).quantile(0.5));

    double nearest =
        Arrays.stream(centres).map(centre -> Math.abs(centre - lastOutcome)).min().orElseThrow();
    for (int i = 0; i < centres.length; i++) {
      Conduct conduct = members.computeIfAbsent(forecasts.get(i).member(), name -> new Conduct());
      conduct.first = conduct.rounds++ == 0 ? centres[i] : conduct.first;
      conduct.varies |=
          centres[i] != conduct.first || forecasts.get(i).distribution().numbers() > 1;
      conduct.far +=
          Math.abs(centres[i] - lastOutcome)
                  > Math.max(OF_NEAREST * nearest, OF_STEP * step.value())
              ? 1
              : 0;
    }
  }

  void tell(ReadingListener listener) {
    tell(conduct -> outcomesVary && !conduct.varies, "the same number in every row", listener);
    tell(
        conduct -> conduct.varies && conduct.far >= MOSTLY * conduct.rounds,
        "far from the outcomes, where other members lie near",
        listener);
  }

  private void tell(Predicate<Conduct> doubted, String what, ReadingListener listener) {
    List<String> names =
        members.entrySet().stream()
            .filter(
                each -> each.getValue().rounds >= FEWEST_ROUNDS && doubted.test(each.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    if (!names.isEmpty()) {
      listener.notice(
          "warning: "
              + FileSummary.some(names)
              + (names.size() == 1 ? " is " : " are ")
              + what
              + ", and may be no forecast; leave columns out with --ignore, or pick the members"
              + " with --only");
    }
  }
}
