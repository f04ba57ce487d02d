package io.kernelpool.price.forecaster;

import io.kernelpool.core.bytes.ByteReader;
import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.price.market.News;

/** How the size of the next adjusted return follows from past ones. It is immutable. */
interface SizeRule {
  double nextSize(ReturnSizes sizes);

  /** The rule after a return, given the sizes before it. */
  default SizeRule after(ReturnSizes sizes, News.Return news) {
    return this;
  }

  /** The rule without what it knew in the sizes of returns before a shift. */
  default SizeRule shifted() {
    return this;
  }

  /** Writes what it has learned. */
  default void write(ByteWriter out) {}

  /** The rule with what {@link #write} wrote. */
  default SizeRule read(ByteReader in) {
    return this;
  }

  /** Shares that never change, as {@link ReturnSizes#blend(double[], double[])} takes them. */
  static SizeRule fixed(double[] ofCloses, double[] ofRanges) {
    return sizes -> sizes.blend(ofCloses, ofRanges);
  }
}
