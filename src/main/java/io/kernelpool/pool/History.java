package io.kernelpool.pool;

import java.util.List;

/**
 * All that a round may learn from.
 *
 * @param rounds settled rounds, oldest first; the newest of them are the window
 */
public record History(List<PastRound> rounds, Experience experience) {
  public static final History NONE = new History(List.of(), Experience.NONE);

  public List<PastRound> window(int size) {
    return rounds.subList(Math.max(0, rounds.size() - size), rounds.size());
  }
}
