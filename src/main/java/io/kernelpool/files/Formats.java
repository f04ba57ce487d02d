package io.kernelpool.files;

import io.kernelpool.files.hub.HubModelOutput;
import io.kernelpool.files.price.PriceSheet;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.table.TableSigns;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells what a file holds from its name, its first lines or its columns. */
final class Formats {
  private static final Pattern JSON_NAME = Pattern.compile("(?i).*\\.(jsonl|ndjson|json)(\\.gz)?");

  /** A cell may start with a brace too, as a GUID does, but no key follows that. */
  private static final Pattern JSON_START =
      Pattern.compile("(?m)^\\s*\\[?\\s*\\{\\s*([\"'}]|\\w+\\s*:|$)");

  private Formats() {}

  static boolean looksLikeJson(String name, String start) {
    return JSON_NAME.matcher(name).matches()
        || JSON_START.matcher(start).find()
        || (start.isEmpty() && name.equals("standard input"));
  }

  /** A trading terminal's header, such as {@code <DATE>,<TIME>}, starts as XML does. */
  static boolean looksLikeXml(String start) {
    return start.startsWith("<")
        && (start.startsWith("<?") || start.contains("</") || start.contains("/>"));
  }

  /**
   * Null where its names don't tell: its numbers may be rates, or forecasts of another file's
   * outcomes.
   */
  static ReadOptions.@Nullable Format certain(Sheet sheet, ReadOptions options, boolean among) {
    if (options.format() != null) {
      return options.format();
    }
    if (HubModelOutput.fits(sheet)) {
      return ReadOptions.Format.HUB;
    }
    if (options.table().outcome() != null
        || TableSigns.fit(sheet)
        || (among && TableSigns.showForecasts(sheet))) {
      return ReadOptions.Format.TABLE;
    }
    return PriceSheet.namesPrices(sheet) ? otherwise(sheet, options) : null;
  }

  /** Rates, or a refusal. */
  static ReadOptions.Format otherwise(Sheet sheet, ReadOptions options) {
    if ((PriceSheet.hasDates(sheet)
            || (options.table().target() != null && PriceSheet.namesPrices(sheet)))
        && !TableSigns.showForecasts(sheet)) {
      return ReadOptions.Format.RATES;
    }
    throw SourceException.usage(
        sheet.name(),
        sheet.hasHeader()
            ? "can't tell what this holds; give --format, for prices --target with their times, or"
                + " for a table of forecasts --outcome with one of "
                + sheet.columnList()
            : "has no header; name its columns with --columns");
  }
}
