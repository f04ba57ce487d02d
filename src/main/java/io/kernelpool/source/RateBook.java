package io.kernelpool.source;

import static java.util.Objects.requireNonNull;

import io.kernelpool.distribution.RefusedException;
import io.kernelpool.event.Input;
import io.kernelpool.event.Limits;
import io.kernelpool.event.Origin;
import io.kernelpool.event.Tick;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** The prices of all rate files together, by series and date. Several files may hold one rate. */
final class RateBook {
  private final SortedMap<String, SortedMap<Long, Quote>> series = new TreeMap<>();
  private final Set<String> allNames = new LinkedHashSet<>();
  private final ReadOptions options;

  /** Prices that came as events. They may share a time, so they keep their order. */
  private final Map<String, List<Tick>> sent = new HashMap<>();

  /** A price, or NaN for a blank day. */
  private record Quote(double rate, Origin.Line place) {}

  RateBook(ReadOptions options) {
    this.options = options;
  }

  /** Whether a series passes {@code --only}. */
  boolean wants(String name) {
    allNames.add(name);
    return options.only().isEmpty() || options.only().stream().anyMatch(name::equalsIgnoreCase);
  }

  void addBlank(String name, long time, Origin.Line place) {
    series
        .computeIfAbsent(name, key -> new TreeMap<>())
        .putIfAbsent(time, new Quote(Double.NaN, place));
  }

  void add(Tick tick) {
    if (wants(tick.series())) {
      series.computeIfAbsent(tick.series(), key -> new TreeMap<>());
      sent.computeIfAbsent(tick.series(), key -> new ArrayList<>()).add(tick);
    }
  }

  void add(String name, long time, double rate, Origin.Line place) {
    if (!(rate > 0 && Double.isFinite(rate))) {
      throw SourceException.broken(
          place,
          name
              + " is "
              + rate
              + ", but a rate must be positive; for a table of forecasts, name its outcome column"
              + " with --outcome");
    }
    Quote other =
        series.computeIfAbsent(name, key -> new TreeMap<>()).put(time, new Quote(rate, place));
    if (other != null && !Double.isNaN(other.rate) && other.rate != rate) {
      throw SourceException.broken(
          place,
          name
              + " is "
              + rate
              + ", but "
              + other.place
              + " has "
              + other.rate
              + " for the same date");
    }
  }

  /** Each series' prices in time order. */
  List<List<Tick>> ticks() {
    for (String wanted : options.only()) {
      if (!allNames.isEmpty() && allNames.stream().noneMatch(wanted::equalsIgnoreCase)) {
        throw SourceException.usage(
            "--only", "there is no column " + wanted + ", only " + String.join(", ", allNames));
      }
    }
    return series.keySet().stream().map(this::ticks).filter(ticks -> !ticks.isEmpty()).toList();
  }

  private List<Tick> ticks(String name) {
    List<Tick> ticks = new ArrayList<>();
    boolean blank = false;
    for (Map.Entry<Long, Quote> day : requireNonNull(series.get(name)).entrySet()) {
      Quote quote = day.getValue();
      if (!Double.isNaN(quote.rate)) {
        boolean afterGap = blank && options.gaps() == ReadOptions.Gaps.DROP;
        try {
          ticks.add(new Tick(name, day.getKey(), quote.rate, afterGap, quote.place));
          Limits.requireNotAhead(ticks.get(ticks.size() - 1), System.currentTimeMillis());
        } catch (RefusedException refusal) {
          throw SourceException.broken(quote.place, refusal.getMessage());
        }
      }
      blank = Double.isNaN(quote.rate);
    }
    ticks.addAll(sent.getOrDefault(name, List.of()));
    ticks.sort(Input.TIME_ORDER);
    return ticks;
  }
}
