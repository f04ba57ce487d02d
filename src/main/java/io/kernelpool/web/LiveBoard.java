package io.kernelpool.web;

import static java.util.Objects.requireNonNull;

import io.kernelpool.cluster.Cluster;
import io.kernelpool.cluster.ResultReader;
import io.kernelpool.event.ResultKind;
import io.kernelpool.view.Board;
import io.kernelpool.view.Published;
import io.kernelpool.warning.Warning;
import io.kernelpool.warning.Warnings;
import io.kernelpool.wire.SchemaRegistry;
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
  private @Nullable CompletableFuture<Board> board;
  private volatile boolean closed;

  LiveBoard(Cluster cluster, @Nullable SchemaRegistry registry) {
    this.cluster = cluster;
    this.registry = registry;
  }

  /** Null while the results so far are still being read. */
  @Nullable Board caughtUp() {
    try {
      return reading().get(LONGEST_WAIT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException | TimeoutException notYet) {
      return null;
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      return null;
    }
  }

  private synchronized CompletableFuture<Board> reading() {
    if (board == null) {
      CompletableFuture<Board> next = new CompletableFuture<>();
      Thread thread = new Thread(() -> follow(next), "kernelpool-board");
      thread.setDaemon(true);
      thread.start();
      board = next;
    }
    return board;
  }

  private void follow(CompletableFuture<Board> ready) {
    Board filling = new Board(ROUNDS_KEPT);
    try (ResultReader reader =
        new ResultReader(
            cluster,
            registry,
            List.of(ResultKind.POOLED, ResultKind.SCORES, ResultKind.ALERTS),
            true)) {
      for (boolean attached = reader.attach(); attached && !closed; ) {
        if (!ready.isDone() && reader.isCaughtUp()) {
          ready.complete(filling);
        }
        reader.poll(POLL, (kind, json) -> add(filling, kind, json));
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

  private static void add(Board board, ResultKind kind, byte[] json) {
    try {
      board.add(requireNonNull(Published.parse(kind, json)));
    } catch (IOException | RuntimeException foreign) {
      Warnings.raise(
          Warning.RESULTS_UNREADABLE,
          "The dashboard skips records of the " + kind + " topic that are not results");
    }
  }

  /** Whether a board that was handed out still gets updates. */
  synchronized boolean follows(Board handedOut) {
    return !closed
        && board != null
        && board.isDone()
        && !board.isCompletedExceptionally()
        && board.join() == handedOut;
  }

  @Override
  public void close() {
    closed = true;
  }
}
