package io.kernelpool.price.forecaster;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.price.market.FadingMeans;
import io.kernelpool.price.market.Market;
import io.kernelpool.price.market.News;
import io.kernelpool.price.market.Shift;

/**
 * The mean size of adjusted returns at four speeds, fastest first.
 *
 * @param last the last bar's size, which is worth knowing by itself only if it came from a range
 * @param ranged the share of recent bars whose size did
 */
record ReturnSizes(long bars, FadingMeans means, double last, double ranged) {
  /** From trials: how many bars each speed remembers. */
  private static final double[] MEMORIES = {5, 20, 100, 1000};

  static final int SPEEDS = MEMORIES.length;

  /** From trials: the speeds that follow a crash at once. */
  private static final int QUICK_SPEEDS = 2;

  /** From trials: the last bar counts as at most this many times the last twenty. */
  private static final double LARGEST_LAST = 3;

  static final ReturnSizes NONE = new ReturnSizes(0, FadingMeans.of(SPEEDS), 0, 0);

  private static final Codec<Double> LATER = Codec.DOUBLE.since(2, 0.0);

  static final Codec<ReturnSizes> CODEC =
      new Codec<>(
          (out, sizes) -> {
            sizes.means.write(out.putLong(sizes.bars));
            out.putDouble(sizes.last).putDouble(sizes.ranged);
          },
          in -> new ReturnSizes(in.getLong(), NONE.means.read(in), in.get(LATER), in.get(LATER)));

  boolean isWarm() {
    return bars >= Market.WARM_UP;
  }

  double at(int speed) {
    return means.mean(speed);
  }

  /** With a share for each speed. */
  double blend(double[] shares) {
    double sum = 0;
    for (int speed = 0; speed < SPEEDS; speed++) {
      sum += shares[speed] * at(speed);
    }
    return sum;
  }

  /** With the second shares, which end with the last bar's, as far as bars have ranges. */
  double blend(double[] ofCloses, double[] ofRanges) {
    return (1 - ranged) * blend(ofCloses) + ranged * (blend(ofRanges) + ofRanges[SPEEDS] * last);
  }

  ReturnSizes after(News.Return news) {
    FadingMeans next = means;
    for (int speed = 0; speed < SPEEDS; speed++) {
      next = next.after(speed, news.size(), 1, MEMORIES[speed]);
    }
    return new ReturnSizes(
        bars + 1,
        next,
        news.ranged() ? Math.min(news.size(), LARGEST_LAST * next.mean(1)) : next.mean(0),
        ranged + ((news.ranged() ? 1 : 0) - ranged) / MEMORIES[0]);
  }

  /** As if no bar had had a range, which gives the last few bars less say. */
  ReturnSizes steady() {
    return new ReturnSizes(bars, means, last, 0);
  }

  ReturnSizes after(Shift shift) {
    return new ReturnSizes(bars, shift.of(means, QUICK_SPEEDS), shift.size(), ranged);
  }
}
