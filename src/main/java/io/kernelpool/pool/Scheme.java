package io.kernelpool.pool;

import io.kernelpool.distribution.ScalarDistribution;
import io.kernelpool.distribution.Shape;
import io.kernelpool.score.Geometry;
import java.util.List;

/** A way to combine a round. {@link Schemes} registers them. */
sealed interface Scheme {
  String name();

  default boolean suits(Shape shape) {
    return true;
  }

  /** A linear pool of the members. */
  non-sealed interface Weighting extends Scheme {
    /** Whether the weights come from past rounds, and so are equal during the warm-up. */
    boolean learns();

    double[] weights(RoundContext round, Geometry geometry);
  }

  /** A distribution of its own, made from the members' average quantile function. */
  non-sealed interface Reshaping extends Scheme {
    @Override
    default boolean suits(Shape shape) {
      return shape.equals(Shape.SCALAR);
    }

    Adjustment fit(RoundContext round);

    /** Rebuilds the forecast from what {@link #fit} chose, without the window. */
    ScalarDistribution build(AverageForecast consensus, Adjustment adjustment);
  }

  /**
   * A linear pool of other schemes.
   *
   * @param safest the candidates that estimate nothing per member, and so can hardly overfit
   */
  record Blend(String name, List<String> candidates, List<String> safest, double forgetting)
      implements Scheme {}
}
