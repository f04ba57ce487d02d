package io.kernelpool.files.panel;

import static io.kernelpool.files.table.Stated.ABSENT;
import static java.util.Objects.requireNonNull;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.sort.Merged;
import io.kernelpool.files.table.Stated;
import io.kernelpool.files.table.TableFacts;
import io.kernelpool.files.time.Cadence;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Gives each series' rounds their times and horizons, and makes their events. */
record PanelEvents(
    List<TableFacts> tables,
    MemberNaming members,
    @Nullable Duration delay,
    NumberCheck check,
    Consumer<Reading> out,
    ReadingListener listener) {
  private static final long LONGEST_PERIOD = 92 * Cadence.DAY;

  /**
   * One series' calendar.
   *
   * @param targets those of the tables that hold forecasts
   * @param present the latest time that a forecast with no issue time of its own can be given
   * @param nowcast whether a target is forecast once it has begun, so that its outcome comes at its
   *     end
   */
  private record Calendar(long[] targets, Cadence cadence, long present, boolean nowcast) {}

  /** Takes two passes over the same statements, of which {@code scout} runs a series ahead. */
  void emit(Merged<Stated> scout, Merged<Stated> joined) {
    for (Stated first = joined.peek(); first != null; first = joined.peek()) {
      Calendar calendar = calendar(first.series(), scout);

      while (isNext(first.series(), joined)) {
        emit(Joiner.nextTarget(joined), calendar);
      }
    }
  }

  private static boolean isNext(String series, Merged<Stated> statements) {
    Stated next = statements.peek();
    return next != null && next.series().equals(series);
  }

  private Calendar calendar(String series, Merged<Stated> scout) {
    LongStream.Builder allTargets = LongStream.builder();
    Set<Long> allIssues = new HashSet<>();
    TableFacts.Targets kind = TableFacts.Targets.DATES;
    boolean nowcast = false;
    while (isNext(series, scout)) {
      List<Stated> same = Joiner.nextTarget(scout);
      Stated.Target target = same.get(0).target();
      if (tables.get(same.get(0).table()).holdsForecasts()) {
        allTargets.add(target.time());
      }
      for (Stated each : Lists.filter(same, stated -> stated.issue() != ABSENT)) {
        allIssues.add(each.issue());
        kind = tables.get(each.table()).targets();
        nowcast |=
            each.issue() >= target.time()
                && each.issue() - target.time() < LONGEST_PERIOD
                && each.issue() < each.target().end();
      }
    }
    long[] targets = allTargets.build().toArray();
    long[] issues = allIssues.stream().mapToLong(Long::longValue).sorted().toArray();
    long now = System.currentTimeMillis();
    return new Calendar(
        targets,
        issues.length == 0 ? new Cadence.Fixed(1, 0) : kind.cadence(targets, issues),
        Arrays.stream(targets).filter(time -> time <= now).max().orElse(now),
        nowcast);
  }

  private void emit(List<Stated> same, Calendar calendar) {
    if (same.stream().noneMatch(Stated::forecast)) {
      return;
    }
    Stated.Target target = same.get(0).target();
    Stated settling = settling(same);
    long observedAt =
        Math.max(
            calendar.nowcast ? target.end() : target.time(),
            target.time() + (delay == null ? 0 : delay.toMillis()));
    List<Forecast> forecasts = new ArrayList<>();
    for (Stated stated : same) {
      stated
          .forecasts()
          .forEach(
              (column, distribution) -> {
                String member = members.nameOf(stated.table(), column);
                if (member != null) {
                  int horizon = horizon(stated, calendar);
                  long issuedAt =
                      stated.issue() != ABSENT
                          ? stated.issue()
                          : issuedAt(target, horizon, calendar, settling != null);
                  if (pass(
                          stated,
                          () ->
                              new Forecast(
                                  stated.series(),
                                  target.label(),
                                  horizon,
                                  member,
                                  issuedAt,
                                  true,
                                  distribution,
                                  stated.place()))
                      instanceof Forecast made) {
                    forecasts.add(made);
                  }
                }
              });
    }
    if (settling != null
        && (!forecasts.isEmpty() || same.stream().allMatch(each -> each.forecasts().isEmpty()))) {
      Value value = requireNonNull(settling.outcome());
      pass(
          settling,
          () ->
              new Outcome(
                  settling.series(), target.label(), null, observedAt, value, settling.place()));
      check.add(forecasts, value);
      if (forecasts.stream().anyMatch(each -> each.issuedAt() >= observedAt)
          && tables.get(settling.table()).targets() == TableFacts.Targets.DATES) {
        listener.notice(FileSummary.LATE_UNLESS_DELAYED);
      }
    }
  }

  private Reading pass(Stated stated, Supplier<Event> event) {
    Reading reading;
    try {
      reading = event.get();
    } catch (RefusedException refusal) {
      reading =
          Rejected.of(
              new Rejected.Cells(stated.series() + "," + stated.target().label()),
              stated.place(),
              refusal);
    }
    tables.get(stated.table()).summary().count(reading);
    out.accept(reading);
    return reading;
  }

  /** The last that has an outcome, and so a table of outcomes alone if there is one. */
  private @Nullable Stated settling(List<Stated> same) {
    Stated last = null;
    for (Stated stated : same) {
      if (stated.outcome() != null) {
        if (last != null && !Coverage.agree(requireNonNull(last.outcome()), stated.outcome())) {
          listener.notice(
              "warning: %s and %s disagree on outcomes, and those of the second are used; to choose, keep the outcomes in one file"
                  .formatted(tables.get(last.table()).file(), tables.get(stated.table()).file()));
        }
        last = stated;
      }
    }
    return last;
  }

  private int horizon(Stated stated, Calendar calendar) {
    Integer flag = tables.get(stated.table()).horizon();
    if (stated.horizon() != ABSENT) {
      return (int) stated.horizon();
    }
    return flag != null
        ? flag
        : stated.issue() == ABSENT
            ? 1
            : calendar.cadence.steps(stated.issue(), stated.target().time());
  }

  /** A forecast made at its own row, or before the first, is issued just ahead of that row. */
  private static long issuedAt(
      Stated.Target target, int horizon, Calendar calendar, boolean settled) {
    long madeAt = (long) Arrays.binarySearch(calendar.targets, target.time()) - horizon;
    long time =
        horizon <= 0
            ? target.time() - 1
            : calendar.targets[(int) Math.max(madeAt, 0)] + Math.min(madeAt, 0);
    // Rows of the future were forecast by now, whatever the horizon says.
    return settled ? time : Math.min(time, calendar.present);
  }
}
