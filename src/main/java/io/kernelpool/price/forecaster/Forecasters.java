package io.kernelpool.price.forecaster;

import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.Lists;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.calendar.PriceSettings.BuiltIn;
import io.kernelpool.price.market.Market;
import io.kernelpool.price.market.News;
import io.kernelpool.price.market.Timing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The built-in members that some settings ask for, and the one place where they are registered. */
public final class Forecasters {
  /**
   * From trials: the fixed members' shares of the four speeds, fastest first. The second row is for
   * bars with a range, and ends with the last bar's share.
   */
  private static final List<Forecaster> VOLATILITY =
      List.of(
          new VolatilityForecaster(
              "volatility-fast",
              SizeRule.fixed(
                  new double[] {0.2, 0.5, 0.12, 0.18}, new double[] {0.3, 0.33, 0.07, 0.14, 0.16})),
          new VolatilityForecaster(
              "volatility-slow",
              SizeRule.fixed(
                  new double[] {0, 0.45, 0.35, 0.2}, new double[] {0.2, 0.35, 0.2, 0.15, 0.1})),
          new VolatilityForecaster("volatility-fitted", FittedSize.START));

  private final List<Forecaster> members = new ArrayList<>();
  private final List<String> names;
  private final List<Integer> windows;
  private final int returnsKept;

  /** The forecasts of the members that are ready, by name, and the memory after them. */
  public record Forecasts(Map<String, ScalarDistribution> byMember, PriceMemory memory) {}

  /** {@code windows} are lengths in increasing order. */
  public Forecasters(PriceSettings settings, List<Integer> windows) {
    this.windows = windows;
    BuiltIn wanted = settings.forecasters();
    int longest = windows.get(windows.size() - 1);
    if (wanted.includes(BuiltIn.WINDOWS)) {
      // On their own the windows start together, as in the paper.
      windows.forEach(
          length ->
              members.add(new RollingWindow(length, wanted == BuiltIn.ALL ? length : longest)));
    }
    if (wanted.includes(BuiltIn.VOLATILITY)) {
      members.addAll(VOLATILITY);
    }
    if (wanted == BuiltIn.ALL) {
      members.addAll(RegisteredForecaster.all());
    }
    names = Lists.map(members, Forecaster::name);
    returnsKept = wanted.includes(BuiltIn.WINDOWS) ? longest + settings.longestHorizon() - 1 : 0;
  }

  public List<String> names() {
    return names;
  }

  /** How many returns pass before any member forecasts. */
  public int warmUp() {
    return members.stream().mapToInt(Forecaster::startsAfter).min().orElse(0);
  }

  /**
   * A memory that other members may have made: those who left are dropped, and newcomers catch up.
   */
  public PriceMemory adopt(PriceMemory memory) {
    Memories own = memory.members.only(names::contains);
    for (Forecaster member : members) {
      if (!own.names().contains(member.name())) {
        own = member.catchUp(memory.returns, own);
      }
    }
    return memory.with(own);
  }

  /** Takes the return of the bar that has just closed, before the outcomes that it brings. */
  public PriceMemory learn(PriceMemory memory, Timing timing, double change, double excursion) {
    List<News> news = new ArrayList<>(1);
    // A member that caught up on earlier returns is forecasting already.
    boolean opening = memory.returns.length <= memory.market.held();
    Market market = memory.market.after(timing, change, excursion, opening, news::add);
    return new PriceMemory(returnsAfter(memory, change), market, told(memory.members, news));
  }

  /**
   * Takes a bar of frozen quotes. Only the windows, which are as the paper defines them, count it.
   */
  public PriceMemory passOver(PriceMemory memory) {
    return new PriceMemory(returnsAfter(memory, 0), memory.market, memory.members);
  }

  /** Has the rounds that are open teach nothing when they end. */
  public PriceMemory disregardOpenRounds(PriceMemory memory) {
    return memory.with(told(memory.members, List.of(new News.Decided(false))));
  }

  private double[] returnsAfter(PriceMemory memory, double change) {
    int known = memory.returns.length;
    double[] returns =
        Arrays.copyOfRange(
            memory.returns,
            Math.min(known, Math.max(0, known + 1 - returnsKept)),
            returnsKept == 0 ? known : known + 1);
    if (returnsKept > 0) {
      returns[returns.length - 1] = change;
    }
    return returns;
  }

  private Memories told(Memories memories, List<News> news) {
    Memories own = memories;
    for (News each : news) {
      for (Forecaster member : members) {
        own = member.learn(each, own);
      }
    }
    return own;
  }

  /**
   * Forecasts one round.
   *
   * @param position the target's place in the series' bars, by which it is later settled
   * @param ahead the timings of the coming bars, as far as they are known
   */
  public Forecasts forecast(PriceMemory memory, int horizon, long position, List<Timing> ahead) {
    Market market = memory.market;
    double[] factors = new double[horizon];
    double[] drifts = new double[horizon];
    Arrays.setAll(factors, i -> i < ahead.size() ? market.factor(ahead.get(i)) : 1);
    Arrays.setAll(drifts, i -> i < ahead.size() ? market.drift(ahead.get(i), i) : 0);
    Outlook outlook =
        new Outlook(
            horizon,
            position,
            factors,
            drifts,
            memory.market.provisionalNews(),
            memory.returns,
            new NestedWindows(windows, memory.returns));
    Map<String, ScalarDistribution> forecasts = new LinkedHashMap<>();
    Memories own = memory.members;
    for (Forecaster member : members) {
      Forecaster.Issued issued = member.forecast(outlook, own);
      own = issued.memories();
      if (issued.forecast() != null) {
        forecasts.put(member.name(), issued.forecast());
      }
    }
    return new Forecasts(forecasts, memory.with(own));
  }

  /** Takes the outcome of a round that was forecast. */
  public PriceMemory settle(PriceMemory memory, int horizon, long position, double outcome) {
    Memories own = memory.members;
    for (Forecaster member : members) {
      own = member.settle(horizon, position, outcome, memory.market.isInDoubt(), own);
    }
    return memory.with(own);
  }
}
