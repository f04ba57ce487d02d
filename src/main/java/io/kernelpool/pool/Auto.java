package io.kernelpool.pool;

import static java.util.Objects.requireNonNull;

import io.kernelpool.bytes.Codec;
import io.kernelpool.distribution.Lists;
import io.kernelpool.distribution.Vectors;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A pool of the other schemes, weighted by their regrets. */
final class Auto implements Scheme.Blending {
  private static final double FORGETTING = 0.998;

  /** The candidates that estimate nothing per member, and so can hardly overfit. */
  private static final List<String> SAFEST = List.of(Schemes.EQUAL, "rescaled");

  private static final MemoryFormat<Standing> MEMORY =
      new MemoryFormat<>(
          Schemes.AUTO,
          1,
          new Codec<>(
              (out, each) -> out.put(Regrets.CODEC, each.regrets).putLong(each.rounds),
              in -> new Standing(in.get(Regrets.CODEC), in.getLong())),
          new Standing(Regrets.NONE, 0));

  /** How the candidates stand after some rounds. */
  private record Standing(Regrets regrets, long rounds) {}

  @Override
  public String name() {
    return Schemes.AUTO;
  }

  @Override
  public List<String> candidates() {
    return List.of(
        Schemes.EQUAL, Schemes.STATIC, Schemes.DYNAMIC, Schemes.ONLINE, "rescaled", "adjusted");
  }

  @Override
  public Map<String, Double> shares(RoundContext round, List<Scheme> candidates) {
    List<String> names = Lists.map(candidates, Scheme::name);
    Standing standing = round.learned().track().get(MEMORY);
    // The schemes are much alike, so their regrets part slowly; squaring backs the leader sooner.
    double[] learned =
        Vectors.normalised(
            Arrays.stream(standing.regrets.weights(names))
                .map(weight -> weight * weight)
                .toArray());
    // The blend is itself an estimate, so the warm-up's rounds keep a vote for the safest schemes.
    int warmUp = round.settings().warmUp();
    double trust = round.warmingUp() ? 0 : 1 - (double) warmUp / Math.max(warmUp, standing.rounds);
    List<String> safest =
        round.warmingUp() ? List.of(Schemes.EQUAL) : Lists.filter(SAFEST, names::contains);
    Map<String, Double> shares = new LinkedHashMap<>();
    names.forEach(name -> shares.put(name, 0.0));
    for (int k = 0; k < learned.length; k++) {
      double vote = safest.contains(names.get(k)) ? (1 - trust) / safest.size() : 0;
      shares.merge(candidates.get(k).standIn(round), trust * learned[k] + vote, Double::sum);
    }
    return shares;
  }

  @Override
  public Learned learn(Lesson lesson, Learned before) {
    CombinedRound round = lesson.round();
    double[] gradient = round.geometry().gradient(round.weightsOf(name()), lesson.scores());
    List<String> names = List.copyOf(round.shares().keySet());
    Standing standing = before.track().get(MEMORY);
    Regrets regrets =
        standing.regrets.after(
            names,
            Lists.toDoubles(names, name -> requireNonNull(round.shares().get(name))),
            Lists.toDoubles(names, name -> Vectors.dot(round.weightsOf(name), gradient)),
            FORGETTING);
    return before.withTrack(MEMORY, new Standing(regrets, standing.rounds + 1));
  }
}
