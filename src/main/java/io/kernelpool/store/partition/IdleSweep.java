package io.kernelpool.store.partition;

import static io.kernelpool.pool.round.PoolSettings.IDLE;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.engine.timers.DueQueue;
import io.kernelpool.store.codec.ByteStore;
import io.kernelpool.store.codec.Records;
import io.kernelpool.store.codec.SeriesLabel;
import io.kernelpool.store.v1.Version1;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Walks the series' heads a few at a time, to find those that are idle without opening the rest.
 */
final class IdleSweep {
  private static final int HEADS_AT_A_TIME = 500;
  private static final char[] TAGS = {StateMapper.LONE_HEAD, StateMapper.SERIES_HEAD};
  private static final int SWEEPS_PER_IDLE = 10;
  private static final long LEAST_PAUSE_MILLIS = 500;

  private final ByteStore store;
  private final Settings settings;
  private final long pauseMillis;
  private long dueAt;
  private int tag;
  private byte[] from = {(byte) TAGS[0]};
  private int visited;

  IdleSweep(ByteStore store, Settings settings) {
    this.store = store;
    this.settings = settings;
    Optional<Duration> idle = settings.shortestIdle();
    pauseMillis =
        Math.max(LEAST_PAUSE_MILLIS, idle.orElse(Duration.ZERO).toMillis() / SWEEPS_PER_IDLE);
    dueAt = idle.isPresent() ? Long.MIN_VALUE : DueQueue.NEVER;
  }

  long dueAt() {
    return dueAt;
  }

  /** Of the next few series, those that as stored had something idle by a time. */
  List<String> next(long now, long time) {
    List<String> idle = new ArrayList<>();
    visited = 0;
    store.scanPrefix(
        new byte[] {(byte) TAGS[tag]},
        from,
        (key, head) -> {
          String series = Records.ownerOf(key);
          long span = settings.of(series).get(IDLE).toMillis();
          // A head of version 1 is about to be migrated, and counts from then.
          if (span > 0
              && !Version1.wrote(head)
              && Codec.open(head).get(SeriesLabel.CODEC).leastRecentEventAt() + span <= time) {
            idle.add(series);
          }
          from = Arrays.copyOf(key, key.length + 1);
          return ++visited < HEADS_AT_A_TIME;
        });
    if (visited < HEADS_AT_A_TIME) {
      tag = (tag + 1) % TAGS.length;
      from = new byte[] {(byte) TAGS[tag]};
      dueAt = tag == 0 ? now + pauseMillis : dueAt;
    }
    return idle;
  }
}
