package io.kernelpool.pool.round;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.core.score.ScoringRule;
import io.kernelpool.core.value.Value;
import io.kernelpool.pool.window.MemberFigures;
import io.kernelpool.pool.window.MemberNames;
import io.kernelpool.pool.window.PastRound;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Everything that was decided for a round before its outcome. Every scheme is a linear pool of the
 * round's <em>components</em>: its members, then one reshaped forecast per adjustment.
 *
 * @param members sorted by name
 * @param dressings per member, the past errors added to its point forecast; empty without dressing
 * @param geometry of the components; divergences that no scheme's weights reach are left at 0
 * @param weights each scheme's weights over the components, including those that only auto uses
 * @param shares auto's weight on each scheme; empty without auto
 * @param memos what some schemes kept of their working, to learn from the outcome
 * @param reported the schemes that results show
 */
public record CombinedRound(
    List<String> members,
    List<double[][]> dressings,
    List<Adjustment> adjustments,
    Geometry geometry,
    Map<String, double[]> weights,
    Map<String, Double> shares,
    Map<String, double[]> memos,
    List<String> reported,
    String published,
    List<String> notes,
    MemberFigures figures) {

  /** The scheme whose weights follow from the shares. */
  public static final String BLEND = "auto";

  public double[] weightsOf(String scheme) {
    return requireNonNull(weights.get(scheme));
  }

  /** Whether a scheme is a linear pool of the members alone. */
  public boolean poolsMembers(String scheme) {
    return adjustments.isEmpty()
        || !(scheme.equals(BLEND) || Lists.any(adjustments, each -> each.scheme().equals(scheme)));
  }

  /** The members' weights by which entropy is split: the published ones, or else equal ones. */
  public double[] splitWeights() {
    return poolsMembers(published)
        ? Arrays.copyOf(weightsOf(published), members.size())
        : Vectors.even(members.size());
  }

  public Geometry memberGeometry() {
    return geometry.first(members.size());
  }

  /** Each component's score. */
  public double[] scores(ScoringRule rule, List<Distribution> components, Value outcome) {
    double[] scores = new double[components.size()];
    Arrays.setAll(scores, i -> rule.score(components.get(i), geometry.entropy(i), outcome));
    return scores;
  }

  /** What the window keeps, given the components' scores. */
  public PastRound settled(Value outcome, double[] scores) {

    return new PastRound(
        MemberNames.shared(members),
        memberGeometry(),
        figures,
        figures.isEmpty() ? new double[0] : outcome.toArray(),
        Arrays.copyOf(scores, members.size()));
  }
}
