package io.kernelpool.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.value.Value;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportPeriodTest {
  private static final Instant FROM = Instant.ofEpochSecond(300);
  private static final Instant TO = Instant.ofEpochSecond(600);

  @TempDir Path folder;

  @Test
  void theReportsTotalsAndChartsCoverTheSummarysPeriod() throws IOException {
    Path events = Events.write(folder.resolve("events.jsonl"), Panels.messy("s", 90, 3));
    Cli.run("backtest", events, "--from", FROM, "--to", TO, "--false-alarms", 100, "--out", folder);
    JsonNode summary = Jsons.read(folder.resolve("summary.json"));
    JsonNode report = report();

    int rounds =
        summary.get("tracks").valueStream().mapToInt(track -> track.get("rounds").asInt()).sum();
    assertThat(report.at("/soundness/rounds").asInt()).isEqualTo(rounds).isBetween(60, 100);
    assertThat(report.get("members")).hasSize(4);
    for (JsonNode member : report.get("members")) {
      JsonNode overall = summary.at("/overall/members/" + member.get("member").asText());
      assertThat(member.get("relativeScore").asDouble())
          .isCloseTo(overall.get("relativeScore").asDouble(), within(1e-5));
    }
    List<JsonNode> details = report.get("details").valueStream().toList();
    assertThat(details.stream().mapToInt(track -> track.get("pooled").size()).sum())
        .isEqualTo(rounds);
    assertThat(details)
        .flatMap(track -> track.get("alerts").findValuesAsText("at"))
        .isNotEmpty()
        .allMatch(at -> !Instant.parse((String) at).isAfter(TO));
  }

  @Test
  void aTrainingRoundThatNeverSettledIsLeftOutAndTheNewestIsShown() throws IOException {
    List<Event> events =
        new ArrayList<>(
            Panels.of(40, round -> List.of(Normal.of(0, 1)), round -> new Value.Scalar(1)));
    events.add(Events.forecast("lost", "left", 20, Normal.of(0, 1)));
    events.add(Events.forecast("next", "m0", 400, Normal.of(0, 1)));
    Cli.run(
        "backtest",
        Events.write(folder.resolve("e.jsonl"), events),
        "--from",
        FROM,
        "--out",
        folder);
    assertThat(report().at("/details/0/pooled").findValuesAsText("target"))
        .hasSize(11)
        .startsWith("t30")
        .endsWith("next");
    assertThat(report().get("members")).hasSize(1);
  }

  private JsonNode report() throws IOException {
    String page = Files.readString(folder.resolve("report.html"));
    return Jsons.parse(page.substring(page.indexOf("{\"soundness\"")));
  }
}
