package io.kernelpool.source;

import blue.strategic.parquet.Hydrator;
import blue.strategic.parquet.ParquetReader;
import io.kernelpool.event.Origin;
import io.kernelpool.event.Times;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** A flat Parquet file as a table of text, so that it is read exactly as CSV is. */
final class ParquetSheets {
  private ParquetSheets() {}

  static boolean isParquet(Path path) {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(".parquet");
  }

  static Sheet read(Path path) {
    try {
      List<Type> columns =
          ParquetReader.readMetadata(path.toFile()).getFileMetaData().getSchema().getFields();
      List<String> header = columns.stream().map(Type::getName).toList();
      List<Sheet.Line> rows = new ArrayList<>();
      try (Stream<List<String>> cells =
          ParquetReader.streamContent(
              path.toFile(), new Cells(columns), name -> header.indexOf(name[0]))) {
        cells.forEach(
            row ->
                rows.add(new Sheet.Line(new Origin.Line(path.toString(), rows.size() + 1L), row)));
      }
      return new Sheet(path.toString(), header, rows, Numbers.PLAIN);
    } catch (IOException | RuntimeException problem) {
      throw SourceException.broken(path, "can't be read as Parquet: " + problem.getMessage());
    }
  }

  private record Cells(List<Type> columns)
      implements Hydrator<List<String>, List<String>, Integer> {
    @Override
    public List<String> start() {
      return new ArrayList<>(Collections.nCopies(columns.size(), ""));
    }

    @Override
    public List<String> add(List<String> row, Integer column, @Nullable Object value) {
      if (value != null) {
        row.set(column, text(columns.get(column).getLogicalTypeAnnotation(), value));
      }
      return row;
    }

    @Override
    public List<String> finish(List<String> row) {
      return row;
    }

    private static String text(@Nullable LogicalTypeAnnotation type, Object value) {
      if (type instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation
          && value instanceof Integer days) {
        return LocalDate.ofEpochDay(days).toString();
      }
      if (type instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation stamp
          && value instanceof Long count) {
        long perMilli =
            switch (stamp.getUnit()) {
              case MILLIS -> 1;
              case MICROS -> 1000;
              case NANOS -> 1_000_000;
            };
        return Times.format(Math.floorDiv(count, perMilli));
      }
      if (type instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal
          && value instanceof Number unscaled) {
        return unscaled + "e-" + decimal.getScale();
      }
      return value.toString().strip();
    }
  }
}
