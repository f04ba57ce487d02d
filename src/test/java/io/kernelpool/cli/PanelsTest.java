package io.kernelpool.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Shared;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The quantiles that auto publishes on real panels, against plain methods made for each kind of
 * panel. Their scores come from the reference implementation, scoreboard.py. A score is the
 * geometric mean over tracks of the summed quantile score plus a floor, which keeps a track with
 * nothing to forecast from deciding it.
 */
class PanelsTest {
  private static final Set<String> UNBOUNDED =
      Set.of("stations", "power-de", "power-pjm", "load", "m3");

  /** With its floor, and the scores of equal weights and of its best rival. */
  private record Panel(String name, int rounds, double floor, double equal, double best) {}

  private static final Panel METRO = new Panel("metro", 1952, 0.203, 20.0881, 19.6979);
  private static final Panel LOAD = new Panel("load", 398, 2050, 465766, 206938);
  private static final Panel CAR_PARTS = new Panel("car-parts", 6732, 0.11, 15.5128, 9.45359);

  private static final List<Panel> ALL =
      List.of(
          METRO,
          LOAD,
          CAR_PARTS,
          new Panel("flu-2023", 2477, 17.3, 1488.79, 1395.91),
          new Panel("flu-2024-live", 1344, 15, 1997.02, 1967.78),
          new Panel("flu-2025-live", 1392, 9.45, 1399.14, 1305.61),
          new Panel("covid", 4104, 24.8, 3147.05, 3050.34),
          new Panel("europe-ili", 4544, 21.3, 1769.09, 1735.27),
          new Panel("nowcast", 3928, 127, 16544.5, 12384.2),
          new Panel("jewellery", 2800, 11.9, 1248.58, 1180.36),
          new Panel("stations", 3380, 0.671, 91.2875, 66.2264),
          new Panel("power-de", 2912, 17.8, 1864.76, 1682.58),
          new Panel("power-pjm", 2912, 13.1, 1541.76, 1345.87),
          new Panel("rain", 2749, 50.1, 6374.9, 5057.37),
          new Panel("m3", 2856, 130, 13677.8, 13006));

  @TempDir Path out;

  @Test
  void autoKeepsUpThroughLateJoinersAShiftOfLevelAndMostlyZeros() throws IOException {
    for (Panel panel : List.of(METRO, LOAD, CAR_PARTS)) {
      checkedAgainstBest(panel);
    }
  }

  @Tag("long")
  @Test
  void autoKeepsUpOnEveryPanelAndLeadsOnTheMedianOne() throws IOException {
    double[] ratios = new double[ALL.size()];
    for (int i = 0; i < ratios.length; i++) {
      ratios[i] = checkedAgainstBest(ALL.get(i));
    }
    assertThat(Vectors.percentile(ratios, 0.5)).isLessThanOrEqualTo(0.99);
  }

  /** Auto's score over the best rival's. */
  private double checkedAgainstBest(Panel panel) throws IOException {
    Path file = Shared.path("data/panels/" + panel.name + ".jsonl.gz");
    Map<String, Double> outcomes = lastReports(file);
    Map<List<String>, Double> byTrack = new HashMap<>();
    int rounds = 0;
    int inside = 0;
    int zeros = 0;
    for (JsonNode pooled : published(panel, file)) {
      Double outcome = outcomes.get(targetOf(pooled));
      if (outcome != null) {
        double[] levels = Jsons.doubles(pooled.at("/quantiles/levels"));
        double[] values = Jsons.doubles(pooled.at("/quantiles/values"));
        byTrack.merge(
            List.of(pooled.get("series").asText(), pooled.get("horizon").asText()),
            quantileScore(levels, values, outcome),
            Double::sum);
        rounds++;
        inside += values[2] <= outcome && outcome <= values[values.length - 3] ? 1 : 0;
        zeros += outcome == 0 ? 1 : 0;
      }
    }
    double score =
        Math.exp(
            byTrack.values().stream()
                .mapToDouble(sum -> Math.log(sum + panel.floor))
                .average()
                .orElseThrow());
    double band = (double) inside / rounds;
    System.out.printf(
        Locale.ROOT,
        "%-14s against equal %+.1f%%, the best rival %+.1f%%; in the band %.1f%%%n",
        panel.name,
        100 * (score / panel.equal - 1),
        100 * (score / panel.best - 1),
        100 * band);
    assertThat(rounds).as(panel.name).isEqualTo(panel.rounds);
    assertThat(score / panel.equal).as(panel.name + " against equal").isLessThan(1.01);
    assertThat(score / panel.best).as(panel.name + " against the best").isLessThan(1.025);
    assertThat(band).as(panel.name + " in the band").isBetween(0.86, 2 * zeros > rounds ? 1 : 0.94);
    return score / panel.best;
  }

  /** Each round's last revision. */
  private Collection<JsonNode> published(Panel panel, Path file) throws IOException {
    Path folder = out.resolve(panel.name);
    Cli.output(
        "backtest",
        file,
        "--schemes auto --group all --resolution 2".split(" "),
        UNBOUNDED.contains(panel.name) ? new String[0] : "--bounds lower=0".split(" "),
        "--out",
        folder);
    Map<String, JsonNode> rounds = new HashMap<>();
    try (Stream<String> lines = Files.lines(folder.resolve("pooled.jsonl"))) {
      lines
          .map(
              line ->
                  ((ObjectNode) Jsons.parse(line))
                      .retain("series", "horizon", "target", "quantiles"))
          .forEach(pooled -> rounds.put(Jsons.roundOf(pooled), pooled));
    }
    return rounds.values();
  }

  private static Map<String, Double> lastReports(Path file) throws IOException {
    try (BufferedReader in =
        new BufferedReader(
            new InputStreamReader(new GZIPInputStream(Files.newInputStream(file)), UTF_8))) {
      return in.lines()
          .map(Jsons::parse)
          .filter(event -> event.has("observedAt"))
          .collect(
              Collectors.toMap(
                  PanelsTest::targetOf,
                  event -> event.get("value").asDouble(),
                  (first, later) -> later));
    }
  }

  private static String targetOf(JsonNode event) {
    return event.get("series") + " " + event.get("target");
  }

  /** Twice the mean pinball loss. */
  private static double quantileScore(double[] levels, double[] values, double outcome) {
    double sum = 0;
    for (int k = 0; k < levels.length; k++) {
      sum += ((outcome < values[k] ? 1 : 0) - levels[k]) * (values[k] - outcome);
    }
    return 2 * sum / levels.length;
  }
}
