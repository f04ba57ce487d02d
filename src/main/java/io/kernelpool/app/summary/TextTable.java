package io.kernelpool.app.summary;

import io.kernelpool.core.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Rows of text in aligned columns: names to the left, figures to the right. */
public final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();

  public TextTable(String... headings) {
    add(headings);
  }

  /** Four significant digits, or all the whole ones of a large figure that is easily read. */
  public static String figure(double value) {
    boolean whole = value == 0 || (Math.abs(value) >= 1000 && Math.abs(value) < 1e9);
    return String.format(Locale.ROOT, whole ? "%.0f" : "%.4g", value);
  }

  public void add(String... cells) {
    rows.add(Arrays.stream(cells).map(Text::printable).toList());
  }

  @Override
  public String toString() {
    int[] widths = new int[rows.get(0).size()];
    Arrays.setAll(
        widths,
        column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow());
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        String padding = " ".repeat(widths[column] - row.get(column).length());
        line.append("  ").append(column == 0 ? row.get(0) + padding : padding + row.get(column));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
