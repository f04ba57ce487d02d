package io.kernelpool.price.forecaster;

import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.bytes.Memories;
import io.kernelpool.price.market.Market;

/**
 * All that a series' built-in members have learned: the past that they share, and their own
 * memories.
 */
public final class PriceMemory {
  public static final PriceMemory NONE = ofReturns(new double[0]);

  private static final int VERSION = 2;

  private static final Codec<PriceMemory> LAYOUT =
      new Codec<>(
          (out, all) ->
              out.putDoubles(all.returns)
                  .put(Market.CODEC, all.market)
                  .put(Memories.CODEC, all.members),
          in -> new PriceMemory(in.getDoubles(), in.get(Market.CODEC), in.get(Memories.CODEC)));

  public static final Codec<PriceMemory> CODEC =
      new Codec<>(
          (out, all) -> out.putBytes(LAYOUT.encode(all, VERSION)),
          in -> LAYOUT.decode(in.getBytes(), VERSION));

  final double[] returns;
  final Market market;
  final Memories members;

  PriceMemory(double[] returns, Market market, Memories members) {
    this.returns = returns;
    this.market = market;
    this.members = members;
  }

  /** Nothing but some returns, oldest first. */
  public static PriceMemory ofReturns(double[] returns) {
    return new PriceMemory(returns, Market.NONE, Memories.NONE);
  }

  PriceMemory with(Memories next) {
    return new PriceMemory(returns, market, next);
  }

  /** A rough size, for a cache's budget. */
  public int heapBytes() {
    return 4500 + 8 * returns.length + members.heapBytes();
  }
}
