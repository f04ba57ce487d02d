package io.kernelpool.files.table;

import io.kernelpool.files.sheet.Sheet;

/** What shows that a sheet holds forecasts or outcomes, and not prices. */
public final class TableSigns {
  private TableSigns() {}

  /** Whether it has an outcome's name, or a forecasting library's own columns. */
  public static boolean fit(Sheet sheet) {
    return sheet.column(TableColumns.OUTCOMES) >= 0
        || sheet.column(TableColumns.OTHER_OUTCOMES) >= 0
        || (sheet.column("unique_id") >= 0 && sheet.column("ds") >= 0)
        || (sheet.column("model") >= 0 && sheet.column("predicted") >= 0)
        || hasLevels(sheet);
  }

  /** Whether several columns are named for the levels of quantiles. No rate is. */
  static boolean hasLevels(Sheet sheet) {
    return sheet.header().stream().filter(name -> name.matches("(.+_q)?0[.,]\\d+")).count() > 2;
  }

  /** Whether columns that only forecasts have show that dated numbers are no rates. */
  public static boolean showForecasts(Sheet sheet) {
    return sheet.column(
                "cutoff",
                "forecast_date",
                "horizon",
                "predicted",
                "prediction",
                "pred",
                "forecast",
                "yhat")
            >= 0
        || sheet.header().stream()
            .anyMatch(
                name -> name.matches("(?i).+([-_](lo|hi|lower|upper)[-_][\\d.]+|_sd|_q0\\.\\d+)"));
  }
}
