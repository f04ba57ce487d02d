package io.kernelpool.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The quantiles that auto publishes on real panels, against plain methods made for each kind of
 * panel. Their mean quantile scores come from the reference implementation, yardsticks.py.
 */
class PanelsTest {
  @TempDir Path out;

  @Test
  void autoBeatsThePlainMethodOnWeatherStations() throws IOException {
    assertBeats("stations", false, 1.31408);
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource({
    "power-de, false, 2.31961",
    "power-pjm, false, 1.84620",
    "rain, true, 1.82148",
    "flu-2023, true, 117.366",
    "flu-2025, true, 205.765"
  })
  void autoBeatsThePlainMethod(String panel, boolean fromZero, double plain) throws IOException {
    assertBeats(panel, fromZero, plain);
  }

  private void assertBeats(String panel, boolean fromZero, double plain) throws IOException {
    Cli.output(
        "backtest",
        Shared.path("data/panels/" + panel + ".jsonl.gz"),
        "--publish auto --group all --resolution 2".split(" "),
        fromZero ? "--bounds lower=0".split(" ") : new String[0],
        "--out",
        out);
    Map<String, JsonNode> published = new HashMap<>();
    try (Stream<String> lines = Files.lines(out.resolve("pooled.jsonl"))) {
      lines
          .map(Jsons::parse)
          .forEach(pooled -> published.put(Jsons.roundOf(pooled), pooled.get("quantiles")));
    }
    double mean =
        Jsons.lines(out.resolve("scores.jsonl")).stream()
            .mapToDouble(
                scores ->
                    quantileScore(
                        published.get(Jsons.roundOf(scores)), scores.get("value").asDouble()))
            .average()
            .orElseThrow();
    assertThat(mean).isLessThan(plain);
    assertThat(
            Jsons.read(out.resolve("summary.json"))
                .at("/overall/schemes/auto/coverage90")
                .asDouble())
        .isBetween(0.87, 0.93);
  }

  /** Twice the mean pinball loss. */
  private static double quantileScore(JsonNode quantiles, double outcome) {
    double[] levels = Jsons.doubles(quantiles.get("levels"));
    double[] values = Jsons.doubles(quantiles.get("values"));
    double sum = 0;
    for (int k = 0; k < levels.length; k++) {
      sum += ((outcome < values[k] ? 1 : 0) - levels[k]) * (values[k] - outcome);
    }
    return 2 * sum / levels.length;
  }
}
