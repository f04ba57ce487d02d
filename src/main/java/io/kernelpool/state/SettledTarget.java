package io.kernelpool.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * What a series remembers of a target after an outcome settled it.
 *
 * @param closed whether an outcome for every horizon was applied, after which no round can open
 * @param seen the fingerprints of its events, by which repeats are known
 */
public record SettledTarget(long settledAt, boolean closed, List<Settlement> rounds, long[] seen) {
  /** Repeats beyond this many are reported as late instead of being passed over. */
  private static final int MOST_SEEN = 20_000;

  /** One horizon's round, and the outcome that stands for it. */
  public record Settlement(int horizon, long place, long observedAt, long valueFingerprint) {}

  public static SettledTarget empty(long settledAt) {
    return new SettledTarget(settledAt, false, List.of(), new long[0]);
  }

  public boolean hasSeen(long fingerprint) {
    return Arrays.stream(seen).anyMatch(each -> each == fingerprint);
  }

  public boolean hasSettled(int horizon) {
    return closed || rounds.stream().anyMatch(round -> round.horizon == horizon);
  }

  /** Adds a round, or replaces the one at its horizon. */
  public SettledTarget with(Settlement round) {
    List<Settlement> next = new ArrayList<>(rounds);
    next.removeIf(each -> each.horizon == round.horizon);
    next.add(round);
    next.sort(Comparator.comparingInt(Settlement::horizon));
    return new SettledTarget(settledAt, closed, next, seen);
  }

  public SettledTarget seeing(long... fingerprints) {
    long[] all = Arrays.copyOf(seen, Math.min(MOST_SEEN, seen.length + fingerprints.length));
    System.arraycopy(fingerprints, 0, all, seen.length, all.length - seen.length);
    return new SettledTarget(settledAt, closed, rounds, all);
  }

  public SettledTarget asClosed() {
    return new SettledTarget(settledAt, true, rounds, seen);
  }
}
