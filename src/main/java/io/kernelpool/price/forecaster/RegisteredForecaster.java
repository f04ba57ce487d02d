package io.kernelpool.price.forecaster;

import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.error.Reason;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A user's forecaster, which is among the members wherever all forecasters are asked for. */
public final class RegisteredForecaster implements Forecaster {
  private static final List<RegisteredForecaster> ALL = new CopyOnWriteArrayList<>();

  private final String name;
  private final BiFunction<double[], Integer, @Nullable ScalarDistribution> rule;

  private RegisteredForecaster(
      String name, BiFunction<double[], Integer, @Nullable ScalarDistribution> rule) {
    this.name = name;
    this.rule = rule;
  }

  /** Adds a rule from the latest returns and a horizon to a forecast, or to none. */
  public static synchronized void register(
      String name, BiFunction<double[], Integer, @Nullable ScalarDistribution> rule) {
    if (name.matches("(window|volatility)-.*")
        || ALL.stream().anyMatch(each -> each.name.equals(name))) {
      throw Reason.INVALID.because("name", "a forecaster may not take the name " + name);
    }
    ALL.add(new RegisteredForecaster(name, rule));
  }

  static List<RegisteredForecaster> all() {
    return ALL;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int startsAfter() {
    return 1;
  }

  @Override
  public Issued forecast(Outlook outlook, Memories memories) {
    double[] past = outlook.past();
    return new Issued(
        past.length == 0 ? null : rule.apply(past.clone(), outlook.horizon()), memories);
  }
}
