package io.kernelpool.source;

import io.kernelpool.distribution.Reason;
import io.kernelpool.event.Text;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers as spreadsheets write them. One decimal mark holds for a whole table. */
final class Numbers {
  static final Numbers PLAIN = new Numbers(ReadOptions.DecimalMark.POINT);

  private static final String EXPONENT = "([eE][+-]?\\d+)?";
  private static final Pattern WITH_POINT =
      Pattern.compile("[+-]?((\\d+|[1-9]\\d{0,2}([,' ]\\d{3})+)(\\.\\d*)?|\\.\\d+)" + EXPONENT);
  private static final Pattern WITH_COMMA =
      Pattern.compile("[+-]?((\\d+|[1-9]\\d{0,2}([.' ]\\d{3})+)(,\\d*)?|,\\d+)" + EXPONENT);
  private static final Set<String> BLANKS =
      Set.of("", ".", "-", "NA", "N/A", "#N/A", "ND", "NULL", "NONE", "NAN");

  /** Null where nothing in the table settles it. */
  private final ReadOptions.@Nullable DecimalMark mark;

  private Numbers(ReadOptions.@Nullable DecimalMark mark) {
    this.mark = mark;
  }

  /** Goes by the cells that can be read in only one way. */
  static Numbers inferred(List<Sheet.Line> rows, ReadOptions.@Nullable DecimalMark given) {
    if (given != null) {
      return new Numbers(given);
    }
    if (rows.stream()
        .flatMap(row -> row.cells().stream())
        .noneMatch(cell -> cell.indexOf(',') >= 0)) {
      return PLAIN;
    }
    int lead = 0;
    for (Sheet.Line row : rows) {
      for (String cell : row.cells()) {
        String text = tidy(cell);
        lead +=
            (WITH_POINT.matcher(text).matches() ? 1 : 0)
                - (WITH_COMMA.matcher(text).matches() ? 1 : 0);
      }
    }
    return new Numbers(
        lead == 0
            ? null
            : lead > 0 ? ReadOptions.DecimalMark.POINT : ReadOptions.DecimalMark.COMMA);
  }

  /** Whether a cell says that there is no value. */
  static boolean isBlank(String cell) {
    return cell.length() <= 4 && BLANKS.contains(cell.toUpperCase(Locale.ROOT));
  }

  static boolean looksNumeric(String cell) {
    String text = tidy(cell);
    return WITH_POINT.matcher(text).matches() || WITH_COMMA.matcher(text).matches();
  }

  /** A row's number; a refusal names the column. */
  double parse(Sheet.Line row, int column, String field) {
    String cell = row.cell(column);
    String text = tidy(cell);
    boolean comma = mark == ReadOptions.DecimalMark.COMMA;
    if (mark == null && text.indexOf(',') >= 0 && looksNumeric(cell)) {
      throw SourceException.usage(
          row.place(),
          "the comma in '"
              + cell
              + "' could be a decimal mark or a thousands separator; give --decimal comma or"
              + " --decimal point");
    }
    if (!(comma ? WITH_COMMA : WITH_POINT).matcher(text).matches()) {
      throw Reason.INVALID.because(
          field,
          "'"
              + Text.cut(cell, 60)
              + "' is not a number"
              + (looksNumeric(cell) ? " with the table's decimal mark (see --decimal)" : ""));
    }
    String digits = text.replace(comma ? "." : ",", "").replace("'", "").replace(" ", "");
    return Double.parseDouble(digits.replace(',', '.'));
  }

  /** ASCII digits, with any minus sign in front. */
  private static String tidy(String cell) {
    String text = Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('−', '-');
    if (text.startsWith("(") && text.endsWith(")")) {
      return "-" + text.substring(1, text.length() - 1);
    }
    return text.endsWith("-") ? "-" + text.substring(0, text.length() - 1) : text;
  }
}
