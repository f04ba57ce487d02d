package io.kernelpool.pool;

import io.kernelpool.distribution.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * A track's running states: {@code online}'s over members, and {@code auto}'s over schemes.
 *
 * @param rounds how many {@code auto} has learned from
 */
public record Experience(Regrets ofMembers, Regrets ofSchemes, long rounds) {
  public static final Experience NONE = new Experience(Regrets.NONE, Regrets.NONE, 0);

  /** The states after a round whose components got these scores. */
  public Experience after(CombinedRound round, double[] scores) {
    if (round.shares().isEmpty() && !round.weights().containsKey(Schemes.ONLINE)) {
      return this;
    }
    return new Experience(
        membersAfter(round, scores),
        schemesAfter(round, scores),
        round.shares().isEmpty() ? rounds : rounds + 1);
  }

  private Regrets membersAfter(CombinedRound round, double[] scores) {
    double[] weights = round.weights().get(Schemes.ONLINE);
    if (weights == null) {
      return ofMembers;
    }
    double[] gradient = round.geometry().gradient(weights, scores);
    return ofMembers.after(
        round.members(), Arrays.copyOf(weights, round.members().size()), gradient, 1);
  }

  private Regrets schemesAfter(CombinedRound round, double[] scores) {
    if (round.shares().isEmpty()) {
      return ofSchemes;
    }
    double[] gradient = round.geometry().gradient(round.weightsOf(Schemes.AUTO.name()), scores);
    List<String> candidates = List.copyOf(round.shares().keySet());
    return ofSchemes.after(
        candidates,
        round.shares().values().stream().mapToDouble(Double::doubleValue).toArray(),
        candidates.stream()
            .mapToDouble(name -> Vectors.dot(round.weightsOf(name), gradient))
            .toArray(),
        Schemes.AUTO.forgetting());
  }
}
