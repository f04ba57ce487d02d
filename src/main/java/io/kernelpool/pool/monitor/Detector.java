package io.kernelpool.pool.monitor;

import io.kernelpool.core.bytes.Codec;
import java.util.ArrayList;
import java.util.List;

/**
 * Watches one subject's calibration with a mixture of Shiryaev–Roberts statistics, R ← (R + 1) ×
 * likelihood ratio. Under calibration the mixture grows by 1 a round on average, so a threshold A
 * gives at most one false alarm in A rounds, with no constant to tune.
 *
 * <p>Rounds whose errors overlap in time are not independent. Each goes to a lane whose last round
 * had settled before it was issued; the bound holds in every lane, and so for all together.
 *
 * @param conditions those raised and not yet cleared
 * @param previous the last normal score
 * @param variance the recent variance of the normal scores, from their successive differences
 */
public record Detector(
    List<Lane> lanes, List<Condition> conditions, double previous, double variance) {
  public static final Detector NEW = new Detector(List.of(), List.of(), 0, 1);

  public static final int MOST_LANES = 64;
  private static final double SMOOTHING = 0.05;

  /** The log-likelihood ratio in favour of calibration at which a condition clears. */
  private static final double CLEARING_EVIDENCE = 6;

  /** One statistic per departure, over rounds that do not overlap. */
  public record Lane(long lastObservedAt, double[] statistics) {
    public static final Codec<Lane> CODEC =
        new Codec<>(
            (out, lane) -> out.putLong(lane.lastObservedAt).putDoubles(lane.statistics),
            in -> new Lane(in.getLong(), in.getDoubles()));

    /**
     * The first lane whose last round had settled by a time; one past the last if there is none.
     */
    public static int free(List<Lane> lanes, long issuedAt) {
      int lane = 0;
      while (lane < lanes.size() && lanes.get(lane).lastObservedAt > issuedAt) {
        lane++;
      }
      return lane;
    }
  }

  /**
   * A departure that was detected.
   *
   * @param departure the position of its mild form in the bank
   * @param recovery a CUSUM of the evidence that it is over
   */
  public record Condition(int departure, double recovery) {}

  /** The next state, with what began and ended. */
  public record Step(Detector next, List<Departure> raised, List<Departure> cleared) {}

  public Step observe(Surprise surprise, long issuedAt, long observedAt, double threshold) {
    List<Departure> bank = Departure.forAxes(surprise.directions().length);
    List<Departure> cleared = new ArrayList<>();
    List<Condition> lasting = new ArrayList<>();
    for (Condition condition : conditions) {
      Departure departure = bank.get(condition.departure);
      double recovery =
          Math.max(0, condition.recovery - evidence(departure, surprise, bank) / lanes.size());
      if (recovery > CLEARING_EVIDENCE) {
        cleared.add(departure);
      } else {
        lasting.add(new Condition(condition.departure, recovery));
      }
    }

    List<Lane> nextLanes = new ArrayList<>(lanes);
    List<Departure> raised = List.of();
    int lane = Lane.free(lanes, issuedAt);
    if (lane < MOST_LANES) {
      if (lane == lanes.size()) {
        nextLanes.add(new Lane(observedAt, new double[bank.size()]));
      }
      double[] statistics = advanced(nextLanes.get(lane).statistics, surprise, bank);
      nextLanes.set(lane, new Lane(observedAt, statistics));
      int found = strongest(statistics, bank, threshold);
      if (found >= 0) {
        raised = List.of(bank.get(found));
        lasting.add(new Condition(found, 0));
        nextLanes.replaceAll(each -> new Lane(each.lastObservedAt, new double[bank.size()]));
      }
    }
    double gap = withoutBias(surprise.size());
    Detector next =
        new Detector(
            List.copyOf(nextLanes),
            List.copyOf(lasting),
            surprise.size(),
            variance + SMOOTHING * (gap * gap - variance));
    return new Step(next, raised, cleared);
  }

  /** The kinds that are raised now. */
  public List<AlertKind> raisedKinds() {
    return conditions.stream()
        .map(each -> Departure.forAxes(16).get(each.departure).kind())
        .toList();
  }

  private double[] advanced(double[] statistics, Surprise surprise, List<Departure> bank) {
    double[] next = new double[bank.size()];
    for (int k = 0; k < next.length; k++) {
      if (!isRaised(bank.get(k).kind(), bank)) {
        next[k] = (statistics[k] + 1) * Math.exp(evidence(bank.get(k), surprise, bank));
      }
    }
    return next;
  }

  /** The lesser of two likelihood ratios has a mean of at most 1 whichever reading is right. */
  private double evidence(Departure departure, Surprise surprise, List<Departure> bank) {
    double asDraws = evidenceOfReading(departure, surprise, bank);
    Surprise literal = surprise.literal();
    return literal == null
        ? asDraws
        : Math.min(asDraws, evidenceOfReading(departure, literal, bank));
  }

  /**
   * A bias looks like overconfidence and the reverse, so whichever is raised is taken out first.
   */
  private double evidenceOfReading(Departure departure, Surprise surprise, List<Departure> bank) {
    double score =
        departure.kind() == AlertKind.BIASED
            ? surprise.directions()[departure.axis()]
            : surprise.size();
    if (surprise.directions().length == 1) {
      if (departure.kind() == AlertKind.OVERCONFIDENT && isRaised(AlertKind.BIASED, bank)) {
        score = withoutBias(score);
      } else if (departure.kind() == AlertKind.BIASED && isRaised(AlertKind.OVERCONFIDENT, bank)) {
        score /= Math.sqrt(Math.max(1, variance));
      }
    }
    return departure.logLikelihoodRatio(score);
  }

  /** A difference has no bias, from the first biased round on; a running mean would lag. */
  private double withoutBias(double score) {
    return (score - previous) / Math.sqrt(2);
  }

  private boolean isRaised(AlertKind kind, List<Departure> bank) {
    for (int i = 0; i < conditions.size(); i++) {
      if (bank.get(conditions.get(i).departure).kind() == kind) {
        return true;
      }
    }
    return false;
  }

  /** The mild form of the likeliest departure if the mixture is over the threshold, else -1. */
  private static int strongest(double[] statistics, List<Departure> bank, double threshold) {
    double mixture = 0;
    double most = 0;
    int found = -1;
    for (int k = 0; k < statistics.length; k += 2) {
      double pair =
          bank.get(k).share() * statistics[k] + bank.get(k + 1).share() * statistics[k + 1];
      mixture += pair;
      if (pair > most) {
        most = pair;
        found = k;
      }
    }
    return mixture > threshold ? found : -1;
  }
}
