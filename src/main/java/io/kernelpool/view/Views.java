package io.kernelpool.view;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The documents that the HTTP API and the report serve. The OpenAPI document describes them. */
public final class Views {
  private Views() {}

  /** Some of the tracks, troubled ones first, and how many match in all. */
  public record Tracks(int total, int troubled, List<Overview> tracks) {}

  /** One line about a track. */
  public record Overview(
      String series,
      int horizon,
      long rounds,
      int raised,
      List<String> alertKinds,
      @Nullable Newest latest) {}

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
      Published.@Nullable Pool latest,
      List<Round> pooled,
      List<Settled> settled,
      List<String> schemes,
      List<Double> leads,
      long[] pitCounts,
      List<Published.Notice> raised,
      List<Published.Notice> alerts) {}

  /** A pooled round. Floats are precise enough to draw, at half the memory. */
  public record Round(
      String target,
      long issuedAt,
      double[] outline,
      List<String> labels,
      float memberEntropy,
      float disagreement,
      String weighting,
      List<String> members,
      float[] weights) {}

  /** A settled round, with each scheme's lead over equal weights. */
  public record Settled(String target, JsonNode value, double[] leads, @Nullable Double pit) {}

  /** The conditions that hold now, and the latest starts and ends. */
  public record AlertList(List<Published.Notice> raised, List<Published.Notice> alerts) {}
}
