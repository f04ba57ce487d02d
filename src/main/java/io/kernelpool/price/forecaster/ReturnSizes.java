package io.kernelpool.price.forecaster;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.price.market.FadingMeans;
import io.kernelpool.price.market.Market;
import io.kernelpool.price.market.Shift;

/** The mean size of adjusted returns at four speeds, fastest first. */
record ReturnSizes(long bars, FadingMeans means) {
  /** From trials: how many bars each speed remembers. */
  private static final double[] MEMORIES = {5, 20, 100, 1000};

  static final int SPEEDS = MEMORIES.length;

  /** From trials: the speeds that follow a crash at once. */
  private static final int QUICK_SPEEDS = 2;

  static final ReturnSizes NONE = new ReturnSizes(0, FadingMeans.of(SPEEDS));

  static final Codec<ReturnSizes> CODEC =
      new Codec<>(
          (out, sizes) -> sizes.means.write(out.putLong(sizes.bars)),
          in -> new ReturnSizes(in.getLong(), NONE.means.read(in)));

  boolean isWarm() {
    return bars >= Market.WARM_UP;
  }

  double at(int speed) {
    return means.mean(speed);
  }

  double blend(double[] shares) {
    double sum = 0;
    for (int speed = 0; speed < SPEEDS; speed++) {
      sum += shares[speed] * at(speed);
    }
    return sum;
  }

  ReturnSizes after(double adjustedReturn) {
    FadingMeans next = means;
    for (int speed = 0; speed < SPEEDS; speed++) {
      next = next.after(speed, Math.abs(adjustedReturn), 1, MEMORIES[speed]);
    }
    return new ReturnSizes(bars + 1, next);
  }

  ReturnSizes after(Shift shift) {
    return new ReturnSizes(bars, shift.of(means, QUICK_SPEEDS));
  }
}
