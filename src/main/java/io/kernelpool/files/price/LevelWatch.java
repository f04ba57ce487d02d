package io.kernelpool.files.price;

import io.kernelpool.core.input.Tick;
import io.kernelpool.files.reading.ReadingListener;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Doubts one series of prices by its steps: two instruments in one, or a split. */
final class LevelWatch {
  /** From trials: a smaller step in the log price may be between a bid and an ask. */
  private static final double JUMP = 0.001;

  /**
   * From trials: a price goes back to the level that it last left if it is this many times nearer
   * to it.
   */
  private static final double NEARER = 10;

  /** From trials: a random walk does so at 3% of its prices. */
  private static final double MOST_RETURNING = 0.12;

  private static final int FEWEST_RETURNS = 10;

  /** The usual ratios of a split. */
  private static final double[] SPLITS = {1.5, 2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 50, 100};

  /** From trials: how far the day's own move may take the log price from such a ratio. */
  private static final double DAYS_MOVE = 0.05;

  private double last = Double.NaN;
  private double left = Double.NaN;
  private long prices;
  private long returns;
  private double travelled;
  private @Nullable Tick doubted;
  private double doubtedStep;
  private @Nullable Tick split;
  private double splitStep;

  void add(Tick tick) {
    double level = Math.log(tick.price());
    double step = level - last;
    boolean wasWrong = doubted != null && Math.abs(step) > DAYS_MOVE * 2;
    if (doubted != null && !wasWrong && split == null) {
      split = doubted;
      splitStep = doubtedStep;
    }
    doubted = !wasWrong && !tick.afterGap() && isSplit(step) ? tick : null;
    doubtedStep = step;
    if (Math.abs(step) > JUMP) {
      returns += NEARER * Math.abs(level - left) < Math.abs(step) ? 1 : 0;
      left = last;
    }
    travelled += prices++ == 0 ? 0 : Math.abs(step);
    last = level;
  }

  /** Among prices that often move as far, such a ratio is chance. */
  private boolean isSplit(double step) {
    return Math.abs(step) > Math.log(SPLITS[0]) - DAYS_MOVE
        && travelled < DAYS_MOVE * prices
        && Arrays.stream(SPLITS)
            .anyMatch(ratio -> Math.abs(Math.abs(step) - Math.log(ratio)) < DAYS_MOVE);
  }

  void tell(String series, ReadingListener listener) {
    if (returns >= Math.max(FEWEST_RETURNS, MOST_RETURNING * (double) prices)) {
      listener.notice(
          "warning: the prices of "
              + series
              + " keep jumping between two levels, as two instruments' would; name the column that"
              + " tells them apart with --series");
    } else if (split != null) {
      listener.notice(
          String.format(
              Locale.ROOT,
              "warning: %s: %s jumps by a factor of %.3g and stays there, as at a split; if it is"
                  + " one, pick a column of adjusted prices with --only",
              split.origin(),
              series,
              Math.exp(splitStep)));
    }
  }
}
