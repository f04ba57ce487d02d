package io.kernelpool.backtest;

import io.kernelpool.distribution.StandardNormal;
import io.kernelpool.pool.Schemes;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which scheme to publish.
 *
 * @param best the scheme with the least mean score
 * @param lead its mean score's lead over equal weights, as a share of theirs
 * @param significant whether that lead is more than noise
 */
public record Recommendation(
    String publish, String best, @Nullable Double lead, boolean significant, String text) {
  private static final double LEVEL = 0.05;

  /** Below this, a Diebold–Mariano statistic is too far from normal to go by. */
  private static final int FEWEST_ROUNDS = 20;

  /** The best of several schemes leads by luck more often than one would, so the bar rises. */
  static Recommendation of(
      long rounds,
      Map<String, Summary.SchemeSummary> schemes,
      Map<String, @Nullable Double> dieboldMariano) {
    Map.Entry<String, Summary.SchemeSummary> winner =
        schemes.entrySet().stream()
            .min(Comparator.comparingDouble(scheme -> scheme.getValue().meanScore()))
            .orElseThrow();
    String best = winner.getKey();
    Summary.SchemeSummary equal = schemes.get(Schemes.EQUAL);
    if (equal == null) {
      return new Recommendation(
          best,
          best,
          null,
          false,
          "Publish " + best + ": it scored best. Add equal to the schemes to test its lead.");
    }
    double gain = equal.meanScore() - winner.getValue().meanScore();
    if (gain <= 1e-12 * equal.meanScore()) {
      return new Recommendation(
          Schemes.EQUAL,
          Schemes.EQUAL,
          0.0,
          false,
          "Publish equal: no other scheme scored better.");
    }
    double lead = gain / equal.meanScore();
    Double statistic = dieboldMariano.get(Schemes.EQUAL + "-" + best);
    if (statistic == null || rounds < FEWEST_ROUNDS) {
      return new Recommendation(
          Schemes.EQUAL,
          best,
          lead,
          false,
          String.format(
              Locale.ROOT,
              "Publish equal: %s leads by %.2f%%, but %d rounds are too few to tell that from"
                  + " noise.",
              best,
              100 * lead,
              rounds));
    }
    double bar = StandardNormal.quantile(1 - LEVEL / (schemes.size() - 1));
    boolean significant = statistic > bar;
    String verdict =
        significant
            ? "Publish %s: it beats equal weights by %.2f%%, which is more than noise"
            : "Publish equal: %s leads by %.2f%%, which could be noise";
    String text =
        String.format(
            Locale.ROOT,
            verdict + " (Diebold-Mariano %.2f, against a bar of %.2f).",
            best,
            100 * lead,
            statistic,
            bar);
    return new Recommendation(significant ? best : Schemes.EQUAL, best, lead, significant, text);
  }
}
