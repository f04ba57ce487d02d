package io.kernelpool.price.feed;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Limits;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** A price series whose log rate is the weighted sum of its legs'. */
public record Basket(String name, SortedMap<String, Double> weights) {
  public Basket {
    Limits.name("basket", name);
    if (weights.isEmpty()
        || !weights.values().stream().allMatch(weight -> weight != 0 && Double.isFinite(weight))) {
      throw Reason.INVALID.because(
          "basket " + name,
          "needs a weight other than 0 for each leg, as in weights: {EUR/USD: 1, USD/JPY: 1}");
    }
    weights.keySet().forEach(leg -> Limits.name("basket " + name + "'s leg", leg));
    weights = Collections.unmodifiableSortedMap(new TreeMap<>(weights));
  }

  public Set<String> legs() {
    return weights.keySet();
  }

  /** NaN if a leg's price is; 0 or infinite if the weights are too large for a double. */
  public double rate(ToDoubleFunction<String> priceOf) {
    double logRate = 0;
    for (Map.Entry<String, Double> leg : weights.entrySet()) {
      logRate += leg.getValue() * Math.log(priceOf.applyAsDouble(leg.getKey()));
    }
    return Math.exp(logRate);
  }

  /** A refusal that names it. */
  public RefusedException refusal(String cause) {
    return Reason.INVALID.because("basket " + name, cause);
  }
}
