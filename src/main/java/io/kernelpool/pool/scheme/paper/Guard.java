package io.kernelpool.pool.scheme.paper;

import static io.kernelpool.pool.round.PoolSettings.GUARD;

import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.round.Candidacy;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.Scheme;
import java.util.Locale;
import java.util.Optional;

/**
 * Wraps dynamic weights, which reward whoever differs most, as a broken forecast does. They are
 * still scored, but static ones are published in a round whose divergence is far above the usual.
 */
public final class Guard implements Scheme.Weighting {
  private final Scheme.Weighting guarded;

  public Guard(Scheme.Weighting guarded) {
    this.guarded = guarded;
  }

  @Override
  public String name() {
    return guarded.name();
  }

  @Override
  public Optional<Candidacy> candidacy() {
    return guarded.candidacy();
  }

  @Override
  public boolean needsWarmUp() {
    return guarded.needsWarmUp();
  }

  @Override
  public double[] weights(RoundContext round, Geometry geometry) {
    return guarded.weights(round, geometry);
  }

  @Override
  public String standIn(RoundContext round) {
    double factor = round.settings().get(GUARD);
    if (factor == 0 || round.warmingUp() || !round.publishes(name())) {
      return name();
    }
    double largest = round.geometry().largestDivergence();
    double usual = round.window().usualLargestDivergence();
    if (largest <= factor * usual) {
      return name();
    }
    round.note(
        String.format(
            Locale.ROOT,
            "The guard put static weights in place of dynamic ones: the largest divergence, %.4g,"
                + " is over %.3g times the window's 90th percentile, %.4g.",
            largest,
            factor,
            usual));
    return StaticWeights.NAME;
  }
}
