package io.kernelpool.files.hub;

import io.kernelpool.core.value.Value;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.time.TimeColumn;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One file of a hub's target data: FluSight's truth file, time series or oracle output. */
final class HubTruthFile {
  private static final String[] DATES = {
    "target_end_date", "date", "target_date", "truth_date", "time"
  };
  private static final String[] VALUES = {"observation", "oracle_value", "value"};

  private final Sheet sheet;
  private final TimeColumn dates;
  private final @Nullable TimeColumn vintages;
  private final int date;
  private final int value;
  private final int asOf;
  private final int horizon;
  private final int outputType;

  /** One row's observation. {@code horizon} is null if it holds for all. */
  record Observation(long date, @Nullable Integer horizon, @Nullable Long asOf, Value value) {}

  HubTruthFile(Sheet sheet, ReadOptions options) {
    this.sheet = sheet;
    date = sheet.requireColumn(DATES);
    value = sheet.requireColumn(VALUES);
    asOf = sheet.column("as_of");
    horizon = isOracle(sheet) ? sheet.column("horizon") : -1;
    outputType = sheet.column("output_type");
    dates = new TimeColumn(sheet, date, -1, options, asOf);
    vintages = asOf < 0 ? null : new TimeColumn(sheet, asOf, -1, options, date);
  }

  static boolean fits(Sheet sheet) {
    return sheet.column(DATES) >= 0 && sheet.column(VALUES) >= 0;
  }

  static boolean isOracle(Sheet sheet) {
    return sheet.column("oracle_value") >= 0;
  }

  @Nullable Long date(Sheet.Line row) {
    return Numbers.isBlank(row.cell(date)) ? null : dates.instant(row).toEpochMilli();
  }

  boolean hasValue(Sheet.Line row) {
    return !Numbers.isBlank(row.cell(value));
  }

  @Nullable Long asOf(Sheet.Line row) {
    return vintages == null || Numbers.isBlank(row.cell(asOf))
        ? null
        : vintages.instant(row).toEpochMilli();
  }

  /** Null for a row that holds none. The oracle's cdf rows give only a range for the value. */
  @Nullable Observation observation(Sheet.Line row, FileSummary summary) {
    String type = outputType < 0 ? "" : row.cell(outputType).toLowerCase(Locale.ROOT);
    Long day = date(row);
    if (type.equals("cdf") || Numbers.isBlank(row.cell(value)) || day == null) {
      summary.skipped("rows of truth without a dated value");
      return null;
    }
    double number = sheet.number(row, value);
    boolean isLabel = type.equals("pmf");
    if (isLabel && number != 1) {
      return null;
    }
    return new Observation(
        day,
        horizon < 0 || Numbers.isBlank(row.cell(horizon)) ? null : Hub.horizon(sheet, row, horizon),
        asOf(row),
        isLabel
            ? new Value.Label(row.cell(sheet.requireColumn("output_type_id")))
            : new Value.Scalar(number));
  }
}
