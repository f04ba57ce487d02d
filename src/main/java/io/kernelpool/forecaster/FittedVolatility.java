package io.kernelpool.forecaster;

import io.kernelpool.bytes.ByteReader;
import io.kernelpool.bytes.ByteWriter;
import io.kernelpool.distribution.Vectors;
import java.util.Arrays;

/**
 * Learns its blend of the speeds, and how much a rise or a fall adds, by recursive least squares on
 * relative errors.
 */
final class FittedVolatility extends VolatilityForecaster {
  /** The first coefficients: one for each speed, and last the trend's. */
  private static final double[] PRIOR = {0.05, 0.6, 0.15, 0.2, 0};

  private static final int TERMS = PRIOR.length;
  private static final double PRIOR_VARIANCE = 0.01;

  /** The variance of a return's size over its expected size. */
  private static final double NOISE = 0.8;

  /** How fast certainty about the coefficients wears off, so that they can keep moving. */
  private static final double WEAR = 2e-6;

  private static final double LARGEST_SURPRISE = 5;
  private static final double TREND_MEMORY = 10;

  private double[] coefficients = PRIOR.clone();
  private double[] covariance = new double[TERMS * TERMS];
  private double trend;

  FittedVolatility(String name) {
    super(name);
    for (int i = 0; i < TERMS; i++) {
      covariance[i * TERMS + i] = PRIOR_VARIANCE;
    }
  }

  /** Never beyond half or twice what the first coefficients give. */
  @Override
  double nextSize() {
    double plain = blend(PRIOR);
    double fitted = blend(coefficients) + coefficients[SPEEDS] * trend;
    return Math.max(plain / 2, Math.min(fitted, 2 * plain));
  }

  @Override
  public void learn(double adjustedReturn) {
    double expected = nextSize();
    if (isWarm() && expected > 0) {
      double[] terms = new double[TERMS];
      Arrays.setAll(terms, i -> (i < SPEEDS ? size(i) : trend) / expected);
      fit(terms, Math.min(Math.abs(adjustedReturn) / expected, LARGEST_SURPRISE));
    }
    trend += (adjustedReturn - trend) / TREND_MEMORY;
    super.learn(adjustedReturn);
  }

  private void fit(double[] terms, double observed) {
    double[] gain = new double[TERMS];
    for (int cell = 0; cell < covariance.length; cell++) {
      gain[cell / TERMS] += covariance[cell] * terms[cell % TERMS];
    }
    double variance = NOISE + Vectors.dot(terms, gain);
    double error = observed - Vectors.dot(terms, coefficients);
    for (int i = 0; i < TERMS; i++) {
      coefficients[i] += gain[i] * error / variance;
      for (int j = 0; j < TERMS; j++) {
        double left = covariance[i * TERMS + j] - gain[i] * gain[j] / variance;
        covariance[i * TERMS + j] = left + WEAR * ((i == j ? PRIOR_VARIANCE : 0) - left);
      }
    }
  }

  @Override
  public void save(ByteWriter out) {
    super.save(out);
    out.putDoubles(coefficients).putDoubles(covariance).putDouble(trend);
  }

  @Override
  public void restore(ByteReader in) {
    super.restore(in);
    coefficients = in.getDoubles();
    covariance = in.getDoubles();
    trend = in.getDouble();
  }
}
