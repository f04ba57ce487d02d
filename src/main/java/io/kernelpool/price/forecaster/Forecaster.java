package io.kernelpool.price.forecaster;

import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.bytes.MemoryFormat;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.price.market.News;
import org.jspecify.annotations.Nullable;

/**
 * A built-in member. Like a scheme it holds no state: what it learns goes into the memory of its
 * own name, by its own {@link MemoryFormat}. {@link Forecasters} lists them all.
 */
interface Forecaster {
  /** A forecast, which is null while the member has seen too little, and the memories after it. */
  record Issued(@Nullable ScalarDistribution forecast, Memories memories) {}

  String name();

  /** How many returns it needs before its first forecast one bar ahead. */
  int startsAfter();

  Issued forecast(Outlook outlook, Memories memories);

  /** Starts its memory from the returns that were kept before it joined, oldest first. */
  default Memories catchUp(double[] returns, Memories memories) {
    return memories;
  }

  /** Takes what each bar's return brings. */
  default Memories learn(News news, Memories memories) {
    return memories;
  }

  /**
   * Takes the outcome of a round that it was asked about. One in doubt waits for {@link
   * News.Decided}.
   */
  default Memories settle(
      int horizon, long position, double outcome, boolean inDoubt, Memories memories) {
    return memories;
  }
}
