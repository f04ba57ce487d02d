package io.kernelpool.core.distribution;

import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Steps;
import io.kernelpool.core.math.Vectors;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Quantiles of a mixture of {@link CdfPieces}, in one walk from low levels to high. Each search
 * starts where the last ended, and between two joints the CDF is so nearly straight that a few
 * secant steps find the level.
 */
final class PiecewiseQuantiles {
  private static final int MOST_STEPS = 12;

  /** A level this near that of a joint may be on a plateau, where rounding decides the quantile. */
  private static final double NEAREST = 1e-10;

  private final CdfPieces[] parts;
  private final double[] shares;
  private final double[] joints;
  private final int[] pieces;

  /** The CDF at each joint, or 0 until a walk has needed it. Walks that race write the same. */
  private final double[] reached;

  /** The first joint at which the CDF may have reached the level. */
  private int next;

  private PiecewiseQuantiles(
      CdfPieces[] parts, double[] shares, double[] joints, double[] reached) {
    this.reached = reached;
    this.parts = parts;
    this.shares = shares;
    this.joints = joints;
    pieces = new int[parts.length];
  }

  /** Null unless every part is a sample or comes in pieces. The samples become one part. */
  static @Nullable PiecewiseQuantiles of(List<ScalarDistribution> parts, double[] shares) {
    List<CdfPieces> all = new ArrayList<>();
    List<Sample> samples = new ArrayList<>();
    double[] allShares = new double[shares.length];
    double[] sampleShares = new double[shares.length];
    for (int i = 0; i < shares.length; i++) {
      if (parts.get(i) instanceof Sample sample) {
        sampleShares[samples.size()] = shares[i];
        samples.add(sample);
        continue;
      }
      CdfPieces pieces = CdfPieces.of(parts.get(i));
      if (pieces == null) {
        return null;
      }
      allShares[all.size()] = shares[i];
      all.add(pieces);
    }
    if (!samples.isEmpty()) {
      allShares[all.size()] = Vectors.sum(sampleShares);
      all.add(CdfPieces.ofSteps(LinearPool.merged(samples, sampleShares, 0, samples.size())));
    }
    double[] joints = Vectors.union(Lists.map(all, CdfPieces::joints));
    return new PiecewiseQuantiles(
        all.toArray(CdfPieces[]::new), allShares, joints, new double[joints.length]);
  }

  /** Another walk over the same pieces, from the lowest level. */
  PiecewiseQuantiles afresh() {
    return new PiecewiseQuantiles(parts, shares, joints, reached);
  }

  /** For levels that do not fall from call to call; NaN where it gives up. */
  double at(double level) {
    next = firstJointReaching(level * (1 - Steps.LEVEL_SLACK));
    if (next == 0) {
      return joints[0];
    }
    double low = joints[next - 1];
    double high = joints[next];
    double earlierMiss = cdfAtJoint(next - 1) - level;
    moveTo(next - 1);
    double miss = cdf(high) - level;
    if (Math.min(Math.abs(miss), -earlierMiss) < NEAREST) {
      return Double.NaN;
    }
    if (miss < 0) {
      return high;
    }

    double earlier = low;
    double x = high;
    for (int steps = 0; steps < MOST_STEPS; steps++) {
      double step = miss * (x - earlier) / (miss - earlierMiss);
      earlier = x;
      earlierMiss = miss;
      x -= step;
      if (!(x >= low && x <= high)) {
        break;
      }
      miss = cdf(x) - level;
      // In a tail, the last digit of x moves the level by several of its own.
      if (Math.abs(miss) <= 4 * Math.ulp(level)
          || (Math.abs(step) <= 4 * Math.ulp(x) && Math.abs(miss) <= Steps.LEVEL_SLACK * level)) {
        return x;
      }
    }
    return Double.NaN;
  }

  /** Gallops ahead, and then bisects. */
  private int firstJointReaching(double level) {
    int low = next;
    int high = next;
    for (int stride = 1; high < joints.length - 1 && cdfAtJoint(high) < level; stride *= 2) {
      low = high + 1;
      high = Math.min(joints.length - 1, high + stride);
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (cdfAtJoint(middle) >= level) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return high;
  }

  private double cdfAtJoint(int joint) {
    if (reached[joint] == 0) {
      moveTo(joint);
      reached[joint] = cdf(joints[joint]);
    }
    return reached[joint];
  }

  /** Moves every part to the piece that runs on from a joint. */
  private void moveTo(int joint) {
    for (int i = 0; i < parts.length; i++) {
      pieces[i] = parts[i].pieceAt(joints[joint], pieces[i]);
    }
  }

  private double cdf(double x) {
    double sum = 0;
    for (int i = 0; i < parts.length; i++) {
      sum += shares[i] * parts[i].cdf(pieces[i], x);
    }
    return sum;
  }
}
