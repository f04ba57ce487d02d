package io.kernelpool.core.distribution;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Require;
import io.kernelpool.core.value.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The empirical distribution of draws of several numbers. A point is a single draw. */
public final class VectorSample implements Distribution {
  private static final double[] UNWEIGHTED = {};

  /** One array per axis, the layout in which loops over draws vectorise. */
  private final double[][] axes;

  private final double[] givenWeights;
  private final double[] shares;

  VectorSample(double[][] axes, double[] weights) {
    this.axes = axes;
    this.givenWeights = weights;
    this.shares = weights.length == 0 ? Vectors.even(axes[0].length) : Vectors.normalised(weights);
  }

  public static VectorSample point(double... value) {
    return of(new double[][] {Require.numbers("value", value)});
  }

  public static VectorSample of(double[][] draws) {
    return new VectorSample(toAxes(draws), UNWEIGHTED);
  }

  /** Draws with weights on any positive scale. */
  public static VectorSample weighted(double[][] draws, double[] weights) {
    double[][] axes = toAxes(draws);
    Require.length("weights", weights, draws.length, "one entry per draw");
    return new VectorSample(axes, Require.weights("weights", weights));
  }

  private static double[][] toAxes(double[][] draws) {
    if (draws.length == 0 || draws[0].length == 0) {
      throw Reason.INVALID.because("values", "must not be empty");
    }
    double[][] axes = new double[draws[0].length][draws.length];
    for (int draw = 0; draw < draws.length; draw++) {
      if (draws[draw].length != axes.length) {
        Require.length(
            "values[" + draw + "]", draws[draw], axes.length, "as many numbers as the first draw");
      }
      for (int axis = 0; axis < axes.length; axis++) {
        axes[axis][draw] = draws[draw][axis];
        if (!(Math.abs(axes[axis][draw]) <= Require.LARGEST)) {
          Require.numbers("values[" + draw + "]", draws[draw]);
        }
      }
    }
    return axes;
  }

  public int size() {
    return shares.length;
  }

  public int dimension() {
    return axes.length;
  }

  /** Every draw's coordinate on one axis. */
  public double[] axis(int axis) {
    return axes[axis].clone();
  }

  public double[] draw(int draw) {
    double[] coordinates = new double[axes.length];
    Arrays.setAll(coordinates, axis -> axes[axis][draw]);
    return coordinates;
  }

  public double[][] draws() {
    return IntStream.range(0, size()).mapToObj(this::draw).toArray(double[][]::new);
  }

  /** The weights as given; empty if there are none. */
  public double[] weights() {
    return givenWeights.clone();
  }

  /** Each draw's probability. */
  public double[] shares() {
    return shares.clone();
  }

  public double[] mean() {
    double[] mean = new double[axes.length];
    for (int axis = 0; axis < mean.length; axis++) {
      // Summing offsets from one draw keeps the digits of values that sit far from zero.
      double[] draws = axes[axis];
      double offset = 0;
      for (int draw = 0; draw < draws.length; draw++) {
        offset += shares[draw] * (draws[draw] - draws[0]);
      }
      mean[axis] = draws[0] + offset;
    }
    return mean;
  }

  public double[] variances() {
    double[] mean = mean();
    double[] variances = new double[axes.length];
    for (int axis = 0; axis < axes.length; axis++) {
      for (int draw = 0; draw < shares.length; draw++) {
        double gap = axes[axis][draw] - mean[axis];
        variances[axis] += shares[draw] * gap * gap;
      }
    }
    return variances;
  }

  @Override
  public Shape shape() {
    return Shape.vector(axes.length);
  }

  @Override
  public int numbers() {
    return size() * dimension() + givenWeights.length;
  }
}
