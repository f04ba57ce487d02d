package io.kernelpool.wire.json;

import com.fasterxml.jackson.core.io.NumberOutput;

/**
 * Finite numbers in the very text that Jackson gives them. Most of a result's have few decimal
 * places, and those need no search for their shortest form.
 */
final class NumberText {
  /** Room for any number and a separator. */
  static final int ROOM = 26;

  private static final int PLACES = 8;
  private static final int UNITS = 100_000_000;

  private NumberText() {}

  /** Returns where the text ends. */
  static int write(double number, char[] to, int at) {
    double size = Math.abs(number);
    // Outside this range the text has an exponent.
    if ((size >= 1e-3 && size < 1e7) || Double.doubleToRawLongBits(number) == 0) {
      long units = (long) (size * UNITS + 0.5);
      if ((double) units / UNITS == size) {
        to[at] = '-';
        return writeUnits(units, to, number < 0 ? at + 1 : at);
      }
    }
    String text = NumberOutput.toString(number, true);
    text.getChars(0, text.length(), to, at);
    return at + text.length();
  }

  private static int writeUnits(long units, char[] to, int at) {
    int point = NumberOutput.outputInt((int) (units / UNITS), to, at);
    // The leading 1 keeps the zeros after the point, which then takes its place.
    NumberOutput.outputInt(UNITS + (int) (units % UNITS), to, point);
    to[point] = '.';
    int last = point + PLACES;
    while (last > point + 1 && to[last] == '0') {
      last--;
    }
    return last + 1;
  }
}
