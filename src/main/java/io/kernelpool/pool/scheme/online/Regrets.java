package io.kernelpool.pool.scheme.online;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.Vectors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The state of the ML-Poly rule (Gaillard, Stoltz and van Erven, 2014) over named candidates. A
 * round's regret for a candidate is r = w′g − g, for the gradient g of the pool's score. Squares
 * are kept as their roots, which can't overflow.
 *
 * @param byName the candidates, least recently seen first
 * @param largest the largest |r| so far
 */
public record Regrets(Map<String, Regret> byName, double largest) {
  public static final Regrets NONE = new Regrets(Map.of(), 0);

  private static final Codec<Regret> REGRET =
      new Codec<>(
          (out, regret) -> out.putDouble(regret.sum).putDouble(regret.size),
          in -> new Regret(in.getDouble(), in.getDouble()));

  public static final Codec<Regrets> CODEC =
      new Codec<>(
          (out, regrets) -> out.putMap(REGRET, regrets.byName).putDouble(regrets.largest),
          in -> new Regrets(in.getMap(REGRET), in.getDouble()));

  /**
   * A limit: twice the most members in a round, to bound the state of a panel that keeps changing.
   */
  private static final int MOST_REMEMBERED = 400;

  /** The sum of one candidate's regrets, and the root of the sum of their squares. */
  public record Regret(double sum, double size) {
    static final Regret ZERO = new Regret(0, 0);
  }

  /** w ∝ max(R, 0) / (B + V), or equal where no regret is positive. */
  public double[] weights(List<String> names) {
    double[] weights = new double[names.size()];
    for (int i = 0; i < weights.length; i++) {
      Regret regret = byName.getOrDefault(names.get(i), Regret.ZERO);
      if (regret.sum > 0) {
        weights[i] = regret.sum / largest / (1 + Math.pow(regret.size / largest, 2));
      }
    }
    return Vectors.sum(weights) > 0 ? Vectors.normalised(weights) : Vectors.even(weights.length);
  }

  /** The state after a round played with these weights. Absent candidates stand still. */
  public Regrets after(List<String> names, double[] weights, double[] gradient) {
    Map<String, Regret> next = new LinkedHashMap<>(byName);
    double played = Vectors.dot(weights, gradient);
    double nextLargest = largest;
    for (int i = 0; i < weights.length; i++) {
      Regret old = requireNonNullElse(next.remove(names.get(i)), Regret.ZERO);
      // The rule is blind to scale, so it would take rounding among equals for evidence.
      double r =
          Math.abs(played - gradient[i]) > 1e-13 * Math.abs(played) ? played - gradient[i] : 0;
      next.put(names.get(i), new Regret(old.sum + r, Math.hypot(old.size, r)));
      nextLargest = Math.max(nextLargest, Math.abs(r));
    }
    while (next.size() > MOST_REMEMBERED) {
      next.remove(next.keySet().iterator().next());
    }
    return new Regrets(next, nextLargest);
  }
}
