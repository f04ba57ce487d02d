package io.kernelpool.source;

import io.kernelpool.feed.Windows;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to read files. A null leaves that choice to be made from the file.
 *
 * @param only the rate columns to read; empty for all
 * @param exclude the hub models to drop
 * @param outcome a table's outcome column
 * @param horizon how many rows earlier a table's forecasts were made
 * @param startTime the time of the first event in a file that gives none
 */
public record ReadOptions(
    @Nullable Format format,
    @Nullable Charset encoding,
    @Nullable DateOrder dates,
    @Nullable DecimalMark decimal,
    Windows windows,
    Gaps gaps,
    List<String> only,
    List<String> exclude,
    @Nullable String outcome,
    int horizon,
    long startTime) {

  /** What a file holds. */
  public enum Format {
    EVENTS,
    RATES,
    HUB,
    TABLE
  }

  /** What becomes of the return across a blank day. */
  public enum Gaps {
    BRIDGE,
    DROP
  }

  /** How 03/04/2024 is meant. */
  public enum DateOrder {
    DMY,
    MDY
  }

  /** How 1,234 is meant. */
  public enum DecimalMark {
    POINT,
    COMMA
  }
}
