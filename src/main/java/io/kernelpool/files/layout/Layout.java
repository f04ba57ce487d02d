package io.kernelpool.files.layout;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.math.Lists;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Sheet;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One tool's columns. The methods that return it are for its declaration in {@link Layouts}. */
final class Layout {
  private static final String NOTHING = "(?!)";

  /** Numbers that are no forecast, and that a user may have joined to any tool's output. */
  private static final String ROLES =
      "y|y_true|observed|outcome|actuals?|truth|ds|cutoff|horizon|unique_id|series|item_id";

  private final String tool;
  private final ReadOptions.Format format;
  private final List<String> marks;
  private final Map<Pattern, String> renames = new LinkedHashMap<>();
  private Rule kept = new Rule(".*", "");
  private Rule droppedCells = new Rule(NOTHING, "");
  private Rule refused = new Rule(NOTHING, "");
  private String droppedIfZero = NOTHING;
  private String blank = "";
  private String[] outcome = {};
  private String[] series = {};
  private String[] target = {};

  private record Rule(String pattern, String why) {}

  private Layout(String tool, ReadOptions.Format format, String... marks) {
    this.tool = tool;
    this.format = format;
    this.marks = List.of(marks);
  }

  static Layout table(String tool, String... marks) {
    return new Layout(tool, ReadOptions.Format.TABLE, marks);
  }

  static Layout rates(String tool, String... marks) {
    return new Layout(tool, ReadOptions.Format.RATES, marks);
  }

  /**
   * Other columns of numbers are left out. In the pattern, <code>{h}</code> is {@code --horizon}.
   */
  Layout keeps(String pattern, String othersAre) {
    kept = new Rule(pattern, othersAre);
    return this;
  }

  /** Leaves out a column whose cells all match. */
  Layout dropsCells(String pattern, String why) {
    droppedCells = new Rule(pattern, why);
    return this;
  }

  Layout dropsIfZero(String pattern) {
    droppedIfZero = pattern;
    return this;
  }

  Layout refuses(String pattern, String why) {
    refused = new Rule(pattern, why);
    return this;
  }

  Layout renames(String pattern, String replacement) {
    renames.put(Pattern.compile(pattern, Pattern.CASE_INSENSITIVE), replacement);
    return this;
  }

  /** A cell that stands for no value. */
  Layout blank(String cell) {
    blank = cell;
    return this;
  }

  /** The default of {@code --outcome}: the first of these that the sheet has. */
  Layout outcome(String... names) {
    outcome = names;
    return this;
  }

  Layout series(String... names) {
    series = names;
    return this;
  }

  Layout target(String... names) {
    target = names;
    return this;
  }

  boolean fits(Sheet sheet, ReadOptions options) {
    return (options.format() == null || options.format() == format)
        && marks.stream()
            .allMatch(
                mark -> !sheet.columns(column -> sheet.plainName(column).matches(mark)).isEmpty());
  }

  Layouts.Recognised applied(Sheet sheet, ReadOptions options, ReadingListener listener) {
    ReadOptions.Table flags = options.table();
    ReadOptions.Table roles =
        new ReadOptions.Table(
            sheet.column("y", "observed", "outcome", "actual") >= 0
                ? flags.outcome()
                : given(flags.outcome(), outcome, sheet),
            flags.series().isEmpty()
                ? Stream.ofNullable(given(null, series, sheet)).toList()
                : flags.series(),
            given(flags.target(), target, sheet),
            flags.issued(),
            flags.horizon(),
            flags.interval());
    Map<String, List<Integer>> leftOut = new LinkedHashMap<>();
    List<Integer> columns = new ArrayList<>();
    for (int column = 0; column < sheet.width(); column++) {
      String why = whyLeftOut(sheet, column, roles);
      (why == null ? columns : leftOut.computeIfAbsent(why, key -> new ArrayList<>())).add(column);
    }
    leftOut.forEach(
        (why, some) ->
            listener.notice(
                "%s is in %s's layout: left out %s (%s)"
                    .formatted(sheet.name(), tool, sheet.titles(some), why)));
    return new Layouts.Recognised(
        sheet.select(
            columns,
            Lists.map(sheet.header(), this::renamed),
            cell -> cell.equals(blank) ? "" : cell),
        options.with(format, roles));
  }

  private static @Nullable String given(@Nullable String flag, String[] names, Sheet sheet) {
    int column = sheet.column(names);
    return flag != null || column < 0 ? flag : sheet.header().get(column);
  }

  private @Nullable String whyLeftOut(Sheet sheet, int column, ReadOptions.Table roles) {
    String name = sheet.plainName(column);
    if (sheet.holdsOnly(column, cell -> cell.matches(droppedCells.pattern))) {
      return droppedCells.why;
    }
    boolean flagged =
        Stream.concat(
                roles.series().stream(), Stream.of(roles.outcome(), roles.target(), roles.issued()))
            .anyMatch(flag -> flag != null && Sheet.plain(flag).equals(name));
    if (flagged
        || name.isEmpty()
        || name.matches(ROLES)
        || !sheet.holdsNumbers(column)
        || sheet.isRowIndex(column)) {
      return null;
    }
    if (!name.matches(
        kept.pattern.replace("{h}", String.valueOf(requireNonNullElse(roles.horizon(), 1))))) {
      return kept.why;
    }
    if (name.matches(droppedIfZero)
        && sheet.holdsOnly(column, cell -> cell.matches("0([.,]0*)?"))) {
      return "always 0";
    }
    if (name.matches(refused.pattern)) {
      throw SourceException.usage(
          sheet.name(),
          "column "
              + sheet.title(column)
              + " "
              + refused.why
              + " give --ignore '"
              + sheet.title(column)
              + "'");
    }
    return null;
  }

  private String renamed(String name) {
    for (Map.Entry<Pattern, String> rename : renames.entrySet()) {
      Matcher match = rename.getKey().matcher(name);
      if (match.matches()) {
        return match.replaceFirst(rename.getValue());
      }
    }
    return name;
  }
}
