package io.kernelpool.engine.state.open;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import org.jspecify.annotations.Nullable;

/**
 * Where a forecast's distribution is kept. A small one travels inside the values that refer to it,
 * which spares the store a write and a deletion; any other has an entry of its own.
 *
 * @param serial the forecast's number in its group, and all that equality goes by
 * @param inline null if the distribution has its own entry, under the serial number
 */
public record ForecastRef(long serial, @Nullable Distribution inline) {
  private static final int MOST_INLINE_NUMBERS = 16;

  public static ForecastRef of(long serial, Distribution distribution) {
    // Labels can be long, however few they are.
    boolean small =
        distribution.numbers() <= MOST_INLINE_NUMBERS && !(distribution instanceof Categorical);
    return new ForecastRef(serial, small ? distribution : null);
  }

  public boolean hasOwnEntry() {
    return inline == null;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ForecastRef that && serial == that.serial;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(serial);
  }
}
