package io.kernelpool.files.reading;

import io.kernelpool.price.feed.WindowLengths;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How to read files. A null leaves that choice to be made from the file.
 *
 * @param exclude the members of hubs and tables to drop
 * @param delay how long after its target an outcome of a table or a hub was first known
 * @param startTime the time of the first event in a file that gives none
 */
public record ReadOptions(
    @Nullable Format format,
    Saving saving,
    Prices prices,
    Table table,
    List<String> exclude,
    @Nullable Duration delay,
    PerSeries perSeries,
    long startTime) {

  /** For a clean file of rates, in UTC. */
  public static ReadOptions rates(WindowLengths windows, List<String> only) {
    return new ReadOptions(
        Format.RATES,
        new Saving(null, null, null, null, List.of(), List.of()),
        new Prices(windows, Gaps.BRIDGE, only, null),
        new Table(null, List.of(), null, null, null, null),
        List.of(),
        null,
        new PerSeries(series -> ZoneOffset.UTC, series -> false, series -> false),
        0);
  }

  /** For one file, whose layout is known. */
  public ReadOptions with(Format known, Table columns) {
    return new ReadOptions(known, saving, prices, columns, exclude, delay, perSeries, startTime);
  }

  /**
   * How a file was saved.
   *
   * @param sheet a workbook's sheet
   * @param columns names for the columns of a file that has no header
   * @param ignore columns to leave out
   */
  public record Saving(
      @Nullable Charset encoding,
      @Nullable DateOrder dates,
      @Nullable DecimalMark decimal,
      @Nullable String sheet,
      List<String> columns,
      List<String> ignore) {
    public Saving withDecimal(@Nullable DecimalMark mark) {
      return new Saving(encoding, dates, mark, sheet, columns, ignore);
    }
  }

  /**
   * How prices become rounds.
   *
   * @param only the columns or instruments to read, or the members of tables; empty for all
   * @param instrument the series of every file that names none
   */
  public record Prices(
      WindowLengths windows, Gaps gaps, List<String> only, @Nullable String instrument) {}

  /**
   * A table's columns, where their names don't tell.
   *
   * @param horizon how many rows earlier its forecasts were made
   * @param interval the percentage between bounds whose names give none
   */
  public record Table(
      @Nullable String outcome,
      List<String> series,
      @Nullable String target,
      @Nullable String issued,
      @Nullable Integer horizon,
      @Nullable BigDecimal interval) {}

  /**
   * What the pool's settings say of a series.
   *
   * @param zone of times that name none
   * @param brier whether it is scored by the Brier score, which makes a number a probability
   * @param screened whether its prices are screened; it may be asked from any thread
   */
  public record PerSeries(
      Function<String, ZoneId> zone, Predicate<String> brier, Predicate<String> screened) {}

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
