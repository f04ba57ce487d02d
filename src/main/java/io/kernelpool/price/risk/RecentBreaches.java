package io.kernelpool.price.risk;

import io.kernelpool.core.bytes.Codec;
import java.math.BigInteger;
import org.apache.commons.statistics.distribution.BinomialDistribution;

/**
 * Which of the last 250 rounds breached one side's value at risk.
 *
 * @param bits the newest round in the lowest
 */
public record RecentBreaches(int rounds, BigInteger bits) {
  /** The Basel Committee's year of trading days. */
  public static final int ROUNDS = 250;

  static final RecentBreaches NONE = new RecentBreaches(0, BigInteger.ZERO);

  static final Codec<RecentBreaches> CODEC =
      new Codec<>(
          (out, each) -> out.putInt(each.rounds).putBytes(each.bits.toByteArray()),
          in -> new RecentBreaches(in.getInt(), new BigInteger(in.getBytes())));

  /** The Committee's zones begin where so few breaches, or fewer, have these probabilities. */
  private static final double AMBER = 0.95;

  private static final double RED = 0.9999;

  RecentBreaches after(boolean breached) {
    BigInteger older = bits.shiftLeft(1).clearBit(ROUNDS);
    return new RecentBreaches(Math.min(ROUNDS, rounds + 1), breached ? older.setBit(0) : older);
  }

  public int count() {
    return bits.bitCount();
  }

  /** Basel's traffic light, where a breach should have some probability. */
  String light(double probability) {
    // In very few rounds, even no breach at all would pass the mark.
    double level =
        count() == 0
            ? 0
            : BinomialDistribution.of(rounds, probability).cumulativeProbability(count());
    return level >= RED ? "red" : level >= AMBER ? "amber" : "green";
  }
}
