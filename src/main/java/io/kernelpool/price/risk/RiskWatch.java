package io.kernelpool.price.risk;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.Sorting;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.pool.monitor.Detector;
import io.kernelpool.pool.monitor.Surprise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Watches whether value at risk is breached too often, on either side and at any confidence. It is
 * a mixture of Shiryaev–Roberts statistics, with the lanes and the bound on false alarms of {@link
 * Detector}.
 *
 * @param recent by side: the lower and then the upper, for each confidence
 * @param raised the side that the alert names, or {@link #NOT_RAISED}
 * @param recovery a CUSUM of the evidence that this side is sound again
 */
public record RiskWatch(
    List<Double> confidences,
    List<Detector.Lane> lanes,
    List<RecentBreaches> recent,
    int raised,
    double recovery) {
  private static final int NOT_RAISED = -1;

  public static final RiskWatch NONE = of(List.of());

  public static final Codec<RiskWatch> CODEC =
      new Codec<>(
          (out, watch) ->
              out.putList(Codec.DOUBLE, watch.confidences)
                  .putList(Detector.Lane.CODEC, watch.lanes)
                  .putList(RecentBreaches.CODEC, watch.recent)
                  .putInt(watch.raised)
                  .putDouble(watch.recovery),
          in ->
              new RiskWatch(
                  in.getList(Codec.DOUBLE),
                  in.getList(Detector.Lane.CODEC),
                  in.getList(RecentBreaches.CODEC),
                  in.getInt(),
                  in.getDouble()));

  /**
   * From theory: the factors on the odds of a breach that it looks for. At 99%, a normal that is
   * three quarters as wide as it should be has the first, and one half as wide about the second.
   */
  private static final double[] ODDS = {4, 12};

  /**
   * From trials: the log-likelihood ratio at which it clears, after about 200 sound rounds at 99%.
   */
  private static final double CLEARING_EVIDENCE = 3;

  /** A probability that is a sum may miss the level that it equals by this much. */
  private static final double ROUNDING = 1e-12;

  /** The side that is breached too often, and its latest record. */
  public record Finding(double confidence, boolean lower, RecentBreaches breaches) {}

  public static RiskWatch of(List<Double> confidences) {
    return new RiskWatch(
        confidences,
        List.of(),
        Collections.nCopies(2 * confidences.size(), RecentBreaches.NONE),
        NOT_RAISED,
        0);
  }

  /** Null unless the alert is raised. */
  public @Nullable Finding finding() {
    return raised == NOT_RAISED
        ? null
        : new Finding(confidences.get(raised / 2), raised % 2 == 0, recent.get(raised));
  }

  /** After a round, where {@code threshold} rounds should pass between false alarms. */
  public RiskWatch after(
      Surprise.Standing outcome, long issuedAt, long observedAt, double threshold) {
    List<RecentBreaches> counted = new ArrayList<>(recent.size());
    for (int side = 0; side < recent.size(); side++) {
      counted.add(recent.get(side).after(isBreach(side, outcome)));
    }
    if (raised != NOT_RAISED) {
      double evidence =
          Math.max(0, recovery - Math.log(ratio(raised, ODDS[0], outcome)) / lanes.size());
      return evidence > CLEARING_EVIDENCE
          ? new RiskWatch(confidences, List.of(), counted, NOT_RAISED, 0)
          : new RiskWatch(confidences, lanes, counted, raised, evidence);
    }
    List<Detector.Lane> next = new ArrayList<>(lanes);
    int lane = Detector.Lane.free(lanes, issuedAt);
    if (lane == Detector.MOST_LANES) {
      return new RiskWatch(confidences, lanes, counted, NOT_RAISED, 0);
    }
    if (lane == lanes.size()) {
      next.add(new Detector.Lane(observedAt, new double[ODDS.length * recent.size()]));
    }
    double[] before = next.get(lane).statistics();
    double[] statistics = new double[before.length];
    Arrays.setAll(
        statistics, k -> (before[k] + 1) * ratio(k / ODDS.length, ODDS[k % ODDS.length], outcome));
    next.set(lane, new Detector.Lane(observedAt, statistics));
    int found =
        Vectors.mean(statistics) > threshold
            ? Sorting.order(statistics)[statistics.length - 1] / ODDS.length
            : NOT_RAISED;
    return new RiskWatch(confidences, next, counted, found, 0);
  }

  private boolean isBreach(int side, Surprise.Standing outcome) {
    double confidence = confidences.get(side / 2);
    return side % 2 == 0
        ? outcome.below() + outcome.tied() < 1 - confidence - ROUNDING
        : outcome.below() >= confidence - ROUNDING;
  }

  /** How much likelier a round is if the odds of a breach are so many times what they should be. */
  private double ratio(int side, double odds, Surprise.Standing outcome) {
    double confidence = confidences.get(side / 2);
    return (isBreach(side, outcome) ? odds : 1) / (confidence + odds * (1 - confidence));
  }
}
