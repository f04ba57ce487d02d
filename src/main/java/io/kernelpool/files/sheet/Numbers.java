package io.kernelpool.files.sheet;

import com.fasterxml.jackson.core.io.NumberInput;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.text.Text;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.SourceException;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers as spreadsheets write them. One decimal mark holds for a whole table. */
public final class Numbers {
  public static final Numbers PLAIN = new Numbers(() -> Optional.of(ReadOptions.DecimalMark.POINT));

  private static final String EXPONENT = "([eE][+-]?\\d+)?";
  private static final Pattern WITH_POINT =
      Pattern.compile("[+-]?((\\d+|[1-9]\\d{0,2}([,' ]\\d{3})+)(\\.\\d*)?|\\.\\d+)" + EXPONENT);
  private static final Pattern WITH_COMMA =
      Pattern.compile("[+-]?((\\d+|[1-9]\\d{0,2}([.' ]\\d{3})+)(,\\d*)?|,\\d+)" + EXPONENT);
  private static final Pattern CURRENCY = Pattern.compile("^(-?)[$€£¥] ?| ?[$€£¥]$");
  private static final Set<String> BLANKS =
      Set.of("", ".", "-", "NA", "N/A", "#N/A", "<NA>", "ND", "NULL", "NONE", "NAN", "NAT");

  /** So many more cells for one mark than for the other settle it. */
  private static final int CLEAR_LEAD = 200;

  /** Longer than any number that a program writes, and too long to give to a pattern. */
  private static final int LONGEST = 400;

  private final Supplier<Optional<ReadOptions.DecimalMark>> inference;
  private boolean inferred;

  /** Null where nothing in the table settles it. */
  private ReadOptions.@Nullable DecimalMark mark;

  private Numbers(Supplier<Optional<ReadOptions.DecimalMark>> inference) {
    this.inference = inference;
  }

  /** Goes by the cells that can be read in only one way: the first rows', or else all rows'. */
  public static Numbers inferred(
      List<Sheet.Line> first, Sheet.Rows all, ReadOptions.@Nullable DecimalMark given) {
    return new Numbers(
        () -> Optional.ofNullable(given).or(() -> vote(Sheet.Rows.of(first))).or(() -> vote(all)));
  }

  /** For a file whose numbers are not text, and which its reader spells with {@link #spell}. */
  public static Numbers typed(ReadOptions.@Nullable DecimalMark given) {
    return new Numbers(() -> Optional.ofNullable(given));
  }

  /** A number as Java writes it, in the mark that the user gave for those that are text. */
  public static String spell(String number, ReadOptions.@Nullable DecimalMark given) {
    return given == ReadOptions.DecimalMark.COMMA ? number.replace('.', ',') : number;
  }

  public static Optional<ReadOptions.DecimalMark> vote(Sheet.Rows rows) {
    int[] lead = {0};
    rows.anyMatch(
        row -> {
          for (String cell : row.cells()) {
            if (cell.length() <= LONGEST && (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0)) {
              String text = tidy(cell);
              lead[0] +=
                  (WITH_POINT.matcher(text).matches() ? 1 : 0)
                      - (WITH_COMMA.matcher(text).matches() ? 1 : 0);
            }
          }
          return Math.abs(lead[0]) >= CLEAR_LEAD;
        });
    return lead[0] == 0
        ? Optional.empty()
        : Optional.of(lead[0] > 0 ? ReadOptions.DecimalMark.POINT : ReadOptions.DecimalMark.COMMA);
  }

  private ReadOptions.@Nullable DecimalMark mark() {
    if (!inferred) {
      mark = inference.get().orElse(null);
      inferred = true;
    }
    return mark;
  }

  /** Whether a cell says that there is no value. */
  public static boolean isBlank(String cell) {
    return cell.length() <= 4 && BLANKS.contains(cell.toUpperCase(Locale.ROOT));
  }

  public static boolean looksNumeric(String cell) {
    if (isPlain(cell)) {
      return true;
    }
    String text = cell.length() <= LONGEST ? tidy(cell) : "";
    return WITH_POINT.matcher(text).matches() || WITH_COMMA.matcher(text).matches();
  }

  /** Digits with at most a minus sign and a point, as nearly all numbers are. */
  private static boolean isPlain(String cell) {
    int digits = 0;
    int points = 0;
    for (int i = cell.startsWith("-") ? 1 : 0; i < cell.length(); i++) {
      char next = cell.charAt(i);
      if (next >= '0' && next <= '9') {
        digits++;
      } else if (next != '.' || ++points > 1) {
        return false;
      }
    }
    return digits > 0;
  }

  /** A row's number; a refusal names the column. */
  public double parse(Sheet.Line row, int column, String field) {
    String cell = row.cell(column);
    if (isPlain(cell) && (cell.indexOf('.') < 0 || mark() != ReadOptions.DecimalMark.COMMA)) {
      return NumberInput.parseDouble(cell, true);
    }
    String text = cell.length() <= LONGEST ? tidy(cell) : "";
    boolean comma = mark() == ReadOptions.DecimalMark.COMMA;
    if (mark() == null && text.indexOf(',') >= 0 && looksNumeric(cell)) {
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

  /** As {@link #parse}, for a number that must be whole. */
  public int whole(Sheet.Line row, int column, String field) {
    double number = looksNumeric(row.cell(column)) ? parse(row, column, field) : Double.NaN;
    if (number != (int) number) {
      throw Reason.INVALID.because(
          field, "'" + Text.cut(row.cell(column), 40) + "' is not a whole number");
    }
    return (int) number;
  }

  /** ASCII digits, with any minus sign in front and no currency sign. */
  private static String tidy(String cell) {
    String text =
        Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('−', '-').replace('’', '\'');
    if (text.startsWith("(") && text.endsWith(")")) {
      text = "-" + text.substring(1, text.length() - 1);
    } else if (text.endsWith("-")) {
      text = "-" + text.substring(0, text.length() - 1);
    }
    return CURRENCY.matcher(text).replaceFirst("$1");
  }
}
