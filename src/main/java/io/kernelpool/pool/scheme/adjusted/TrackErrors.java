package io.kernelpool.pool.scheme.adjusted;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.pool.scheme.group.GroupClock;
import io.kernelpool.pool.scheme.group.MemberMoments;
import io.kernelpool.pool.scheme.online.Regrets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What {@link Calibration} knows of one track. Every figure is on the track's {@link RootScale}.
 *
 * @param cycle the group's, when the track last settled
 * @param overlap for how many cycles that round was open
 * @param seats the members that have a regressor, in its order
 * @param quick follows the members' errors over tens of rounds
 * @param slow the same over hundreds
 * @param lastOutcome NaN before the first
 * @param drift the fading mean of its last few errors
 * @param regrets of the members' means in squared error, which show who leads
 */
public record TrackErrors(
    RootScale scale,
    long cycle,
    int overlap,
    List<String> seats,
    ErrorFit quick,
    ErrorFit slow,
    ErrorSizes sizes,
    double lastOutcome,
    double drift,
    Regrets regrets) {

  public static final Codec<TrackErrors> CODEC =
      new Codec<>(
          (out, track) ->
              out.put(RootScale.CODEC, track.scale)
                  .putLong(track.cycle)
                  .putInt(track.overlap)
                  .putList(Codec.TEXT, track.seats)
                  .put(ErrorFit.CODEC, track.quick)
                  .put(ErrorFit.CODEC, track.slow)
                  .put(ErrorSizes.CODEC, track.sizes)
                  .putDouble(track.lastOutcome)
                  .putDouble(track.drift)
                  .put(Regrets.CODEC, track.regrets),
          in ->
              new TrackErrors(
                  in.get(RootScale.CODEC),
                  in.getLong(),
                  in.getInt(),
                  in.getList(Codec.TEXT),
                  in.get(ErrorFit.CODEC),
                  in.get(ErrorFit.CODEC),
                  in.get(ErrorSizes.CODEC),
                  in.getDouble(),
                  in.get(Codec.DOUBLE.since(2, 0.0)),
                  in.get(Regrets.CODEC.since(2, Regrets.NONE))));

  /**
   * A limit: it bounds the state and the cost. Members without a seat still count by their skill.
   */
  private static final int MOST_SEATS = 16;

  /** From trials: what the quick fit keeps at each round, so that it lasts about 33. */
  private static final double QUICK_KEEP = 0.97;

  /** From trials: the same for the slow fit, about 500 rounds. */
  private static final double SLOW_KEEP = 0.998;

  /** From trials: the same for the drift, about three rounds. */
  private static final double DRIFT_KEEP = 0.7;

  /**
   * From trials: a round with a regressor beyond this many times its usual size counts for less, or
   * it would decide the fit alone.
   */
  private static final double MOST_LEVERAGE = 6;

  /**
   * A round as the regressions see it. A stray member is left out, and stands at the mean.
   *
   * @param offsets each member's mean less the mean of all
   * @param spread the mean absolute offset
   * @param deviation the absolute error that the members expect, on average
   */
  record View(
      List<String> members, double mean, double[] offsets, double spread, double deviation) {
    /** The size of error that the members suggest. */
    double guess() {
      return Math.max(spread, deviation);
    }
  }

  public static TrackErrors blank(RootScale scale) {
    return new TrackErrors(
        scale,
        GroupClock.NEVER,
        1,
        List.of(),
        ErrorFit.NONE,
        ErrorFit.NONE,
        ErrorSizes.NONE,
        Double.NaN,
        0,
        Regrets.NONE);
  }

  public boolean isBlank() {
    return Double.isNaN(lastOutcome);
  }

  View view(MemberMoments given, boolean[] strays) {
    MemberMoments moments = scale.to(given);
    double[] means = moments.means();

    double[] weights = MemberMoments.without(strays, Vectors.even(means.length));
    double mean = moments.mean(weights);
    double[] offsets = new double[means.length];
    double spread = 0;
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = strays[i] ? 0 : means[i] - mean;
      spread += weights[i] * Math.abs(offsets[i]);
    }
    return new View(
        given.members(), mean, offsets, spread, Vectors.dot(weights, moments.deviations()));
  }

  /** The mean, then each seat's offset; 0 for an absent member. */
  static double[] regressors(View round, List<String> seats) {
    double[] x = new double[1 + seats.size()];
    Arrays.setAll(
        x,
        i -> {
          if (i == 0) {
            return round.mean;
          }
          int at = round.members.indexOf(seats.get(i - 1));
          return at < 0 ? 0 : round.offsets[at];
        });
    return x;
  }

  /**
   * How a round turned out.
   *
   * @param outcome with any wild error cut short
   * @param miss how far above the centre it fell
   */
  record Seen(double outcome, double miss, double weight) {}

  /** The track after a round. */
  TrackErrors after(GroupClock clock, long issuedAtCycle, View round, Seen seen, ErrorSizes next) {
    List<String> nextSeats = new ArrayList<>(seats);
    ErrorFit nextQuick = quick;
    ErrorFit nextSlow = slow;
    for (String member : round.members) {
      int seat = nextSeats.contains(member) ? -1 : take(nextSeats, member, round.members);
      if (seat >= 0) {
        nextQuick = nextQuick.cleared(1 + seat, 1 + nextSeats.size());
        nextSlow = nextSlow.cleared(1 + seat, 1 + nextSeats.size());
      }
    }
    double[] x = regressors(round, nextSeats);
    double error = seen.outcome - round.mean;
    double rowWeight = seen.weight / Math.max(1, Math.pow(leverage(round) / MOST_LEVERAGE, 2));
    // The floor keeps a run of wild rounds from fading the weights to nothing.
    rowWeight = Math.max(rowWeight, 1e-12);
    double[] played = regrets.weights(round.members);
    double[] gradient =
        Vectors.affine(round.offsets, 0, Vectors.dot(played, round.offsets) - error);
    return new TrackErrors(
        scale,
        clock.cycle(),
        clock.overlapSince(issuedAtCycle),
        nextSeats,
        nextQuick.after(QUICK_KEEP, x, error, rowWeight),
        nextSlow.after(SLOW_KEEP, x, error, rowWeight),
        next,
        seen.outcome,
        DRIFT_KEEP * drift + (1 - DRIFT_KEEP) * seen.miss,
        regrets.after(round.members, played, gradient));
  }

  private double leverage(View round) {
    double usual = sizes.usualDistance();
    return usual > 0
        ? Math.max(
            round.spread / usual,
            Math.abs(quick.levelGap(round.mean)) / (quick.levelSpread() + MOST_LEVERAGE * usual))
        : 0;
  }

  /** Seats a member in a free seat, or else an absent member's; -1 if there is neither. */
  private static int take(List<String> seats, String member, List<String> present) {
    if (seats.size() < MOST_SEATS) {
      seats.add(member);
      return seats.size() - 1;
    }
    for (int seat = 0; seat < seats.size(); seat++) {
      if (!present.contains(seats.get(seat))) {
        seats.set(seat, member);
        return seat;
      }
    }
    return -1;
  }
}
