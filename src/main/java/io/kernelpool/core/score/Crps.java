package io.kernelpool.core.score;

import io.kernelpool.core.distribution.CdfPieces;
import io.kernelpool.core.distribution.Censored;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.NestedSamples;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The continuous ranked probability score, with kernel |v(a) − v(b)|. Plainly v is the identity; in
 * the threshold-weighted form it clamps, so that only the CDF between the thresholds counts.
 */
public final class Crps implements ScoringRule {
  public static final String PLAIN_NAME = "crps";

  /** From trials: the pairs of this many forecasts in pieces repay waking another core. */
  private static final int CROWD = 16;

  private final String name;
  private final Range thresholds;

  private Crps(String name, Range thresholds) {
    this.name = name;
    this.thresholds = thresholds;
  }

  public static Crps plain() {
    return new Crps(PLAIN_NAME, Range.ALL);
  }

  public static Crps between(Range thresholds) {
    return new Crps("tw-crps", thresholds);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String signature() {
    return name + thresholds;
  }

  @Override
  public void checkShape(Shape shape) {
    if (!shape.equals(Shape.SCALAR)) {
      throw Reason.MISMATCH.because("score", name + " needs numbers, not " + shape);
    }
  }

  @Override
  public Geometry geometry(List<? extends Distribution> forecasts) {
    List<ScalarDistribution> clamped = Lists.map(forecasts, this::clamped);
    NestedSamples nested = NestedSamples.among(clamped);
    if (nested == null) {
      return measured(clamped);
    }
    Geometry parts = measured(nested.parts(clamped));
    return parts.ofPools(nested.asPools(parts.size()));
  }

  private static Geometry measured(List<ScalarDistribution> clamped) {
    SampleSweep samples = new SampleSweep(clamped);
    @Nullable CdfPieces[] pieces = new CdfPieces[clamped.size()];
    double[] entropies = new double[clamped.size()];
    boolean allNormal = Lists.all(clamped, Normal.class::isInstance);
    int pieced = 0;
    for (int i = 0; i < entropies.length; i++) {
      pieces[i] = allNormal ? null : CdfPieces.of(clamped.get(i));
      pieced += pieces[i] == null ? 0 : 1;
      entropies[i] = samples.covers(i) ? samples.entropy(i) : Cramer.entropy(clamped.get(i));
    }
    Geometry.PairFunction divergence =
        (i, j) -> {
          if (samples.covers(i) && samples.covers(j)) {
            return samples.divergence(i, j);
          }
          ScalarDistribution a = clamped.get(i);
          ScalarDistribution b = clamped.get(j);
          CdfPieces first = pieces[i];
          CdfPieces second = pieces[j];
          return first == null || second == null || (a instanceof Normal && b instanceof Normal)
              ? Cramer.divergence(a, entropies[i], b, entropies[j])
              : first.divergence(second);
        };
    return pieced >= CROWD
        ? Geometry.inParallel(entropies, divergence)
        : Geometry.of(entropies, divergence);
  }

  @Override
  public double score(Distribution forecast, double entropy, Value outcome) {
    double observed = thresholds.clamp(((Value.Scalar) outcome).number());
    return Math.max(0, clamped(forecast).meanDistance(observed) - entropy);
  }

  private ScalarDistribution clamped(Distribution forecast) {
    return Censored.of((ScalarDistribution) forecast, thresholds);
  }
}
