package io.kernelpool.forecaster;

/** Expects a size that is a fixed blend of the speeds. */
final class SmoothedVolatility extends VolatilityForecaster {
  private final double[] shares;

  /** Takes a share for each speed, fastest first. */
  SmoothedVolatility(String name, double... shares) {
    super(name);
    this.shares = shares;
  }

  @Override
  double nextSize() {
    return blend(shares);
  }
}
