package io.kernelpool.files.table;

import static io.kernelpool.files.table.ForecastTable.ABSENT;
import static io.kernelpool.files.table.ForecastTable.HORIZON;
import static io.kernelpool.files.table.ForecastTable.ISSUE;
import static io.kernelpool.files.table.ForecastTable.MODEL;
import static io.kernelpool.files.table.ForecastTable.SERIES;
import static io.kernelpool.files.table.ForecastTable.TARGET;
import static java.util.Objects.requireNonNull;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.value.Value;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.KeyedRow;
import io.kernelpool.files.sheet.Sheet;
import io.kernelpool.files.sort.Merged;
import io.kernelpool.files.time.Cadence;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** One series of a table: gives its rounds their times and horizons, and makes its events. */
final class TableSeries {
  private static final long LONGEST_PERIOD = 92 * Cadence.DAY;

  private final ForecastTable.Plan plan;
  private final Sheet sheet;
  private final String series;
  private final Consumer<Reading> out;
  private final long[] targets;
  private final Cadence cadence;

  /** The latest time that a forecast with no issue time of its own can be given. */
  private final long present;

  /** Whether a target is forecast once it has begun, so that its outcome comes at its end. */
  private boolean nowcast;

  /** Takes this series' rows from {@code scout}, to learn its calendar. */
  TableSeries(
      ForecastTable.Plan plan, String series, Merged<KeyedRow> scout, Consumer<Reading> out) {
    this.plan = plan;
    this.sheet = plan.sheet();
    this.series = series;
    this.out = out;
    LongStream.Builder allTargets = LongStream.builder();
    LongStream.Builder allIssues = LongStream.builder();
    for (boolean more = true; more; ) {
      KeyedRow row = scout.next();
      long target = row.keys()[TARGET];
      long issue = row.keys()[ISSUE];
      if (issue != ABSENT && !row.continuesIn(scout, ISSUE + 1)) {
        allIssues.add(issue);
        nowcast =
            nowcast
                || (issue >= target
                    && issue - target < LONGEST_PERIOD
                    && issue < plan.times().end(row.unpack(sheet), target));
      }
      if (!row.continuesIn(scout, TARGET + 1)) {
        allTargets.add(target);
      }
      more = row.continuesIn(scout, SERIES + 1);
    }
    targets = allTargets.build().toArray();
    long[] issues = allIssues.build().sorted().distinct().toArray();
    cadence = issues.length == 0 ? new Cadence.Fixed(1, 0) : plan.times().cadence(targets, issues);
    long now = System.currentTimeMillis();
    present = Arrays.stream(targets).filter(time -> time <= now).max().orElse(now);
  }

  /** Takes this series' rows from {@code rows}, and reports how many as it goes. */
  void emit(Merged<KeyedRow> rows, LongConsumer progress) {
    for (int index = 0; index < targets.length; index++) {
      Target target = null;
      for (boolean more = true; more; ) {
        KeyedRow first = rows.next();
        List<Sheet.Line> group = first.withItsLike(rows, sheet);
        target = target == null ? new Target(index, group.get(0)) : target;
        target.add(first.keys(), group);
        progress.accept(group.size());
        more = first.continuesIn(rows, TARGET + 1);
      }
      requireNonNull(target).settle();
    }
  }

  /** The rows of one target. */
  private final class Target {
    private final int index;
    private final String label;
    private Sheet.@Nullable Line outcome;
    private boolean forecast;

    Target(int index, Sheet.Line first) {
      this.index = index;
      label = plan.times().label(first, series);
    }

    void add(long[] keys, List<Sheet.Line> group) {
      Sheet.Line first = group.get(0);
      if (!plan.columns().isLong()) {
        requireOneRow(group);
      }
      group.forEach(this::noteOutcome);
      if (keys[MODEL] == ABSENT) {
        group.forEach(row -> plan.summary().skipped("rows with no model"));
      } else if (plan.columns().isLong()) {
        emit(
            keys,
            first.cell(plan.columns().model),
            group,
            () -> plan.values().forecast(group, series));
      } else {
        for (MemberColumns.Member member : plan.values().members()) {
          emit(keys, member.name(), group, () -> plan.values().forecast(member, first, series));
        }
      }
    }

    private void requireOneRow(List<Sheet.Line> group) {
      for (Sheet.Line other : group.subList(1, group.size())) {
        if (!other.cells().equals(group.get(0).cells())) {
          throw SourceException.usage(
              other.place(),
              "target '"
                  + label
                  + "' is also on line "
                  + group.get(0).place().line()
                  + "; name the column that tells such rows apart with --series, --target or"
                  + " --issued, or call a long table's columns model and predicted");
        }
        plan.summary().skipped("repeated rows");
      }
    }

    private void noteOutcome(Sheet.Line row) {
      String cell = plan.values().outcomeCell(row);
      Sheet.Line known = outcome;
      if (cell.isEmpty() || (known != null && cell.equals(plan.values().outcomeCell(known)))) {
        return;
      }
      try {
        Value value = plan.values().outcome(row, series);
        if (known != null && !value.equals(plan.values().outcome(known, series))) {
          throw SourceException.usage(
              row.place(),
              "the outcome of "
                  + series
                  + " at '"
                  + label
                  + "' is "
                  + cell
                  + ", but line "
                  + known.place().line()
                  + " has "
                  + plan.values().outcomeCell(known)
                  + "; if these are two series, name their columns with --series");
        }
        outcome = known == null ? row : known;
      } catch (RefusedException refusal) {
        reject(null, List.of(row), refusal);
      }
    }

    private void emit(
        long[] keys,
        String member,
        List<Sheet.Line> group,
        Supplier<@Nullable Distribution> stated) {
      int horizon = horizon(keys);
      try {
        Distribution distribution = stated.get();
        if (distribution != null) {
          forecast = true;
          long issuedAt = keys[ISSUE] != ABSENT ? keys[ISSUE] : issuedAt(horizon);
          out.accept(
              new Forecast(
                  series,
                  label,
                  horizon,
                  member,
                  issuedAt,
                  true,
                  distribution,
                  group.get(0).place()));
        }
      } catch (RefusedException refusal) {
        forecast = true;
        reject(horizon, group, refusal);
      }
    }

    private int horizon(long[] keys) {
      if (keys[HORIZON] != ABSENT) {
        return (int) keys[HORIZON];
      }
      return keys[ISSUE] == ABSENT || plan.horizonGiven()
          ? plan.horizon()
          : cadence.steps(keys[ISSUE], keys[TARGET]);
    }

    /** A forecast made at its own row, or before the first, is issued just ahead of that row. */
    private long issuedAt(int horizon) {
      long madeAt = (long) index - horizon;
      long time =
          horizon <= 0
              ? targets[index] - 1
              : targets[(int) Math.max(madeAt, 0)] + Math.min(madeAt, 0);
      // Rows of the future were forecast by now, whatever the horizon says.
      return outcome == null ? Math.min(time, present) : time;
    }

    void settle() {
      Sheet.Line row = outcome;
      if (row == null || !forecast) {
        return;
      }
      long time = nowcast ? plan.times().end(row, targets[index]) : targets[index];
      try {
        out.accept(
            new Outcome(
                series, label, null, time, plan.values().outcome(row, series), row.place()));
      } catch (RefusedException refusal) {
        reject(null, List.of(row), refusal);
      }
    }

    private void reject(
        @Nullable Integer horizon, List<Sheet.Line> rows, RefusedException refusal) {
      out.accept(Sheet.rejected(series, horizon, label, rows, refusal));
    }
  }
}
