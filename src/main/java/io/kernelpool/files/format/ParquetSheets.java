package io.kernelpool.files.format;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.input.Origin;
import io.kernelpool.core.text.Text;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.commons.io.function.IOSupplier;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;

/** A Parquet file's flat columns as a table of text, so that it is read exactly as CSV is. */
final class ParquetSheets {
  static final String LIMITS =
      "the limit for Parquet is 2 GiB unpacked, at 8 bytes or more a cell, and 128 MiB a page;"
          + " split the file, or save it as CSV";

  private static final long MOST_BYTES = 2L << 30;

  private final String name;
  private final Path path;
  private final ReadOptions.Saving saving;
  private final ReadingListener listener;

  private final PandasColumns pandas = new PandasColumns();

  private ParquetSheets(
      String name, Path path, ReadOptions.Saving saving, ReadingListener listener) {
    this.name = name;
    this.path = path;
    this.saving = saving;
    this.listener = listener;
  }

  static Sheet read(String name, Path path, ReadOptions.Saving saving, ReadingListener listener) {
    ParquetSheets file = new ParquetSheets(name, path, saving, listener);
    MessageType schema = file.library(file::flatSchema);
    Sheet.Rows rows = wanted -> file.anyMatch(schema, wanted);
    SheetFinder.Start start = SheetFinder.Start.of(rows);
    List<String> header =
        schema.getFields().stream().map(field -> SheetFinder.clean(field.getName())).toList();
    return new Sheet(
        name,
        new Sheet.Heading(header, List.of(header), false),
        start.lines(),
        start.whole() ? Sheet.Rows.of(start.lines()) : rows,
        Numbers.typed(saving.decimal()));
  }

  private ParquetFileReader open() throws IOException {
    return ParquetFileReader.open(
        new LocalInputFile(path),
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withCodecFactory(new ParquetCodecs(MOST_BYTES))
            .build());
  }

  /** The library reports a damaged file with all kinds of exception. */
  private <T> T library(IOSupplier<T> call) {
    try {
      return call.get();
    } catch (SourceException refusal) {
      throw refusal;
    } catch (IOException | RuntimeException problem) {
      Throwable cause = problem;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw SourceException.broken(
          name,
          "can't be read as Parquet: "
              + Text.cut(requireNonNullElse(cause.getMessage(), "it is damaged"), 200)
                  .replaceFirst("^org\\.apache\\S+", "it"));
    }
  }

  /** The columns with one value a row. An index that pandas stored last comes first, as in CSV. */
  private MessageType flatSchema() throws IOException {
    try (ParquetFileReader reader = open()) {
      FileMetaData meta = reader.getFileMetaData();
      double cells = (double) reader.getRecordCount() * meta.getSchema().getColumns().size();
      double bytes =
          reader.getRowGroups().stream().mapToDouble(BlockMetaData::getTotalByteSize).sum();
      if (Math.max(Double.BYTES * cells, bytes) > MOST_BYTES) {
        throw tooLarge();
      }
      pandas.read(meta.getKeyValueMetaData().get("pandas"));
      List<Type> flat = new ArrayList<>();
      for (Type field : meta.getSchema().getFields()) {
        if (field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED)) {
          flat.add(field);
        } else {
          listener.notice(name + ": skipped column " + field.getName() + " (nested values)");
        }
      }
      flat.sort(Comparator.comparing(field -> !pandas.isIndex(field.getName())));
      return new MessageType(meta.getSchema().getName(), flat);
    }
  }

  private SourceException tooLarge() {
    return SourceException.broken(name, "is too large: " + LIMITS);
  }

  private boolean anyMatch(MessageType schema, Predicate<Sheet.Line> wanted) {
    try (ParquetFileReader reader = library(this::open)) {
      reader.setRequestedSchema(schema);
      long total = reader.getRecordCount();
      long row = 0;
      long characters = 0;
      for (int group = 0; group < reader.getRowGroups().size(); group++) {
        long rows = reader.getRowGroups().get(group).getRowCount();
        int index = group;
        List<Supplier<String>> columns =
            rows == 0 ? List.of() : library(() -> columns(reader, index, schema));
        for (long end = row + rows; row < end; ) {
          List<String> cells = library(() -> next(columns));
          // One long entry of a dictionary may stand in every row.
          for (String cell : cells) {
            characters += cell.length();
          }
          if (characters > MOST_BYTES) {
            throw tooLarge();
          }
          if (++row % 4096 == 0) {
            listener.progress("Reading", row, total);
          }
          if (!SheetFinder.isEmpty(cells)
              && wanted.test(new Sheet.Line(new Origin.Line(name, row), cells))) {
            return true;
          }
        }
      }
      return false;
    } catch (IOException problem) {
      throw SourceException.unreadable(name, problem);
    }
  }

  private static List<String> next(List<Supplier<String>> columns) {
    String[] cells = new String[columns.size()];
    Arrays.setAll(cells, column -> columns.get(column).get());
    return Arrays.asList(cells);
  }

  private List<Supplier<String>> columns(ParquetFileReader reader, int group, MessageType schema)
      throws IOException {
    PageReadStore pages = reader.readRowGroup(group);
    ColumnReadStoreImpl store =
        new ColumnReadStoreImpl(
            pages,
            new DummyRecordConverter(schema).getRootConverter(),
            schema,
            reader.getFileMetaData().getCreatedBy());
    List<Supplier<String>> columns = new ArrayList<>();
    for (ColumnDescriptor descriptor : schema.getColumns()) {
      ColumnReader column = store.getColumnReader(descriptor);
      PrimitiveType type = descriptor.getPrimitiveType();
      LongFunction<String> period = pandas.periodSpeller(name, type.getName());
      Function<ColumnReader, String> speller =
          period == null
              ? ParquetCells.speller(type, saving.decimal())
              : cell -> period.apply(cell.getLong());
      columns.add(
          () -> {
            boolean present =
                column.getCurrentDefinitionLevel() == descriptor.getMaxDefinitionLevel();
            String cell = present ? speller.apply(column) : "";
            column.consume();
            return cell;
          });
    }
    return columns;
  }
}
