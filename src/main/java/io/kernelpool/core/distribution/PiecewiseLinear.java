package io.kernelpool.core.distribution;

import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.StandardNormal;
import io.kernelpool.core.math.Steps;
import io.kernelpool.core.math.Vectors;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A CDF that is linear between knots. Equal values make a point mass. Whatever probability lies
 * outside the knots follows the normal through the two outermost on that side.
 */
public sealed class PiecewiseLinear implements ScalarDistribution permits Histogram, Quantiles {
  private final double[] values;
  private final double[] levels;
  private final int last;
  private final Tail lower;
  private final Tail upper;

  /** The shortfall and the excess at each knot. */
  private final double[] areasBelow;

  private final double[] areasAbove;

  private @Nullable Boolean hasPieces;

  /** A normal tail seen from its knot, at standard score {@code z}; distances run outwards. */
  private record Tail(double z, double sd) {
    static Tail through(double outerMass, double innerMass, double width) {
      double z = StandardNormal.quantile(outerMass);
      double sd = width / (StandardNormal.quantile(innerMass) - z);
      return sd > 0 && sd < Double.POSITIVE_INFINITY ? new Tail(z, sd) : new Tail(0, 0);
    }

    double massBeyond(double distance) {
      return sd == 0 ? 0 : StandardNormal.cdf(z - distance / sd);
    }

    double areaBeyond(double distance) {
      return StandardNormal.shortfall(z * sd - distance, sd);
    }

    double distanceTo(double massBeyond) {
      return sd * (z - StandardNormal.quantile(massBeyond));
    }

    double[] knots(double start, double direction) {
      double[] knots = new double[knotCount()];
      Arrays.setAll(knots, i -> start + direction * (i + 1) * sd);
      return knots;
    }

    int knotCount() {
      return sd == 0 ? 0 : Math.max(1, (int) Math.ceil(z + StandardNormal.REACH));
    }

    /** How far out there is mass that matters. */
    double reach() {
      return Math.max(0, (z + StandardNormal.REACH) * sd);
    }
  }

  /** Takes over two non-decreasing arrays of one length. */
  PiecewiseLinear(double[] values, double[] levels) {
    this.values = values;
    this.levels = levels;
    last = values.length - 1;
    int second = Math.min(1, last);
    int penultimate = last - second;
    lower = Tail.through(levels[0], levels[second], values[second] - values[0]);
    upper =
        Tail.through(1 - levels[last], 1 - levels[penultimate], values[last] - values[penultimate]);
    areasBelow = new double[values.length];
    areasAbove = new double[values.length];
    areasBelow[0] = lower.areaBeyond(0);
    for (int i = 1; i <= last; i++) {
      areasBelow[i] =
          areasBelow[i - 1] + (values[i] - values[i - 1]) * (levels[i - 1] + levels[i]) / 2;
    }
    areasAbove[last] = upper.areaBeyond(0);
    for (int i = last; i > 0; i--) {
      areasAbove[i - 1] =
          areasAbove[i] + (values[i] - values[i - 1]) * (1 - (levels[i - 1] + levels[i]) / 2);
    }
  }

  /** The same distribution, stated as quantiles in order. */
  final Quantiles asQuantiles() {
    return new Quantiles(levels, values);
  }

  @Override
  public int numbers() {
    return 2 * values.length;
  }

  @Override
  public final double cdf(double x) {
    if (x < values[0]) {
      return lower.massBeyond(values[0] - x);
    }
    if (x >= values[last]) {
      return 1 - upper.massBeyond(x - values[last]);
    }
    return levelAt(Vectors.countUpTo(values, x) - 1, x);
  }

  private double levelAt(int piece, double x) {
    double along = (x - values[piece]) / (values[piece + 1] - values[piece]);
    return levels[piece] + along * (levels[piece + 1] - levels[piece]);
  }

  @Override
  public final double quantile(double level) {
    int knot = Vectors.countUpTo(levels, Math.nextDown(level));
    if (knot <= last && levels[knot] == level) {
      return values[knot];
    }
    if (knot == 0) {
      return values[0] - lower.distanceTo(level);
    }
    if (knot > last) {
      return values[last] + upper.distanceTo(1 - level);
    }
    double along = (level - levels[knot - 1]) / (levels[knot] - levels[knot - 1]);
    return values[knot - 1] + along * (values[knot] - values[knot - 1]);
  }

  @Override
  public final double shortfall(double x) {
    if (x < values[0]) {
      return lower.areaBeyond(values[0] - x);
    }
    if (x >= values[last]) {
      double distance = x - values[last];
      return areasBelow[last] + distance - (areasAbove[last] - upper.areaBeyond(distance));
    }
    int piece = Vectors.countUpTo(values, x) - 1;
    return areasBelow[piece] + (x - values[piece]) * (levels[piece] + levelAt(piece, x)) / 2;
  }

  @Override
  public final double excess(double x) {
    if (x >= values[last]) {
      return upper.areaBeyond(x - values[last]);
    }
    if (x < values[0]) {
      double distance = values[0] - x;
      return areasAbove[0] + distance - (areasBelow[0] - lower.areaBeyond(distance));
    }
    int piece = Vectors.countUpTo(values, x) - 1;
    return areasAbove[piece + 1]
        + (values[piece + 1] - x) * (1 - (levelAt(piece, x) + levels[piece + 1]) / 2);
  }

  /**
   * E|X − Y| for a sample X, in one walk through both: between two knots, the mean distance is a
   * quadratic.
   */
  public final double meanDistanceFrom(Steps draws) {
    double sum = 0;
    int step = 0;
    for (; step < draws.size() && draws.value(step) < values[0]; step++) {
      sum += draws.mass(step) * meanDistance(draws.value(step));
    }
    for (int piece = 0; piece < last; piece++) {
      double width = values[piece + 1] - values[piece];
      double atStart = areasBelow[piece] + areasAbove[piece];
      double slope = 2 * levels[piece] - 1;
      double rise = levels[piece + 1] - levels[piece];
      for (; step < draws.size() && draws.value(step) < values[piece + 1]; step++) {
        double along = draws.value(step) - values[piece];
        sum += draws.mass(step) * (atStart + along * (slope + rise * (along / width)));
      }
    }
    for (; step < draws.size(); step++) {
      sum += draws.mass(step) * meanDistance(draws.value(step));
    }
    return sum;
  }

  @Override
  public final double[] knots() {
    return Vectors.union(List.of(lower.knots(values[0], -1), values, upper.knots(values[last], 1)));
  }

  @Override
  public final Range span() {
    return new Range(
        values[0] - lower.knotCount() * lower.sd, values[last] + upper.knotCount() * upper.sd);
  }

  /**
   * Whether {@link CdfPieces} can hold it. Each forecast that joins a round asks it of the rest.
   */
  public final boolean hasPieces() {
    Boolean known = hasPieces;
    if (known == null) {
      known = CdfPieces.of(this) != null;
      hasPieces = known;
    }
    return known;
  }

  final CdfPieces pieces(Range range) {
    CdfPieces pieces = new CdfPieces(values.length + 1);
    pieces.addCurve(values[0] - lower.reach(), values[0], values[0], lower.z, lower.sd, range);
    for (int i = 0; i < last; i++) {
      pieces.addLine(values[i], values[i + 1], levels[i], levels[i + 1], range);
    }
    double end = values[last] + upper.reach();
    pieces.addCurve(values[last], end, values[last], -upper.z, upper.sd, range);
    pieces.end(end, range);
    return pieces;
  }

  @Override
  public final PiecewiseLinear affine(double shift, double scale) {
    return new PiecewiseLinear(Vectors.affine(values, shift, scale), levels);
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof PiecewiseLinear that
        && Arrays.equals(values, that.values)
        && Arrays.equals(levels, that.levels);
  }

  @Override
  public final int hashCode() {
    return 31 * Arrays.hashCode(values) + Arrays.hashCode(levels);
  }
}
