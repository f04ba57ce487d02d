package io.kernelpool.files.table;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a column's name says of it: {@code ETS-lo-90} is the lower end of a 90% interval of {@code
 * ETS}. Whether it really is one depends on the columns beside it.
 *
 * @param number the level or width in the name, as written; or empty
 */
record MemberPart(int column, String stem, Kind kind, String number) {
  private static final String STEM = "(?iu)(?:(?<stem>.+?)[-_ .]+)??";
  private static final String FIGURE = "(?<number>\\d+(?:[.,]\\d+)?)";
  private static final String WIDTH = "(?:[-_ .]?bound)?(?:[-_ .]?" + FIGURE + " ?%?)?";

  /** In the order in which names are tried. */
  enum Kind {
    MEAN("mean|mu"),
    MEDIAN("median"),
    SD("sd|std|stdev|stddev|sigma"),
    ERROR("se|stderr"),
    VARIANCE("var|variance"),
    DF("df|dof|nu"),
    LOCATION("loc"),
    SCALE("scale"),
    LOWER("(?:lo|low|lower|lwr)" + WIDTH),
    UPPER("(?:hi|high|upper|upr)" + WIDTH),
    QUANTILE("(?:q|ql|quantile)[-_ ]?" + FIGURE),
    PERCENTILE("p[-_ ]?" + FIGURE),
    PERCENT(FIGURE + " ?%"),
    DRAW("(?:sample|draw)[-_ .]?(?<number>\\d+)"),
    FRACTION("(?<number>0[.,]\\d+)"),
    POINT(".*");

    private final Pattern pattern;

    Kind(String suffix) {
      pattern = Pattern.compile(STEM + "(?:" + suffix + ")", Pattern.DOTALL);
    }
  }

  static MemberPart of(String name, int column) {
    for (Kind kind : Kind.values()) {
      Matcher parts = kind.pattern.matcher(name);
      if (kind != Kind.POINT && parts.matches()) {
        String number = kind.pattern.pattern().contains("<number>") ? parts.group("number") : null;
        return new MemberPart(
            column,
            requireNonNullElse(parts.group("stem"), ""),
            kind,
            requireNonNullElse(number, "").replace(',', '.'));
      }
    }
    return new MemberPart(column, name, Kind.POINT, "");
  }

  /** The quantile level that the name gives: 0.05 for q0.05, q5, p05, 5% and lo-90. */
  double level(@Nullable BigDecimal interval) {
    if (kind == Kind.LOWER || kind == Kind.UPPER) {
      BigDecimal width = number.isEmpty() ? requireNonNull(interval) : new BigDecimal(number);
      BigDecimal share = width.compareTo(BigDecimal.ONE) < 0 ? width : width.movePointLeft(2);
      return BigDecimal.ONE.add(kind == Kind.LOWER ? share.negate() : share).doubleValue() / 2;
    }
    BigDecimal given = new BigDecimal(number);
    if (isFraction()) {
      return given.doubleValue();
    }
    // q025 and q975 are thousandths.
    return given.movePointLeft(number.matches("(?!100)\\d{3}") ? 3 : 2).doubleValue();
  }

  boolean isFraction() {
    return kind != Kind.PERCENT && (number.startsWith("0.") || number.matches("1\\.0+"));
  }
}
