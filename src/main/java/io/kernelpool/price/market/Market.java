package io.kernelpool.price.market;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * What the built-in members know in common. It turns each bar's return into {@link News} for them.
 */
public final class Market {
  public static final Market NONE =
      new Market(Seasons.NONE, Occasions.NONE, Ranges.NONE, Rebound.NONE, Regime.NONE, Jumps.NONE);

  public static final Codec<Market> CODEC =
      new Codec<>(
          (out, market) ->
              out.put(Seasons.CODEC, market.seasons)
                  .put(Occasions.CODEC, market.occasions)
                  .put(Ranges.CODEC, market.ranges)
                  .put(Rebound.CODEC, market.rebound)
                  .put(Regime.CODEC, market.regime)
                  .put(Jumps.CODEC, market.jumps),
          in ->
              new Market(
                  in.get(Seasons.CODEC),
                  in.get(Occasions.CODEC.since(2, Occasions.NONE)),
                  in.get(Ranges.CODEC.since(2, Ranges.NONE)),
                  in.get(Rebound.CODEC.since(2, Rebound.NONE)),
                  in.get(Regime.CODEC.since(2, Regime.NONE)),
                  in.get(Jumps.CODEC.since(2, Jumps.NONE))));

  /** From trials: how many returns it takes before their sizes are used. */
  public static final int WARM_UP = 20;

  /** From trials: how many bars the first moves of a rate that never moved are worth. */
  private static final double FIRST_MOVE_BARS = 2;

  /**
   * From trials: a high or a low that lies more than this many usual moves beyond both closes is
   * taken for a wrong price. No later bar can bear it out.
   */
  private static final double FURTHEST = 8;

  private final Seasons seasons;
  private final Occasions occasions;
  private final Ranges ranges;
  private final Rebound rebound;
  private final Regime regime;
  private final Jumps jumps;

  private Market(
      Seasons seasons,
      Occasions occasions,
      Ranges ranges,
      Rebound rebound,
      Regime regime,
      Jumps jumps) {
    this.seasons = seasons;
    this.occasions = occasions;
    this.ranges = ranges;
    this.rebound = rebound;
    this.regime = regime;
    this.jumps = jumps;
  }

  private Market with(Jumps held) {
    return new Market(seasons, occasions, ranges, rebound, regime, held);
  }

  /** The usual size of a return with this timing, against others'. */
  public double factor(Timing timing) {
    return seasons.factor(timing) * occasions.factor(timing);
  }

  /** Its usual return as a share of that size, where so many bars come before it. */
  public double drift(Timing timing, int barsBefore) {
    return seasons.drift(timing) + (barsBefore == 0 && !isInDoubt() ? rebound.centre() : 0);
  }

  /** How many returns have yet to be learned from. */
  public int held() {
    return jumps.held().size();
  }

  /** Whether the latest returns wait for the next to show what they were. */
  public boolean isInDoubt() {
    return !seasons.isBlank() && !jumps.held().isEmpty();
  }

  /**
   * The market after a bar.
   *
   * @param excursion how far its range, with the close before it, exceeds its return's size
   * @param opening whether the members have learned nothing yet, so that none waits for this return
   */
  public Market after(
      Timing timing, double change, double excursion, boolean opening, Consumer<News> news) {
    double usual = seasons.usualMove(timing) * occasions.factor(timing);
    Jumps.Move move =
        new Jumps.Move(timing, change, excursion > FURTHEST * usual ? 0 : excursion, usual);
    if (seasons.isBlank()) {
      return opened(jumps.with(move), opening, news);
    }

    Jumps.Sifted sifted = jumps.sift(move);
    Market next = with(sifted.next());
    if (sifted.verdict() != Jumps.Verdict.NONE) {
      news.accept(new News.Decided(sifted.verdict() == Jumps.Verdict.REAL));
    }
    List<Jumps.Move> moved =
        move.usual() > 0 ? List.of() : Lists.filter(sifted.moves(), each -> each.change() != 0);
    if (!moved.isEmpty()) {
      next = next.shifted(new Shift(sizeOf(moved), FIRST_MOVE_BARS), timing, news);
    } else if (sifted.verdict() == Jumps.Verdict.CRASH) {
      next = next.shifted(Shift.crash(sizeOf(sifted.moves())), timing, news);
    }
    for (Jumps.Move each : sifted.moves()) {
      next = next.taught(each, news);
    }
    Shift shift = next.regime.shift();
    return shift == null ? next : next.shifted(shift, timing, news);
  }

  /** The first returns have no past to be judged by, so they are judged by each other. */
  private Market opened(Jumps first, boolean opening, Consumer<News> news) {
    if (opening && first.held().size() < WARM_UP) {
      return with(first);
    }
    double[] tamed = Jumps.tamed(Lists.toDoubles(first.held(), Jumps.Move::change));
    Market next = NONE;
    for (int i = 0; i < tamed.length; i++) {
      Jumps.Move move = first.held().get(i);
      // A last jump that reverses none may yet be reversed itself, so it waits like any later one.
      boolean waits =
          i > 0
              && i == tamed.length - 1
              && tamed[i] != move.change()
              && tamed[i - 1] == first.held().get(i - 1).change();
      next =
          waits
              ? next.after(move.timing(), move.change(), 0, false, news)
              : next.taught(move.resized(tamed[i]), news);
    }
    return next;
  }

  /** What a forecast must allow for while returns are in doubt. No member keeps it. */
  public List<News> provisionalNews() {
    if (!isInDoubt()) {
      return List.of();
    }
    List<News> news = new ArrayList<>();
    if (jumps.looksLikeCrash()) {
      news.add(new News.Shifted(Shift.crash(sizeOf(jumps.held()))));
    }
    Market next = this;
    for (Jumps.Move move : jumps.likelyReal()) {
      next = next.taught(move, news::add);
    }
    return news;
  }

  private double sizeOf(List<Jumps.Move> moves) {
    return Vectors.mean(
        Lists.toDoubles(moves, move -> Math.abs(move.change()) / factor(move.timing())));
  }

  private Market taught(Jumps.Move move, Consumer<News> news) {
    Timing timing = move.timing();
    double occasion = occasions.factor(timing);
    // A return across a gap is mostly one jump, which is all of its range.
    boolean ranged = timing.gap() == 0 && move.excursion() > 0;
    Ranges next =
        ranged
            ? ranges.after(Math.abs(move.change()) / move.usual(), move.excursion() / move.usual())
            : ranges;
    Seasons.Taught taught =
        seasons.learn(
            timing,
            move.change() / occasion,
            size -> ranged ? next.share() * (size + move.excursion() / occasion) : size,
            regime.isOrdinary() && timing.announced().isEmpty());
    news.accept(new News.Return(taught.adjustedReturn(), taught.adjustedSize(), ranged));
    return new Market(
        taught.seasons(),
        regime.isOrdinary() ? occasions.after(timing, taught.surprise()) : occasions,
        next,
        rebound.after(taught.relativeReturn()),
        move.change() == 0 ? regime : regime.after(taught.adjustedReturn()),
        jumps);
  }

  private Market shifted(Shift shift, Timing timing, Consumer<News> news) {
    news.accept(new News.Shifted(shift));
    return new Market(
        seasons.after(shift, timing), occasions, ranges, rebound, regime.after(shift), jumps);
  }
}
