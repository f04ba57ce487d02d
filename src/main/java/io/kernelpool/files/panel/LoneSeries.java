package io.kernelpool.files.panel;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.math.Lists;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.table.TableFacts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides which tables with no column of series are about the same one: those whose outcomes agree.
 */
final class LoneSeries {
  private final List<TableFacts> tables;
  private final ReadingListener listener;
  private final List<Panel> panels = new ArrayList<>();

  /** {@code leader} is its first table, which has outcomes if any has. */
  private record Panel(TableFacts leader, List<Integer> tables, Coverage coverage) {}

  private LoneSeries(List<TableFacts> tables, ReadingListener listener) {
    this.tables = tables;
    this.listener = listener;
  }

  /**
   * Each such table's series, by its number: the outcome's name, after a file's where there are
   * several.
   */
  static Map<Integer, String> names(
      List<TableFacts> tables,
      Map<Integer, Coverage> coverages,
      boolean severalFiles,
      ReadingListener listener) {
    LoneSeries all = new LoneSeries(tables, listener);
    // The longest go first, since they may link others that share no target.
    coverages.entrySet().stream()
        .sorted(
            Comparator.comparing(
                    (Map.Entry<Integer, Coverage> each) -> !each.getValue().hasOutcomes())
                .thenComparing(each -> -each.getValue().targets().length)
                .thenComparing(each -> tables.get(each.getKey()).file()))
        .forEach(each -> all.add(each.getKey(), each.getValue()));
    boolean bare = !severalFiles || (all.panels.size() == 1 && coverages.size() > 1);
    Map<String, String> prefixes =
        FileNames.distinct(Lists.map(all.panels, panel -> panel.leader.file()));
    Map<Integer, String> names = new HashMap<>();
    for (Panel panel : all.panels) {
      String name =
          (bare ? "" : prefixes.get(panel.leader.file()) + "/")
              + requireNonNullElse(panel.leader.outcome(), "y");
      panel.tables.forEach(table -> names.put(table, name));
    }
    return names;
  }

  private void add(int number, Coverage coverage) {
    TableFacts table = tables.get(number);
    List<Panel> untested = new ArrayList<>();
    for (Panel panel : panels) {
      Coverage.Overlap overlap = coverage.with(panel.coverage);
      int compared = overlap.agreeing() + overlap.differing();
      if (overlap.same()) {
        join(List.of(panel), number, coverage);
        return;
      }
      if (overlap.shared() > 0 && compared == 0) {
        untested.add(panel);
      } else if (overlap.differing() > 0 && 2 * overlap.far() < compared) {
        listener.notice(
            "warning: the outcomes in %s and %s differ at %d of %d targets, so they are two series; to pool them, take the outcomes out of one"
                .formatted(table.file(), panel.leader.file(), overlap.differing(), compared));
      }
    }
    if (untested.size() == 1 || (untested.size() > 1 && areOutcomesOfOneSeries(untested))) {
      join(untested, number, coverage);
    } else if (untested.isEmpty() || coverage.hasOutcomes()) {
      panels.add(new Panel(table, List.of(number), coverage));
    } else {
      throw SourceException.usage(
          table.file(),
          "has no outcomes, and both "
              + untested.get(0).leader.file()
              + " and "
              + untested.get(1).leader.file()
              + " have some for its targets; give it with only one of them, or name a column of"
              + " series with --series");
    }
  }

  /** As files of actuals for one year each are. */
  private static boolean areOutcomesOfOneSeries(List<Panel> some) {
    return some.stream().noneMatch(panel -> panel.leader.holdsForecasts())
        && IntStream.range(0, some.size())
            .allMatch(
                at ->
                    some.subList(0, at).stream()
                        .allMatch(
                            earlier ->
                                earlier.coverage.with(some.get(at).coverage).differing() == 0));
  }

  private void join(List<Panel> some, int number, Coverage coverage) {
    Panel joined =
        new Panel(
            some.get(0).leader,
            Stream.concat(some.stream().flatMap(panel -> panel.tables.stream()), Stream.of(number))
                .toList(),
            some.stream().map(Panel::coverage).reduce(coverage, (all, each) -> each.and(all)));
    panels.set(panels.indexOf(some.get(0)), joined);
    panels.removeAll(some);
  }
}
