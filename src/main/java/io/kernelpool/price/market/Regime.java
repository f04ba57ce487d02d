package io.kernelpool.price.market;

import io.kernelpool.core.bytes.Codec;
import org.jspecify.annotations.Nullable;

/**
 * Watches for a lasting change in the size of adjusted returns. Bars with no change say nothing of
 * it.
 */
public record Regime(FadingMeans sizes) {
  /** From trials: how many moves each of three means remembers. */
  private static final double[] MEMORIES = {8, 60, 1000};

  static final Regime NONE = new Regime(FadingMeans.of(MEMORIES.length));
  static final Codec<Regime> CODEC =
      new Codec<>((out, regime) -> regime.sizes.write(out), in -> new Regime(NONE.sizes.read(in)));

  /**
   * From trials: the last few moves show a lasting fall once they are this many times too small. A
   * holiday's are less.
   */
  private static final double SUDDEN = 10;

  /** From trials: the last sixty show a lasting change, either way, at this factor. */
  private static final double LASTING = 4;

  /** From trials: beyond this factor, the last few moves say nothing of their hour. */
  private static final double UNSEASONAL = 6;

  Regime after(double adjustedReturn) {
    FadingMeans next = sizes;
    for (int speed = 0; speed < MEMORIES.length; speed++) {
      next = next.after(speed, Math.abs(adjustedReturn), 1, MEMORIES[speed]);
    }
    return new Regime(next);
  }

  Regime after(Shift shift) {
    return new Regime(shift.of(sizes, 1));
  }

  /** The change that the moves so far show, if any. */
  @Nullable Shift shift() {
    double lately = sizes.mean(0);
    double medium = sizes.mean(1);
    double usual = sizes.mean(2);
    if (SUDDEN * lately < Math.max(medium, usual)) {
      return new Shift(lately, MEMORIES[0]);
    }
    return medium > LASTING * usual || LASTING * medium < usual
        ? new Shift(medium, MEMORIES[1])
        : null;
  }

  boolean isOrdinary() {
    return sizes.mean(0) <= UNSEASONAL * sizes.mean(2);
  }
}
