package io.kernelpool.files.table;

import static io.kernelpool.files.table.ForecastTable.HORIZON;
import static io.kernelpool.files.table.ForecastTable.ISSUE;
import static io.kernelpool.files.table.ForecastTable.MODEL;
import static io.kernelpool.files.table.Stated.ABSENT;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.value.Value;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sheet.Sheet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the rows of one series and target. */
final class TargetRows {
  private final ForecastTable.Plan plan;
  private final String series;
  private final Stated.Target target;
  private Sheet.@Nullable Line outcomeRow;

  /** {@code series} is its name in messages and settings. */
  TargetRows(ForecastTable.Plan plan, String series, long time, Sheet.Line first) {
    this.plan = plan;
    this.series = series;
    target =
        new Stated.Target(plan.times().label(first, series), time, plan.times().end(first, time));
  }

  /** Takes the rows that share all their keys. Only the first to have the outcome states it. */
  Stated read(long[] keys, List<Sheet.Line> group) {
    Sheet.Line first = group.get(0);
    if (!plan.columns().isLong()) {
      requireOneRow(group);
    }
    Value outcome = null;
    for (Sheet.Line row : group) {
      Value found = newOutcome(row);
      outcome = found == null ? outcome : found;
    }
    Map<String, Distribution> forecasts = new LinkedHashMap<>();
    boolean rejected = false;
    if (keys[MODEL] == ABSENT) {
      group.forEach(row -> plan.summary().skipped("rows with no model"));
    } else {
      for (MemberColumns.Member member : plan.values().members()) {
        boolean isLong = plan.columns().isLong();
        try {
          Distribution stated =
              isLong
                  ? plan.values().forecast(group, series)
                  : plan.values().forecast(member, first, series);
          if (stated != null) {
            forecasts.put(
                Limits.name("member", isLong ? first.cell(plan.columns().model) : member.name()),
                stated);
          }
        } catch (RefusedException refusal) {
          rejected = true;
          reject(givenHorizon(keys), group, refusal);
        }
      }
    }
    return new Stated(
        plan.number(),
        plan.columns().series.isEmpty() ? "" : series,
        target,
        keys[ISSUE],
        keys[HORIZON],
        forecasts,
        rejected || !forecasts.isEmpty(),
        outcome,
        first.place());
  }

  private @Nullable Integer givenHorizon(long[] keys) {
    if (keys[HORIZON] != ABSENT) {
      return (int) keys[HORIZON];
    }
    return keys[ISSUE] == ABSENT
        ? Integer.valueOf(requireNonNullElse(plan.horizon(), 1))
        : plan.horizon();
  }

  private void requireOneRow(List<Sheet.Line> group) {
    for (Sheet.Line other : group.subList(1, group.size())) {
      if (!other.cells().equals(group.get(0).cells())) {
        throw SourceException.usage(
            other.place(),
            "target '"
                + target.label()
                + "' is also on line "
                + group.get(0).place().line()
                + "; name the column that tells such rows apart with --series, --target or"
                + " --issued, or call a long table's columns model and predicted");
      }
      plan.summary().skipped("repeated rows");
    }
  }

  /** Null unless the row is the first with a good outcome. */
  private @Nullable Value newOutcome(Sheet.Line row) {
    String cell = plan.values().outcomeCell(row);
    Sheet.Line known = outcomeRow;
    if (cell.isEmpty() || (known != null && cell.equals(plan.values().outcomeCell(known)))) {
      return null;
    }
    try {
      Value value = plan.values().outcome(row, series);
      if (known == null) {
        outcomeRow = row;
        return value;
      }
      if (!value.equals(plan.values().outcome(known, series))) {
        throw SourceException.usage(
            row.place(),
            "the outcome of "
                + series
                + " at '"
                + target.label()
                + "' is "
                + cell
                + ", but line "
                + known.place().line()
                + " has "
                + plan.values().outcomeCell(known)
                + "; if these are two series, name their columns with --series");
      }
    } catch (RefusedException refusal) {
      reject(null, List.of(row), refusal);
    }
    return null;
  }

  private void reject(@Nullable Integer horizon, List<Sheet.Line> rows, RefusedException refusal) {
    plan.listener().rejected(Sheet.rejected(series, horizon, target.label(), rows, refusal));
  }
}
