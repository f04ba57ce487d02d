package io.kernelpool.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.support.Desk;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeskCommandsTest {
  private static final String[] BARS = {"--bar", "1m", "--forecasters", "volatility"};

  @TempDir Path folder;

  private Path ticks(int minutes) throws IOException {
    return Events.write(folder.resolve("ticks.jsonl"), Desk.of(minutes, 1, "USD/CAD").prices());
  }

  @Test
  void theSummaryCountsThePublishedRisksBreachesInItsPeriod() throws IOException {
    String from = "2025-10-20T10:30:00Z";
    String table =
        Cli.output(
            "backtest", ticks(300), BARS, "--risk", "0.8,0.9", "--from", from, "--out", folder);
    Map<JsonNode, JsonNode> published = new HashMap<>();
    Jsons.lines(folder.resolve("pooled.jsonl"))
        .forEach(pooled -> published.put(pooled.get("target"), pooled.at("/risk/1")));
    List<JsonNode> scores =
        Jsons.lines(folder.resolve("scores.jsonl")).stream()
            .filter(each -> each.get("observedAt").asText().compareTo(from) >= 0)
            .toList();
    double below = 0;
    double above = 0;
    for (JsonNode each : scores) {
      JsonNode risk = published.get(each.get("target"));
      below += each.get("value").asDouble() < risk.get("lowerQuantile").asDouble() ? 1 : 0;
      above += each.get("value").asDouble() > risk.get("upperQuantile").asDouble() ? 1 : 0;
    }
    JsonNode summary = Jsons.read(folder.resolve("summary.json")).at("/tracks/0/risk/1");
    assertThat(summary.get("confidence").asDouble()).isEqualTo(0.9);
    assertThat(summary.get("lowerBreaches").asDouble())
        .isPositive()
        .isEqualTo(below / scores.size());
    assertThat(summary.get("upperBreaches").asDouble())
        .isPositive()
        .isEqualTo(above / scores.size());
    assertThat(table).containsPattern("90%, lower +\\d+\\.\\d\\d% +[01]\\.\\d\\d +[01]\\.\\d\\d");
  }

  @Test
  void convertGivesTheEventsThatABacktestScores() throws IOException {
    Path ticks = ticks(100);
    Path events =
        Files.writeString(
            folder.resolve("events.jsonl"),
            Cli.output("convert", ticks, BARS, "--horizons", "1,3"));
    Cli.output("backtest", ticks, BARS, "--horizons", "1,3", "--out", folder.resolve("a"));
    Cli.output("backtest", events, "--out", folder.resolve("b"));
    assertThat(Jsons.lines(folder.resolve("b/scores.jsonl")))
        .hasSizeGreaterThan(90)
        .isEqualTo(Jsons.lines(folder.resolve("a/scores.jsonl")));
  }

  @Test
  void pricesWithNoMembersAtAllAreRemarkedOn() throws IOException {
    assertThat(Cli.run("backtest", ticks(10), "--bar", "1m", "--forecasters", "none").err())
        .contains("nothing was scored: --forecasters is none");
  }

  @Test
  void tooFewBarsAreRemarkedOn() throws IOException {
    assertThat(Cli.run("backtest", ticks(10), BARS).err())
        .contains("USD/CAD has", "which start after 20");
  }

  @ParameterizedTest
  @CsvSource({
    "--bar, 2d, from 1s to 1d",
    "--bar, 500ms, from 1s to 1d",
    "--zone, New York, not a time zone",
    "--day-start, 5pm, not a time from 00:00",
    "--closed, weekend, Fri 17:00-Sun 17:00",
    "--forecasters, garch, not one of",
    "--horizons, 0, from 1 to 1000",
    "--risk, 99, such as 0.99",
    "--risk, 0.01, such as 0.99"
  })
  void aBadSettingIsRefusedByName(String flag, String value, String cause) throws IOException {
    Node.Ended ended = Cli.run("backtest", ticks(3), flag, value);
    assertThat(ended.status()).isEqualTo(2);
    assertThat(ended.err()).contains(flag, cause);
  }
}
