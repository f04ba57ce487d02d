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
    List<Integer> fitting = new ArrayList<>();
    List<Integer> agreeing = new ArrayList<>();
    for (int at = 0; at < panels.size(); at++) {
      Coverage.Overlap overlap = coverage.with(panels.get(at).coverage);
      if (overlap.shared() > 0 && overlap.differing() == 0) {
        (overlap.agreeing() > 0 ? agreeing : fitting).add(at);
      } else if (overlap.agreeing() > overlap.differing()) {
        listener.notice(
            "warning: the outcomes in %s and %s differ at %d of %d targets, so they are two series; to pool them, keep the outcomes in one file, or leave one file's out with --ignore"
                .formatted(
                    table.file(),
                    panels.get(at).leader.file(),
                    overlap.differing(),
                    overlap.agreeing() + overlap.differing()));
      }
    }
    if (agreeing.isEmpty() && fitting.size() > 1 && !coverage.hasOutcomes()) {
      throw SourceException.usage(
          table.file(),
          "has no outcomes, and both "
              + panels.get(fitting.get(0)).leader.file()
              + " and "
              + panels.get(fitting.get(1)).leader.file()
              + " have some for its targets; give it with only one of them, or name a column of"
              + " series with --series");
    }
    if (agreeing.isEmpty() && fitting.size() != 1) {
      panels.add(new Panel(table, new ArrayList<>(List.of(number)), coverage));
      return;
    }
    int at = (agreeing.isEmpty() ? fitting : agreeing).get(0);
    Panel panel = panels.get(at);
    panel.tables.add(number);
    panels.set(at, new Panel(panel.leader, panel.tables, panel.coverage.and(coverage)));
  }
}
