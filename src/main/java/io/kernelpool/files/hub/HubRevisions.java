package io.kernelpool.files.hub;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Reading;
import io.kernelpool.core.text.Times;
import io.kernelpool.files.reading.SourceException;
import io.kernelpool.files.sort.InputLayout;
import io.kernelpool.files.sort.Merged;
import io.kernelpool.files.sort.Sorter;
import io.kernelpool.files.time.Cadence;
import java.time.Instant;
import java.util.Comparator;
import java.util.Objects;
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
  private int revisable;

  HubRevisions(HubRounds rounds) {
    this.rounds = rounds;
  }

  /** Takes a value at its vintage's own date, which may be too early to have been known. */
  void add(String series, HubTruthFile.Observation seen, boolean versioned, Origin place) {
    Long asOf = seen.asOf();
    vintages.add(
        new Outcome(
            series,
            Times.target(Instant.ofEpochMilli(seen.date())),
            seen.horizon(),
            versioned && asOf != null ? asOf : seen.date() + Cadence.DAY,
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
    return revisable;
  }

  @Override
  public void close() {
    vintages.close();
  }

  /** None is observed earlier than the day after its date. */
  private void keepChanges(Merged<Event> sorted, Sorter<Event> changes) {
    Outcome before = null;
    while (sorted.hasNext()) {
      Outcome next = (Outcome) sorted.next();
      boolean revises =
          before != null
              && before.series().equals(next.series())
              && before.target().equals(next.target())
              && Objects.equals(before.horizon(), next.horizon());
      if (revises && !requireNonNull(before).value().equals(next.value())) {
        requireOtherVintage(before, next);
      }
      if (!revises || !requireNonNull(before).value().equals(next.value())) {
        long date = requireNonNull(Times.parse(next.target())).toEpochMilli();
        long observedAt = Math.max(next.observedAt(), date + Cadence.DAY);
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

  private static void requireOtherVintage(Outcome before, Outcome next) {
    if (before.observedAt() == next.observedAt()
        && ((Origin.Line) before.origin()).file().equals(((Origin.Line) next.origin()).file())) {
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
