import java.time.Instant;
import java.util.Locale;
import java.util.Random;

/**
 * Prints a day of simulated USD/CAD quotes as JSON Lines, the same on every machine.
 * Usage: java Ticks.java > ticks.jsonl
 *
 * <p>The log rate is a random walk with a tick every two seconds, whose volatility drifts.
 */
public class Ticks {
  private static final Instant START = Instant.parse("2025-10-22T16:00:00Z");
  private static final int SECONDS = 24 * 3600;
  private static final double USUAL_MOVE = 2e-5;
  private static final double HALF_SPREAD = 0.00005;

  public static void main(String[] args) {
    Random random = new Random(1);
    StringBuilder lines = new StringBuilder();
    double rate = 1.3991;
    double logVolatility = 0;
    for (int second = 0; second < SECONDS; second += 2) {
      logVolatility = 0.9995 * logVolatility + 0.01 * random.nextGaussian();
      rate *= StrictMath.exp(USUAL_MOVE * StrictMath.exp(logVolatility) * random.nextGaussian());
      lines.append(
          String.format(
              Locale.ROOT,
              "{\"series\":\"USD/CAD\",\"at\":\"%s\",\"bid\":%.5f,\"ask\":%.5f}\n",
              START.plusSeconds(second),
              rate - HALF_SPREAD,
              rate + HALF_SPREAD));
    }
    System.out.print(lines);
  }
}
