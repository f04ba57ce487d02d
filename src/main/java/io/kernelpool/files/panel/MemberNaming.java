package io.kernelpool.files.panel;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sort.Merged;
import io.kernelpool.files.table.Stated;
import io.kernelpool.files.table.TableFacts;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Names the tables' members. One is named by its file where its columns give it no name of its own,
 * or where another file has other forecasts under the same name.
 */
final class MemberNaming {
  /**
   * From trials: files that clash in a smaller share of their rounds are one model's exports, end
   * to end.
   */
  private static final double FEW = 0.25;

  private final List<TableFacts> tables;
  private final Set<Column> byFile = new HashSet<>();
  private final Map<Column, Long> forecasts = new HashMap<>();
  private final Map<Column, Long> clashes = new HashMap<>();
  private final Set<Column> withOutcomesApart = new HashSet<>();
  private final Map<Column, String> names = new HashMap<>();
  private final Set<String> excluded = new HashSet<>();

  /** A member as one table calls it. */
  private record Column(int table, String name) {}

  private record Round(String member, long issue, long horizon) {}

  private MemberNaming(List<TableFacts> tables) {
    this.tables = tables;
  }

  static MemberNaming of(
      List<TableFacts> tables,
      Merged<Stated> joined,
      ReadOptions options,
      ReadingListener listener) {
    MemberNaming naming = new MemberNaming(tables);
    while (tables.size() > 1 && joined.hasNext()) {
      naming.compare(Joiner.nextTarget(joined));
    }
    naming.judgeClashes(listener);
    naming.name();
    naming.pick(options);
    return naming;
  }

  private void compare(List<Stated> target) {
    Map<Round, Stated> byRound = new HashMap<>();
    Map<String, Stated> byMember = new HashMap<>();
    for (Stated stated : target) {
      for (String member : stated.forecasts().keySet()) {
        Stated same =
            byRound.putIfAbsent(new Round(member, stated.issue(), stated.horizon()), stated);
        Stated any = byMember.putIfAbsent(member, stated);
        Stated other = same != null || any == null || areOtherRounds(any, stated) ? same : any;
        if (other != null
            && other.table() != stated.table()
            && !Arrays.equals(bytes(other, member), bytes(stated, member))) {
          clashes.merge(new Column(other.table(), member), 1L, Long::sum);
          clashes.merge(new Column(stated.table(), member), 1L, Long::sum);
        }
        forecasts.merge(new Column(stated.table(), member), 1L, Long::sum);
      }
    }
    boolean settledApart = !tables.get(target.get(target.size() - 1).table()).holdsForecasts();
    for (Stated stated : target) {
      if (tables.get(stated.table()).nameless() && (byMember.size() > 1 || settledApart)) {
        stated
            .forecasts()
            .keySet()
            .forEach(
                member ->
                    (byMember.size() > 1 ? byFile : withOutcomesApart)
                        .add(new Column(stated.table(), member)));
      }
    }
  }

  /** A table that does not say when it forecast may well mean the other's round. */
  private static boolean areOtherRounds(Stated one, Stated other) {
    return differ(one.issue(), other.issue()) || differ(one.horizon(), other.horizon());
  }

  private static boolean differ(long one, long other) {
    return one != other && one != Stated.ABSENT && other != Stated.ABSENT;
  }

  private static byte[] bytes(Stated stated, String member) {
    return InputCodecs.DISTRIBUTION.encode(requireNonNull(stated.forecasts().get(member)));
  }

  private void judgeClashes(ReadingListener listener) {
    Set<String> shared =
        clashes.entrySet().stream()
            .filter(each -> each.getValue() > FEW * requireNonNull(forecasts.get(each.getKey())))
            .map(each -> each.getKey().name)
            .collect(Collectors.toSet());
    Set<String> overlapping = new TreeSet<>();
    for (Column column : clashes.keySet()) {
      if (shared.contains(column.name)) {
        byFile.add(column);
      } else {
        overlapping.add(column.name + " in " + tables.get(column.table).file());
      }
    }
    if (!overlapping.isEmpty()) {
      listener.notice(
          "a few rounds have a forecast from each of "
              + FileSummary.some(overlapping)
              + "; a round takes the last by file name, so if they are two members, rename one");
    }
  }

  private void name() {
    // Several such files are one model's, for different times.
    if (withOutcomesApart.size() == 1) {
      byFile.addAll(withOutcomesApart);
    }
    Map<String, String> files =
        FileNames.distinct(
            byFile.stream()
                .map(Column::table)
                .distinct()
                .map(table -> tables.get(table).file())
                .toList());
    for (int number = 0; number < tables.size(); number++) {
      TableFacts table = tables.get(number);
      for (String member : table.members()) {
        Column column = new Column(number, member);
        names.put(
            column,
            byFile.contains(column)
                ? files.get(table.file()) + (table.members().size() == 1 ? "" : "/" + member)
                : member);
      }
    }
  }

  private void pick(ReadOptions options) {
    List<String> only = options.prices().only();
    Set<String> all = new TreeSet<>(names.values());
    BiPredicate<Map.Entry<Column, String>, String> isNamed =
        (member, name) ->
            name.equalsIgnoreCase(member.getValue()) || name.equalsIgnoreCase(member.getKey().name);
    for (String name : only) {
      if (names.entrySet().stream().noneMatch(member -> isNamed.test(member, name))) {
        throw SourceException.usage(
            "--only", "there is no member " + name + ", only " + FileSummary.some(all));
      }
    }
    options.exclude().stream().filter(all::contains).forEach(excluded::add);
    names
        .entrySet()
        .removeIf(
            member ->
                excluded.contains(member.getValue())
                    || !(only.isEmpty()
                        || only.stream().anyMatch(name -> isNamed.test(member, name))));
  }

  /** Null for one that is left out. */
  @Nullable String nameOf(int table, String member) {
    return names.get(new Column(table, member));
  }

  Set<String> excluded() {
    return excluded;
  }
}
