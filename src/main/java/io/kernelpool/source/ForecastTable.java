package io.kernelpool.source;

import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Normal;
import io.kernelpool.distribution.RefusedException;
import io.kernelpool.distribution.Sample;
import io.kernelpool.distribution.Value;
import io.kernelpool.event.Event;
import io.kernelpool.event.Forecast;
import io.kernelpool.event.Origin;
import io.kernelpool.event.Outcome;
import io.kernelpool.event.Reading;
import io.kernelpool.event.Rejected;
import io.kernelpool.event.Times;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads a table with a row per target, a column of outcomes and a column per member. */
final class ForecastTable {
  private static final Pattern PERIOD =
      Pattern.compile("(?i)(\\d{4})(?:[-: ]?Q([1-4])|[-M](0[1-9]|1[0-2]))");
  private static final Pattern MEAN = Pattern.compile("(?i)(.+)[_ ]mean");

  private final Sheet sheet;
  private final ReadOptions options;
  private final Consumer<Reading> out;
  private final int outcomeColumn;
  private final int targetColumn;
  private final String series;

  /** A member's columns; {@code sd} is -1 for a point forecast. */
  private record Member(String name, int value, int sd) {}

  private record Target(String label, long time, Sheet.Line row) {}

  private ForecastTable(Sheet sheet, ReadOptions options, String prefix, Consumer<Reading> out) {
    this.sheet = sheet;
    this.options = options;
    this.out = out;
    outcomeColumn =
        options.outcome() == null
            ? sheet.column("outcome", "observed", "actual")
            : sheet.column(options.outcome());
    if (outcomeColumn < 0) {
      throw SourceException.usage(
          sheet.name(), "--outcome must name the column of outcomes, one of " + sheet.columnList());
    }
    series =
        prefix
            + (options.outcome() == null ? sheet.header().get(outcomeColumn) : options.outcome());
    targetColumn = targetColumn();
    if (targetColumn == outcomeColumn) {
      throw SourceException.usage(
          sheet.name(), "the first column is the target, so --outcome must name another");
    }
  }

  /** The series is the outcome's name after {@code prefix}. */
  static void read(
      Sheet sheet, ReadOptions options, String prefix, Consumer<Reading> out, Remarks remarks) {
    ForecastTable table = new ForecastTable(sheet, options, prefix, out);
    List<Member> members = table.members(remarks);
    List<Target> targets = table.targets();
    for (int i = 0; i < targets.size(); i++) {
      // A forecast made at its own row, or before the first, is issued just ahead of that row.
      int madeAt = i - options.horizon();
      long issuedAt =
          options.horizon() == 0
              ? targets.get(i).time - 1
              : targets.get(Math.max(madeAt, 0)).time + Math.min(madeAt, 0);
      table.emit(targets.get(i), issuedAt, members);
    }
  }

  /** The first column, unless that holds measurements and the last holds dates or periods. */
  private int targetColumn() {
    int last = sheet.header().size() - 1;
    boolean firstIsData =
        !isTimed(0)
            && sheet.cells(0).anyMatch(cell -> Numbers.looksNumeric(cell) && !cell.matches("\\d+"));
    return (firstIsData || outcomeColumn == 0) && isTimed(last) ? last : 0;
  }

  private boolean isTimed(int column) {
    return Dates.fill(sheet, column)
        || sheet.cells(column).allMatch(cell -> PERIOD.matcher(cell).matches());
  }

  private List<Member> members(Remarks remarks) {
    List<Member> members = new ArrayList<>();
    for (int column : sheet.numberColumns(List.of(targetColumn, outcomeColumn), remarks)) {
      Matcher mean = MEAN.matcher(sheet.header().get(column));
      int sd = mean.matches() ? sheet.column(mean.group(1) + "_sd") : -1;
      members.add(new Member(sd < 0 ? sheet.header().get(column) : mean.group(1), column, sd));
    }
    Set<Integer> sds = members.stream().map(Member::sd).collect(Collectors.toSet());
    members.removeIf(member -> sds.contains(member.value));
    members.sort(Comparator.comparing(Member::name));
    return members;
  }

  /** Dates, months and quarters give times; other labels are taken in row order. */
  private List<Target> targets() {
    Dates dates =
        Dates.fill(sheet, targetColumn)
            ? Dates.inferred(sheet, options.dates(), targetColumn)
            : null;
    boolean timed = isTimed(targetColumn);
    List<Target> targets = new ArrayList<>();
    Map<String, Origin.Line> seen = new HashMap<>();
    for (Sheet.Line row : sheet.rows()) {
      String label = row.cell(targetColumn);
      long time = options.startTime() + 2L * targets.size();
      if (dates != null) {
        Instant instant = dates.parse(row, targetColumn);
        label = Times.target(instant);
        time = instant.toEpochMilli();
      } else if (timed) {
        time = periodStart(label);
      }
      Origin.Line other = seen.put(label, row.place());
      if (other != null) {
        throw SourceException.broken(
            row.place(),
            "target '"
                + label
                + "' is also on line "
                + other.line()
                + "; a table has one row per target");
      }
      targets.add(new Target(label, time, row));
    }
    targets.sort(Comparator.comparingLong(Target::time));
    return targets;
  }

  private static long periodStart(String label) {
    MatchResult period = PERIOD.matcher(label).results().findFirst().orElseThrow();
    int month =
        period.group(2) != null
            ? 3 * Integer.parseInt(period.group(2)) - 2
            : Integer.parseInt(period.group(3));
    return LocalDate.of(Integer.parseInt(period.group(1)), month, 1)
        .atStartOfDay(ZoneOffset.UTC)
        .toInstant()
        .toEpochMilli();
  }

  private void emit(Target target, long issuedAt, List<Member> members) {
    Sheet.Line row = target.row;
    boolean forecast = false;
    for (Member member : members) {
      if (!Numbers.isBlank(row.cell(member.value))) {
        forecast = true;
        attempt(
            target,
            () ->
                new Forecast(
                    series,
                    target.label,
                    options.horizon(),
                    member.name,
                    issuedAt,
                    true,
                    distribution(row, member),
                    row.place()));
      }
    }
    if (forecast && !Numbers.isBlank(row.cell(outcomeColumn))) {
      attempt(
          target,
          () ->
              new Outcome(
                  series,
                  target.label,
                  null,
                  target.time,
                  new Value.Scalar(number(row, outcomeColumn)),
                  row.place()));
    }
  }

  private Distribution distribution(Sheet.Line row, Member member) {
    return member.sd < 0
        ? Sample.point(number(row, member.value))
        : Normal.of(number(row, member.value), number(row, member.sd));
  }

  private double number(Sheet.Line row, int column) {
    return sheet.numbers().parse(row, column, sheet.header().get(column));
  }

  private void attempt(Target target, Supplier<Event> event) {
    try {
      out.accept(event.get());
    } catch (RefusedException refusal) {
      Rejected.Cells cells = new Rejected.Cells(String.join(",", target.row.cells()));
      out.accept(
          new Rejected(
              series,
              options.horizon(),
              target.label,
              refusal.reason(),
              refusal.getMessage(),
              target.row.place(),
              cells));
    }
  }
}
