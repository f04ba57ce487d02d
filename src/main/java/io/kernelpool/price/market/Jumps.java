package io.kernelpool.price.market;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The returns that wait to be learned from, until the next few show what they were. A wrong price
 * is a jump and its reverse, a split is one absurd jump, and a crash is several in a row.
 */
public record Jumps(List<Move> held) {
  static final Jumps NONE = new Jumps(List.of());

  private static final Codec<Move> MOVE =
      new Codec<>(
          (out, move) ->
              out.put(Timing.CODEC, move.timing)
                  .putDouble(move.change)
                  .putDouble(move.excursion)
                  .putDouble(move.usual),
          in -> new Move(in.get(Timing.CODEC), in.getDouble(), in.getDouble(), in.getDouble()));

  static final Codec<Jumps> CODEC =
      new Codec<>((out, jumps) -> out.putList(MOVE, jumps.held), in -> new Jumps(in.getList(MOVE)));

  /** From trials: a return of more than this many usual ones is a jump. */
  private static final double JUMP = 6;

  /** From trials: a jump of over this many is violent. A crash has several. */
  private static final double VIOLENT = 25;

  /** From trials: a lone jump of this many is absurd. An announcement can bring 45. */
  private static final double ABSURD = 60;

  /**
   * From theory: so is a violent one of more than this return, as at a split of five shares for
   * four.
   */
  private static final double SPLIT = 20;

  /** From trials: a jump is reversed if the next return leaves less than this share of it. */
  private static final double LEFT = 0.3;

  /**
   * From theory: a wrong price makes two jumps in a row, so it takes three to be sure of a crash.
   */
  private static final int CRASH = 3;

  /**
   * From trials: among returns that have no past to be judged by, one of this many times their
   * median is wrong.
   */
  private static final double UNHEARD_OF = 12;

  /** A bar's return, how far its range went beyond that, and the size of return that was usual. */
  record Move(Timing timing, double change, double excursion, double usual) {
    boolean exceeds(double times) {
      return Math.abs(change) > times * usual;
    }

    boolean isAbsurd() {
      return exceeds(ABSURD) || (exceeds(VIOLENT) && Math.abs(change) > SPLIT);
    }

    Move resized(double size) {
      return new Move(timing, Math.copySign(size, change), 0, usual);
    }
  }

  /** What the held returns turned out to be. */
  enum Verdict {
    /** Nothing was held, or it still is. */
    NONE,
    /** Moves of the market, whose rounds count too. */
    REAL,
    /** A wrong price or a split, whose rounds say nothing. */
    WRONG,
    CRASH
  }

  /** What a return decides: the moves to learn from now, and those that are held from here on. */
  record Sifted(Verdict verdict, List<Move> moves, Jumps next) {}

  Sifted sift(Move move) {
    if (!held.isEmpty() && move.exceeds(VIOLENT) && violent() == 0) {
      // Ordinary jumps that happen to come first are no part of it.
      return new Sifted(Verdict.REAL, held, NONE.with(move));
    }
    Jumps all = with(move);
    boolean jumps =
        move.exceeds(isReversed() && violent() > 0 ? VIOLENT : JUMP)
            || (held.size() == 1 && all.isReversed());
    if (jumps && all.held.size() < CRASH) {
      return new Sifted(Verdict.NONE, List.of(), all);
    }
    if (jumps && all.violent() > 1) {
      return new Sifted(Verdict.CRASH, all.held, NONE);
    }
    if (!jumps && isReversed()) {
      return new Sifted(Verdict.WRONG, List.of(move), NONE);
    }
    if (violent() == 1 && held.get(0).isAbsurd()) {
      return new Sifted(
          Verdict.WRONG,
          Lists.map(
              all.held,
              each -> each.isAbsurd() && each.usual > 0 ? each.resized(each.usual) : each),
          NONE);
    }
    return new Sifted(held.isEmpty() ? Verdict.NONE : Verdict.REAL, all.held, NONE);
  }

  Jumps with(Move move) {
    return new Jumps(Lists.with(held, move));
  }

  private int violent() {
    return Lists.filter(held, move -> move.exceeds(VIOLENT)).size();
  }

  private boolean isReversed() {
    return held.size() == 2
        && Math.abs(held.get(0).change + held.get(1).change) < LEFT * Math.abs(held.get(0).change);
  }

  /** The held returns that a forecast must allow for meanwhile. */
  List<Move> likelyReal() {
    return isReversed() ? List.of() : held;
  }

  /**
   * Whether those are two violent jumps, which are far more often a crash than two wrong prices.
   */
  boolean looksLikeCrash() {
    return likelyReal().size() == 2 && violent() == 2;
  }

  /**
   * Some returns, with any that is out of all proportion to the rest brought down to their median.
   */
  public static double[] tamed(double[] returns) {
    double[] moves = Arrays.stream(returns).filter(change -> change != 0).map(Math::abs).toArray();
    double median = moves.length == 0 ? 0 : Vectors.percentile(moves, 0.5);
    return Arrays.stream(returns)
        .map(
            change ->
                Math.abs(change) > UNHEARD_OF * median ? Math.copySign(median, change) : change)
        .toArray();
  }
}
