package io.kernelpool.files.layout;

import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.sheet.Sheet;
import java.util.List;

/**
 * What known tools write, each with the source that it was checked against. A pattern matches a
 * whole column name in {@link Sheet#plain} form. The first layout whose marks are all there
 * applies.
 */
public final class Layouts {
  private static final List<Layout> KNOWN =
      List.of(
          // Prophet.predict, in prophet/forecaster.py. A regressor's or a holiday's term may have
          // any name.
          Layout.table("Prophet", "ds", "trend", "yhat")
              .keeps("yhat(_lower|_upper)?", "terms of the forecast"),
          // NeuralProphet.predict: yhat2 is the forecast of the same row from two steps back.
          Layout.table("NeuralProphet", "ds", "yhat1", "trend")
              .keeps("yhat{h}(_[\\d.]+%)?", "terms of the forecast, or for another --horizon"),
          // as.data.frame of ugarchroll, in rugarch's R/rugarch-rolling.R. It writes 0 for a
          // parameter that its distribution lacks.
          Layout.table("rugarch", "mu", "sigma", "shape|shape\\(gig\\)|skew")
              .outcome("realized")
              .keeps("mu|sigma|skew|shape.*", "not part of the forecast")
              .dropsIfZero("skew|shape.*")
              .refuses(
                  "skew|shape\\(gig\\)",
                  "belongs to a skewed distribution, which can't be read; write its quantiles, or"
                      + " to take it as symmetric")
              .renames("shape", "df"),
          // The same with which = "VaR".
          Layout.table("rugarch", "alpha\\([\\d.]+%\\)")
              .outcome("realized")
              .renames("alpha\\((.+)\\)", "$1"),
          // skforecast's predict, predict_interval and backtesting functions.
          Layout.table("skforecast", "pred", "level|fold|lower_bound").series("level"),
          // TimeSeries.to_dataframe of a stochastic series, in darts/timeseries.py.
          Layout.table("Darts", ".+_s0", ".+_s1", ".+_s2").renames("(.+)_s(\\d+)", "$1_sample_$2"),
          // A fable, after hilo and unpack_hilo. Its distributions are printed to two digits, too
          // few to use.
          Layout.table("fable", "\\.model", "\\.mean")
              .dropsCells("\\w+\\(.*\\)|\\w+\\[\\d+]|\\[.*]\\d+", "printed for the eye")
              .renames("\\.model", "model")
              .renames("\\.mean", "predicted")
              .renames("([\\d.]+)%_(lower|upper)", "$2_$1"),
          // TimeSeriesPredictor.predict, in AutoGluon's manual; and its data, whose outcome is
          // named target.
          Layout.table("AutoGluon", "item_id", "timestamp", "mean|target").outcome("target"),
          // Databento's schemas, as CSV. The largest long stands for no price.
          Layout.rates("Databento", "ts_event", "instrument_id")
              .series("symbol", "instrument_id")
              .blank(String.valueOf(Long.MAX_VALUE))
              .renames("(bid|ask)_px_00", "$1"),
          // Polygon's flat files of aggregates.
          Layout.rates("Polygon", "ticker", "window_start").target("window_start"));

  private Layouts() {}

  /** A sheet in the readers' own words, and the options to read it with. */
  public record Recognised(Sheet sheet, ReadOptions options) {}

  /** As they were, unless the sheet is in a known layout. */
  public static Recognised recognise(Sheet given, ReadOptions options, ReadingListener listener) {
    Sheet sheet = StackedHeader.joined(given);
    return KNOWN.stream()
        .filter(layout -> layout.fits(sheet, options))
        .findFirst()
        .map(layout -> layout.applied(sheet, options, listener))
        .orElse(new Recognised(sheet, options));
  }
}
