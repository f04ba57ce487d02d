package io.kernelpool.files.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kernelpool.files.reading.SourceException;
import java.io.IOException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** What pandas says of a Parquet file's columns, and Parquet's own types don't. */
final class PandasColumns {
  private static final String PERIOD = "period[";

  private final Set<String> index = new HashSet<>();
  private final Map<String, String> frequencies = new HashMap<>();

  /** Takes the file's {@code pandas} entry, if it has one. */
  void read(@Nullable String metadata) throws IOException {
    if (metadata == null) {
      return;
    }
    JsonNode frame = new ObjectMapper().readTree(metadata);
    frame.path("index_columns").forEach(column -> index.add(column.asText()));
    for (JsonNode column : frame.path("columns")) {
      String type = column.path("numpy_type").asText();
      if (type.startsWith(PERIOD) && type.endsWith("]")) {
        frequencies.put(
            column.path("field_name").asText(), type.substring(PERIOD.length(), type.length() - 1));
      }
    }
  }

  boolean isIndex(String column) {
    return index.contains(column);
  }

  /** Periods are stored as counts from 1970. Null for a column of anything else. */
  @Nullable LongFunction<String> periodSpeller(String file, String column) {
    String frequency = frequencies.get(column);
    if (frequency == null) {
      return null;
    }
    for (DayOfWeek last : DayOfWeek.values()) {
      if (frequency.equals("W-" + last.name().substring(0, 3))) {
        return count -> week(count, last);
      }
    }
    return switch (frequency) {
      case "Y-DEC", "A-DEC" -> count -> Long.toString(1970 + count);
      case "Q-DEC" ->
          count -> (1970 + Math.floorDiv(count, 4)) + "Q" + (1 + Math.floorMod(count, 4));
      case "M" -> count -> YearMonth.of(1970, 1).plusMonths(count).toString();
      case "D" -> count -> LocalDate.ofEpochDay(count).toString();
      case "h", "H" -> count -> time(count, ChronoUnit.HOURS);
      case "min", "T" -> count -> time(count, ChronoUnit.MINUTES);
      case "s", "S" -> count -> time(count, ChronoUnit.SECONDS);
      default ->
          throw SourceException.usage(
              file,
              "column "
                  + column
                  + " holds pandas periods of frequency "
                  + frequency
                  + "; convert them with to_timestamp()");
    };
  }

  /** Its first and last day. The first week that ends on a Sunday ends on 4 January 1970. */
  private static String week(long count, DayOfWeek last) {
    LocalDate end = LocalDate.of(1970, 1, 4).plusWeeks(count - 1).plusDays(last.getValue() % 7);
    return end.minusDays(6) + "/" + end;
  }

  private static String time(long count, ChronoUnit unit) {
    return LocalDateTime.of(1970, 1, 1, 0, 0).plus(count, unit).toString();
  }
}
