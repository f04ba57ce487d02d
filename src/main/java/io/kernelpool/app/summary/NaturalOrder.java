package io.kernelpool.app.summary;

import java.math.BigInteger;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Orders names as a reader would, with window-250 before window-1000. */
final class NaturalOrder {
  static final Comparator<String> OF_NAMES = NaturalOrder::compare;

  private static final Pattern PIECE = Pattern.compile("(\\d+)|\\D+");

  private NaturalOrder() {}

  private static int compare(String first, String second) {
    Matcher left = PIECE.matcher(first);
    Matcher right = PIECE.matcher(second);
    while (left.find()) {
      if (!right.find()) {
        return 1;
      }
      int order =
          left.group(1) != null && right.group(1) != null
              ? new BigInteger(left.group()).compareTo(new BigInteger(right.group()))
              : left.group().compareTo(right.group());
      if (order != 0) {
        return order;
      }
    }
    // Names such as 1 and 01 must stay apart.
    return right.find() ? -1 : first.compareTo(second);
  }
}
