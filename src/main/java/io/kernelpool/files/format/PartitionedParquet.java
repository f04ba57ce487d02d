package io.kernelpool.files.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Sheet;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One table in parts, as pandas, Arrow, Dask, DuckDB and Spark write it. They may lie in folders
 * named {@code column=value}, and those columns are then in no file.
 */
public final class PartitionedParquet {
  /** A file with any other name may be a series of that name, and is read alone. */
  private static final Pattern PART =
      Pattern.compile("((part|data)[-_.]?\\d.*|[\\da-f]{8}[\\da-f-]*|0)\\.parquet");

  private static final String NO_VALUE = "__HIVE_DEFAULT_PARTITION__";

  private PartitionedParquet() {}

  /** Null if the folder holds anything else. */
  public static @Nullable Sheet read(
      Path folder, ReadOptions.Saving saving, ReadingListener listener) {
    List<Path> parts = new ArrayList<>();
    return gather(folder, parts) && !parts.isEmpty() ? read(folder, parts, saving, listener) : null;
  }

  public static boolean isPart(Path path) {
    return PART.matcher(String.valueOf(path.getFileName())).matches() && Files.isRegularFile(path);
  }

  /**
   * Null where files that lie side by side have different columns, and so are tables of their own.
   */
  public static @Nullable Sheet read(
      Path folder, List<Path> parts, ReadOptions.Saving saving, ReadingListener listener) {
    Sheet first = part(folder, parts.get(0), saving, listener);
    if (parts.stream().allMatch(path -> folder.equals(path.getParent()))
        && !parts.stream()
            .allMatch(
                path -> part(folder, path, saving, listener).header().equals(first.header()))) {
      return null;
    }
    Sheet.Rows rows =
        wanted -> {
          for (Path path : parts) {
            Sheet part = part(folder, path, saving, listener);
            if (!part.header().equals(first.header())) {
              throw SourceException.broken(
                  part.name(), "has the columns " + part.columnList() + ", unlike " + first.name());
            }
            if (part.anyMatch(wanted)) {
              return true;
            }
          }
          return false;
        };
    SheetFinder.Start start = SheetFinder.Start.of(rows);
    return new Sheet(
        folder.toString(),
        new Sheet.Heading(first.header(), List.of(first.header()), false),
        start.lines(),
        start.whole() ? Sheet.Rows.of(start.lines()) : rows,
        first.numbers());
  }

  private static boolean gather(Path folder, List<Path> parts) {
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path path : entries.sorted().toList()) {
        String name = String.valueOf(path.getFileName());
        boolean partition =
            name.contains("=") && Files.isDirectory(path) && !Files.isSymbolicLink(path);
        if (isPart(path)) {
          parts.add(path);
        } else if (partition ? !gather(path, parts) : !isBookkeeping(name)) {
          return false;
        }
      }
      return true;
    } catch (IOException problem) {
      throw SourceException.unreadable(folder, problem);
    }
  }

  /** Such as {@code _SUCCESS}, {@code _metadata} and checksums. */
  private static boolean isBookkeeping(String name) {
    return name.startsWith("_") || name.startsWith(".");
  }

  private static Sheet part(
      Path folder, Path file, ReadOptions.Saving saving, ReadingListener listener) {
    Sheet sheet = ParquetSheets.read(file.toString(), file, saving, listener);
    Path within = folder.relativize(file);
    for (int depth = 0; depth < within.getNameCount() - 1; depth++) {
      String[] pair = within.getName(depth).toString().split("=", 2);
      String column = unescaped(pair[0]);
      // Some writers keep the column in the files as well.
      if (!sheet.header().contains(column)) {
        sheet = sheet.withColumn(column, pair[1].equals(NO_VALUE) ? "" : unescaped(pair[1]));
      }
    }
    return sheet;
  }

  /** Unlike in a form, a plus is no space, and a stray percent sign stands for itself. */
  public static String unescaped(String text) {
    return SheetFinder.clean(
        URLDecoder.decode(
            text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8));
  }
}
