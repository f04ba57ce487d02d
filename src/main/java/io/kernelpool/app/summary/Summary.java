package io.kernelpool.app.summary;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonView;
import io.kernelpool.app.view.Report;
import io.kernelpool.price.risk.RiskBacktest;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code summary.json} holds. The manual's page on results describes each field.
 *
 * @param overall null where no round was settled
 */
public record Summary(@Nullable Overall overall, List<TrackSummary> tracks) {
  /**
   * One track, over the rounds that the summary covers.
   *
   * @param equalScore the equal pool's mean score, whether or not it is among the schemes
   */
  public record TrackSummary(
      String series,
      int horizon,
      String scoringRule,
      long rounds,
      String published,
      double equalScore,
      Map<String, MemberSummary> members,
      Map<String, SchemeSummary> schemes,
      Map<String, @Nullable Double> dieboldMariano,
      @JsonView(Report.Omitted.class) Map<String, Map<String, Double>> meanDivergences,
      Recommendation recommendation,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) List<RiskBacktest.Summary> risk) {}

  /**
   * One member, over its own rounds.
   *
   * @param relativeScore its score over the equal pool's; null where that is 0
   * @param contribution how much higher the equal pool's mean score would be without it
   * @param meanWeight under the published scheme or, if that has no weights, one that has
   */
  public record MemberSummary(
      long rounds,
      double meanScore,
      @Nullable Double relativeScore,
      double meanEntropy,
      double contribution,
      double meanWeight,
      @JsonView(Report.Omitted.class) Map<String, Double> meanWeights) {}

  /** One scheme. A statistic is null where there are too few rounds, or nothing varies. */
  public record SchemeSummary(
      double meanScore,
      @Nullable Double relativeScore,
      @Nullable Double coverage90,
      double meanEntropy,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double meanDisagreement,
      @Nullable Double entropyTest) {}
}
