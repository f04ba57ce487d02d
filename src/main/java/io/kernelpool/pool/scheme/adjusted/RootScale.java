package io.kernelpool.pool.scheme.adjusted;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.Range;
import io.kernelpool.pool.scheme.group.MemberMoments;

/**
 * The scale on which a bounded outcome is modelled: the square root of its distance from the bound
 * or, between two, the arcsine of that. Errors shrink near a bound, and are more alike on it.
 */
public record RootScale(double lower, double upper) {
  static final Codec<RootScale> CODEC =
      new Codec<>(
          (out, scale) -> out.putDouble(scale.lower).putDouble(scale.upper),
          in -> new RootScale(in.getDouble(), in.getDouble()));

  /**
   * From theory: a bound this far out stands for none, since measuring from it would lose half of
   * the digits.
   */
  private static final double FARTHEST = 1e9;

  public static RootScale of(Range bounds) {
    return new RootScale(
        bounds.lower() < -FARTHEST ? Double.NEGATIVE_INFINITY : bounds.lower(),
        bounds.upper() > FARTHEST ? Double.POSITIVE_INFINITY : bounds.upper());
  }

  double to(double value) {
    double inside = Math.max(lower, Math.min(upper, value));
    if (Double.isInfinite(upper)) {
      return Double.isInfinite(lower) ? inside : Math.sqrt(inside - lower);
    }
    return Double.isInfinite(lower)
        ? -Math.sqrt(upper - inside)
        : Math.atan2(Math.sqrt(inside - lower), Math.sqrt(upper - inside));
  }

  /** Members' means and deviations on this scale. */
  MemberMoments to(MemberMoments given) {
    double[] means = given.means();
    double[] deviations = given.deviations();
    double[] roots = new double[means.length];
    double[] widths = new double[means.length];
    for (int i = 0; i < roots.length; i++) {
      roots[i] = to(means[i]);
      widths[i] = (to(means[i] + deviations[i]) - to(means[i] - deviations[i])) / 2;
    }
    return new MemberMoments(given.members(), roots, widths);
  }

  /** The inverse, which takes whatever lies beyond a bound to the bound. */
  double from(double root) {
    if (root <= to(lower) || root >= to(upper)) {
      return root <= to(lower) ? lower : upper;
    }
    if (Double.isInfinite(upper)) {
      return Range.USABLE.clamp(Double.isInfinite(lower) ? root : lower + root * root);
    }
    return Double.isInfinite(lower)
        ? Range.USABLE.clamp(upper - root * root)
        : lower + (upper - lower) * Math.pow(Math.sin(root), 2);
  }

  /** -1 for an outcome at the lower bound, 1 at the upper, and else 0. */
  int side(double outcome) {
    if (outcome <= lower) {
      return -1;
    }
    return outcome >= upper ? 1 : 0;
  }

  /** Whether a root lies farther than {@code reach} from both bounds. */
  boolean isClear(double root, double reach) {
    return root - reach > to(lower) && root + reach < to(upper);
  }
}
