package io.kernelpool.engine.state.settled;

import io.kernelpool.engine.state.undo.UndoLog;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a series remembers of a target after an outcome settled it. It is changed in place, since a
 * copy for each of its outcomes would cost the square of their number.
 */
public final class SettledTarget {
  /** Repeats beyond this many are reported as late instead of being passed over. */
  private static final int MOST_SEEN = 20_000;

  private static final int MOST_SEARCHED_IN_TURN = 256;
  private static final Comparator<Settlement> BY_HORIZON =
      Comparator.comparingInt(Settlement::horizon);

  private final long settledAt;
  private final List<Settlement> rounds;
  private boolean closed;
  private long[] seen;
  private int seenCount;
  private @Nullable Set<Long> seenIndex;

  /** One horizon's round, and the outcome that stands for it. */
  public record Settlement(int horizon, long place, long observedAt, long valueFingerprint) {}

  /**
   * A target as it was stored.
   *
   * @param closed whether an outcome for every horizon was applied, after which no round can open
   * @param rounds by horizon
   * @param seen the fingerprints of its events, by which repeats are known
   */
  public SettledTarget(long settledAt, boolean closed, List<Settlement> rounds, long[] seen) {
    this.settledAt = settledAt;
    this.closed = closed;
    this.rounds = new ArrayList<>(rounds);
    this.seen = seen;
    this.seenCount = seen.length;
  }

  public static SettledTarget empty(long settledAt) {
    return new SettledTarget(settledAt, false, List.of(), new long[0]);
  }

  public long settledAt() {
    return settledAt;
  }

  public boolean isClosed() {
    return closed;
  }

  public List<Settlement> rounds() {
    return List.copyOf(rounds);
  }

  /** The rounds that an outcome at one horizon, or at all, stands for. */
  public List<Settlement> roundsAt(@Nullable Integer horizon) {
    if (horizon == null) {
      return rounds();
    }
    int at = positionOf(horizon);
    return at < 0 ? List.of() : List.of(rounds.get(at));
  }

  private int positionOf(int horizon) {
    return Collections.binarySearch(rounds, new Settlement(horizon, 0, 0, 0), BY_HORIZON);
  }

  public boolean hasSettled(int horizon) {
    return closed || positionOf(horizon) >= 0;
  }

  public long[] seen() {
    return Arrays.copyOf(seen, seenCount);
  }

  public boolean hasSeen(long fingerprint) {
    if (seenCount > MOST_SEARCHED_IN_TURN) {
      if (seenIndex == null) {
        seenIndex =
            Arrays.stream(seen, 0, seenCount)
                .boxed()
                .collect(Collectors.toCollection(HashSet::new));
      }
      return seenIndex.contains(fingerprint);
    }
    for (int i = 0; i < seenCount; i++) {
      if (seen[i] == fingerprint) {
        return true;
      }
    }
    return false;
  }

  /** Adds a round, or replaces the one at its horizon. */
  public void put(Settlement round, UndoLog undo) {
    int at = positionOf(round.horizon);
    if (at >= 0) {
      Settlement old = rounds.set(at, round);
      undo.add(() -> rounds.set(at, old));
    } else {
      rounds.add(-at - 1, round);
      undo.add(() -> rounds.remove(-at - 1));
    }
  }

  public void see(UndoLog undo, long... fingerprints) {
    int before = seenCount;
    int room = Math.min(fingerprints.length, MOST_SEEN - before);
    if (before + room > seen.length) {
      seen = Arrays.copyOf(seen, before + room + 1 + before / 2);
    }
    for (int i = 0; i < room; i++) {
      seen[seenCount++] = fingerprints[i];
      if (seenIndex != null) {
        seenIndex.add(fingerprints[i]);
      }
    }
    undo.add(
        () -> {
          seenCount = before;
          seenIndex = null;
        });
  }

  public void close(UndoLog undo) {
    boolean before = closed;
    undo.add(() -> closed = before);
    closed = true;
  }
}
