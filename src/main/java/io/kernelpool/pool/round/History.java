package io.kernelpool.pool.round;

import io.kernelpool.pool.window.PastRound;
import io.kernelpool.pool.window.Window;
import java.util.List;

/**
 * All that a round may learn from.
 *
 * @param rounds settled rounds, oldest first; the newest of them are the window
 */
public record History(List<PastRound> rounds, Window window, Learned learned) {
  public static History of(List<PastRound> rounds, int window, Learned learned) {
    int from = Math.max(0, rounds.size() - window);
    return new History(
        rounds, new Window(from == 0 ? rounds : rounds.subList(from, rounds.size())), learned);
  }

  public History with(Learned memories) {
    return new History(rounds, window, memories);
  }
}
