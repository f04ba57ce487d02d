package io.kernelpool.files.table;

import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.time.Cadence;
import java.io.File;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of a table once its rows have been read.
 *
 * @param kind such as "a wide table"
 * @param outcome the name of its column of outcomes; null if it has none
 * @param members those that have a forecast in it
 * @param nameless whether its one member's columns say only that they hold a forecast
 * @param horizon from {@code --horizon}
 * @param rows how many it has
 */
public record TableFacts(
    String file,
    String kind,
    @Nullable String outcome,
    Set<String> series,
    Set<String> members,
    boolean nameless,
    boolean holdsForecasts,
    Targets targets,
    @Nullable Integer horizon,
    long rows,
    FileSummary summary) {
  /** What its targets are. */
  public enum Targets {
    DATES,
    /** Whole numbers that count steps. */
    COUNTS,
    /** A year and its month, week or quarter, as in 202412, which 202501 follows. */
    YEAR_CODES,
    /** Labels, which go by the row where each first appears. */
    ROW_ORDER;

    /** Both arrays are sorted and have no repeats. */
    public Cadence cadence(long[] targets, long[] issues) {
      return switch (this) {
        case COUNTS -> Cadence.evenly(targets, issues);
        case YEAR_CODES -> Cadence.byRank(targets, issues);
        case DATES, ROW_ORDER -> Cadence.of(targets, issues);
      };
    }
  }

  /** A file's name without its endings. */
  public static String stem(String file) {
    return file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf(File.separator)) + 1)
        .replaceFirst("(?i)(\\.(csv|tsv|txt|gz|parquet|xlsx))+$", "");
  }
}
