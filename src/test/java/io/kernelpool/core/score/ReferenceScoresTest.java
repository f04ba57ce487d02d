package io.kernelpool.core.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.value.Shape;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Shared;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReferenceScoresTest {
  private static ScoringRule rule(JsonNode settings) {
    JsonNode thresholds = settings.path("thresholds");
    return new ScoreSettings(
            settings.get("score").asText(),
            settings.path("categories").valueStream().map(JsonNode::asText).toList(),
            settings
                .path("matrix")
                .valueStream()
                .map(row -> row.valueStream().map(JsonNode::asDouble).toList())
                .toList(),
            new Range(
                thresholds.path("lower").asDouble(Double.NEGATIVE_INFINITY),
                thresholds.path("upper").asDouble(Double.POSITIVE_INFINITY)))
        .rule(Shape.SCALAR);
  }

  @Test
  void scoresAgreeWithThosePublishedByOtherLibraries() {
    List<JsonNode> cases = Shared.jsonLines("cases/peer-scores.jsonl");
    assertThat(cases).isNotEmpty();
    for (JsonNode each : cases) {
      double score =
          rule(each.get("settings"))
              .score(
                  Events.distribution(each.get("distribution")), Events.value(each.get("value")));
      assertThat(score)
          .as(each.toString())
          .isCloseTo(each.get("score").asDouble(), within(each.get("tolerance").asDouble()));
    }
  }

  @Test
  void everyPairOfTypesHasTheReferenceScoresEntropiesAndDivergences() {
    List<JsonNode> cases = Shared.jsonLines("cases/single-rounds.jsonl");
    assertThat(cases).isNotEmpty();
    for (JsonNode each : cases) {
      ScoringRule rule = rule(each.get("settings"));
      List<Distribution> forecasts =
          each.get("forecasts").valueStream().map(Events::distribution).toList();
      Geometry geometry = rule.geometry(forecasts);
      for (int i = 0; i < forecasts.size(); i++) {
        String member = each.get("name").asText() + ", member " + i;
        assertThat(rule.score(forecasts.get(i), Events.value(each.get("value"))))
            .as(member)
            .isCloseTo(each.get("scores").get(i).asDouble(), within(1e-6));
        assertThat(geometry.entropy(i))
            .as(member)
            .isCloseTo(each.get("entropies").get(i).asDouble(), within(1e-6));
        assertThat(geometry.divergences()[i])
            .as(member)
            .containsExactly(Jsons.doubles(each.get("divergences").get(i)), within(1e-6));
      }
    }
  }
}
