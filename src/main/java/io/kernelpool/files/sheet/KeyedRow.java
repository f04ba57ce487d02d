package io.kernelpool.files.sheet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kernelpool.core.input.Limits;
import io.kernelpool.core.input.Origin;
import io.kernelpool.files.sort.Merged;
import io.kernelpool.files.sort.Sorter;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A sheet's row, packed small, with the numbers that it is sorted by. */
public record KeyedRow(long[] keys, long line, String cells) {
  private static final char BETWEEN_CELLS = '\0';

  public static KeyedRow of(Sheet.Line row, long... keys) {
    StringBuilder cells = new StringBuilder(80);
    for (String cell : row.cells()) {
      cells.append(cell.replace(BETWEEN_CELLS, '\uFFFD')).append(BETWEEN_CELLS);
    }
    return new KeyedRow(keys, row.place().line(), cells.toString());
  }

  public static Sorter<KeyedRow> sorter(long budgetBytes) {
    return new Sorter<>((a, b) -> Arrays.compare(a.keys, b.keys), new Layout(), budgetBytes);
  }

  public Sheet.Line unpack(Sheet sheet) {
    String[] split = new String[sheet.width()];
    for (int column = 0, start = 0; column < split.length; column++) {
      int end = cells.indexOf(BETWEEN_CELLS, start);
      split[column] = cells.substring(start, end);
      start = end + 1;
    }
    return new Sheet.Line(new Origin.Line(sheet.name(), line), Arrays.asList(split));
  }

  /** Whether the next of some rows has this one's first {@code count} keys. */
  public boolean continuesIn(Merged<KeyedRow> rows, int count) {
    KeyedRow next = rows.peek();
    return next != null && Arrays.equals(keys, 0, count, next.keys, 0, count);
  }

  /**
   * This row and those that follow it with the same keys. Past the size of the largest forecast
   * they are dropped, since the forecast will be refused anyway.
   */
  public List<Sheet.Line> withItsLike(Merged<KeyedRow> rows, Sheet sheet) {
    List<Sheet.Line> group = new ArrayList<>();
    group.add(unpack(sheet));
    while (continuesIn(rows, keys.length)) {
      KeyedRow next = rows.next();
      if (group.size() <= Limits.NUMBERS_IN_FORECAST) {
        group.add(next.unpack(sheet));
      }
    }
    return group;
  }

  private static final class Layout implements Sorter.Layout<KeyedRow> {
    @Override
    public byte[] encode(KeyedRow row) {
      byte[] text = row.cells.getBytes(UTF_8);
      ByteBuffer bytes = ByteBuffer.allocate(1 + Long.BYTES * (row.keys.length + 1) + text.length);
      bytes.put((byte) row.keys.length);
      for (long key : row.keys) {
        bytes.putLong(key);
      }
      return bytes.putLong(row.line).put(text).array();
    }

    @Override
    public KeyedRow decode(ByteBuffer bytes) {
      long[] keys = new long[bytes.get()];
      Arrays.setAll(keys, i -> bytes.getLong());
      long line = bytes.getLong();
      return new KeyedRow(
          keys,
          line,
          new String(
              bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining(), UTF_8));
    }

    @Override
    public long weight(KeyedRow row) {
      return 150L + row.cells.length();
    }
  }
}
