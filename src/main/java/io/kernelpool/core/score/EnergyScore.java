package io.kernelpool.core.score;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import java.util.List;

/** The energy score, with kernel ‖a − b‖. For single numbers it is the CRPS. */
public final class EnergyScore implements ScoringRule {
  public static final String NAME = "energy";

  private static final Crps ONE_DIMENSION = Crps.plain();

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public void checkShape(Shape shape) {
    if (shape.equals(Shape.LABEL)) {
      throw Reason.MISMATCH.because("score", "energy needs numbers or vectors, not " + shape);
    }
  }

  @Override
  public Geometry geometry(List<? extends Distribution> forecasts) {
    if (forecasts.get(0) instanceof ScalarDistribution) {
      return ONE_DIMENSION.geometry(forecasts);
    }
    List<PointCloud> clouds =
        forecasts.stream().map(forecast -> new PointCloud((VectorSample) forecast)).toList();
    double[] entropies = clouds.stream().mapToDouble(PointCloud::halfMeanSpread).toArray();
    return Geometry.of(
        entropies,
        (i, j) ->
            Geometry.divergenceFrom(
                clouds.get(i).meanDistance(clouds.get(j)), entropies[i], entropies[j]));
  }

  @Override
  public double score(Distribution forecast, double entropy, Value outcome) {
    if (outcome instanceof Value.Vector vector) {
      PointCloud observed = new PointCloud(VectorSample.point(vector.toArray()));
      return Math.max(0, observed.meanDistance(new PointCloud((VectorSample) forecast)) - entropy);
    }
    return ONE_DIMENSION.score(forecast, entropy, outcome);
  }
}
