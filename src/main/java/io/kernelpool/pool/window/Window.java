package io.kernelpool.pool.window;

import io.kernelpool.core.math.Vectors;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The settled rounds that weights are learned from, oldest first. What follows from them alone is
 * worked out once, since an outcome's weights and the next round usually share a window. It is not
 * thread-safe.
 */
public final class Window {
  private static final double USUAL_LEVEL = 0.9;

  private final List<PastRound> rounds;
  private @Nullable Panel lastPanel;

  public Window(List<PastRound> rounds) {
    this.rounds = rounds;
  }

  public List<PastRound> rounds() {
    return rounds;
  }

  public int size() {
    return rounds.size();
  }

  /** The window as seen by some members; it must not be empty. */
  public Panel panel(List<String> members) {
    if (lastPanel != null && lastPanel.members().equals(members)) {
      return lastPanel;
    }
    Panel panel = new Panel(rounds, members);
    // Stand-ins can be as large as the window itself, and no cache's budget counts them.
    lastPanel = panel.hasStandIns() ? null : panel;
    return panel;
  }

  /** The 90th percentile of the rounds' largest divergences; the window must not be empty. */
  public double usualLargestDivergence() {
    double[] largest = new double[rounds.size()];
    for (int t = 0; t < largest.length; t++) {
      largest[t] = rounds.get(t).geometry().largestDivergence();
    }
    return Vectors.percentile(largest, USUAL_LEVEL);
  }

  /** The equal pool's disagreement in each round that had several members. */
  public double[] disagreements() {
    double[] disagreements = new double[rounds.size()];
    int count = 0;
    for (PastRound round : rounds) {
      if (round.geometry().size() > 1) {
        disagreements[count++] = round.geometry().equalDisagreement();
      }
    }
    return Arrays.copyOf(disagreements, count);
  }
}
