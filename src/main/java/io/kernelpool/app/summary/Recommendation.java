package io.kernelpool.app.summary;

import io.kernelpool.app.totals.Tally;
import io.kernelpool.core.math.StandardNormal;
import io.kernelpool.pool.scheme.auto.Auto;
import io.kernelpool.pool.scheme.paper.EqualWeights;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Which scheme to publish.
 *
 * @param best the scheme with the least mean score
 * @param lead its mean score's lead over equal weights, as a share of theirs
 * @param significant whether that lead is more than noise
 * @param text the advice and its reason
 */
public record Recommendation(
    String publish, String best, @Nullable Double lead, boolean significant, String text) {
  private static final double LEVEL = 0.05;

  /** Below this, a Diebold–Mariano statistic is too far from normal to go by. */
  private static final int FEWEST_ROUNDS = 20;

  // One season is too short for the test, but a wide lead on most of its tracks is worth taking.
  private static final double WIDE_LEAD = 0.02;
  private static final double MOST_TRACKS = 0.75;
  private static final int FEWEST_TRACKS = 4;

  /** A scheme that leads auto by less is not worth giving up a blend that follows changes. */
  private static final double LEAD_OVER_AUTO = 0.01;

  /**
   * How the best scheme stands against auto.
   *
   * @param auto its score over the equal pool's
   * @param best the same for the best scheme
   * @param statistic Diebold–Mariano, of the best scheme's gains over auto
   * @param isWide whether the best scheme is ahead on most tracks
   */
  record Challenge(
      @Nullable Double auto,
      @Nullable Double best,
      @Nullable Double statistic,
      long rounds,
      int rivals,
      boolean isWide) {}

  /** Where auto was scored, it is the advice unless another scheme has clearly beaten it. */
  Recommendation withAuto(Challenge challenge) {
    Double auto = challenge.auto;
    Double ofBest = challenge.best;
    if (challenge.rounds < FEWEST_ROUNDS || auto == null || ofBest == null) {
      return saying(
          Auto.NAME,
          String.format(
              Locale.ROOT,
              "Publish auto: %d %s too few to tell the schemes apart, and auto goes on learning"
                  + " which to trust.",
              challenge.rounds,
              challenge.rounds == 1 ? "round is" : "rounds are"));
    }
    double ahead = auto > 0 ? 1 - ofBest / auto : 0;
    String standing =
        String.format(
            Locale.ROOT,
            auto < 1 ? "it beats equal weights by %.2f%%" : "it trails equal weights by %.2f%%",
            100 * Math.abs(1 - auto));
    if (ahead < Tally.ROUNDING) {
      return saying(
          Auto.NAME,
          String.format(Locale.ROOT, "Publish auto: %s, and no scheme scored better.", standing));
    }
    double bar = bar(challenge.rivals);
    if (ahead >= LEAD_OVER_AUTO
        && challenge.isWide
        && challenge.statistic != null
        && challenge.statistic > bar) {
      return saying(
          best,
          String.format(
              Locale.ROOT,
              "Publish %s: it beats auto by %.2f%%, which is more than noise (Diebold-Mariano %.2f,"
                  + " against a bar of %.2f).",
              best,
              100 * ahead,
              challenge.statistic,
              bar));
    }
    String rival =
        best.equals(EqualWeights.NAME)
            ? ""
            : String.format(Locale.ROOT, ". %s leads it by %.2f%%", best, 100 * ahead);
    return saying(
        Auto.NAME,
        "Publish auto: " + standing + rival + ", which is too little or too unsteady to go by.");
  }

  private Recommendation saying(String scheme, String advice) {
    return new Recommendation(scheme, best, lead, significant, advice);
  }

  /** The best of several schemes leads by luck more often than one would, so the bar rises. */
  private static double bar(int rivals) {
    return StandardNormal.quantile(1 - LEVEL / rivals);
  }

  /** For a track on which equal weights were not scored. */
  static Recommendation untested(String best) {
    return new Recommendation(
        best,
        best,
        null,
        false,
        "Publish " + best + ": it scored best. Add equal to the schemes to test its lead.");
  }

  /**
   * For all tracks. A scheme that only some of them scored can't be set against the others.
   *
   * @param periods at how many times outcomes were observed
   * @param schemes best first
   * @param byOneTrack whether a scheme would not be ahead without its best track
   */
  static Recommendation overall(
      int periods, Map<String, Overall.OfScheme> schemes, Predicate<String> byOneTrack) {
    Map.Entry<String, Overall.OfScheme> winner =
        schemes.entrySet().stream()
            .min(Comparator.comparingInt(scheme -> -scheme.getValue().tracks()))
            .orElseThrow();
    String best = winner.getKey();
    Overall.OfScheme figures = winner.getValue();
    int rivals = schemes.size() - (schemes.containsKey(EqualWeights.NAME) ? 1 : 0);
    Recommendation tested =
        judged(best, figures.relativeScore(), figures.dieboldMariano(), periods, rivals);
    Double lead = tested.lead;
    if (tested.significant && lead != null && byOneTrack.test(best)) {
      return new Recommendation(
          EqualWeights.NAME,
          best,
          lead,
          false,
          String.format(
              Locale.ROOT,
              "Publish equal: %s leads by %.2f%%, but all of that comes from one track.",
              best,
              100 * lead));
    }
    if (tested.significant
        || lead == null
        || lead < WIDE_LEAD
        || figures.tracksAhead() < Math.max(FEWEST_TRACKS, MOST_TRACKS * figures.tracks())) {
      return tested;
    }
    return new Recommendation(
        best,
        best,
        lead,
        false,
        String.format(
            Locale.ROOT,
            "Publish %s: it beats equal weights by %.2f%%, and on %d of %d tracks. Tracks err"
                + " together, though, and this period alone can't rule out luck.",
            best,
            100 * lead,
            figures.tracksAhead(),
            figures.tracks()));
  }

  /** For the best scheme against equal weights. */
  static Recommendation judged(
      String best,
      @Nullable Double relativeScore,
      @Nullable Double statistic,
      long rounds,
      int rivals) {
    if (relativeScore == null || relativeScore >= 1 - Tally.ROUNDING) {
      return new Recommendation(
          EqualWeights.NAME,
          EqualWeights.NAME,
          0.0,
          false,
          "Publish equal: no other scheme scored better.");
    }
    double lead = 1 - relativeScore;
    if (statistic == null || rounds < FEWEST_ROUNDS) {
      return new Recommendation(
          EqualWeights.NAME,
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
    double bar = bar(rivals);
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
    return new Recommendation(
        significant ? best : EqualWeights.NAME, best, lead, significant, text);
  }
}
