package io.kernelpool.price.forecaster;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.bytes.Memories;

/**
 * All that a series' built-in members have learned: the past that they share, and their own
 * memories.
 */
public final class PriceMemory {
  public static final PriceMemory NONE = ofReturns(new double[0]);

  private static final int VERSION = 1;

  private static final Codec<PriceMemory> LAYOUT =
      new Codec<>(
          (out, all) ->
              out.putDoubles(all.returns)
                  .put(Seasons.CODEC, all.seasons)
                  .put(Memories.CODEC, all.members),
          in -> new PriceMemory(in.getDoubles(), in.get(Seasons.CODEC), in.get(Memories.CODEC)));

  public static final Codec<PriceMemory> CODEC =
      new Codec<>(
          (out, all) -> out.putBytes(LAYOUT.encode(all, VERSION)),
          in -> LAYOUT.decode(in.getBytes(), VERSION));

  final double[] returns;
  final Seasons seasons;
  final Memories members;

  PriceMemory(double[] returns, Seasons seasons, Memories members) {
    this.returns = returns;
    this.seasons = seasons;
    this.members = members;
  }

  /** Nothing but some returns, oldest first. */
  public static PriceMemory ofReturns(double[] returns) {
    return new PriceMemory(returns, Seasons.NONE, Memories.NONE);
  }

  PriceMemory with(Memories next) {
    return new PriceMemory(returns, seasons, next);
  }

  /** A rough size, for a cache's budget. */
  public int heapBytes() {
    return 4500 + 8 * returns.length + members.heapBytes();
  }
}
