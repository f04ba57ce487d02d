package io.kernelpool.forecaster;

import io.kernelpool.bytes.ByteReader;
import io.kernelpool.bytes.ByteWriter;
import io.kernelpool.bytes.Codec;
import io.kernelpool.distribution.ScalarDistribution;
import io.kernelpool.market.PriceSettings;
import io.kernelpool.market.PriceSettings.BuiltIn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One series' built-in members, and the past that they share. */
public final class Forecasters {
  private static final int VERSION = 1;

  private final List<Forecaster> members = new ArrayList<>();
  private final int returnsKept;
  private final Seasons seasons = new Seasons();
  private double[] past = {};

  /** The members that the settings ask for, with nothing learned. */
  public Forecasters(PriceSettings settings, List<Integer> windows) {
    BuiltIn wanted = settings.forecasters();
    int longest = windows.get(windows.size() - 1);
    if (wanted.includes(BuiltIn.WINDOWS)) {
      NestedWindows nested = new NestedWindows(windows);
      // On their own the windows start together, as in the paper.
      windows.forEach(
          length ->
              members.add(
                  new RollingWindow(length, wanted == BuiltIn.ALL ? length : longest, nested)));
    }
    if (wanted.includes(BuiltIn.VOLATILITY)) {
      members.add(new SmoothedVolatility("volatility-fast", 0.2, 0.5, 0.12, 0.18));
      members.add(new SmoothedVolatility("volatility-slow", 0, 0.45, 0.35, 0.2));
      members.add(new FittedVolatility("volatility-fitted"));
    }
    if (wanted == BuiltIn.ALL) {
      members.addAll(RegisteredForecaster.all());
    }
    returnsKept = wanted.includes(BuiltIn.WINDOWS) ? longest + settings.longestHorizon() - 1 : 0;
  }

  public List<String> names() {
    return members.stream().map(Forecaster::name).toList();
  }

  /** How many returns pass before any member forecasts. */
  public int warmUp() {
    return members.stream().mapToInt(Forecaster::startsAfter).min().orElse(0);
  }

  /** Takes the return of the bar that has just closed. */
  public void learn(Timing timing, double change) {
    past = Arrays.copyOf(past, past.length + 1);
    past[past.length - 1] = change;
    past = Arrays.copyOfRange(past, Math.max(0, past.length - returnsKept), past.length);
    double adjusted = seasons.learn(timing, change);
    members.forEach(member -> member.learn(adjusted));
  }

  /**
   * The forecasts of the members that are ready, by name.
   *
   * @param position the target's place in the series' bars, by which it is later settled
   * @param ahead the timings of the coming bars, as far as they are known
   */
  public Map<String, ScalarDistribution> forecast(int horizon, long position, List<Timing> ahead) {
    double[] factors = new double[horizon];
    double[] drifts = new double[horizon];
    Arrays.setAll(factors, i -> i < ahead.size() ? seasons.factor(ahead.get(i)) : 1);
    Arrays.setAll(drifts, i -> i < ahead.size() ? seasons.drift(ahead.get(i)) : 0);
    Outlook outlook = new Outlook(horizon, position, factors, drifts, past);
    Map<String, ScalarDistribution> forecasts = new LinkedHashMap<>();
    for (Forecaster member : members) {
      ScalarDistribution forecast = member.forecast(outlook);
      if (forecast != null) {
        forecasts.put(member.name(), forecast);
      }
    }
    return forecasts;
  }

  /** Takes the outcome of a round that was forecast. */
  public void settle(int horizon, long position, double outcome) {
    members.forEach(member -> member.settle(horizon, position, outcome));
  }

  /** All that has been learned. */
  public byte[] save() {
    return ByteWriter.bytesOf(
        out -> {
          seasons.save(out.putByte(VERSION).putDoubles(past));
          out.putInt(members.size());
          members.forEach(member -> out.putText(member.name()).putBytes(saved(member)));
        });
  }

  private static byte[] saved(Forecaster member) {
    return ByteWriter.bytesOf(out -> member.save(out.putByte(member.version())));
  }

  /** What {@link #save} would give if nothing were known but some returns, oldest first. */
  public static byte[] savedFrom(double[] returns) {
    return ByteWriter.bytesOf(
        out -> {
          new Seasons().save(out.putByte(VERSION).putDoubles(returns));
          out.putInt(0);
        });
  }

  /** Reads what {@link #save} gave. A member that is new since learns from the returns there. */
  public Forecasters restore(byte[] bytes) {
    ByteReader in = Codec.open(bytes, VERSION);
    past = in.getDoubles();
    seasons.restore(in);
    Map<String, byte[]> saved = new HashMap<>();
    for (int left = in.getInt(); left > 0; left--) {
      saved.put(in.getText(), in.getBytes());
    }
    for (Forecaster member : members) {
      byte[] own = saved.get(member.name());
      if (own == null) {
        Arrays.stream(past).forEach(member::learn);
      } else {
        member.restore(Codec.open(own, member.version()));
      }
    }
    return this;
  }
}
