package io.kernelpool.files.format;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.kernelpool.core.input.Origin;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.text.TextFile;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Reads delimited text, whatever its separator. */
final class CsvSheets {
  /** In order of preference: a comma may be a decimal mark, the others may not. */
  private static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',');

  private static final int SAMPLE_ROWS = 200;
  private static final Pattern SPACES = Pattern.compile(" +");

  private CsvSheets() {}

  /** {@code preview} is the start of the text, and {@code text} opens all of it afresh. */
  static Sheet read(
      String name,
      String preview,
      Supplier<TextFile> text,
      ReadOptions.Saving saving,
      ReadingListener listener) {
    char separator = separator(name, preview);
    // Columns may be lined up with spaces, as in FRED's text files.
    UnaryOperator<String> tidy =
        separator == ' ' ? line -> SPACES.matcher(line.strip()).replaceAll("\t") : line -> line;
    Sheet.Rows rows =
        wanted -> {
          try (TextFile file = text.get()) {
            return parse(name, file.lines(tidy), separator == ' ' ? '\t' : separator, wanted);
          } catch (IOException | CsvParseException problem) {
            // The parser wraps whatever its source throws.
            if (problem.getCause() instanceof SourceException cause) {
              throw cause;
            }
            throw SourceException.broken(name, "is not valid CSV: " + problem.getMessage());
          }
        };
    return SheetFinder.find(name, rows, false, saving, listener);
  }

  /** The separator under which the most rows are split; a space if none splits them. */
  private static char separator(String name, String preview) {
    char best = ' ';
    long mostSplit = 0;
    for (char candidate : SEPARATORS) {
      List<Sheet.Line> sample = new ArrayList<>();
      try {
        parse(
            name,
            new StringReader(preview),
            candidate,
            line -> sample.add(line) && sample.size() == SAMPLE_ROWS);
      } catch (IOException | CsvParseException notThisOne) {
        continue;
      }
      long split = sample.stream().filter(line -> line.cells().size() > 1).count();
      // The preview's last line may be cut short, so one row more is no reason to change.
      long margin = mostSplit > SAMPLE_ROWS / 10 ? 1 : 0;
      if (split > mostSplit + margin && 4 * split > sample.size()) {
        mostSplit = split;
        best = candidate;
      }
    }
    return best;
  }

  private static boolean parse(
      String name, Reader text, char separator, Predicate<Sheet.Line> wanted) throws IOException {
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(separator != '\t')
            .ofCsvRecord(text)) {
      for (CsvRecord record : reader) {
        String[] cells = new String[record.getFieldCount()];
        Arrays.setAll(cells, column -> SheetFinder.clean(record.getField(column)));
        Sheet.Line line =
            new Sheet.Line(
                new Origin.Line(name, record.getStartingLineNumber()), Arrays.asList(cells));
        if (!SheetFinder.isEmpty(line.cells()) && wanted.test(line)) {
          return true;
        }
      }
      return false;
    }
  }
}
