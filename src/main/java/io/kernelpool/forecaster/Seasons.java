package io.kernelpool.forecaster;

import io.kernelpool.bytes.ByteReader;
import io.kernelpool.bytes.ByteWriter;
import java.util.List;

/**
 * How returns differ by the hour of the day, by the hour of the week, and after a gap. Evidence is
 * weighed in hours, so that bars of a second learn as much in a day as bars of an hour.
 */
final class Seasons {
  /** Gaps are classed by their number of binary digits. */
  private static final int GAP_CLASSES = 20;

  /** No return counts as more than this many usual moves, so one bad price does little harm. */
  private static final double WILDEST = 25;

  private static final double LARGEST_SURPRISE = 4;

  /** A drift well under this share of a return's size is taken for noise. */
  private static final double FAINT_DRIFT = 0.15;

  /** Under 1, or a drift that has ended would feed the size that it is a share of. */
  private static final double LARGEST_DRIFT = 0.9;

  private final FadingMeans byHour = new FadingMeans(24, 1, 1);
  private final FadingMeans byHourOfWeek = new FadingMeans(7 * 24, 1, 60);
  private final FadingMeans byGap = new FadingMeans(GAP_CLASSES, 1, 3);
  private final FadingMeans driftByHour = new FadingMeans(24, 0, 30);

  /** The size of returns over the last week or so, all hours together. */
  private final FadingMeans weekSize = new FadingMeans(1);

  /** The size of returns that were not 0. */
  private final FadingMeans moveSize = new FadingMeans(1);

  /** The size of adjusted returns, lately and in the long run. */
  private final FadingMeans level = new FadingMeans(2);

  /** Sizes over what was expected. Factors learn only what differs from it, or all would creep. */
  private final FadingMeans usualSurprise = new FadingMeans(1, 1, 5);

  /** The usual size of a return with this timing, against others'. */
  double factor(Timing timing) {
    return byHour.relative(timing.hourOfDay())
        * byHourOfWeek.mean(timing.hourOfWeek())
        * gap(timing);
  }

  /** Its usual return as a share of that size. Quotes drift where spreads widen, as at rollover. */
  double drift(Timing timing) {
    double mean =
        Math.max(-LARGEST_DRIFT, Math.min(driftByHour.mean(timing.hourOfDay()), LARGEST_DRIFT));
    return mean * mean * mean / (mean * mean + FAINT_DRIFT * FAINT_DRIFT);
  }

  private double gap(Timing timing) {
    return byGap.mean(gapClass(timing));
  }

  private static int gapClass(Timing timing) {
    return Math.min(Long.SIZE - Long.numberOfLeadingZeros(timing.gap()), GAP_CLASSES - 1);
  }

  /** Learns from a return, and gives it back with the drift and the season taken out. */
  double learn(Timing timing, double change) {
    double factor = factor(timing);
    double expected = factor * (0.75 * level.mean(0) + 0.25 * level.mean(1));
    double residual = tamed(change) - drift(timing) * expected;
    double size = Math.abs(residual);
    double withoutGap = size / gap(timing);
    if (expected > 0 && weekSize.mean(0) > 0) {
      double surprise = Math.min(size / expected, largest(timing));
      double ofWeek =
          Math.min(surprise * expected / gap(timing) / weekSize.mean(0), 3 * largest(timing));
      // A return across a gap says little about the hour in which the gap ends.
      double weight = timing.hours() / (1 + gapClass(timing));
      byHour.add(timing.hourOfDay(), ofWeek, weight, 70);
      double direction =
          Math.copySign(Math.min(Math.abs(change) / expected, largest(timing)), change);
      driftByHour.add(timing.hourOfDay(), direction, weight, 200);
      refine(timing, surprise);
    }
    weekSize.add(0, withoutGap, timing.hours(), 200);
    level.add(0, size / factor, 1, 20);
    level.add(1, size / factor, 1, 1000);
    return residual / factor;
  }

  private double tamed(double change) {
    if (change == 0) {
      return 0;
    }
    double usual = moveSize.mean(0);
    double size = usual > 0 ? Math.min(Math.abs(change), WILDEST * usual) : Math.abs(change);
    moveSize.add(0, size, 1, 200);
    return Math.copySign(size, change);
  }

  /** The hour of the week and the gap explain what the hour of the day has left over. */
  private void refine(Timing timing, double surprise) {
    usualSurprise.add(0, surprise, 1, 500);
    double unusual = surprise / usualSurprise.mean(0);
    int slot = timing.hourOfWeek();
    byHourOfWeek.add(slot, unusual * byHourOfWeek.mean(slot), timing.hours(), 200);
    if (timing.gap() > 0) {
      byGap.add(gapClass(timing), unusual * gap(timing), 1, 100);
    }
  }

  /** Short bars are often 0 and then many times their mean, and each weighs little. */
  private static double largest(Timing timing) {
    return LARGEST_SURPRISE / Math.sqrt(timing.hours());
  }

  private List<FadingMeans> learned() {
    return List.of(
        byHour, byHourOfWeek, byGap, driftByHour, weekSize, moveSize, level, usualSurprise);
  }

  void save(ByteWriter out) {
    learned().forEach(means -> means.save(out));
  }

  void restore(ByteReader in) {
    learned().forEach(means -> means.restore(in));
  }
}
