package io.kernelpool.core.distribution;

import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Steps;
import io.kernelpool.core.math.Vectors;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Quantiles of a mixture of samples and {@link CdfPieces}, in one walk from low levels to high.
 * Each search starts where the last ended, and between two joints the CDF is straight, or so nearly
 * that a few secant steps find the level.
 */
final class PiecewiseQuantiles {
  private static final int MOST_STEPS = 12;

  /** A level this near that of a joint may be on a plateau, where rounding decides the quantile. */
  private static final double NEAREST = 1e-10;

  private final CdfPieces[] parts;
  private final double[] shares;
  private final Joints joints;
  private final int[] pieces;

  /** The first joint at which the CDF may have reached the level. */
  private int next;

  /**
   * The draws, and the places where pieces meet, in order.
   *
   * @param drawn the samples' part of the CDF from each on
   * @param reached the whole CDF at each, or 0 until a walk has needed it. Walks that race write
   *     the same.
   */
  private record Joints(int size, double[] places, double[] drawn, double[] reached) {
    static Joints of(double[] ofPieces, @Nullable Steps draws, double share) {
      int count = draws == null ? 0 : draws.size();
      double[] places = new double[ofPieces.length + count];
      double[] drawn = new double[places.length];
      double level = 0;
      int size = 0;
      for (int joint = 0, step = 0; joint <= ofPieces.length; joint++) {
        double end = joint < ofPieces.length ? ofPieces[joint] : Double.POSITIVE_INFINITY;
        for (; draws != null && step < count && draws.value(step) <= end; step++) {
          level = share * draws.level(step);
          places[size] = draws.value(step);
          drawn[size++] = level;
        }
        if (joint < ofPieces.length && (size == 0 || places[size - 1] < end)) {
          places[size] = end;
          drawn[size++] = level;
        }
      }
      return new Joints(size, places, drawn, new double[size]);
    }
  }

  private PiecewiseQuantiles(CdfPieces[] parts, double[] shares, Joints joints) {
    this.parts = parts;
    this.shares = shares;
    this.joints = joints;
    pieces = new int[parts.length];
  }

  /** Null unless every part is a sample or comes in pieces. */
  static @Nullable PiecewiseQuantiles of(List<ScalarDistribution> parts, double[] shares) {
    List<CdfPieces> pieced = new ArrayList<>();
    List<Sample> samples = new ArrayList<>();
    double[] piecedShares = new double[shares.length];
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
      piecedShares[pieced.size()] = shares[i];
      pieced.add(pieces);
    }
    Joints joints =
        Joints.of(
            Vectors.union(Lists.map(pieced, CdfPieces::joints)),
            samples.isEmpty() ? null : LinearPool.merged(samples, sampleShares),
            Vectors.sum(sampleShares));
    return new PiecewiseQuantiles(pieced.toArray(new CdfPieces[0]), piecedShares, joints);
  }

  /** Another walk over the same pieces, from the lowest level. */
  PiecewiseQuantiles afresh() {
    return new PiecewiseQuantiles(parts, shares, joints);
  }

  /** For levels that do not fall from call to call; NaN where it gives up. */
  double at(double level) {
    next = firstJointReaching(level * (1 - Steps.LEVEL_SLACK));
    if (next == 0) {
      return joints.places[0];
    }
    double low = joints.places[next - 1];
    double high = joints.places[next];
    double lowMiss = cdfAtJoint(next - 1) - level;
    moveTo(next - 1);
    double highMiss = cdf(next - 1, high) - level;
    if (Math.abs(highMiss) < NEAREST || -lowMiss < NEAREST) {
      return Double.NaN;
    }
    if (highMiss < 0) {
      return high;
    }
    double x = bySecants(level, low, lowMiss, high, highMiss);
    // Far out in a normal tail the CDF bends too much for secants.
    return Double.isNaN(x) ? Mixture.root(at -> cdf(next - 1, at) - level, low, high) : x;
  }

  private double bySecants(double level, double low, double lowMiss, double high, double highMiss) {
    double earlier = low;
    double earlierMiss = lowMiss;
    double x = high;
    double miss = highMiss;
    for (int steps = 0; steps < MOST_STEPS; steps++) {
      double step = miss * (x - earlier) / (miss - earlierMiss);
      earlier = x;
      earlierMiss = miss;
      x -= step;
      if (!(x >= low && x <= high)) {
        break;
      }
      miss = cdf(next - 1, x) - level;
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
    for (int stride = 1; high < joints.size - 1 && cdfAtJoint(high) < level; stride *= 2) {
      low = high + 1;
      high = Math.min(joints.size - 1, high + stride);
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
    if (joints.reached[joint] == 0) {
      moveTo(joint);
      joints.reached[joint] = cdf(joint, joints.places[joint]);
    }
    return joints.reached[joint];
  }

  /** Moves every part to the piece that runs on from a joint. */
  private void moveTo(int joint) {
    for (int i = 0; i < parts.length; i++) {
      pieces[i] = parts[i].pieceAt(joints.places[joint], pieces[i]);
    }
  }

  /** The CDF as it runs on from the joint that the parts were moved to. */
  private double cdf(int joint, double x) {
    double sum = 0;
    for (int i = 0; i < parts.length; i++) {
      sum += shares[i] * parts[i].cdf(pieces[i], x);
    }
    return sum + joints.drawn[joint];
  }
}
