package io.kernelpool.engine;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.event.Event;
import io.kernelpool.event.Result;
import io.kernelpool.pool.PoolSettings;
import io.kernelpool.pool.WeightSolver;
import io.kernelpool.state.DeferredStorage;
import io.kernelpool.state.Journal;
import io.kernelpool.state.Storage;
import io.kernelpool.state.Table;
import java.util.function.Consumer;

/**
 * A {@link Series} over storage where each write is dear. It is not thread-safe.
 *
 * <p>Most events only join a round, yet change several tables. Such an event is added to the
 * series' journal in one write, and its changes stay in memory. The tables catch up whenever there
 * is a result, so all that was published rests on them. Opening a series replays its journal, and
 * this object can therefore be dropped at any time.
 */
public final class StoredSeries {
  private final DeferredStorage tables;
  private final Table<Integer, Journal> journals;
  private final Series series;
  private Journal journal;
  private boolean published;

  /** Opens a series, new or stored, at wall-clock time {@code now}. */
  public StoredSeries(
      WallClockWaits patience,
      PoolSettings settings,
      Storage storage,
      WeightSolver solver,
      Consumer<Result> out,
      long now) {
    tables = new DeferredStorage(storage);
    journals = Journal.in(storage);
    journal = requireNonNullElse(journals.get(0), Journal.EMPTY);
    series =
        new Series(
            patience,
            settings,
            tables,
            solver,
            result -> {
              published = true;
              out.accept(result);
            });
    patience.withoutNewArrivals(() -> journal.forEach(event -> series.accept(event, now)));
    writeTables();
  }

  /** As {@link Series#accept}. */
  public void accept(Event event, long now) {
    long changes = tables.changes();
    series.accept(event, now);
    if (tables.changes() == changes) {
      return;
    }
    Journal longer = published || tables.overflowed() ? null : journal.with(event);
    if (longer == null) {
      writeTables();
    } else {
      setJournal(longer);
    }
  }

  /** Does anything else with the series. Only events can be replayed, so the tables are written. */
  public void use(Consumer<Series> work) {
    work.accept(series);
    writeTables();
  }

  /** For questions that change nothing stored. */
  public Series series() {
    return series;
  }

  private void writeTables() {
    tables.flush();
    published = false;
    if (!journal.isEmpty()) {
      setJournal(Journal.EMPTY);
    }
  }

  private void setJournal(Journal next) {
    journal = next;
    journals.put(0, next);
  }
}
