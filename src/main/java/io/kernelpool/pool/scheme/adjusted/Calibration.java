package io.kernelpool.pool.scheme.adjusted;

import io.kernelpool.core.math.FadingMean;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.pool.scheme.group.GroupClock;
import io.kernelpool.pool.scheme.group.MemberMoments;
import java.util.Arrays;

/**
 * A forecast as centre + width × shape, learned from the errors that it made itself.
 *
 * <p>The track gives a few hints about the centre and the width. The group learns by ridge
 * regression how far to trust each hint, starting from fixed values, and learns the shape.
 */
public record Calibration(TrackErrors track, GroupErrors group) {
  /** How many hints there are about the centre. */
  static final int CENTRE_HINTS = 7;

  /** And about the width. */
  static final int WIDTH_HINTS = 5;

  /**
   * From trials: the first trust in the quick fit's tilt; its bias; what the slow fit adds; what
   * weighting by skill adds; the way back to the last outcome; the drift of its latest errors; what
   * following the leaders adds.
   */
  private static final double[] CENTRE_PRIOR = {0.8, 1, 0.2, 0.2, 0, 0, 0};

  /**
   * From trials: the first trust in the logs of recent errors, the members' spread and their own
   * deviation, each over its usual size; of the group's surprise; and in a constant.
   */
  private static final double[] WIDTH_PRIOR = {0.35, 0.45, 0.5, 0.2, 0};

  /** From trials: how many independent rounds of evidence each first trust is worth. */
  private static final double[] CENTRE_ROUNDS = {30, 30, 30, 30, 60, 30, 30};

  /** From trials: the same for the width. */
  private static final double[] WIDTH_ROUNDS = {100, 100, 100, 100, 100};

  /** From trials: the same for the shape's prior. */
  private static final double SHAPE_ROUNDS = 200;

  /**
   * From trials: the quick fit is slow to believe a slope, and has too few rounds for one on the
   * level.
   */
  private static final ErrorFit.Shrinkage QUICK = new ErrorFit.Shrinkage(40, 1e9);

  /** From trials: the slow fit believes either after about ten rounds. */
  private static final ErrorFit.Shrinkage SLOW = new ErrorFit.Shrinkage(10, 10);

  /** From trials: what the group's regressions and shape keep at each cycle. */
  private static final double KEEP = 0.999;

  /** From trials: what the group's surprise keeps at each cycle, so that it lasts about three. */
  private static final double SURPRISE_KEEP = 0.7;

  /** From trials: the group's surprise starts at none, which counts as this many rounds. */
  private static final double CALM_ROUNDS = 3;

  /** From trials: errors are cut to this many widths, so that one wrong number does little harm. */
  private static final double WILD = 8;

  /**
   * From trials: in the shape, an error counts as at most this many times the record that is due.
   */
  private static final double NEW_RECORD = 1;

  /** From trials: the last outcome draws the centre from at most this many usual errors away. */
  private static final double PERSISTENCE_REACH = 3;

  /** From trials: the drift counts only this many usual errors away from a bound. */
  private static final double CLEARANCE = 2;

  /** From trials: points usually agree this many times better than their errors warrant. */
  private static final double POINTS_OVERCONFIDENCE = 3;

  /**
   * From trials: this share of the usual spread is added to both it and today's, which may be 0.
   */
  private static final double SPREAD_FLOOR = 0.3;

  /** From trials: a size taken from n errors is itself uncertain, and grows by this over n + 1. */
  private static final double FEW_ERRORS = 0.4;

  /**
   * A forecast on its track's scale, with what it takes to learn from it later.
   *
   * @param cycle the group's, when it was made
   * @param unit the track's usual error; 0 if the forecast was blind, with no error to go by
   * @param centreHints in widths
   */
  public record Fit(
      RootScale scale,
      long cycle,
      double mean,
      double centre,
      double width,
      double unit,
      double[] centreHints,
      double[] widthHints) {
    private static final int HEAD = 7;

    public double[] toArray() {
      double[] head = {scale.lower(), scale.upper(), (double) cycle, mean, centre, width, unit};
      double[] numbers = Arrays.copyOf(head, HEAD + WIDTH_HINTS + CENTRE_HINTS);
      System.arraycopy(centreHints, 0, numbers, HEAD, CENTRE_HINTS);
      System.arraycopy(widthHints, 0, numbers, HEAD + CENTRE_HINTS, WIDTH_HINTS);
      return numbers;
    }

    /** A fit that was kept with fewer hints about the centre has 0 for the rest. */
    public static Fit of(double[] numbers) {
      return new Fit(
          new RootScale(numbers[0], numbers[1]),
          (long) numbers[2],
          numbers[3],
          numbers[4],
          numbers[5],
          numbers[6],
          Arrays.copyOf(
              Arrays.copyOfRange(numbers, HEAD, numbers.length - WIDTH_HINTS), CENTRE_HINTS),
          Arrays.copyOfRange(numbers, numbers.length - WIDTH_HINTS, numbers.length));
    }
  }

  /** Fits a round, given its members' weights by skill. */
  public Fit fit(MemberMoments moments, boolean[] strays, double[] skill) {
    TrackErrors.View round = track.view(moments, strays);
    double bySkill = Vectors.dot(skill, round.offsets());
    double unit = track.sizes().lastingError(round.guess());
    long cycle = group.clock().cycle();
    if (track.isBlank() || unit < Double.MIN_NORMAL) {
      double factor = group.blind().shrunkTo(round.deviation() > 0 ? 1 : POINTS_OVERCONFIDENCE, 1);

      double centre = round.mean() + bySkill;
      return new Fit(
          track.scale(),
          cycle,
          round.mean(),
          centre,
          factor * round.guess(),
          0,
          new double[CENTRE_HINTS],
          new double[WIDTH_HINTS]);
    }
    double[] widthHints = widthHints(round, unit);
    double width =
        unit
            * Math.exp(combined(widthHints, group.width(), WIDTH_PRIOR, WIDTH_ROUNDS))
            * (1 + FEW_ERRORS / (1 + track.sizes().lasting().weight()));
    double[] centreHints = Vectors.affine(centreHints(round, bySkill, unit), 0, 1 / width);

    double centre =
        round.mean() + width * combined(centreHints, group.centre(), CENTRE_PRIOR, CENTRE_ROUNDS);
    return new Fit(
        track.scale(), cycle, round.mean(), centre, width, unit, centreHints, widthHints);
  }

  private double combined(double[] hints, Ridge record, double[] prior, double[] priorRounds) {
    double[] penalties = Vectors.affine(priorRounds, 0, group.clock().redundancy());
    return Vectors.dot(hints, record.solve(prior, penalties));
  }

  private double[] centreHints(TrackErrors.View round, double bySkill, double unit) {
    double[] x = TrackErrors.regressors(round, track.seats());
    ErrorFit.Prediction quick =
        track.quick().predict(x, QUICK, track.overlap(), unit, round.guess());
    double bySlow =
        track.slow().predict(x, SLOW, track.overlap(), unit, round.guess()).total() - quick.total();
    double byFits = quick.total() + CENTRE_PRIOR[2] * bySlow;
    double back = track.lastOutcome() - (round.mean() + byFits);
    // Where rounds overlap, the last errors are stale, and often turn round.
    boolean isFresh = track.overlap() == 1;
    double reach = PERSISTENCE_REACH * unit;
    return new double[] {
      quick.tilt(),
      quick.bias(),
      bySlow,
      bySkill - quick.tilt(),
      reach * Math.tanh(back / reach),
      isFresh && track.scale().isClear(round.mean(), CLEARANCE * unit) ? track.drift() : 0,
      isFresh ? Vectors.dot(track.regrets().weights(round.members()), round.offsets()) - byFits : 0
    };
  }

  private double[] widthHints(TrackErrors.View round, double unit) {
    ErrorSizes sizes = track.sizes();
    double spread = sizes.spread().value();
    return new double[] {
      logRatio(sizes.recentError(round.guess()), unit),
      logRatio(round.spread() + SPREAD_FLOOR * spread, spread + SPREAD_FLOOR * spread),
      logRatio(round.deviation(), sizes.deviation().value()),
      logRatio(group.surprise().shrunkTo(1, CALM_ROUNDS), 1),
      1
    };
  }

  private static double logRatio(double now, double usual) {
    return usual > 0 ? Math.log(Math.max(1 / WILD, Math.min(WILD, now / usual))) : 0;
  }

  /** A fit's quantiles at some increasing levels, in the outcome's units. */
  public double[] quantiles(Fit fit, double[] levels) {
    double[] quantiles = group.shape().quantiles(levels, shapeRounds());
    Arrays.setAll(quantiles, k -> fit.scale.from(fit.centre + fit.width * quantiles[k]));
    return quantiles;
  }

  private double shapeRounds() {
    return SHAPE_ROUNDS * group.clock().redundancy();
  }

  /** What is known after the outcome of a round that was fitted earlier. */
  public Calibration after(
      MemberMoments moments, boolean[] strays, Fit fit, double outcome, long observedAt) {
    GroupClock clock = group.clock().after(track.cycle(), observedAt);
    TrackErrors.View round = track.view(moments, strays);
    double error = track.scale().to(outcome) - fit.centre;
    if (fit.unit == 0) {
      return afterBlind(clock, round, fit, error);
    }
    PlacedError placed =
        PlacedError.of(
            error / fit.width, track.scale().side(outcome), group.shape().masses(shapeRounds()));
    double restrained = group.shape().restrained(error / fit.width, 1, shapeRounds(), NEW_RECORD);
    double[] shares =
        restrained == error / fit.width
            ? placed.shares()
            : PlacedError.of(
                    restrained, track.scale().side(outcome), group.shape().masses(shapeRounds()))
                .shares();
    double size = Math.min(placed.size(), WILD);
    double cut = fit.centre + fit.width * Math.max(-WILD, Math.min(WILD, placed.mean()));
    double stretch = fit.width / fit.unit;
    double keep = clock.keptSince(group.clock(), KEEP);
    // A hint far larger than any error would decide the group's fit alone.
    double leverage = Math.max(1, Vectors.dot(fit.centreHints, fit.centreHints) / (WILD * WILD));
    // What a regression with a log link fits in one scoring step.
    double logSize = Math.log(stretch) + Math.min(size, WILD / 2) - 1;
    // By the first trust, which has none in the drift, so that the drift does not chase itself.
    double miss = cut - fit.mean - fit.width * Vectors.dot(fit.centreHints, CENTRE_PRIOR);
    ErrorSizes sizes = track.sizes().after(round, size * fit.width);
    return new Calibration(
        track.after(clock, fit.cycle, round, new TrackErrors.Seen(cut, miss, 1 / stretch), sizes),
        new GroupErrors(
            clock,
            group.centre().after(keep, fit.centreHints, (cut - fit.mean) / fit.width, 1 / leverage),
            group.width().after(keep, fit.widthHints, logSize, 1),
            group.shape().after(keep, shares),
            group
                .surprise()
                .after(
                    clock.keptSince(group.clock(), SURPRISE_KEEP),
                    Math.min(size * stretch, WILD / 2)),
            group.blind()));
  }

  private Calibration afterBlind(GroupClock clock, TrackErrors.View round, Fit fit, double error) {
    ErrorSizes sizes = track.sizes().afterBlind(round, Math.abs(error));
    FadingMean blind =
        round.guess() > 0
            ? group
                .blind()
                .after(KEEP, Math.min(Math.abs(error) / round.guess(), MemberMoments.STRAY))
            : group.blind();
    return new Calibration(
        track.after(clock, fit.cycle, round, new TrackErrors.Seen(fit.centre + error, 0, 1), sizes),
        new GroupErrors(
            clock, group.centre(), group.width(), group.shape(), group.surprise(), blind));
  }
}
