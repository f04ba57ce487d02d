package io.kernelpool.pool.monitor;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * Numbers that can be read again and again, in order, without all being in memory.
 *
 * @param reader starts a new reading, which must not go past the length
 */
public record Sequence(long length, Supplier<DoubleSupplier> reader) {
  public static Sequence of(double[] values) {
    return new Sequence(values.length, () -> Arrays.stream(values).iterator()::nextDouble);
  }

  public DoubleSummaryStatistics statistics() {
    return stream().summaryStatistics();
  }

  private DoubleStream stream() {
    return DoubleStream.generate(reader.get()).limit(length);
  }

  /** Each number combined with its counterpart in a sequence that is at least as long. */
  public Sequence zip(Sequence other, DoubleBinaryOperator combine) {
    return new Sequence(
        length,
        () -> {
          DoubleSupplier own = reader.get();
          DoubleSupplier theirs = other.reader.get();
          return () -> combine.applyAsDouble(own.getAsDouble(), theirs.getAsDouble());
        });
  }

  Sequence map(DoubleUnaryOperator change) {
    return new Sequence(
        length,
        () -> {
          DoubleSupplier own = reader.get();
          return () -> change.applyAsDouble(own.getAsDouble());
        });
  }

  Sequence withoutFirst() {
    return new Sequence(length - 1, () -> stream().skip(1).iterator()::nextDouble);
  }

  Sequence withoutLast() {
    return new Sequence(length - 1, reader);
  }

  /** Σ xₜ xₜ₋ⱼ for each j from 0 to {@code lags}. */
  double[] laggedProducts(int lags) {
    double[] sums = new double[lags + 1];
    double[] recent = new double[lags + 1];
    DoubleSupplier own = reader.get();
    for (long t = 0; t < length; t++) {
      System.arraycopy(recent, 0, recent, 1, lags);
      double value = own.getAsDouble();
      recent[0] = value;
      for (int lag = 0; lag < sums.length; lag++) {
        sums[lag] += value * recent[lag];
      }
    }
    return sums;
  }
}
