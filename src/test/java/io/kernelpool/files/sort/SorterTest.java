package io.kernelpool.files.sort;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Input;
import io.kernelpool.files.sheet.KeyedRow;
import io.kernelpool.support.Panels;
import io.kernelpool.wire.json.Json;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A sort is the same, and stable, whether or not it spills to disk. */
class SorterTest {
  @ParameterizedTest
  @ValueSource(longs = {1, 3_000, 200_000, Long.MAX_VALUE})
  void rowsOfAnySizeComeBackInOrderAsOftenAsTheyAreAskedFor(long budget) {
    Random random = new Random(budget);
    List<KeyedRow> rows = new ArrayList<>();
    for (int line = 0; line < 600; line++) {
      // The first third is in order already, and a few rows are larger than a block.
      long[] keys = {
        line < 200 ? line / 10 : random.nextInt(20), random.nextInt(line < 200 ? 1 : 3)
      };
      rows.add(new KeyedRow(keys, line, "ü".repeat(random.nextInt(line % 97 == 0 ? 50_000 : 40))));
    }
    Comparator<KeyedRow> order = (a, b) -> Arrays.compare(a.keys(), b.keys());
    Function<KeyedRow, String> content =
        row -> Arrays.toString(row.keys()) + row.line() + row.cells();
    try (Sorter<KeyedRow> sorter = KeyedRow.sorter(budget)) {
      rows.forEach(sorter::add);
      for (Iterator<KeyedRow> pass : List.of(sorter.sorted(), sorter.sorted())) {
        List<String> sorted = new ArrayList<>();
        pass.forEachRemaining(row -> sorted.add(content.apply(row)));
        assertThat(sorted).isEqualTo(rows.stream().sorted(order).map(content).toList());
      }
    }
  }

  @Test
  void eventsThatWereSpilledAreTheSameEvents() {
    List<Event> events = new ArrayList<>(Panels.messy("s", 40, 5));
    Collections.shuffle(events.subList(200, events.size()), new Random(1));
    List<byte[]> sorted = new ArrayList<>();
    try (Sorter<Event> sorter = new Sorter<>(Input.TIME_ORDER, InputLayout.EVENTS, 20_000)) {
      events.forEach(sorter::add);
      sorter.sorted().forEachRemaining(event -> sorted.add(Json.of(event)));
    }
    assertThat(sorted)
        .containsExactlyElementsOf(events.stream().sorted(Input.TIME_ORDER).map(Json::of).toList());
  }
}
