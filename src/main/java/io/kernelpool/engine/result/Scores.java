package io.kernelpool.engine.result;

import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.core.value.Value;
import io.kernelpool.pool.RoundCombiner;
import io.kernelpool.pool.round.Bands;
import io.kernelpool.pool.round.CombinedRound;
import java.util.Arrays;
import java.util.LinkedHashMap;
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

  /** Whether a scheme's central 90% held the outcome; null unless that is a number. */
  public @Nullable Boolean inBand(String name) {
    return inBand == null ? null : inBand.contains(name);
  }

  /**
   * One forecast's result.
   *
   * @param disagreement null unless the forecast is a linear pool of the members
   */
  public record Score(double score, double entropy, @Nullable Double disagreement) {
    /** A scheme's, given the components' scores. */
    public static Score of(CombinedRound combination, String scheme, double[] scores) {
      Geometry geometry = combination.geometry();
      double[] weights = combination.weightsOf(scheme);
      return new Score(
          geometry.poolScore(weights, scores),
          geometry.poolEntropy(weights),
          combination.poolsMembers(scheme) ? geometry.disagreement(weights) : null);
    }
  }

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

  /** From each component's score, and each member's PIT. */
  public static Scores of(
      RoundId round,
      int revision,
      Outcome outcome,
      RoundCombiner.Combined pool,
      double[] scores,
      @Nullable Double pit,
      List<@Nullable Double> memberPits) {
    CombinedRound combination = pool.combination();
    List<String> names = combination.members();
    double[] contributions =
        combination.memberGeometry().contributions(Arrays.copyOf(scores, names.size()));
    Map<String, Member> members = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      members.put(
          names.get(i),
          new Member(
              scores[i], combination.geometry().entropy(i), memberPits.get(i), contributions[i]));
    }
    Map<String, Score> schemes = new LinkedHashMap<>();
    combination.reported().forEach(name -> schemes.put(name, Score.of(combination, name, scores)));
    List<String> inBand = null;
    if (outcome.value() instanceof Value.Scalar scalar) {
      Bands bands = new Bands(pool.components(), scalar.number());
      inBand =
          Lists.filter(combination.reported(), name -> bands.holds(combination.weightsOf(name)));
    }
    return new Scores(
        round,
        revision,
        outcome.observedAt(),
        outcome.value(),
        combination.published(),
        members,
        schemes,
        pit,
        inBand,
        combination);
  }
}
