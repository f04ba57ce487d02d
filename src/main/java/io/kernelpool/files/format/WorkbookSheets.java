package io.kernelpool.files.format;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.input.Origin;
import io.kernelpool.core.text.Text;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOSupplier;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** One sheet of an Excel workbook as a table of text, so that it is read exactly as CSV is. */
final class WorkbookSheets {
  private static final long MOST_BYTES = 512 << 20;

  /** For the parts that are held in memory, such as the table of strings. */
  private static final long MOST_HELD_BYTES = 64 << 20;

  /** Real sheets pack about tenfold. A part that packs far better is mostly filler. */
  private static final int MOST_PACKING = 200;

  private static final int SEARCHED_ROWS = 200;
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|General");

  private final String name;
  private final Path path;
  private final ReadOptions.Saving saving;
  private ReadOptions.@Nullable DecimalMark mark;
  private final Map<String, Shown> formats = new HashMap<>();

  /** What a cell's format makes of its number. */
  private enum Shown {
    NUMBER,
    PADDED,
    DATE
  }

  private WorkbookSheets(String name, Path path, ReadOptions.Saving saving) {
    this.name = name;
    this.path = path;
    this.saving = saving;
    mark = saving.decimal();
  }

  static Sheet read(String name, Path path, ReadOptions.Saving saving, ReadingListener listener) {
    WorkbookSheets file = new WorkbookSheets(name, path, saving);
    file.checkSize();
    int index = file.open(book -> file.choose(book, listener));
    if (file.mark == null) {
      file.mark =
          file.open(book -> file.markOfText(book.getSheet(index).orElseThrow())).orElse(null);
    }
    Sheet.Rows rows =
        wanted ->
            file.open(book -> file.anyMatch(book, book.getSheet(index).orElseThrow(), wanted));
    return SheetFinder.find(name, rows, true, saving.withDecimal(file.mark), listener);
  }

  /** The decimal mark of the numbers that were pasted in as text, if the first rows show it. */
  private Optional<ReadOptions.DecimalMark> markOfText(org.dhatim.fastexcel.reader.Sheet sheet) {
    try (Stream<Row> rows = library(sheet::openStream)) {
      List<Sheet.Line> texts =
          library(
              () ->
                  rows.limit(SEARCHED_ROWS)
                      .map(
                          row ->
                              new Sheet.Line(
                                  new Origin.Line(name, row.getRowNum()),
                                  row.stream()
                                      .filter(
                                          cell -> cell != null && cell.getType() == CellType.STRING)
                                      .map(Cell::getText)
                                      .toList()))
                      .toList());
      return Numbers.vote(Sheet.Rows.of(texts));
    }
  }

  /** Counts what each part really unpacks to, since its entry may state anything. */
  private void checkSize() {
    try (ZipFile zip = new ZipFile(path.toFile())) {
      List<? extends ZipEntry> entries = zip.stream().toList();
      if (entries.stream().noneMatch(entry -> entry.getName().matches("xl/workbook\\d*\\.xml"))) {
        throw SourceException.usage(
            name, "is a zip archive, but no .xlsx workbook; unpack it, or save it as .xlsx or CSV");
      }
      long left = MOST_BYTES;
      for (ZipEntry entry : entries) {
        boolean held = entry.getName().matches(".*(sharedStrings|styles|workbook)[^/]*");
        long limit =
            Math.min(
                Math.min(left, held ? MOST_HELD_BYTES : left),
                Math.max(MOST_HELD_BYTES / 4, MOST_PACKING * entry.getCompressedSize()));
        try (InputStream in = zip.getInputStream(entry)) {
          long size = entry.getSize() > limit ? entry.getSize() : IOUtils.skip(in, limit + 1);
          if (size > limit) {
            throw SourceException.broken(
                name,
                "is too large: a workbook may unpack to 512 MiB, its strings to 64 MiB, and a"
                    + " large part to 200 times its size, but "
                    + Text.cut(entry.getName(), 60)
                    + " is over that limit; save the sheet as CSV");
          }
          left -= size;
        }
      }
    } catch (IOException | IllegalArgumentException problem) {
      throw unreadable(problem);
    }
  }

  private <T> T open(Function<ReadableWorkbook, T> use) {
    try (ReadableWorkbook book = library(this::workbook)) {
      return use.apply(book);
    } catch (IOException problem) {
      throw unreadable(problem);
    }
  }

  private ReadableWorkbook workbook() throws IOException {
    return new ReadableWorkbook(path.toFile(), new ReadingOptions(true, true));
  }

  /** The library reports a damaged file with all kinds of exception. */
  private <T> T library(IOSupplier<T> call) {
    try {
      return call.get();
    } catch (IOException | RuntimeException problem) {
      throw unreadable(problem);
    }
  }

  private SourceException unreadable(Exception problem) {
    return SourceException.broken(name, "can't be read as a workbook: " + problem.getMessage());
  }

  /** The sheet that was asked for, or else the only one that shows a table of numbers. */
  private int choose(ReadableWorkbook book, ReadingListener listener) {
    List<org.dhatim.fastexcel.reader.Sheet> all = book.getSheets().toList();
    String asked = saving.sheet();
    List<org.dhatim.fastexcel.reader.Sheet> fitting =
        all.stream()
            .filter(
                sheet ->
                    asked != null
                        ? sheet.getName().strip().equalsIgnoreCase(asked.strip())
                        : all.size() == 1
                            || (sheet.getVisibility() == SheetVisibility.VISIBLE
                                && holdsNumbers(book, sheet)))
            .toList();
    String names = FileSummary.some(all.stream().map(sheet -> sheet.getName()).toList());
    if (fitting.size() != 1) {
      throw SourceException.usage(name, "--sheet must name one of its sheets: " + names);
    }
    if (asked == null && all.size() > 1) {
      listener.notice(
          name + ": of the sheets " + names + ", only " + fitting.get(0).getName() + " is read");
    }
    return fitting.get(0).getIndex();
  }

  private boolean holdsNumbers(ReadableWorkbook book, org.dhatim.fastexcel.reader.Sheet sheet) {
    List<Sheet.Line> lines = new ArrayList<>();
    anyMatch(book, sheet, line -> lines.add(line) && lines.size() == SEARCHED_ROWS);
    return lines.stream()
        .skip(1)
        .anyMatch(
            line ->
                line.cells().size() > 1 && line.cells().stream().anyMatch(Numbers::looksNumeric));
  }

  private boolean anyMatch(
      ReadableWorkbook book,
      org.dhatim.fastexcel.reader.Sheet sheet,
      Predicate<Sheet.Line> wanted) {
    try (Stream<Row> stream = library(sheet::openStream)) {
      Iterator<Row> rows = stream.iterator();
      while (library(rows::hasNext)) {
        Row row = rows.next();
        List<String> cells = library(() -> cells(row, book.isDate1904()));
        if (!SheetFinder.isEmpty(cells)
            && wanted.test(new Sheet.Line(new Origin.Line(name, row.getRowNum()), cells))) {
          return true;
        }
      }
      return false;
    }
  }

  private List<String> cells(Row row, boolean from1904) {
    List<String> cells = new ArrayList<>(row.getCellCount());
    for (Cell cell : row) {
      cells.add(cell == null ? "" : text(cell, from1904));
    }
    return cells;
  }

  private String text(Cell cell, boolean from1904) {
    Object value = cell.getValue();
    if (value instanceof BigDecimal number) {
      if (Math.abs(number.scale()) > 400) {
        return number.toString();
      }
      String format = requireNonNullElse(cell.getDataFormatString(), "");
      String digits = number.stripTrailingZeros().toPlainString();
      return switch (shown(requireNonNullElse(cell.getDataFormatId(), 0), format)) {
        case DATE -> date(number.doubleValue(), from1904);
        case PADDED ->
            digits.matches("\\d+")
                ? "0".repeat(Math.max(0, format.length() - digits.length())) + digits
                : Numbers.spell(digits, mark);
        case NUMBER -> Numbers.spell(digits, mark);
      };
    }
    if (cell.getType() == CellType.FORMULA && value == null) {
      // Never calculated, so it must not pass for a blank.
      return "=" + cell.getFormula();
    }
    return SheetFinder.clean(
        value != null ? value.toString() : requireNonNullElse(cell.getRawValue(), ""));
  }

  private Shown shown(int id, String format) {
    boolean builtInDate =
        (id >= 14 && id <= 22)
            || (id >= 27 && id <= 36)
            || (id >= 45 && id <= 47)
            || (id >= 50 && id <= 58);
    if (builtInDate) {
      return Shown.DATE;
    }
    return formats.computeIfAbsent(
        format,
        code ->
            code.matches("00+")
                ? Shown.PADDED
                : LITERALS.matcher(code).replaceAll("").matches("(?i).*[ydhms].*")
                    ? Shown.DATE
                    : Shown.NUMBER);
  }

  /** A serial below 1 is a time of day alone. */
  private static String date(double serial, boolean from1904) {
    LocalDate zero = from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
    // The 1900 system counts a 29 February 1900, which never was.
    double days = !from1904 && serial >= 1 && serial < 60 ? serial + 1 : serial;
    LocalDateTime time = zero.atStartOfDay().plus(Math.round(days * 86_400_000), ChronoUnit.MILLIS);
    if (serial >= 0 && serial < 1) {
      return time.toLocalTime().toString();
    }
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : time.toString();
  }
}
