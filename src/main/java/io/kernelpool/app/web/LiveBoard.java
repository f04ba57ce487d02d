package io.kernelpool.app.web;

import static java.util.Objects.requireNonNull;

import io.kernelpool.app.view.Board;
import io.kernelpool.core.id.TrackId;
import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.kafka.client.ResultReader;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.wire.Published;
import io.kernelpool.wire.registry.SchemaRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a board up to date from the result topics. Reading those, not the stores, lets any instance
 * answer for any track, and with committed results only. It starts when it is first asked, so an
 * instance that nobody looks at pays nothing.
 */
final class LiveBoard implements AutoCloseable {
  private static final int ROUNDS_KEPT = 150_000;
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(5);

  private final Cluster cluster;
  private final @Nullable SchemaRegistry registry;
  private final Settings settings;
  private @Nullable CompletableFuture<Results> board;
  private volatile boolean closed;

  /** The views, and the whole records behind them. */
  record Results(Board board, PooledArchive archive) {}

  LiveBoard(Cluster cluster, @Nullable SchemaRegistry registry, Settings settings) {
    this.settings = settings;
    this.cluster = cluster;
    this.registry = registry;
  }

  /** Null while the results so far are still being read. */
  @Nullable Results caughtUp() {
    try {
      return reading().get(LONGEST_WAIT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException | TimeoutException notYet) {
      return null;
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return null;
    }
  }

  private synchronized CompletableFuture<Results> reading() {
    if (board == null) {
      CompletableFuture<Results> next = new CompletableFuture<>();
      Thread thread = new Thread(() -> follow(next), "kernelpool-board");
      thread.setDaemon(true);
      thread.start();
      board = next;
    }
    return board;
  }

  private void follow(CompletableFuture<Results> ready) {
    try (PooledArchive archive = new PooledArchive(cluster, registry);
        ResultReader reader =
            new ResultReader(
                cluster,
                registry,
                List.of(
                    ResultKind.POOLED, ResultKind.SCORES, ResultKind.ALERTS, ResultKind.REJECTED),
                true)) {
      Results filling = new Results(new Board(ROUNDS_KEPT, settings), archive);
      for (boolean attached = reader.attach(); attached && !closed; ) {
        if (!ready.isDone() && reader.isCaughtUp()) {
          ready.complete(filling);
        }
        reader.pollRecords(POLL, record -> add(filling, record));
      }
    } catch (RuntimeException outage) {
      if (!closed) {
        Warnings.raise(
            Warning.RESULTS_UNREADABLE,
            "The dashboard can't read the results, and will try again: "
                + Cluster.describe(outage));
      }
    } finally {
      synchronized (this) {
        board = null;
      }
      ready.completeExceptionally(new IllegalStateException("The results can't be read"));
    }
  }

  private static void add(Results results, ResultReader.Read record) {
    try {
      Published result = requireNonNull(Published.parse(record.kind(), record.json()));
      if (result instanceof Published.PooledRecord pool) {
        TrackId track = new TrackId(pool.series(), pool.horizon());
        results.archive.note(track, pool.target(), record.partition(), record.offset());
      }
      results.board.add(result, record.time());
    } catch (IOException | RuntimeException foreign) {
      Warnings.raise(
          Warning.RESULTS_UNREADABLE,
          "The dashboard skips records of the " + record.kind() + " topic that are not results");
    }
  }

  /** Whether a board that was handed out still gets updates. */
  synchronized boolean follows(Board handedOut) {
    return !closed
        && board != null
        && board.isDone()
        && !board.isCompletedExceptionally()
        && board.join().board == handedOut;
  }

  @Override
  public void close() {
    closed = true;
  }
}
