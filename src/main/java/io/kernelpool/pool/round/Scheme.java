package io.kernelpool.pool.round;

import io.kernelpool.core.bytes.MemoryFormat;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.core.value.Shape;
import io.kernelpool.pool.Schemes;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A way to combine a round. It holds no state itself: what it learns goes into memories that it
 * saves by its own {@link MemoryFormat}. {@link Schemes} registers it.
 */
public sealed interface Scheme {
  String name();

  default boolean suits(Shape shape) {
    return true;
  }

  /** Whether users may name it; if not, it serves only as a blend's candidate. */
  default boolean isOffered() {
    return true;
  }

  /** Empty unless {@code auto} may blend it. */
  default Optional<Candidacy> candidacy() {
    return Optional.empty();
  }

  /** The schemes that must run, and learn, wherever this one does and they suit the outcome. */
  default List<String> drawsOn() {
    return List.of();
  }

  /** The scheme that is published in this one's place, wherever it would be; usually itself. */
  default String standIn(RoundContext round) {
    return name();
  }

  /** Whether it has a {@link #learn} of its own. One wrong number then teaches it little. */
  default boolean learns() {
    return false;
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

  /** A distribution of its own, made from the members' scalar forecasts. */
  non-sealed interface Reshaping extends Scheme {
    @Override
    default boolean suits(Shape shape) {
      return shape.equals(Shape.SCALAR);
    }

    Adjustment fit(RoundContext round);

    /** The scheme by whose weights it averages the members, if it does. */
    default Optional<String> averagesBy() {
      return Optional.empty();
    }

    /** Whether results show its shift and scale; a plain average has none. */
    default boolean corrects() {
      return false;
    }
  }

  /** A linear pool of other schemes. */
  non-sealed interface Blending extends Scheme {
    /** The weight of each scheme that it draws on and that suits the outcome. */
    Map<String, Double> shares(RoundContext round);

    /**
     * What takes the place of the pool by those shares, if the outcome is a number and anything
     * does.
     */
    Optional<Adjustment> corrected(RoundContext round, ScalarDistribution pool);
  }
}
