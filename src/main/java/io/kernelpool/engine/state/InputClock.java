package io.kernelpool.engine.state;

import io.kernelpool.core.input.Input;
import org.jspecify.annotations.Nullable;

/**
 * How far a group's inputs of one kind have come, and by what strides.
 *
 * @param reached the latest time among those that were let through
 * @param reachedAt when that one came, by the wall clock
 * @param paced whether its stride took about as long by the wall clock, unlike a replay's
 * @param usualStride the longest of the recent strides, forwards or back
 * @param strides how many there have been, up to a limit
 * @param leap an input that waits for those after it to bear its time out
 */
public record InputClock(
    long reached,
    long reachedAt,
    boolean paced,
    double usualStride,
    int strides,
    @Nullable Leap leap) {
  public static final InputClock NEW = new InputClock(Long.MIN_VALUE, 0, false, 0, 0, null);

  /** From trials: a stride of more than this many usual ones is a leap. */
  public static final double LEAP = 2.5;

  /** From trials: what the usual stride keeps at each stride forwards. */
  private static final double KEEP = 0.9;

  /** From trials: the first strides set what is usual, and later ones only move it. */
  private static final int FIRST_STRIDES = 3;

  /**
   * An input that is far ahead of those before it.
   *
   * @param denials at how many times its series has gone on since, as if it had not come
   * @param deniedThrough the last of those, or else the time that it leapt from
   */
  public record Leap(Input input, int denials, long deniedThrough) {}

  public boolean hasStarted() {
    return reached != Long.MIN_VALUE;
  }

  /** How far ahead of the wall clock the last input was; below 0 if it was behind. */
  public long lead() {
    return reached - reachedAt;
  }

  /** Whether a time is further on than both the usual stride and the wall clock can explain. */
  public boolean isLeapTo(long time, long now, double least) {
    double limit = Math.max(LEAP * usualStride, least);
    long stride = time - reached;
    return stride > limit && Math.abs(stride - (now - reachedAt)) > limit;
  }

  public InputClock holding(@Nullable Leap next) {
    return new InputClock(reached, reachedAt, paced, usualStride, strides, next);
  }

  /** After an input has been let through. A feed that is often out of order has large strides. */
  public InputClock after(long time, long now) {
    if (!hasStarted()) {
      return new InputClock(time, now, false, 0, 0, leap);
    }
    double stride = (double) Math.abs(time - reached);
    // A weekend or a stray time must not hide the next leap.
    double taught = strides < FIRST_STRIDES ? stride : Math.min(stride, LEAP * usualStride);
    if (time > reached) {
      return new InputClock(
          time,
          now,
          2 * (now - reachedAt) >= stride,
          Math.max(KEEP * usualStride, taught),
          Math.min(strides + 1, FIRST_STRIDES),
          leap);
    }
    return taught > usualStride
        ? new InputClock(reached, reachedAt, paced, taught, strides, leap)
        : this;
  }
}
