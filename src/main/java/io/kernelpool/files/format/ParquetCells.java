package io.kernelpool.files.format;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.sheet.Numbers;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.function.Function;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** Parquet's values as the text that a CSV file would hold. */
final class ParquetCells {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private ParquetCells() {}

  /** How to spell the current value of a column of some type. */
  static Function<ColumnReader, String> speller(
      PrimitiveType type, ReadOptions.@Nullable DecimalMark mark) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    if (meaning instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
      return column -> LocalDate.ofEpochDay(column.getInteger()).toString();
    }
    if (meaning instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp) {
      return column -> {
        Instant instant = Instant.EPOCH.plus(column.getLong(), unit(stamp.getUnit()));
        return stamp.isAdjustedToUTC() ? instant.toString() : local(instant);
      };
    }
    if (meaning instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation time) {
      return column ->
          LocalTime.MIDNIGHT.plus(whole(column, type).longValue(), unit(time.getUnit())).toString();
    }
    if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      return column ->
          Numbers.spell(new BigDecimal(whole(column, type), decimal.getScale()).toString(), mark);
    }
    boolean unsigned =
        meaning instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation number
            && !number.isSigned();
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> column -> String.valueOf(column.getBoolean());
      case INT32 ->
          column ->
              unsigned
                  ? Integer.toUnsignedString(column.getInteger())
                  : Integer.toString(column.getInteger());
      case INT64 ->
          column ->
              unsigned ? Long.toUnsignedString(column.getLong()) : Long.toString(column.getLong());
      case FLOAT -> column -> real(NumberOutput.toString(column.getFloat(), true), mark);
      case DOUBLE -> column -> real(column.getDouble(), mark);
      case INT96 -> column -> fromInt96(column.getBinary().toByteBuffer()).toString();
      case BINARY, FIXED_LEN_BYTE_ARRAY ->
          meaning instanceof LogicalTypeAnnotation.UUIDLogicalTypeAnnotation
              ? column -> type.stringifier().stringify(column.getBinary())
              : meaning instanceof LogicalTypeAnnotation.Float16LogicalTypeAnnotation
                  ? column -> real(type.stringifier().stringify(column.getBinary()), mark)
                  : column -> SheetFinder.clean(column.getBinary().toStringUsingUTF8());
    };
  }

  private static String real(double number, ReadOptions.@Nullable DecimalMark mark) {
    // Times since 1970 are often kept as doubles, and must not get an exponent.
    return Math.abs(number) >= 1e7 && Math.abs(number) < 1e19
        ? real(BigDecimal.valueOf(number).toPlainString(), mark)
        : real(NumberOutput.toString(number, true), mark);
  }

  /** A column with gaps turns codes and horizons into doubles, which must read as before. */
  private static String real(String text, ReadOptions.@Nullable DecimalMark mark) {
    return text.endsWith(".0") ? text.substring(0, text.length() - 2) : Numbers.spell(text, mark);
  }

  private static BigInteger whole(ColumnReader column, PrimitiveType type) {
    return switch (type.getPrimitiveTypeName()) {
      case INT32 -> BigInteger.valueOf(column.getInteger());
      case INT64 -> BigInteger.valueOf(column.getLong());
      default -> new BigInteger(column.getBinary().getBytes());
    };
  }

  private static ChronoUnit unit(LogicalTypeAnnotation.TimeUnit unit) {
    return switch (unit) {
      case MILLIS -> ChronoUnit.MILLIS;
      case MICROS -> ChronoUnit.MICROS;
      case NANOS -> ChronoUnit.NANOS;
    };
  }

  private static String local(Instant instant) {
    return LocalDateTime.ofInstant(instant, ZoneOffset.UTC).toString();
  }

  /**
   * Spark's old timestamps, which are instants: the nanoseconds of the day, then the Julian day.
   */
  private static Instant fromInt96(ByteBuffer bytes) {
    long nanos = bytes.order(ByteOrder.LITTLE_ENDIAN).getLong();
    return Instant.ofEpochSecond((bytes.getInt() - JULIAN_DAY_OF_1970) * 86_400, nanos);
  }
}
