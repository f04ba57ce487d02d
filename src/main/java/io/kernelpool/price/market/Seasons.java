package io.kernelpool.price.market;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.Vectors;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * How returns differ by the hour of the day, by the hour of the week, and after a gap. Evidence is
 * weighed in hours, so that bars of a second learn as much in a day as bars of an hour.
 *
 * @param weekSize the size of returns over the last week or so, all hours together
 * @param moveSize the size of returns that were not 0
 * @param level the size of adjusted returns, lately and in the long run
 * @param usualSurprise sizes over what was expected. Factors learn only what differs from it, or
 *     all would creep.
 */
public record Seasons(
    FadingMeans byHour,
    FadingMeans byHourOfWeek,
    FadingMeans byGap,
    FadingMeans driftByHour,
    FadingMeans weekSize,
    FadingMeans moveSize,
    FadingMeans level,
    FadingMeans usualSurprise) {
  /**
   * From trials: a market that is shut gathers about this share of the variance that it would if
   * open.
   */
  private static final double SHUT_VARIANCE = 1.0 / 16;

  /** Gaps are classed by their number of binary digits. */
  private static final int GAP_CLASSES = 20;

  /**
   * From trials: each hour's factor starts at 1 and the drift at 0, which count as so much
   * evidence.
   */
  public static final Seasons NONE =
      new Seasons(
          FadingMeans.of(24, 1, 1),
          FadingMeans.of(7 * 24, 1, 60),
          FadingMeans.of(GAP_CLASSES, 1, 3),
          FadingMeans.of(24, 0, 30),
          FadingMeans.of(1),
          FadingMeans.of(1),
          FadingMeans.of(2),
          FadingMeans.of(1, 1, 5));

  static final Codec<Seasons> CODEC =
      new Codec<>(
          (out, all) ->
              List.of(
                      all.byHour,
                      all.byHourOfWeek,
                      all.byGap,
                      all.driftByHour,
                      all.weekSize,
                      all.moveSize,
                      all.level,
                      all.usualSurprise)
                  .forEach(means -> means.write(out)),
          in ->
              new Seasons(
                  NONE.byHour.read(in),
                  NONE.byHourOfWeek.read(in),
                  NONE.byGap.read(in),
                  NONE.driftByHour.read(in),
                  NONE.weekSize.read(in),
                  NONE.moveSize.read(in),
                  NONE.level.read(in),
                  NONE.usualSurprise.read(in)));

  /** From trials: no return counts as more than this many usual moves. */
  private static final double WILDEST = 25;

  /** From trials: an hour's return teaches as if it were at most this many times the expected. */
  private static final double LARGEST_SURPRISE = 4;

  /** From trials: a drift well under this share of a return's size is taken for noise. */
  private static final double FAINT_DRIFT = 0.15;

  /** From theory: under 1, or a drift that has ended would feed the size that it is a share of. */
  private static final double LARGEST_DRIFT = 0.9;

  /** From trials: the recent level's share of the expected size; the long run has the rest. */
  private static final double RECENT_SHARE = 0.75;

  /** From trials: about how many hours of its own each hour of the day remembers. */
  private static final double HOUR_MEMORY = 50;

  /**
   * From trials: the same for drifts, hours of the week and the week's size; and in moves, for
   * their size.
   */
  private static final double USUAL_MEMORY = 200;

  /**
   * From trials: with fewer hours of evidence each, the factors of the day do not outlast a shift.
   */
  private static final double YOUNG_HOURS = 10;

  /** From trials: about how many gaps each class remembers. */
  private static final double GAP_MEMORY = 100;

  /** From trials: about how many bars the usual surprise remembers. */
  private static final double SURPRISE_MEMORY = 500;

  /** From trials: the same for the recent level, and the long run's. */
  private static final double[] LEVEL_MEMORIES = {20, 1000};

  /**
   * What a return taught, and that return and its size with the drift and the season taken out.
   *
   * @param surprise its size over the expected; 1 if none was
   * @param relativeReturn the return over that; 0 if none was
   */
  public record Taught(
      Seasons seasons,
      double adjustedReturn,
      double adjustedSize,
      double surprise,
      double relativeReturn) {}

  /** The usual size of a return with this timing, against others'. */
  public double factor(Timing timing) {
    return byHour.relative(timing.hourOfDay())
        * byHourOfWeek.mean(timing.hourOfWeek())
        * gap(timing);
  }

  /** Its usual return as a share of that size. Quotes drift where spreads widen, as at rollover. */
  public double drift(Timing timing) {
    double mean =
        Math.max(-LARGEST_DRIFT, Math.min(driftByHour.mean(timing.hourOfDay()), LARGEST_DRIFT));
    return mean * mean * mean / (mean * mean + FAINT_DRIFT * FAINT_DRIFT);
  }

  private double gap(Timing timing) {
    return byGap.mean(
        gapClass(timing),
        Math.sqrt(1 + SHUT_VARIANCE * (double) Math.min(timing.gap(), 1L << GAP_CLASSES)));
  }

  private static int gapClass(Timing timing) {
    return Math.min(Long.SIZE - Long.numberOfLeadingZeros(timing.gap()), GAP_CLASSES - 1);
  }

  boolean isBlank() {
    return level.weights()[0] == 0;
  }

  private double expected(double factor) {
    return factor * (RECENT_SHARE * level.mean(0) + (1 - RECENT_SHARE) * level.mean(1));
  }

  /** The usual size of a move with this timing; 0 if the rate has never moved. */
  double usualMove(Timing timing) {
    return Math.max(expected(factor(timing)), moveSize.mean(0));
  }

  /** With every size as a shift has it, at some timing. */
  Seasons after(Shift shift, Timing timing) {
    double plain = shift.size() * factor(timing) / gap(timing);
    // The bars before a shift was seen have been put down to their hours.
    boolean young = shift.bars() > 0 && Vectors.max(byHour.weights()) < YOUNG_HOURS;
    return new Seasons(
        young ? NONE.byHour : byHour,
        byHourOfWeek,
        byGap,
        driftByHour,
        new Shift(shift.size(), shift.bars() * timing.hours()).of(weekSize, 0),
        new Shift(plain, shift.bars()).of(moveSize, 1),
        shift.of(level, 1),
        usualSurprise);
  }

  /**
   * Takes a return.
   *
   * @param sizeOf the size that a bar stands for, given its return's
   * @param seasonal false for a return that says nothing of its hour
   */
  public Taught learn(Timing timing, double change, DoubleUnaryOperator sizeOf, boolean seasonal) {
    double factor = factor(timing);
    double expected = expected(factor);
    double most = WILDEST * Math.max(moveSize.mean(0), timing.gap() > 0 ? expected : 0);
    double move = moveSize.mean(0) > 0 ? Math.min(Math.abs(change), most) : Math.abs(change);
    double residual = (change == 0 ? 0 : Math.copySign(move, change)) - drift(timing) * expected;
    double size = sizeOf.applyAsDouble(Math.abs(residual));
    Seasons factors =
        seasonal && expected > 0 && weekSize.mean(0) > 0
            ? withFactorsAfter(timing, change, size, expected)
            : this;
    Seasons next =
        new Seasons(
            factors.byHour,
            factors.byHourOfWeek,
            factors.byGap,
            factors.driftByHour,
            weekSize.after(0, size / gap(timing), timing.hours(), USUAL_MEMORY),
            change == 0 ? moveSize : moveSize.after(0, move, 1, USUAL_MEMORY),
            level
                .after(0, size / factor, 1, LEVEL_MEMORIES[0])
                .after(1, size / factor, 1, LEVEL_MEMORIES[1]),
            factors.usualSurprise);
    return new Taught(
        next,
        residual / factor,
        size / factor,
        expected > 0 ? size / expected / usualSurprise.mean(0) : 1,
        expected > 0 ? residual / expected : 0);
  }

  /** The hour of the week and the gap explain what the hour of the day has left over. */
  private Seasons withFactorsAfter(Timing timing, double change, double size, double expected) {
    double surprise = Math.min(size / expected, largest(timing));
    double ofWeek =
        Math.min(surprise * expected / gap(timing) / weekSize.mean(0), 3 * largest(timing));
    // A return across a gap says little about the hour in which the gap ends.
    double weight = timing.hours() / (1 + gapClass(timing));
    double direction =
        Math.copySign(Math.min(Math.abs(change) / expected, largest(timing)), change);
    FadingMeans surprises = usualSurprise.after(0, surprise, 1, SURPRISE_MEMORY);
    double unusual = surprise / surprises.mean(0);
    int slot = timing.hourOfWeek();
    return new Seasons(
        byHour.after(timing.hourOfDay(), ofWeek, weight, HOUR_MEMORY),
        byHourOfWeek.after(slot, unusual * byHourOfWeek.mean(slot), timing.hours(), USUAL_MEMORY),
        timing.gap() > 0
            ? byGap.after(gapClass(timing), unusual * gap(timing), 1, GAP_MEMORY)
            : byGap,
        driftByHour.after(timing.hourOfDay(), direction, weight, USUAL_MEMORY),
        weekSize,
        moveSize,
        level,
        surprises);
  }

  /** Short bars are often 0 and then many times their mean, and each weighs little. */
  private static double largest(Timing timing) {
    return LARGEST_SURPRISE / Math.sqrt(timing.hours());
  }
}
