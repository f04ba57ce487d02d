package io.kernelpool.kafka.topology;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * Asks for a commit soon after one task's work, since nobody sees a result before its commit. In a
 * backlog results are late anyway, so it leaves commits to Streams' longer interval and saves their
 * cost.
 */
final class CommitRequests {
  static final long BEAT_MILLIS = 20;

  private final ProcessingContext context;
  private final BooleanSupplier wanted;
  private @Nullable Cancellable pending;

  CommitRequests(ProcessingContext context, BooleanSupplier wanted) {
    this.context = context;
    this.wanted = wanted;
  }

  void afterWork() {
    if (pending == null && wanted.getAsBoolean()) {
      // A thread's tasks commit together, so they all ask on the same beat.
      Duration untilBeat =
          Duration.ofMillis(BEAT_MILLIS - context.currentSystemTimeMs() % BEAT_MILLIS);
      pending =
          context.schedule(
              untilBeat,
              PunctuationType.WALL_CLOCK_TIME,
              now -> {
                cancel();
                context.commit();
              });
    }
  }

  void cancel() {
    if (pending != null) {
      pending.cancel();
      pending = null;
    }
  }
}
