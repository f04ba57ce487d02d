package io.kernelpool.files.sheet;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.text.Text;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.SourceException;
import java.io.File;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table with named columns, from any kind of file. Cells are trimmed, and every row is as wide as
 * the header. Its first rows are in memory; if there are more, each pass reads the file again.
 */
public final class Sheet {
  private static final int GLIMPSE_ROWS = 400;
  private static final Pattern SPACING = Pattern.compile("[\\s_-]+");
  private static final Pattern WHOLE = Pattern.compile("[+-]?\\d{1,18}([.,]0+)?");
  private static final Pattern INDEX_NAME =
      Pattern.compile(
          "|unnamed:_\\d+(\\.\\d+)?|index|level_\\d|_?index_level_\\d_?|\\.\\.\\.\\d+|#|row_?(nr|names?|id)?");

  private final String name;
  private final Heading heading;
  private final List<String> plainHeader;
  private final List<Line> first;
  private final Rows rows;
  private final Numbers numbers;

  /** One row, and its line in the file. */
  public record Line(Origin.Line place, List<String> cells) {
    public String cell(int column) {
      return cells.get(column);
    }

    public Rejected.Cells payload() {
      return new Rejected.Cells(String.join(",", cells));
    }
  }

  /** Rows that can be gone through again and again. */
  @FunctionalInterface
  public interface Rows {
    /** Offers each row in turn until {@code wanted} accepts one, and says whether it did. */
    boolean anyMatch(Predicate<Line> wanted);

    static Rows of(List<Line> lines) {
      return wanted -> lines.stream().anyMatch(wanted);
    }
  }

  /**
   * What stands above the data.
   *
   * @param names all empty if the file has no header
   * @param lines every line above the data, the header among them
   * @param merges whether an empty cell may be part of a merged one, as in a workbook
   */
  public record Heading(List<String> names, List<List<String>> lines, boolean merges) {}

  public Sheet(String name, Heading heading, List<Line> first, Rows rows, Numbers numbers) {
    this.name = name;
    this.heading = heading;
    this.plainHeader = heading.names.stream().map(Sheet::plain).toList();
    this.first = first;
    this.rows = rows;
    this.numbers = numbers;
  }

  public String name() {
    return name;
  }

  public Heading heading() {
    return heading;
  }

  public List<String> header() {
    return heading.names;
  }

  public int width() {
    return heading.names.size();
  }

  public boolean hasHeader() {
    return heading.names.stream().anyMatch(each -> !each.isEmpty());
  }

  public Numbers numbers() {
    return numbers;
  }

  public void forEach(Consumer<Line> action) {
    anyMatch(
        row -> {
          action.accept(row);
          return false;
        });
  }

  public boolean anyMatch(Predicate<Line> wanted) {
    return rows.anyMatch(wanted);
  }

  /** A few hundred rows, spread over those in memory: enough to tell what a column holds. */
  public List<Line> glimpse() {
    int count = Math.min(first.size(), GLIMPSE_ROWS);
    return IntStream.range(0, count)
        .mapToObj(i -> first.get((int) ((long) i * first.size() / count)))
        .toList();
  }

  /** A column's cells in the {@link #glimpse}, less those that say that there is no value. */
  public List<String> filled(int column) {
    return glimpse().stream()
        .map(row -> row.cell(column))
        .filter(cell -> !Numbers.isBlank(cell))
        .toList();
  }

  /** Whether a column has a value, and all that were glimpsed pass a test. */
  public boolean holdsOnly(int column, Predicate<String> test) {
    List<String> cells = filled(column);
    return !cells.isEmpty() && cells.stream().allMatch(test);
  }

  public boolean holdsWholeNumbers(int column) {
    return holdsOnly(column, WHOLE.asMatchPredicate());
  }

  /** Whether any cell is a number. A column that starts empty is followed to the file's end. */
  public boolean holdsNumbers(int column) {
    Predicate<Line> numeric = row -> Numbers.looksNumeric(row.cell(column));
    return first.stream().anyMatch(numeric) || (filled(column).isEmpty() && anyMatch(numeric));
  }

  /** Whether a column is the row numbers that pandas, R or Polars adds. */
  public boolean isRowIndex(int column) {
    if (!hasHeader() || !holdsWholeNumbers(column)) {
      return false;
    }
    // R reads an unnamed column back as X.
    return INDEX_NAME.matcher(plainHeader.get(column)).matches()
        || (header().get(column).equals("X") && column <= 1 && countsRows(first, column));
  }

  public static boolean countsRows(List<Line> lines, int column) {
    return IntStream.range(0, lines.size())
        .allMatch(row -> lines.get(row).cell(column).equals(String.valueOf(row + 1)));
  }

  /** A row's number; a refusal names the column. */
  public double number(Line row, int column) {
    return numbers.parse(row, column, title(column));
  }

  /** The first column with one of the names, whatever its case and spacing; else -1. */
  public int column(String... names) {
    for (String wanted : names) {
      int exact = header().indexOf(wanted);
      int column = exact >= 0 ? exact : plainHeader.indexOf(plain(wanted));
      if (column >= 0) {
        return column;
      }
    }
    return -1;
  }

  /** Every column with one of the names, which are given in {@link #plain} form. */
  public List<Integer> columns(String... names) {
    return columns(column -> Arrays.asList(names).contains(plainHeader.get(column)));
  }

  public List<Integer> columns(IntPredicate test) {
    return IntStream.range(0, width()).filter(test).boxed().toList();
  }

  public int requireColumn(String... names) {
    int column = column(names);
    if (column < 0) {
      throw SourceException.broken(
          name, "has no column named " + names[0] + ", only " + columnList());
    }
    return column;
  }

  public void requireOwnNames(List<Integer> columns) {
    Set<String> seen = new HashSet<>();
    for (int column : columns) {
      if (header().get(column).isEmpty() || !seen.add(header().get(column))) {
        throw SourceException.broken(
            name,
            "column " + (column + 1) + " needs a name of its own in the header: " + columnList());
      }
    }
  }

  /** The rejection of an event that some rows were to make. */
  public static Rejected rejected(
      String series,
      @Nullable Integer horizon,
      @Nullable String target,
      List<Line> rows,
      RefusedException refusal) {
    String text = rows.stream().map(row -> row.payload().text()).collect(Collectors.joining("\n"));
    return new Rejected(
        series,
        horizon,
        target,
        refusal.reason(),
        refusal.getMessage(),
        rows.get(0).place(),
        new Rejected.Cells(text));
  }

  /** The column that a flag names. */
  public int flagged(String flag, String wanted) {
    int column = column(wanted);
    if (column < 0) {
      throw SourceException.usage(
          name, flag + " must name one of " + columnList() + ", not " + wanted);
    }
    return column;
  }

  /** The table with one more column, the same in every row. */
  public Sheet withColumn(String column, String value) {
    UnaryOperator<Line> wider =
        row -> new Line(row.place, Stream.concat(row.cells.stream(), Stream.of(value)).toList());
    return reshaped(
        new Heading(Stream.concat(header().stream(), Stream.of(column)).toList(), List.of(), false),
        wider);
  }

  public Sheet without(List<String> names) {
    List<Integer> kept =
        columns(column -> names.stream().map(Sheet::plain).noneMatch(plainName(column)::equals));
    return kept.size() == width() ? this : select(kept, header(), cell -> cell);
  }

  /**
   * Some of the columns, with each cell respelled. {@code names} has a new one for every column.
   */
  public Sheet select(List<Integer> kept, List<String> names, UnaryOperator<String> spelling) {
    UnaryOperator<List<String>> narrower =
        cells -> Lists.map(kept, at -> at < cells.size() ? spelling.apply(cells.get(at)) : "");
    return reshaped(
        new Heading(
            narrower.apply(names), heading.lines.stream().map(narrower).toList(), heading.merges),
        row -> new Line(row.place, narrower.apply(row.cells)));
  }

  /** The first few rows. */
  public List<Line> top(int count) {
    return first.subList(0, Math.min(count, first.size()));
  }

  /** The table without its first few rows, which were part of a header of these names. */
  public Sheet below(int count, List<String> names) {
    long line = first.get(count).place.line();
    return new Sheet(
        name,
        new Heading(names, List.of(names), heading.merges),
        first.subList(count, first.size()),
        wanted -> rows.anyMatch(row -> row.place.line() >= line && wanted.test(row)),
        numbers);
  }

  private Sheet reshaped(Heading other, UnaryOperator<Line> change) {
    return new Sheet(
        name,
        other,
        first.stream().map(change).toList(),
        wanted -> rows.anyMatch(row -> wanted.test(change.apply(row))),
        numbers);
  }

  /** A column's name, or its place if it has none. */
  public String title(int column) {
    return header().get(column).isEmpty() ? "#" + (column + 1) : header().get(column);
  }

  public String titles(Collection<Integer> columns) {
    return FileSummary.some(columns.stream().map(this::title).toList());
  }

  public String columnList() {
    return Text.cut(String.join(", ", header()), 200);
  }

  public String plainName(int column) {
    return plainHeader.get(column);
  }

  /** Lower case, with underscores for spaces and hyphens, and no brackets around it. */
  public static String plain(String name) {
    boolean bracketed = name.matches("<.*>|\\[.*]");
    String bare = bracketed ? name.substring(1, name.length() - 1).strip() : name;
    return SPACING.matcher(bare.toLowerCase(Locale.ROOT)).replaceAll("_");
  }

  /** The file's own name, without its folders. */
  public String fileName() {
    return name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf(File.separator)) + 1);
  }
}
