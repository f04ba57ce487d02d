package io.kernelpool.pool.scheme.auto;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.bytes.MemoryFormat;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.pool.scheme.online.Regrets;
import java.util.Arrays;
import java.util.List;

/** Candidates' regrets after some rounds, which a migrated track brings with it. */
public record InheritedShares(Regrets regrets, long rounds) {
  public static final MemoryFormat<InheritedShares> MEMORY =
      new MemoryFormat<>(
          Auto.NAME,
          1,
          new Codec<>(
              (out, each) -> out.put(Regrets.CODEC, each.regrets).putLong(each.rounds),
              in -> new InheritedShares(in.get(Regrets.CODEC), in.getLong())),
          new InheritedShares(Regrets.NONE, 0));

  /** From trials: the rounds over which they give way, at most. */
  private static final double MOST_ROUNDS = 100;

  /** The shares that the regrets gave, giving way to today's as new rounds make up for the old. */
  double[] handOver(double[] shares, List<String> candidates, double newRounds) {
    double kept = (Math.min((double) rounds, MOST_ROUNDS) - newRounds) / MOST_ROUNDS;
    if (kept <= 0) {
      return shares;
    }
    double[] old =
        Vectors.normalised(Arrays.stream(regrets.weights(candidates)).map(w -> w * w).toArray());
    Arrays.setAll(old, k -> kept * old[k] + (1 - kept) * shares[k]);
    return old;
  }
}
