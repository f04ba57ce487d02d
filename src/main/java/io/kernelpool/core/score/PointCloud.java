package io.kernelpool.core.score;

import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.math.Vectors;
import java.util.Arrays;

/**
 * Sums of Euclidean distances between weighted draws. The inner loops add into an array, not into
 * one total, because the JIT compiler turns only that form into vector instructions.
 */
final class PointCloud {
  private final double[][] axes;
  private final double[] shares;

  PointCloud(VectorSample sample) {
    axes = new double[sample.dimension()][];
    Arrays.setAll(axes, sample::axis);
    shares = sample.shares();
  }

  /** ½ E‖X − X′‖. */
  double halfMeanSpread() {
    double[] sums = new double[shares.length];
    double[] squares = new double[shares.length];
    for (int draw = 1; draw < shares.length; draw++) {
      addDistances(draw, this, draw, sums, squares);
    }
    return Vectors.dot(shares, sums);
  }

  /** E‖X − Y‖. */
  double meanDistance(PointCloud other) {
    int size = other.shares.length;
    if (size < shares.length) {
      return other.meanDistance(this);
    }
    double[] sums = new double[size];
    double[] squares = new double[size];
    for (int draw = 0; draw < shares.length; draw++) {
      addDistances(draw, other, size, sums, squares);
    }
    return Vectors.dot(other.shares, sums);
  }

  /** Adds one draw's weighted distance from each of the first {@code count} draws of a cloud. */
  private void addDistances(int draw, PointCloud to, int count, double[] sums, double[] squares) {
    double share = shares[draw];
    if (axes.length == 2) {
      addPlaneDistances(axes[0][draw], axes[1][draw], share, to.axes[0], to.axes[1], count, sums);
      return;
    }
    Arrays.fill(squares, 0, count, 0);
    for (int axis = 0; axis < axes.length; axis++) {
      double from = axes[axis][draw];
      double[] coordinates = to.axes[axis];
      for (int j = 0; j < count; j++) {
        squares[j] += (coordinates[j] - from) * (coordinates[j] - from);
      }
    }
    for (int j = 0; j < count; j++) {
      sums[j] += share * Math.sqrt(squares[j]);
    }
  }

  private static void addPlaneDistances(
      double x, double y, double share, double[] xs, double[] ys, int count, double[] sums) {
    for (int j = 0; j < count; j++) {
      double dx = xs[j] - x;
      double dy = ys[j] - y;
      sums[j] += share * Math.sqrt(dx * dx + dy * dy);
    }
  }
}
