package io.kernelpool.app.backtest;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How every CSV file that a backtest writes spells its cells. */
final class CsvCells {
  private static final String FORMULA_STARTS = "=+-@\t\r";
  private static final Pattern SIGNED_NUMBER = Pattern.compile("[+-][\\d.]+");

  /** Where a comma is the decimal mark, a spreadsheet splits lines at semicolons. */
  private static final QuoteStrategy OTHER_SEPARATORS =
      new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int field, String value) {
          return value.indexOf(';') >= 0 || value.indexOf('\t') >= 0;
        }
      };

  private CsvCells() {}

  static CsvWriter writer(Path file) throws IOException {
    return CsvWriter.builder()
        .lineDelimiter(LineDelimiter.LF)
        .quoteStrategy(OTHER_SEPARATORS)
        .bufferSize(1 << 16)
        .build(file);
  }

  /** A spreadsheet would run a cell that starts like a formula; a leading quote stops it. */
  static String text(String cell) {
    String start = cell.startsWith(" ") ? cell.stripLeading() : cell;
    boolean formula =
        !start.isEmpty()
            && FORMULA_STARTS.indexOf(start.charAt(0)) >= 0
            && !SIGNED_NUMBER.matcher(cell).matches();
    return formula ? "'" + cell : cell;
  }

  /** Every digit that it takes to read the number back; empty if there is no finite one. */
  static String number(@Nullable Double value) {
    return value == null || !Double.isFinite(value) ? "" : NumberOutput.toString(value, true);
  }

  /** With no exponent and no trailing zero. */
  static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  /** Writes a finished file again under {@code header}. A row that becomes null is left out. */
  static void rewrite(
      Path file, List<String> header, Function<List<String>, @Nullable List<String>> change)
      throws IOException {
    Path old =
        Files.move(
            file,
            file.resolveSibling("." + file.getFileName()),
            StandardCopyOption.REPLACE_EXISTING);
    try (CsvReader<CsvRecord> rows =
            CsvReader.builder().allowExtraFields(true).allowMissingFields(true).ofCsvRecord(old);
        CsvWriter out = writer(file)) {
      out.writeRecord(header);
      rows.stream()
          .skip(1)
          .map(row -> change.apply(row.getFields()))
          .filter(Objects::nonNull)
          .forEach(out::writeRecord);
    } finally {
      Files.delete(old);
    }
  }
}
