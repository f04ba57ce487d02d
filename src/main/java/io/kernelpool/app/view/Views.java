package io.kernelpool.app.view;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.price.risk.TailRisk;
import io.kernelpool.wire.Published;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The documents that the HTTP API and the report serve. The OpenAPI document describes them. */
public final class Views {
  private Views() {}

  /** What is published, over all tracks. */
  public record Soundness(
      int tracks,
      long rounds,
      int needingAction,
      Map<String, Integer> actionKinds,
      int memberAlerts,
      List<String> published,
      @Nullable Double relativeScore,
      @Nullable Double coverage90,
      long[] pitCounts,
      List<Scheme> schemes,
      List<Published.AlertRecord> actions,
      int rejecting,
      List<Rejections> rejections) {}

  /**
   * A series whose events keep being rejected, with the latest cause.
   *
   * @param stopped whether it has published nothing meanwhile
   */
  public record Rejections(
      String series, long count, boolean stopped, String reason, String message) {}

  /** One scheme over all tracks. */
  public record Scheme(
      String scheme, int tracks, int tracksAhead, @Nullable Double relativeScore) {}

  /** Some of the tracks, troubled ones first, and how many match in all. */
  public record Tracks(int total, int troubled, int needingAction, List<Overview> tracks) {}

  /** One line about a track. */
  public record Overview(
      String series,
      int horizon,
      long rounds,
      int raised,
      List<String> alertKinds,
      List<String> actionKinds,
      @Nullable Double relativeScore,
      @Nullable Double coverage90,
      @Nullable Double disagreementPercentile,
      @Nullable Newest latest,
      @Nullable Rejections rejections) {}

  /** The newest pooled round, in brief. */
  public record Newest(
      String target,
      String scheme,
      int members,
      double entropy,
      double memberEntropy,
      double disagreement) {}

  /** All that is drawn for a track. */
  public record Detail(
      String series,
      int horizon,
      long rounds,
      @Nullable Double relativeScore,
      @Nullable Double coverage90,
      Published.@Nullable PooledRecord latest,
      List<Charted> pooled,
      List<Settled> settled,
      List<String> schemes,
      List<Double> leads,
      long[] pitCounts,
      @Nullable Disagreement disagreement,
      List<Ahead> ahead,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Risk> risk,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Announced> announcements,
      List<Published.AlertRecord> raised,
      List<Published.AlertRecord> alerts,
      @Nullable Rejections rejections) {}

  /** A pooled round. Floats are precise enough to draw, at half the memory. */
  public record Charted(
      String target,
      long issuedAt,
      double[] outline,
      List<String> labels,
      float memberEntropy,
      float disagreement,
      float equalDisagreement,
      String weighting,
      List<String> members,
      float[] weights,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double lastPrice,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) List<TailRisk> risk,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Blend blend) {}

  /**
   * What a published blend was made of.
   *
   * @param shares in the order of {@code schemes}
   * @param weights within it, in the order of the round's members
   */
  public record Blend(List<String> schemes, float[] shares, float[] weights) {}

  /** A price series' newest round at one of its horizons. */
  public record Ahead(int horizon, Charted round) {}

  /**
   * How value at risk has fared in the rounds that are charted.
   *
   * @param breaches those that the lights count, newest first
   */
  public record Risk(
      double confidence,
      int rounds,
      double lowerBreaches,
      double upperBreaches,
      String lowerLight,
      String upperLight,
      @Nullable Double lowerShortfallTest,
      @Nullable Double upperShortfallTest,
      List<Breach> breaches) {}

  /** An outcome, and the quantile and the shortfall on the side that it breached. */
  public record Breach(String target, double outcome, double quantile, double shortfall) {}

  /** An announcement, and the bar that it falls in. */
  public record Announced(String name, String at, String target, boolean coming) {}

  /** A settled round, with each scheme's lead over equal weights. */
  public record Settled(String target, JsonNode value, double[] leads, @Nullable Double pit) {}

  /** The conditions that hold now, and the latest starts and ends. */
  public record AlertList(List<Published.AlertRecord> raised, List<Published.AlertRecord> alerts) {}

  /** Some of the tracks, most unusual first, and counts over all that match. */
  public record Disagreements(int total, int raised, int unusual, List<Disagreement> tracks) {}

  /** A track's newest round against its window. */
  public record Disagreement(
      String series,
      int horizon,
      String target,
      int members,
      double disagreement,
      int window,
      @Nullable Double percentile,
      @Nullable Double median,
      boolean raised,
      List<Cause> causes,
      float[] recent) {}

  /** A member's part of a round's disagreement. */
  public record Cause(String member, double share) {}

  /** Some of the members, best first, and how many there are. */
  public record Members(int total, List<Member> members) {}

  /** One member over all tracks. */
  public record Member(
      String member,
      int tracks,
      long rounds,
      @Nullable Double relativeScore,
      @Nullable Double meanWeight,
      @Nullable Double coverage90,
      @Nullable Double contribution,
      @Nullable Boolean earnsPlace,
      @Nullable Double disagreementShare,
      int mainCause,
      Map<String, Integer> alerts) {}

  /** All that is drawn for a member. */
  public record MemberDetail(
      @JsonUnwrapped Member overall,
      int tracksAhead,
      long[] pitCounts,
      List<MemberOnTrack> byTrack) {}

  /** One member on one track. */
  public record MemberOnTrack(
      String series,
      int horizon,
      long rounds,
      @Nullable Double relativeScore,
      @Nullable Double meanWeight,
      @Nullable Double coverage90,
      @Nullable Double disagreementShare,
      List<String> alertKinds) {}
}
