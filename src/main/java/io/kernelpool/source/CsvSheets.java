package io.kernelpool.source;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import io.kernelpool.event.Origin;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the table in delimited text: its separator, its header and where its data starts. */
final class CsvSheets {
  /** In order of preference: a comma may be a decimal mark, the others may not. */
  private static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',');

  private static final int SAMPLE_ROWS = 200;
  private static final Pattern WIDE_SPACE = Pattern.compile("\\p{Zs}");
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum|average)\\s*:?");
  private static final Pattern UNIT = Pattern.compile("[(\\[].*[)\\]]|(?i)units?:?|");

  private CsvSheets() {}

  static Sheet read(TextFile file, ReadOptions options, Remarks remarks) {
    String text = file.readAll(null);
    char separator = separator(file.name(), text);
    if (separator == ' ') {
      // Columns lined up with spaces, as in FRED's text files.
      text = text.replaceAll("(?m)^ +", "").replaceAll(" +", "\t");
      separator = '\t';
    }
    List<Sheet.Line> lines = parse(file.name(), text, separator, Integer.MAX_VALUE);
    if (lines.size() < 2) {
      throw SourceException.broken(
          file.name(), lines.isEmpty() ? "is empty" : "has no rows of data");
    }
    int firstData = Math.max(1, firstDataRow(lines));
    List<String> header = header(lines.subList(0, firstData));
    List<Sheet.Line> rows = new ArrayList<>();
    for (Sheet.Line line : lines.subList(firstData, lines.size())) {
      if (line.equals(lines.get(lines.size() - 1))
          && line.cells().stream().anyMatch(cell -> TOTAL.matcher(cell).matches())) {
        remarks.notice(line.place() + " holds totals and was skipped");
      } else if (!line.cells().equals(header)) {
        rows.add(padded(line, header.size()));
      }
    }
    return new Sheet(file.name(), header, rows, Numbers.inferred(rows, options.decimal()));
  }

  /** The separator under which the most rows have one width; a space if none splits them. */
  private static char separator(String name, String text) {
    char best = ' ';
    long mostAlike = 0;
    for (char candidate : SEPARATORS) {
      List<Sheet.Line> sample = parse(name, text, candidate, SAMPLE_ROWS);
      long split = sample.stream().filter(line -> line.cells().size() > 1).count();
      if (split > mostAlike && 4 * split > sample.size()) {
        mostAlike = split;
        best = candidate;
      }
    }
    return best;
  }

  private static List<Sheet.Line> parse(String name, String text, char separator, int most) {
    try (var reader =
        CsvReader.builder()
            .fieldSeparator(separator)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .trimWhitespacesAroundQuotes(separator != '\t')
            .ofCsvRecord(text)) {
      return reader.stream()
          .map(
              row ->
                  new Sheet.Line(
                      new Origin.Line(name, row.getStartingLineNumber()),
                      row.getFields().stream().map(CsvSheets::clean).toList()))
          .filter(line -> filled(line) > 0)
          .limit(most)
          .toList();
    } catch (IOException | CsvParseException problem) {
      if (most == SAMPLE_ROWS) {
        return List.of();
      }
      throw SourceException.broken(name, "is not valid CSV: " + problem.getMessage());
    }
  }

  private static String clean(String cell) {
    boolean plain = cell.chars().allMatch(character -> character < 128);
    return plain
        ? cell.strip()
        : Normalizer.normalize(
            WIDE_SPACE.matcher(cell).replaceAll(" ").strip(), Normalizer.Form.NFC);
  }

  private static long filled(Sheet.Line line) {
    return line.cells().stream().filter(cell -> !cell.isEmpty()).count();
  }

  /**
   * The first row that has figures where most rows have them, and no words there. A row that is
   * mostly such figures counts too, so that a bad cell in it is reported and not skipped.
   */
  private static int firstDataRow(List<Sheet.Line> lines) {
    List<Sheet.Line> sample = lines.subList(0, Math.min(lines.size(), SAMPLE_ROWS));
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
      if (figures > words || (startsWithFigure && figures == words)) {
        return row;
      }
    }
    return 1;
  }

  private static boolean isFigure(String cell) {
    return Numbers.looksNumeric(cell) || Dates.looksLikeDate(cell);
  }

  private static String cell(Sheet.Line line, int column) {
    return column < line.cells().size() ? line.cells().get(column) : "";
  }

  /** Of the rows above the data, the last of those with the most different names in them. */
  private static List<String> header(List<Sheet.Line> above) {
    Sheet.Line best = above.get(0);
    for (Sheet.Line line : above) {
      if (names(line) >= names(best)) {
        best = line;
      }
    }
    return best.cells();
  }

  private static long names(Sheet.Line line) {
    return line.cells().stream().filter(cell -> !UNIT.matcher(cell).matches()).distinct().count();
  }

  private static Sheet.Line padded(Sheet.Line line, int width) {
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
    return new Sheet.Line(
        line.place(), IntStream.range(0, width).mapToObj(column -> cell(line, column)).toList());
  }
}
