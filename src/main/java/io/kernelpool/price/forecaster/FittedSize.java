package io.kernelpool.price.forecaster;

import io.kernelpool.core.bytes.ByteReader;
import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.price.market.News;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Learns its blend of the speeds, and how much a rise or a fall adds, by recursive least squares on
 * relative errors.
 *
 * @param covariance of the coefficients, row by row
 * @param trend the recent mean of adjusted returns
 */
record FittedSize(double[] coefficients, double[] covariance, double trend) implements SizeRule {
  /** From trials: the first coefficients, one for each speed and last the trend's. */
  private static final double[] PRIOR = {0.05, 0.6, 0.15, 0.2, 0};

  /**
   * From trials: where bars have ranges, what each speed's coefficient gains, and the last bar's.
   */
  private static final double[] WITH_RANGES = {0.28, -0.3, -0.07, -0.05, 0.14};

  private static final double[] UNCHANGED = new double[ReturnSizes.SPEEDS];

  private static final int TERMS = PRIOR.length;

  /** From trials: how far each coefficient is thought to lie from its first value. */
  private static final double PRIOR_VARIANCE = 0.01;

  /** From trials: the variance of a return's size over its expected size. */
  private static final double NOISE = 0.8;

  /** From trials: the same for a size that comes from a range. */
  private static final double NOISE_OF_RANGES = 0.4;

  /** From trials: how fast certainty about the coefficients wears off, so that they keep moving. */
  private static final double WEAR = 2e-6;

  /** From trials: a return teaches as if it were at most this many times the expected. */
  private static final double LARGEST_SURPRISE = 5;

  /** From trials: about how many bars the trend remembers. */
  private static final double TREND_MEMORY = 10;

  static final FittedSize START =
      new FittedSize(
          PRIOR,
          IntStream.range(0, TERMS * TERMS)
              .mapToDouble(cell -> cell / TERMS == cell % TERMS ? PRIOR_VARIANCE : 0)
              .toArray(),
          0);

  /** Never beyond half or twice what the first coefficients give. */
  @Override
  public double nextSize(ReturnSizes sizes) {
    double forRanges = sizes.blend(UNCHANGED, WITH_RANGES);
    double plain = sizes.blend(PRIOR) + forRanges;
    double fitted =
        sizes.blend(coefficients) + forRanges + coefficients[ReturnSizes.SPEEDS] * trend;
    return Math.max(plain / 2, Math.min(fitted, 2 * plain));
  }

  @Override
  public FittedSize after(ReturnSizes sizes, News.Return news) {
    double expected = nextSize(sizes);
    double nextTrend = trend + (news.adjusted() - trend) / TREND_MEMORY;
    if (!(sizes.isWarm() && expected > 0)) {
      return new FittedSize(coefficients, covariance, nextTrend);
    }
    double[] terms = new double[TERMS];
    Arrays.setAll(terms, i -> (i < ReturnSizes.SPEEDS ? sizes.at(i) : trend) / expected);
    double[] gain = new double[TERMS];
    for (int cell = 0; cell < covariance.length; cell++) {
      gain[cell / TERMS] += covariance[cell] * terms[cell % TERMS];
    }
    double variance = (news.ranged() ? NOISE_OF_RANGES : NOISE) + Vectors.dot(terms, gain);
    double error =
        Math.min(news.size() / expected, LARGEST_SURPRISE)
            - Vectors.dot(terms, coefficients)
            - sizes.blend(UNCHANGED, WITH_RANGES) / expected;
    FittedSize next = new FittedSize(new double[TERMS], new double[TERMS * TERMS], nextTrend);
    for (int i = 0; i < TERMS; i++) {
      next.coefficients[i] = coefficients[i] + gain[i] * error / variance;
      for (int j = 0; j < TERMS; j++) {
        double left = covariance[i * TERMS + j] - gain[i] * gain[j] / variance;
        next.covariance[i * TERMS + j] = left + WEAR * ((i == j ? PRIOR_VARIANCE : 0) - left);
      }
    }
    return next;
  }

  @Override
  public FittedSize shifted() {
    return new FittedSize(coefficients, covariance, 0);
  }

  @Override
  public void write(ByteWriter out) {
    out.putDoubles(coefficients).putDoubles(covariance).putDouble(trend);
  }

  @Override
  public FittedSize read(ByteReader in) {
    return new FittedSize(in.getDoubles(), in.getDoubles(), in.getDouble());
  }
}
