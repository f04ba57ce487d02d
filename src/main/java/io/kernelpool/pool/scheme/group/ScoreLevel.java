package io.kernelpool.pool.scheme.group;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.math.FadingMean;
import io.kernelpool.core.score.Geometry;
import java.util.Arrays;

/**
 * The size of a track's scores, by which its rounds are made comparable with other tracks'.
 *
 * @param cycle the group's, when the track last settled
 * @param medians of its members' scores
 */
public record ScoreLevel(long cycle, FadingMean medians) {
  public static final ScoreLevel NONE = new ScoreLevel(GroupClock.NEVER, FadingMean.NONE);

  public static final Codec<ScoreLevel> CODEC =
      new Codec<>(
          (out, level) -> out.putLong(level.cycle).put(FadingMean.CODEC, level.medians),
          in -> new ScoreLevel(in.getLong(), in.get(FadingMean.CODEC)));

  /** From trials: what the usual score keeps at each round. */
  private static final double KEEP = 0.9;

  /** From trials: no round counts for more than this many usual ones. */
  private static final double LARGEST = 8;

  /** The usual median score; 0 if unknown. */
  public double usual() {
    return medians.value();
  }

  /**
   * What to divide a round's scores by. It is what the members expected to score, which unlike the
   * scores themselves does not favour whoever does well in easy rounds. Points expect nothing, so
   * the track's usual score is a floor. It is 0 only where the median score is too.
   */
  public double unit(Geometry members, double[] scores) {
    double median = MemberMoments.median(scores);
    double floor = (usual() > 0 ? usual() : median) / 2;
    return Math.max(Math.max(medianEntropy(members), floor), median / LARGEST);
  }

  public static double medianEntropy(Geometry members) {
    return MemberMoments.median(Arrays.copyOf(members.figures(), members.size()));
  }

  public ScoreLevel after(GroupClock clock, double[] scores) {
    double median = MemberMoments.median(scores);
    return new ScoreLevel(
        clock.cycle(),
        medians.after(KEEP, usual() > 0 ? Math.min(median, LARGEST * usual()) : median));
  }
}
