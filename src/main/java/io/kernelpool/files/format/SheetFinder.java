package io.kernelpool.files.format;

import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.time.DateText;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the table among a file's lines: its header, where its data starts, and what is no data. */
final class SheetFinder {
  private static final int SEARCHED_ROWS = 200;
  private static final int MOST_NOTES = 50;
  private static final Pattern NOTE = Pattern.compile("[\\p{L}*#©(].* .*");
  private static final Pattern WIDE_SPACE = Pattern.compile("\\p{Zs}");
  private static final Pattern INVISIBLE = Pattern.compile("[\\u200B\\u200E\\u200F\\uFEFF]");
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum|average)\\s*:?");
  private static final Pattern UNIT = Pattern.compile("[(\\[].*[)\\]]|(?i)units?:?|");

  private SheetFinder() {}

  /** The start of a file, and whether that is all of it. */
  record Start(List<Sheet.Line> lines, boolean whole) {
    private static final int MOST_CHARACTERS = 6 << 20;

    /** What a string costs beside its letters. */
    private static final int PER_CELL = 24;

    static Start of(Sheet.Rows rows) {
      List<Sheet.Line> lines = new ArrayList<>();
      long[] characters = {0};
      boolean cut =
          rows.anyMatch(
              line -> {
                lines.add(line);
                line.cells().forEach(cell -> characters[0] += PER_CELL + cell.length());
                return characters[0] > MOST_CHARACTERS && lines.size() > 10;
              });
      return new Start(lines, !cut);
    }
  }

  /** {@code raw} has no empty lines. A workbook is {@code typed}: its numbers are not text. */
  static Sheet find(
      String name,
      Sheet.Rows raw,
      boolean typed,
      ReadOptions.Saving saving,
      ReadingListener listener) {
    Start start = Start.of(raw);
    List<Sheet.Line> lines = start.lines;
    if (lines.size() < 2) {
      throw SourceException.empty(name, lines.isEmpty() ? "is empty" : "has no rows of data");
    }
    int found = firstDataRow(lines);
    boolean headless = isHeadless(lines, found) || (found == 0 && !saving.columns().isEmpty());
    int firstData = headless ? found : Math.max(1, found);
    List<List<String>> above = lines.subList(0, firstData).stream().map(Sheet.Line::cells).toList();
    List<Sheet.Line> data = lines.subList(firstData, lines.size());
    List<String> header = headless ? namesFor(name, data, saving) : header(above, data);
    Sheet.Rows rows =
        new DataRows(
            start.whole ? Sheet.Rows.of(lines) : raw, data.get(0).place().line(), header, listener);
    Start first = Start.of(rows);
    Sheet.Rows all = first.whole ? Sheet.Rows.of(first.lines) : rows;
    return new Sheet(
        name,
        new Sheet.Heading(header, above, typed),
        first.lines,
        all,
        typed
            ? Numbers.typed(saving.decimal())
            : Numbers.inferred(first.lines, all, saving.decimal()));
  }

  /** A cell without the spaces, marks and split accents that nobody sees. */
  static String clean(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      if (cell.charAt(i) > 127) {
        String visible = INVISIBLE.matcher(WIDE_SPACE.matcher(cell).replaceAll(" ")).replaceAll("");
        return Normalizer.normalize(visible.strip().trim(), Normalizer.Form.NFC);
      }
    }
    // Fixed-width exports pad with NULs.
    return cell.trim();
  }

  static boolean isEmpty(List<String> cells) {
    for (String cell : cells) {
      if (!cell.isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /**
   * The first row that has figures where most rows have them, and no words there. A row that is
   * mostly such figures counts too, so that a bad cell in it is reported and not skipped.
   */
  private static int firstDataRow(List<Sheet.Line> lines) {
    List<Sheet.Line> sample = lines.subList(0, Math.min(lines.size(), SEARCHED_ROWS));
    List<Sheet.Line> laterHalf = sample.subList(sample.size() / 2, sample.size());
    int width = laterHalf.stream().mapToInt(line -> line.cells().size()).max().orElseThrow();
    int[] columns =
        IntStream.range(0, width)
            .filter(
                column ->
                    2 * laterHalf.stream().filter(line -> isFigure(cell(line, column))).count()
                        >= laterHalf.size())
            .toArray();
    for (int row = 0; row < sample.size(); row++) {
      Sheet.Line line = sample.get(row);
      long figures = Arrays.stream(columns).filter(column -> isFigure(cell(line, column))).count();
      long words =
          Arrays.stream(columns).filter(column -> !Numbers.isBlank(cell(line, column))).count()
              - figures;
      boolean startsWithFigure = columns.length > 0 && isFigure(cell(line, columns[0]));
      // "Exported,2024-04-01" above a wider table is a title.
      boolean title = 2 * line.cells().size() <= width && !startsWithFigure;
      if (!title && (figures > words || (startsWithFigure && figures == words))) {
        return row;
      }
    }
    return 1;
  }

  /** Whether data with times in it has nothing above it but a title. */
  private static boolean isHeadless(List<Sheet.Line> lines, int firstData) {
    Sheet.Line line = lines.get(firstData);
    Sheet.Line next = lines.get(Math.min(firstData + 1, lines.size() - 1));
    long width = filled(line.cells());
    return lines.subList(0, firstData).stream()
            .allMatch(above -> filled(above.cells()) < Math.max(2, (width + 1) / 2))
        && IntStream.range(0, line.cells().size())
            .anyMatch(column -> isTime(cell(line, column)) && isTime(cell(next, column)));
  }

  private static long filled(List<String> cells) {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  private static boolean isTime(String cell) {
    return DateText.looksLikeDate(cell) || DateText.isDigitTime(cell);
  }

  private static boolean isFigure(String cell) {
    return Numbers.looksNumeric(cell) || DateText.looksLikeDate(cell);
  }

  private static String cell(Sheet.Line line, int column) {
    return column < line.cells().size() ? line.cells().get(column) : "";
  }

  private static List<String> namesFor(
      String file, List<Sheet.Line> data, ReadOptions.Saving saving) {
    int width = data.stream().mapToInt(line -> line.cells().size()).max().orElseThrow();
    if (saving.columns().size() > width) {
      throw SourceException.usage(
          file, "has " + width + " columns, but --columns names " + saving.columns().size());
    }
    return IntStream.range(0, width)
        .mapToObj(column -> column < saving.columns().size() ? saving.columns().get(column) : "")
        .toList();
  }

  /** Of the rows above the data, the last of those with the most different names in them. */
  private static List<String> header(List<List<String>> above, List<Sheet.Line> data) {
    List<String> best = above.get(0);
    for (List<String> line : above) {
      if (names(line) >= names(best)) {
        best = line;
      }
    }
    List<String> header = new ArrayList<>(best);
    // R's write.table gives the row numbers no cell in the header.
    if (data.get(0).cells().size() == header.size() + 1 && Sheet.countsRows(data, 0)) {
      header.add(0, "");
    }
    // A workbook's row ends at its last filled cell, which a merged heading may stop short of.
    above.forEach(
        line -> {
          while (header.size() < line.size() && line.size() == data.get(0).cells().size()) {
            header.add("");
          }
        });
    return List.copyOf(header);
  }

  private static long names(List<String> cells) {
    return cells.stream().filter(cell -> !UNIT.matcher(cell).matches()).distinct().count();
  }

  /**
   * The lines from the first row of data on, less repeated headers, and totals and notes at the
   * end.
   */
  private record DataRows(
      Sheet.Rows raw, long firstLine, List<String> header, ReadingListener listener)
      implements Sheet.Rows {
    @Override
    public boolean anyMatch(Predicate<Sheet.Line> wanted) {
      // The last row of data so far, and any notes after it.
      Deque<Sheet.Line> held = new ArrayDeque<>();
      boolean found =
          raw.anyMatch(
              line -> {
                if (line.place().line() < firstLine || line.cells().equals(header)) {
                  return false;
                }
                boolean goesOn = held.size() > MOST_NOTES || !isNote(line);
                while (goesOn && !held.isEmpty()) {
                  if (wanted.test(padded(held.remove()))) {
                    return true;
                  }
                }
                held.add(line);
                return false;
              });
      if (found || held.isEmpty()) {
        return found;
      }
      Sheet.Line last = held.remove();
      if (!held.isEmpty()) {
        listener.notice(
            held.element().place() + " starts a note below the table, which was skipped");
      }
      if (isTotals(last)) {
        listener.notice(last.place() + " holds totals and was skipped");
        return false;
      }
      return wanted.test(padded(last));
    }

    /** Words in the first cell and nothing else, such as a source's name. */
    private static boolean isNote(Sheet.Line line) {
      List<String> cells = line.cells();
      return isEmpty(cells.subList(1, cells.size())) && NOTE.matcher(cells.get(0)).matches();
    }

    /** A series may be called Total, but then it has a date or other rows. */
    private boolean isTotals(Sheet.Line line) {
      return line.cells().stream().noneMatch(DateText::looksLikeDate)
          && IntStream.range(0, line.cells().size())
              .filter(column -> TOTAL.matcher(cell(line, column)).matches())
              .anyMatch(
                  column ->
                      !raw.anyMatch(
                          other ->
                              !other.equals(line)
                                  && cell(other, column).equals(cell(line, column))));
    }

    private Sheet.Line padded(Sheet.Line line) {
      int width = header.size();
      if (line.cells().size() == width) {
        return line;
      }
      if (line.cells().stream().skip(width).anyMatch(cell -> !cell.isEmpty())) {
        throw SourceException.broken(
            line.place(),
            "has "
                + line.cells().size()
                + " cells, but the header has "
                + width
                + "; a cell that holds the separator needs quotes");
      }
      if (line.cells().get(line.cells().size() - 1).contains("\n")) {
        throw SourceException.broken(line.place(), "opens a quote that is never closed");
      }
      return new Sheet.Line(
          line.place(), IntStream.range(0, width).mapToObj(column -> cell(line, column)).toList());
    }
  }
}
