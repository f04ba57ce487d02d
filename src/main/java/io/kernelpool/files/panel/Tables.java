package io.kernelpool.files.panel;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.text.Text;
import io.kernelpool.core.value.Value;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Numbers;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.sort.Sorter;
import io.kernelpool.files.table.ForecastTable;
import io.kernelpool.files.table.Stated;
import io.kernelpool.files.table.TableFacts;
import java.io.Closeable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes events of all tables together, once they have been read. Tables that forecast the same
 * targets are one panel, whichever of them has the outcomes, and in whatever order they came.
 */
public final class Tables implements Closeable {
  private final ReadOptions options;
  private final Consumer<Reading> out;
  private final ReadingListener listener;
  private final List<TableFacts> tables = new ArrayList<>();
  private final Map<Integer, Coverage> lone = new HashMap<>();
  private final Set<String> columns = new LinkedHashSet<>();
  private final DoubleSummaryStatistics outcomes = new DoubleSummaryStatistics();

  /** By table, a series and a target of its own, to show where they match no other's. */
  private final Map<Integer, String> examples = new HashMap<>();

  private final Sorter<Stated> asRead = Stated.sorter(Comparator.comparingInt(Stated::table));

  public Tables(ReadOptions options, Consumer<Reading> out, ReadingListener listener) {
    this.options = options;
    this.out = out;
    this.listener = listener;
  }

  /** {@code own} are this table's options, and {@code among} says that there are other files. */
  public void read(Sheet sheet, ReadOptions own, boolean among) {
    ForecastTable table = new ForecastTable(sheet, own, among, listener);
    Coverage.Builder coverage = new Coverage.Builder();
    TableFacts facts =
        table.read(
            tables.size(),
            stated -> {
              asRead.add(stated);
              if (stated.outcome() instanceof Value.Scalar outcome) {
                outcomes.accept(outcome.number());
              }
              examples.computeIfAbsent(
                  stated.table(),
                  key ->
                      "'"
                          + stated.target().label()
                          + "' of "
                          + (stated.series().isEmpty()
                              ? "no named series"
                              : "'" + stated.series() + "'"));
              if (among && stated.series().isEmpty()) {
                coverage.add(stated);
              }
            });
    if (options.delay() != null && facts.targets() != TableFacts.Targets.DATES) {
      throw SourceException.usage(
          sheet.name(),
          "--delay needs targets that are dates; to learn from outcomes later, give a longer"
              + " --horizon");
    }
    if (facts.series().contains("")) {
      lone.put(tables.size(), coverage.build(facts.targets() == TableFacts.Targets.DATES));
    }
    tables.add(facts);
    columns.addAll(sheet.header());
  }

  /**
   * Whether a sheet that may hold rates holds forecasts instead: a table has outcomes and nothing
   * else, or shares a column's name with it, and has outcomes among which its numbers lie.
   */
  public boolean claim(Sheet sheet) {
    return tables.stream().anyMatch(table -> !table.holdsForecasts())
        || (sheet.header().stream().anyMatch(columns::contains)
            && !sheet.columns(column -> isAmongOutcomes(sheet, column)).isEmpty());
  }

  private boolean isAmongOutcomes(Sheet sheet, int column) {
    long among =
        sheet.glimpse().stream()
            .filter(row -> Numbers.looksNumeric(row.cell(column)))
            .filter(
                row -> {
                  try {
                    double number = sheet.number(row, column);
                    return number >= outcomes.getMin() && number <= outcomes.getMax();
                  } catch (RefusedException unreadable) {
                    return false;
                  }
                })
            .count();
    return 2 * among > sheet.filled(column).size();
  }

  /**
   * Passes on the events, says how the tables were read, and returns the members that {@code
   * --exclude} left out.
   */
  public Set<String> finish(boolean severalFiles) {
    if (tables.isEmpty()) {
      return Set.of();
    }
    requireFlaggedColumns();
    Joiner joiner = new Joiner(tables, LoneSeries.names(tables, lone, severalFiles, listener));
    lone.clear();
    try (Sorter<Stated> joined = joiner.joined(asRead)) {
      MemberNaming members = MemberNaming.of(tables, joined.sorted(), options, listener);
      NumberCheck check = new NumberCheck();
      new PanelEvents(tables, members, options.delay(), check, out, listener)
          .emit(joined.sorted(), joined.sorted());
      Set<String> series = joiner.series();
      if (tables.stream().allMatch(table -> table.series().size() < series.size())) {
        FileSummary.tellOfTwins("the tables", "series", series, listener);
      }
      tables.forEach(table -> table.summary().tell(table.file(), table.kind(), listener));
      tellOfUnusedOutcomes();
      check.tell(listener);
      return members.excluded();
    }
  }

  private void tellOfUnusedOutcomes() {
    int forecasts =
        IntStream.range(0, tables.size())
            .filter(at -> tables.get(at).holdsForecasts())
            .findFirst()
            .orElse(-1);
    for (int at = 0; forecasts >= 0 && at < tables.size(); at++) {
      TableFacts table = tables.get(at);
      if (!table.holdsForecasts() && !table.summary().hasOutcomes()) {
        listener.notice(
            "warning: no outcome in %s has a forecast's series and target; it starts at %s, and %s at %s. Columns of series can be named with --series, or left out with --ignore"
                .formatted(
                    table.file(),
                    examples.get(at),
                    tables.get(forecasts).file(),
                    examples.get(forecasts)));
      }
    }
  }

  private void requireFlaggedColumns() {
    ReadOptions.Table flags = options.table();
    require("--outcome", flags.outcome());
    require("--target", flags.target());
    require("--issued", flags.issued());
    flags.series().forEach(name -> require("--series", name));
  }

  private void require(String flag, @Nullable String column) {
    if (column != null
        && columns.stream().map(Sheet::plain).noneMatch(Sheet.plain(column)::equals)) {
      throw SourceException.usage(
          flag,
          "must name one of " + Text.cut(String.join(", ", columns), 200) + ", not " + column);
    }
  }

  @Override
  public void close() {
    asRead.close();
  }
}
