package io.kernelpool.pool;

import io.kernelpool.distribution.ScalarDistribution;
import io.kernelpool.distribution.Shape;
import io.kernelpool.score.Geometry;
import java.util.List;
import java.util.Map;

/**
 * A way to combine a round. It holds no state itself: what it learns goes into memories that it
 * saves by its own {@link MemoryFormat}. {@link Schemes} registers it.
 */
public sealed interface Scheme {
  String name();

  default boolean suits(Shape shape) {
    return true;
  }

  /** The scheme that is published in this one's place, wherever it would be; usually itself. */
  default String standIn(RoundContext round) {
    return name();
  }

  /** The memories after a round that this scheme had a forecast for. */
  default Learned learn(Lesson lesson, Learned before) {
    return before;
  }

  /** A linear pool of the members. */
  non-sealed interface Weighting extends Scheme {
    /** Whether the weights come from the track's past, and so are equal during the warm-up. */
    boolean needsWarmUp();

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
    ScalarDistribution build(AverageForecast average, Adjustment adjustment);
  }

  /** A linear pool of other schemes. */
  non-sealed interface Blending extends Scheme {
    /** The schemes that it draws on, where they suit the outcome. */
    List<String> candidates();

    /** The weight of each of those that do. */
    Map<String, Double> shares(RoundContext round, List<Scheme> candidates);
  }
}
