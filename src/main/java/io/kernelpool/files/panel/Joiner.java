package io.kernelpool.files.panel;

import static java.util.Objects.requireNonNull;

import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sort.Merged;
import io.kernelpool.files.sort.Numbered;
import io.kernelpool.files.sort.Sorter;
import io.kernelpool.files.table.Stated;
import io.kernelpool.files.table.TableFacts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Brings together what the tables state of each series and target, in an order that no order of
 * files changes.
 */
final class Joiner {
  private final List<TableFacts> tables;
  private final Map<Integer, String> loneNames;
  private final Numbered<String> series = new Numbered<>();

  /** Each table's place among the files' names. */
  private final int[] places;

  Joiner(List<TableFacts> tables, Map<Integer, String> loneNames) {
    this.tables = tables;
    this.loneNames = loneNames;
    places = new int[tables.size()];
    List<Integer> byName =
        IntStream.range(0, tables.size())
            .boxed()
            .sorted(
                Comparator.comparing((Integer table) -> !tables.get(table).holdsForecasts())
                    .thenComparing(table -> tables.get(table).file()))
            .toList();
    for (int place = 0; place < places.length; place++) {
      int table = byName.get(place);
      places[table] = place;
      tables.get(table).series().forEach(name -> series.numberOf(nameOf(table, name)));
    }
  }

  private String nameOf(int table, String given) {
    return given.isEmpty() ? requireNonNull(loneNames.get(table)) : given;
  }

  Set<String> series() {
    return new LinkedHashSet<>(series.values());
  }

  /** By series, time and table. Tables of outcomes alone come last. */
  Sorter<Stated> joined(Sorter<Stated> asRead) {
    Comparator<Stated> bySeries = Comparator.comparingInt(each -> series.numberOf(each.series()));
    Sorter<Stated> joined =
        Stated.sorter(
            bySeries
                .thenComparingLong(each -> each.target().time())
                .thenComparingInt(each -> places[each.table()]));
    try (asRead;
        Sorter<Stated> byLabel =
            Stated.sorter(
                bySeries
                    .thenComparing(each -> each.target().label())
                    .thenComparing(this::orderOfTrust))) {
      asRead
          .sorted()
          .forEachRemaining(
              each -> {
                boolean timed =
                    tables.size() == 1
                        || tables.get(each.table()).targets() == TableFacts.Targets.DATES;
                (timed ? joined : byLabel)
                    .add(
                        each.as(
                            nameOf(each.table(), each.series()), each.target(), each.forecasts()));
              });
      giveTimes(byLabel.sorted(), joined);
    }
    return joined;
  }

  /** Counts say when a target is. Failing those, the longest table's rows do. */
  private int orderOfTrust(Stated one, Stated other) {
    return Comparator.comparing(
            (Integer table) -> tables.get(table).targets() == TableFacts.Targets.ROW_ORDER)
        .thenComparing(table -> -tables.get(table).rows())
        .thenComparing(table -> places[table])
        .compare(one.table(), other.table());
  }

  /** Where targets are no dates, a label has the time that the most trusted table gives it. */
  private void giveTimes(Merged<Stated> byLabel, Sorter<Stated> joined) {
    Stated leader = null;
    while (byLabel.hasNext()) {
      Stated first = byLabel.next();
      List<Stated> same = new ArrayList<>(List.of(first));
      for (Stated next = byLabel.peek();
          next != null
              && next.series().equals(first.series())
              && next.target().label().equals(first.target().label());
          next = byLabel.peek()) {
        same.add(byLabel.next());
      }
      if (same.stream().anyMatch(each -> tables.get(each.table()).holdsForecasts())) {
        if (leader != null && leader.series().equals(first.series())) {
          requireOneOrder(leader, first);
        }
        leader = first;
        same.forEach(each -> joined.add(each.as(each.series(), first.target(), each.forecasts())));
      }
    }
  }

  private void requireOneOrder(Stated one, Stated other) {
    if (one.table() != other.table()
        && Stream.of(one, other)
            .anyMatch(each -> tables.get(each.table()).targets() == TableFacts.Targets.ROW_ORDER)) {
      throw SourceException.usage(
          other.place(),
          "nothing says whether '"
              + other.target().label()
              + "' comes before '"
              + one.target().label()
              + "' of "
              + tables.get(one.table()).file()
              + "; name a column of dates with --target, or let one file have every target");
    }
  }

  /** The statements about the next series and target. */
  static List<Stated> nextTarget(Merged<Stated> joined) {
    Stated first = joined.next();
    List<Stated> same = new ArrayList<>(List.of(first));
    for (Stated next = joined.peek();
        next != null
            && next.target().time() == first.target().time()
            && next.series().equals(first.series());
        next = joined.peek()) {
      same.add(joined.next());
    }
    return same;
  }
}
