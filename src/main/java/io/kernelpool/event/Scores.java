package io.kernelpool.event;

import io.kernelpool.distribution.Value;
import io.kernelpool.pool.CombinedRound;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a settled round's members and schemes did.
 *
 * @param pit where the outcome fell in the published forecast; null if that has no spread
 * @param inBand the schemes whose central 90% held the outcome, for summaries; null unless it is a
 *     number
 * @param combination what was scored, for summaries; it is not sent out
 */
public record Scores(
    RoundId round,
    int revision,
    long observedAt,
    Value value,
    String scheme,
    Map<String, Member> members,
    Map<String, Score> schemes,
    @Nullable Double pit,
    @Nullable List<String> inBand,
    CombinedRound combination)
    implements Result {

  /**
   * Whether the published forecast's central 90% held the outcome; null unless that is a number.
   */
  public @Nullable Boolean inPublishedBand() {
    return inBand == null ? null : inBand.contains(scheme);
  }

  /**
   * One forecast's result.
   *
   * @param disagreement null unless the forecast is a linear pool of the members
   */
  public record Score(double score, double entropy, @Nullable Double disagreement) {}

  /**
   * One member's result.
   *
   * @param pit null if its forecast has no spread
   * @param contribution how much higher the equal pool's score would have been without it
   */
  public record Member(double score, double entropy, @Nullable Double pit, double contribution) {}

  @Override
  public ResultKind kind() {
    return ResultKind.SCORES;
  }
}
