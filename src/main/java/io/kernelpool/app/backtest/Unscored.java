package io.kernelpool.app.backtest;

import static io.kernelpool.price.calendar.PriceSettings.FORECASTERS;

import io.kernelpool.app.summary.Summary;
import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.text.Text;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.price.calendar.PriceSettings.BuiltIn;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps count of the forecasts that never meet an outcome, and knows why a run scored nothing. */
public final class Unscored {
  private static final int MOST_NAMED = 10;

  private final Settings settings;

  /** How many members each open round has. */
  private final Unsettled<Integer> open = new Unsettled<>();

  private final Map<String, Long> unmetBySeries = new TreeMap<>();
  private @Nullable RoundId firstRound;

  private @Nullable Outcome firstOutcome;
  private boolean anyInput;
  private boolean anyPrice;
  private boolean anyForecast;
  private boolean anyBuiltIn;
  private boolean anyScored;

  public Unscored(Settings settings) {
    this.settings = settings;
  }

  /** The same inputs, noted as they pass. */
  public <T extends Input> Iterator<T> watching(Iterator<T> inputs) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return inputs.hasNext();
      }

      @Override
      public T next() {
        T input = inputs.next();
        anyInput = true;
        anyPrice |= input instanceof Tick;
        if (!anyBuiltIn && input instanceof Tick) {
          anyBuiltIn = settings.of(input.series()).get(FORECASTERS) != BuiltIn.NONE;
        }
        anyForecast |= input instanceof Forecast;
        if (firstOutcome == null && input instanceof Outcome outcome) {
          firstOutcome = outcome;
        }
        return input;
      }
    };
  }

  public void add(PooledForecast pooled) {
    firstRound = firstRound == null ? pooled.round() : firstRound;
    open.put(pooled, pooled.members().size());
  }

  public void add(Scores scores) {
    anyScored = true;
    open.settle(scores.round(), this::countUnmet);
  }

  private void countUnmet(String series, int members) {
    unmetBySeries.merge(series, (long) members, Long::sum);
  }

  /** What to tell the user at the end, a line each. */
  public List<String> explain(Summary summary, boolean anyRejected) {
    List<String> lines = new ArrayList<>();
    open.forEach(this::countUnmet);
    if (!unmetBySeries.isEmpty()) {
      lines.add(unmet(unmetBySeries));
    }
    if (summary.tracks().isEmpty()) {
      lines.add("nothing was scored: " + cause(anyRejected));
    }
    return lines;
  }

  /**
   * What a reader must know before any table: that nothing was scored, or nothing combined. Usually
   * empty.
   */
  public String headline(Summary summary, boolean anyRejected) {
    if (summary.tracks().isEmpty()) {
      return "Nothing was scored: " + Text.printable(cause(anyRejected)) + ".\n";
    }
    if (summary.tracks().stream().anyMatch(track -> track.members().size() > 1)) {
      return "";
    }
    long series = summary.tracks().stream().map(track -> track.series()).distinct().count();
    return "Every series has one member, so nothing was combined. "
        + (series == 1
            ? "Give the other models' forecasts too, as more columns or more files.\n"
            : "Forecasts meet only where their series, targets and horizons are the same (see"
                + " --horizon); tables with no column of series must also agree on the"
                + " outcomes.\n");
  }

  private static String unmet(Map<String, Long> bySeries) {
    long total = bySeries.values().stream().mapToLong(Long::longValue).sum();
    return total
        + (total == 1 ? " forecast" : " forecasts")
        + " never met an outcome: "
        + bySeries.entrySet().stream()
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .limit(MOST_NAMED)
            .map(each -> each.getValue() + " in " + each.getKey())
            .collect(Collectors.joining(", "))
        + (bySeries.size() > MOST_NAMED
            ? ", and the rest in " + (bySeries.size() - MOST_NAMED) + " more series"
            : "");
  }

  private String cause(boolean anyRejected) {
    if (anyScored) {
      return "no outcome was observed between --from and --to";
    }
    if (!anyInput) {
      return anyRejected ? "every event was rejected" : "the input holds no events";
    }
    Outcome outcome = firstOutcome;
    if (anyPrice && outcome == null && !anyForecast && !anyBuiltIn) {
      return "--forecasters is none, and the input holds no forecasts";
    }
    if (anyPrice && outcome == null) {
      return anyForecast
          ? "no forecast is for the series and start of a bar that has a price"
          : "there are too few prices for the built-in members; give shorter --windows, a shorter"
              + " --bar or --forecasters volatility";
    }
    if (outcome == null) {
      return anyRejected
          ? "no outcome was read that was not rejected"
          : "the input holds no outcomes for its forecasts; add a file of them, or name their"
              + " column with --outcome";
    }
    RoundId round = firstRound;
    if (round == null) {
      return anyRejected ? "every forecast was rejected" : "the input holds no forecasts";
    }
    return "no outcome"
        + (anyRejected ? " that was not rejected" : "")
        + " has the series and target of a forecast; the first outcome is for '"
        + outcome.series()
        + "' at '"
        + outcome.target()
        + "', and the first forecast for '"
        + round.series()
        + "' at '"
        + round.target()
        + "'";
  }
}
