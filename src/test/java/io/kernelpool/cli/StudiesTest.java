package io.kernelpool.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Shared;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real data through the command line. */
class StudiesTest {
  @TempDir Path out;

  private static void assertAgrees(JsonNode actual, JsonNode expected, String path) {
    if (expected.isObject()) {
      expected.forEachEntry(
          (name, value) -> assertAgrees(actual.get(name), value, path + "/" + name));
    } else if (expected.isNumber()) {
      assertThat(actual.asDouble())
          .as(path)
          .isCloseTo(expected.asDouble(), within(path.endsWith("meanScore") ? 1e-6 : 0.01));
    } else {
      assertThat(actual).as(path).isEqualTo(expected);
    }
  }

  private static void assertAgrees(List<JsonNode> tracks, String reference) {
    JsonNode expected = Jsons.read(Shared.path(reference)).get("tracks");
    assertThat(tracks).hasSize(expected.size());
    IntStream.range(0, tracks.size())
        .forEach(i -> assertAgrees(tracks.get(i), expected.get(i), "track " + i));
  }

  private static double change(JsonNode track, String scheme, String against) {
    return track.at("/schemes/" + scheme + "/meanScore").asDouble()
            / track.at("/schemes/" + against + "/meanScore").asDouble()
        - 1;
  }

  @Test
  void theExchangeRateStudyIsReproduced() {
    assertAgrees(
        Cli.tracks(
            out,
            Shared.path("data/fx/four-rates.csv"),
            "--gaps",
            "drop",
            "--from",
            "2023-07-12",
            "--to",
            "2025-10-24"),
        "cases/fx-summary.json");
  }

  @Test
  void theInflationStudyIsReproducedAndItsTwoCrisesRaiseAlerts() {
    assertAgrees(
        Cli.tracks(
            out, Shared.path("data/inflation.jsonl"), "--window", 16, "--from", "1999-05-01"),
        "cases/inflation-summary.json");
    assertThat(Jsons.lines(out.resolve("alerts.jsonl")))
        .filteredOn(
            alert ->
                alert.get("horizon").asInt() == 1
                    && alert.get("kind").asText().equals("disagreement")
                    && alert.get("state").asText().equals("raised"))
        .extracting(alert -> alert.get("target").asText())
        .contains("2008Q4", "2020Q2")
        .hasSizeLessThanOrEqualTo(7);
  }

  @Tag("long")
  @Test
  void autoBeatsDynamicWeightsOnEachExchangeRate() {
    assertThat(
            Cli.tracks(
                out, Shared.path("data/fx/four-rates.csv"), "--publish", "auto", "--resolution", 2))
        .hasSize(4)
        .allSatisfy(track -> assertThat(change(track, "auto", "dynamic")).isLessThan(-0.003));
  }

  @Test
  void autoImprovesOnEqualWeightsForTablesOfPointForecasts() {
    assertThat(
            change(
                Cli.tracks(
                        out,
                        Shared.path("data/tables/innsbruck-temperature.csv"),
                        "--outcome",
                        "temp",
                        "--publish",
                        "auto")
                    .get(0),
                "auto",
                "equal"))
        .isLessThan(-0.70);
    assertThat(
            change(
                Cli.tracks(
                        out,
                        Shared.path("data/tables/inflation-surveys.csv"),
                        "--outcome",
                        "rlz",
                        "--horizon",
                        4,
                        "--publish",
                        "auto")
                    .get(0),
                "auto",
                "equal"))
        .isLessThan(-0.05);
  }

  @Test
  void autoLosesLittleOnAShortHubSeason() {
    List<JsonNode> tracks =
        Cli.tracks(
            out,
            Shared.path("data/hub/season"),
            "--exclude",
            "FluSight-ensemble,FluSight-lop_norm,FluSight-baseline",
            "--bounds",
            "lower=0",
            "--publish",
            "auto");
    assertThat(tracks).hasSize(12);
    assertThat(
            tracks.stream()
                .mapToDouble(track -> change(track, "auto", "equal"))
                .average()
                .orElseThrow())
        .isLessThan(0.01);
  }

  @Test
  void theEqualPoolOfAllHubMembersMatchesTheCdcsEnsembles() {
    Path hub = Shared.path("data/hub/all-members");
    Cli.tracks(
        out,
        hub,
        "--exclude",
        "FluSight-ensemble,FluSight-lop_norm",
        "--bounds",
        "lower=0",
        "--publish",
        "equal",
        "--hub-out",
        out.resolve("hub"));
    Map<String, JsonNode> ours =
        Jsons.lastRevisions(Jsons.lines(Cli.output("convert", out.resolve("hub"))));
    DoubleStream.Builder misses = DoubleStream.builder();
    for (JsonNode theirs :
        Jsons.lines(Cli.output("convert", hub.resolve("model-output/FluSight-lop_norm")))) {
      ScalarDistribution published =
          (ScalarDistribution) Events.distribution(theirs.get("distribution"));
      ScalarDistribution pooled =
          (ScalarDistribution)
              Events.distribution(ours.get(Jsons.roundOf(theirs)).get("distribution"));
      for (double level : Jsons.doubles(theirs.at("/distribution/levels"))) {
        misses.add(
            Math.abs(pooled.quantile(level) - published.quantile(level))
                / (published.quantile(0.75) - published.quantile(0.25)));
      }
    }
    double median = Vectors.percentile(misses.build().toArray(), 0.5);
    System.out.printf(
        Locale.ROOT, "hub: median miss %.2f%% of an interquartile range%n", 100 * median);
    assertThat(median).isLessThan(0.005);
    assertThat(Jsons.lines(Cli.output("convert", hub.resolve("model-output/FluSight-ensemble"))))
        .filteredOn(theirs -> theirs.at("/distribution/type").asText().equals("categorical"))
        .isNotEmpty()
        .allSatisfy(
            theirs ->
                assertThat(
                        Jsons.doubles(
                            ours.get(Jsons.roundOf(theirs)).at("/distribution/probabilities")))
                    .containsExactly(
                        Jsons.doubles(theirs.at("/distribution/probabilities")), within(1e-3)));
  }

  @Test
  void hubsOfCategoriesSamplesAndParquetAndFredsDownloadsRunAsTheyAre() {
    assertThat(Cli.tracks(out, Shared.path("data/hub/categories-and-samples")))
        .extracting(track -> track.get("scoringRule").asText())
        .contains("brier", "crps")
        .hasSize(8);
    assertThat(Jsons.lines(Cli.output("convert", Shared.path("data/hub/parquet"))))
        .isNotEmpty()
        .allSatisfy(event -> assertThat(event.at("/distribution/levels")).hasSize(23));
    Path downloads = Shared.path("data/fx/as-downloaded");
    String joined = Cli.output("convert", downloads, "--windows", 2, "--gaps", "drop");
    assertThat(joined)
        .isEqualTo(
            Cli.output(
                "convert",
                Shared.path("data/fx/four-rates.csv"),
                "--only",
                "DEXCAUS",
                "--windows",
                2,
                "--gaps",
                "drop"));
  }
}
