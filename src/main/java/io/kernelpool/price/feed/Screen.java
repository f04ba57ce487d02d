package io.kernelpool.price.feed;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Quote;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.math.FadingMean;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a series' ticks are usually like, and the one that is in doubt. Sizes are in log rate.
 *
 * @param moves the size of the changes from tick to tick that were not 0
 * @param lately the largest of the last few changes, which lets a crash go on unhindered
 * @param pauses the time from tick to tick
 * @param doubted a tick that has not counted
 * @param waits whether that may still count. If not, it was rejected for want of a next price, and
 *     can still bear one out.
 */
public record Screen(
    FadingMean moves,
    double lately,
    FadingMean spreads,
    FadingMean pauses,
    @Nullable Tick doubted,
    boolean waits) {
  public static final Screen NEW =
      new Screen(FadingMean.NONE, 0, FadingMean.NONE, FadingMean.NONE, null, false);

  /** From trials: a price is far from the last at this many usual moves. */
  private static final double FAR = 20;

  /** From trials: and at this many times the largest of the last few. */
  private static final double FAR_LATELY = 5;

  /** From trials: a spread is far wider than usual at this many times. */
  private static final double WIDE = 8;

  /** From trials: what the usual figures keep at each tick, so that they last about 200. */
  private static final double KEEP = 0.995;

  /** From trials: what the largest of the last few changes keeps at each tick. */
  private static final double KEEP_LATELY = 0.8;

  /** From trials: the usual move is as uncertain as it is large after this many moves. */
  private static final double FEW_MOVES = 5;

  /** From trials: a long pause allows a move of at most this many times the usual limit. */
  private static final double LONGEST_ALLOWANCE = 5;

  /** From trials: the limit before any move is known, which few markets pass in a day. */
  private static final double FIRST_LIMIT = 0.2;

  /** From trials: the usual spread counts as at least a basis point, as it may be 0 or unknown. */
  private static final double LEAST_SPREAD = 1e-4;

  /** The tick that waits for the next price. */
  public @Nullable Tick waiting() {
    return waits ? doubted : null;
  }

  Screen doubting(@Nullable Tick tick, boolean waiting) {
    return new Screen(moves, lately, spreads, pauses, tick, waiting);
  }

  /** Whether a quote's bid is above its ask by more than the usual spread. */
  boolean isCrossedTooFar(Quote quote) {
    return -quote.spread() >= usualSpread();
  }

  boolean doubts(Tick last, Tick tick) {
    return isFar(last, tick) || isWide(tick);
  }

  /** Whether the next price is more like the one in doubt than like the last that counted. */
  boolean isBorneOut(Tick last, Tick doubt, Tick next) {
    if (isFar(last, doubt)) {
      return move(doubt, next) < move(last, next);
    }
    return spreadOf(next) > Math.sqrt(usualSpread() * spreadOf(doubt));
  }

  /** Why a tick that nothing bore out is rejected; {@code witness} says what became of the next. */
  RefusedException refusal(Tick last, Tick doubt, String witness) {
    return isFar(last, doubt)
        ? Reason.SUSPECT.because(
            "rate",
            doubt.price() + " is far from the last price, " + last.price() + ", and " + witness)
        : Reason.SUSPECT.because(
            "bid",
            String.format(
                Locale.ROOT,
                "the spread is %.0f times the usual, and %s",
                spreadOf(doubt) / usualSpread(),
                witness));
  }

  /** The screen after a tick has counted. */
  Screen after(@Nullable Tick last, Tick tick) {
    FadingMean nextSpreads = spreadOf(tick) > 0 ? taught(spreads, spreadOf(tick)) : spreads;
    if (last == null || tick.afterGap()) {
      return new Screen(moves, lately, nextSpreads, pauses, null, false);
    }
    double move = move(last, tick);
    return new Screen(
        move > 0 ? taught(moves, move) : moves,
        Math.max(KEEP_LATELY * lately, move),
        nextSpreads,
        taught(pauses, (double) (tick.time() - last.time())),
        null,
        false);
  }

  private static FadingMean taught(FadingMean usual, double value) {
    return usual.after(KEEP, usual.value() > 0 ? Math.min(value, FAR * usual.value()) : value);
  }

  /** The price after a dropped return is owed nothing by the one before. */
  boolean isFar(Tick last, Tick tick) {
    if (tick.afterGap()) {
      return false;
    }
    if (moves.weight() == 0) {
      return move(last, tick) > FIRST_LIMIT;
    }
    double pause = (double) (tick.time() - last.time()) / Math.max(1, pauses.value());
    double allowance =
        Math.max(1 + FEW_MOVES / moves.weight(), Math.min(Math.sqrt(pause), LONGEST_ALLOWANCE));
    return move(last, tick) > Math.max(FAR * allowance * moves.value(), FAR_LATELY * lately);
  }

  private boolean isWide(Tick tick) {
    return spreads.weight() > 0 && spreadOf(tick) > WIDE * usualSpread();
  }

  private double usualSpread() {
    return Math.max(spreads.value(), LEAST_SPREAD);
  }

  private static double spreadOf(Tick tick) {
    Quote quote = tick.quote();
    return quote == null ? 0 : Math.max(0, quote.spread());
  }

  private static double move(Tick from, Tick to) {
    return Math.abs(Math.log(to.price()) - Math.log(from.price()));
  }
}
