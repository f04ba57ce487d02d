package io.kernelpool.files.hub;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.text.Text;
import io.kernelpool.core.text.Times;
import io.kernelpool.files.reading.FileSummary;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sort.InputLayout;
import io.kernelpool.files.sort.Merged;
import io.kernelpool.files.sort.Sorter;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Turns every vintage of a hub's truth into outcomes: a round's first value, and each change. */
final class HubRevisions implements AutoCloseable {
  /** A revision is compared with the value before it, so rows are sorted by round and vintage. */
  private static final Comparator<Event> BY_ROUND =
      Comparator.comparing(Event::series)
          .thenComparing(Event::target)
          .thenComparing(
              event -> ((Outcome) event).horizon(),
              Comparator.nullsFirst(Comparator.naturalOrder()))
          .thenComparingLong(Event::time);

  private static final Comparator<Event> BY_PLACE =
      Comparator.comparing(
          event -> (Origin.Line) event.origin(),
          Comparator.comparing(Origin.Line::file).thenComparingLong(Origin.Line::line));

  private final HubRounds rounds;
  private final Sorter<Event> vintages = new Sorter<>(BY_ROUND, InputLayout.EVENTS, Sorter.BUDGET);
  private final long delay;
  private final ReadingListener listener;

  /** The series whose newest file is no snapshot. */
  private final Set<String> keptUpToDate = new HashSet<>();

  private final Set<String> snapshots = new HashSet<>();

  /** The files whose values replaced another's, and how often. */
  private final Set<String> overruling = new TreeSet<>();

  private long overruled;

  private int revisable;

  /** {@code delay} is how long after its date a value is first known. */
  HubRevisions(HubRounds rounds, Duration delay, ReadingListener listener) {
    this.delay = delay.toMillis();
    this.listener = listener;
    this.rounds = rounds;
  }

  /**
   * Takes a value at its vintage's own date, which may be too early to have been known. Reports
   * come oldest first.
   */
  void add(
      String series,
      HubTruthFile.Observation seen,
      boolean versioned,
      HubReport report,
      Origin.Line place) {
    if (report.made() == null || versioned) {
      keptUpToDate.add(series);
    } else {
      keptUpToDate.remove(series);
      snapshots.add(place.file());
    }
    Long asOf = seen.asOf();
    vintages.add(
        new Outcome(
            series,
            Times.target(Instant.ofEpochMilli(seen.date())),
            seen.horizon(),
            versioned && asOf != null ? asOf : seen.date() + delay,
            seen.value(),
            place));
  }

  long size() {
    return vintages.size();
  }

  /** Passes them on in the files' order, and returns the depth of the deepest revision. */
  int passChanges(Consumer<Reading> out) {
    try (Sorter<Event> changes = new Sorter<>(BY_PLACE, InputLayout.EVENTS, Sorter.BUDGET)) {
      keepChanges(vintages.sorted(), changes);
      changes.sorted().forEachRemaining(out);
    }
    if (overruled > 0) {
      listener.notice(
          "files of truth disagree on "
              + Text.counted(overruled, "outcome")
              + "; the newest report is used, which is "
              + String.join(" or ", overruling));
    }
    return revisable;
  }

  @Override
  public void close() {
    vintages.close();
  }

  /** None is observed before its delay has passed. */
  private void keepChanges(Merged<Event> sorted, Sorter<Event> changes) {
    Outcome before = null;
    while (sorted.hasNext()) {
      Outcome next = newest(sorted);
      if (isWithdrawn(next)) {
        continue;
      }
      boolean revises = before != null && isOneRound(before, next);
      if (!revises || !requireNonNull(before).value().equals(next.value())) {
        long date = requireNonNull(Times.parse(next.target())).toEpochMilli();
        long observedAt = Math.max(next.observedAt(), date + delay);
        if (!revises
            && rounds.hasForecastAfter(next.series(), observedAt - date)
            && observedAt == date + delay) {
          listener.notice(FileSummary.LATE_UNLESS_DELAYED);
        }
        if (revises) {
          revisable = Math.max(revisable, rounds.targetsBetween(next.series(), date, observedAt));
        }
        changes.add(
            new Outcome(
                next.series(),
                next.target(),
                next.horizon(),
                observedAt,
                next.value(),
                next.origin()));
      }
      before = next;
    }
  }

  /** Of the values for the next round and vintage, the newest report's. */
  private Outcome newest(Merged<Event> sorted) {
    Outcome newest = (Outcome) sorted.next();
    boolean overrules = false;
    while (sorted.peek() instanceof Outcome next
        && next.observedAt() == newest.observedAt()
        && isOneRound(newest, next)) {
      if (!next.value().equals(newest.value())) {
        requireOtherFile(newest, next);
        overrules = true;
      }
      newest = (Outcome) sorted.next();
    }
    if (overrules && !isWithdrawn(newest)) {
      overruled++;
      overruling.add(fileOf(newest));
    }
    return newest;
  }

  /** Whether only a snapshot has it, though a later file is kept up to date. */
  private boolean isWithdrawn(Outcome newest) {
    return snapshots.contains(fileOf(newest)) && keptUpToDate.contains(newest.series());
  }

  private static boolean isOneRound(Outcome one, Outcome other) {
    return one.series().equals(other.series())
        && one.target().equals(other.target())
        && Objects.equals(one.horizon(), other.horizon());
  }

  private static String fileOf(Outcome outcome) {
    return ((Origin.Line) outcome.origin()).file();
  }

  private static void requireOtherFile(Outcome before, Outcome next) {
    if (fileOf(before).equals(fileOf(next))) {
      throw SourceException.broken(
          next.origin(),
          "gives "
              + next.series()
              + " another value for "
              + next.target()
              + " than line "
              + ((Origin.Line) before.origin()).line()
              + "; revisions need an as_of column, and rows that differ in a column that the"
              + " forecasts lack must be filtered out");
    }
  }
}
