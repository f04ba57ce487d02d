package io.kernelpool.core.score;

import io.kernelpool.core.distribution.CdfPieces;
import io.kernelpool.core.distribution.Mixture;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.PiecewiseLinear;
import io.kernelpool.core.distribution.QuantileAverage;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.StudentT;
import io.kernelpool.core.math.Quadrature;
import io.kernelpool.core.math.StandardNormal;
import io.kernelpool.core.math.Steps;
import io.kernelpool.core.math.Vectors;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.LogBeta;

/**
 * The terms of the kernel |a − b|: entropy ∫F(1 − F) and Cramér's divergence ∫(F − G)². Closed
 * forms are used where they exist, and quadrature between the CDFs' knots elsewhere.
 */
final class Cramer {
  private static final int CROWDED = 4 * Interpolant.POINTS;

  private Cramer() {}

  static double entropy(ScalarDistribution forecast) {
    if (forecast instanceof Sample sample) {
      return sample.steps().entropy();
    }
    if (isGaussian(forecast)) {
      return gaussianDistance(forecast, forecast) / 2;
    }
    if (forecast instanceof StudentT t) {
      double df = t.df();
      double betas = Math.exp(LogBeta.value(0.5, df - 0.5) - 2 * LogBeta.value(0.5, df / 2));
      return t.scale() * 2 * Math.sqrt(df) / (df - 1) * betas;
    }
    if (forecast instanceof QuantileAverage average) {
      return Vectors.mean(average.parts().stream().mapToDouble(Cramer::entropy).toArray());
    }
    CdfPieces pieces = CdfPieces.of(forecast);
    if (pieces != null) {
      return pieces.entropy();
    }
    // E|X − m| less the score at m: unlike F(1 − F), that integrand is square in heavy tails.
    ScalarDistribution centred = forecast.affine(-forecast.quantile(0.5), 1);
    return Math.max(0, centred.meanDistance(0) - integrated(centred, Sample.point(0)));
  }

  /** For two samples, {@link SampleSweep} is far quicker. */
  static double divergence(
      ScalarDistribution a, double entropyA, ScalarDistribution b, double entropyB) {
    if (a instanceof Sample sample) {
      return Geometry.divergenceFrom(meanDistance(sample.steps(), b), entropyA, entropyB);
    }
    if (b instanceof Sample sample) {
      return Geometry.divergenceFrom(meanDistance(sample.steps(), a), entropyA, entropyB);
    }
    if (isGaussian(a) && isGaussian(b)) {
      return Geometry.divergenceFrom(gaussianDistance(a, b), entropyA, entropyB);
    }
    // Nodes far from zero would lose digits to rounding. The narrower forecast needs them most.
    double centre = (entropyA < entropyB ? a : b).mean();
    return integrated(a.affine(-centre, 1), b.affine(-centre, 1));
  }

  /**
   * E|X − Y| for a sample X. Where many draws fall between two of Y's knots, Y's mean distance is
   * interpolated: a million draws against a thousand components would otherwise take minutes.
   */
  private static double meanDistance(Steps steps, ScalarDistribution other) {
    if (other instanceof PiecewiseLinear linear) {
      return linear.meanDistanceFrom(steps);
    }
    double[] knots = steps.size() > CROWDED ? other.knots() : new double[0];
    double sum = 0;
    int step = 0;
    for (int knot = 0; knot <= knots.length; knot++) {
      double end = knot < knots.length ? knots[knot] : Double.POSITIVE_INFINITY;
      boolean crowded =
          knot > 0
              && knot < knots.length
              && step + CROWDED < steps.size()
              && steps.value(step + CROWDED) < end;
      DoubleUnaryOperator smooth = null;
      if (crowded) {
        smooth = new Interpolant(knots[knot - 1], end, other::meanDistance)::at;
      } else if (knots.length > 0 && knot % knots.length == 0 && other.numbers() > CROWDED) {
        smooth = beyond(knots[Math.max(0, knot - 1)], other);
      }
      for (; step < steps.size() && steps.value(step) < end; step++) {
        double distance = smooth == null ? Double.NaN : smooth.applyAsDouble(steps.value(step));
        sum +=
            steps.mass(step)
                * (Double.isFinite(distance) ? distance : other.meanDistance(steps.value(step)));
      }
    }
    return sum;
  }

  /** Past an outermost knot all the mass lies on one side, so the mean distance is linear. */
  private static DoubleUnaryOperator beyond(double knot, ScalarDistribution forecast) {
    double atKnot = forecast.meanDistance(knot);
    return x -> atKnot + Math.abs(x - knot);
  }

  private static boolean isGaussian(ScalarDistribution forecast) {
    return forecast instanceof Normal
        || (forecast instanceof Mixture mixture && mixture.allNormal());
  }

  /** E|X − Y| for normals and their mixtures: a difference of normals is normal. */
  private static double gaussianDistance(ScalarDistribution a, ScalarDistribution b) {
    if (a instanceof Mixture mixture) {
      double sum = 0;
      for (int i = 0; i < mixture.parts().size(); i++) {
        sum += mixture.share(i) * gaussianDistance(b, mixture.parts().get(i));
      }
      return sum;
    }
    if (b instanceof Mixture) {
      return gaussianDistance(b, a);
    }
    return StandardNormal.meanDistance(a.mean() - b.mean(), Math.sqrt(a.variance() + b.variance()));
  }

  private static double integrated(ScalarDistribution a, ScalarDistribution b) {
    return Quadrature.over(
        Vectors.union(List.of(a.knots(), b.knots())),
        x -> {
          double gap = a.cdf(x) - b.cdf(x);
          return gap * gap;
        });
  }
}
