package io.kernelpool.engine.state.open;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import org.jspecify.annotations.Nullable;

/**
 * Where a forecast's distribution is kept. A small one travels inside the values that refer to it,
 * which spares the store a write and a deletion; a rolling window is read from the entry of a
 * longer one in its round; any other has an entry of its own.
 *
 * @param serial the forecast's number in its group, and all that equality goes by
 * @param inline null if the distribution is in an entry
 * @param suffix null unless that entry is another forecast's
 */
public record ForecastRef(long serial, @Nullable Distribution inline, @Nullable Suffix suffix) {
  private static final int MOST_INLINE_NUMBERS = 16;

  /** The last so many draws of the sample in an entry. */
  public record Suffix(long entry, int length) {}

  public static ForecastRef of(long serial, Distribution distribution) {
    // Labels can be long, however few they are.
    boolean small =
        distribution.numbers() <= MOST_INLINE_NUMBERS && !(distribution instanceof Categorical);
    return new ForecastRef(serial, small ? distribution : null, null);
  }

  public boolean isInline() {
    return inline != null;
  }

  public boolean hasOwnEntry() {
    return inline == null && suffix == null;
  }

  /** The serial number of the entry that it is in, unless it is inline. */
  public long entry() {
    return suffix == null ? serial : suffix.entry;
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
