package io.kernelpool.backtest;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code summary.json} holds. The manual's page on results describes each field. */
public record Summary(List<TrackSummary> tracks) {
  /** One track, over the rounds that the summary covers. */
  public record TrackSummary(
      String series,
      int horizon,
      String scoringRule,
      long rounds,
      String published,
      Map<String, MemberSummary> members,
      Map<String, SchemeSummary> schemes,
      Map<String, @Nullable Double> dieboldMariano,
      Map<String, Map<String, Double>> meanDivergences,
      Recommendation recommendation) {}

  /**
   * One member, over its own rounds.
   *
   * @param contribution how much higher the equal pool's mean score would be without it
   * @param meanWeight under the published scheme or, if that has no weights, the last that has
   */
  public record MemberSummary(
      long rounds,
      double meanScore,
      double meanEntropy,
      double contribution,
      double meanWeight,
      Map<String, Double> meanWeights) {}

  /** One scheme. A statistic is null where there are too few rounds, or nothing varies. */
  public record SchemeSummary(
      double meanScore,
      double meanEntropy,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double meanDisagreement,
      @Nullable Double entropyTest) {}
}
