package io.kernelpool.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.files.Inputs;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Node;
import io.kernelpool.support.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The reference inputs that are valid and wrong, through the command line. */
class WildCasesTest extends Inputs {
  private static final String[] VOLATILITY =
      "--forecasters volatility --publish auto --risk 0.99 --resolution 1".split(" ");

  private static Path wild(String name) {
    return Shared.path("cases/wild/" + name);
  }

  private Node.Ended run(Path file, Object... flags) {
    return Cli.run(ArrayUtils.insert(0, flags, "backtest", file, "--out", folder));
  }

  private List<JsonNode> lines(String kind) {
    return Jsons.lines(folder.resolve(kind + ".jsonl"));
  }

  private JsonNode overall() {
    return Jsons.read(folder.resolve("summary.json")).get("overall");
  }

  private double[] shortfalls() {
    return lines("pooled").stream()
        .mapToDouble(pool -> pool.at("/risk/0/lowerShortfall").asDouble())
        .toArray();
  }

  @Test
  void aSplitIsToldOfAndItsRiskIsThatOfTheAdjustedCloseFiftyDaysOn() {
    assertThat(run(wild("split.csv"), (Object) VOLATILITY).err())
        .contains("line 202", "--only adjusted_close", "--ignore close");
    // The adjusted close has no highs and lows to go with it.
    run(wild("split.csv"), VOLATILITY, "--ignore=high,low");
    double[] split = shortfalls();
    for (String flag : List.of("--only=adjusted_close", "--ignore=close")) {
      assertThat(run(wild("split.csv"), VOLATILITY, flag).err()).doesNotContain("split;");
      double[] adjusted = shortfalls();
      IntStream.range(430, split.length)
          .forEach(day -> assertThat(split[day] / adjusted[day]).isBetween(0.9, 1.1));
    }
  }

  @Test
  void aSpikeIsToldOfAndLeavesTheShortfallAsWithoutItFiftyDaysOn() throws IOException {
    assertThat(run(wild("spike.csv"), (Object) VOLATILITY).out())
        .contains("2 rounds with absurd scores");
    double[] spiked = shortfalls();
    List<String> rows = new ArrayList<>(Files.readAllLines(wild("spike.csv")));
    String[] wrong = rows.get(401).split(",", -1);
    rows.set(401, wrong[0] + "," + Double.parseDouble(wrong[1]) / 100);
    assertThat(run(file("mended.csv", String.join("\n", rows)), (Object) VOLATILITY).out())
        .doesNotContain("absurd");
    double[] mended = shortfalls();
    IntStream.range(430, spiked.length)
        .forEach(day -> assertThat(spiked[day] / mended[day]).isBetween(0.9, 1.1));
  }

  @Test
  void withNoBarsAScreenedPriceGivesNoRoundItsName() {
    Node.Ended ended = run(wild("spike.csv"), "--screen", VOLATILITY);
    assertThat(ended.err()).contains("is rejected as suspect");
    assertThat(lines("rejected")).hasSize(1);
    assertThat(lines("scores"))
        .hasSize(578)
        .allSatisfy(
            scores ->
                assertThat(scores.get("observedAt").asText())
                    .startsWith(scores.get("target").asText()));
  }

  @Test
  void crossedQuotesAreUsedOnlyWithTheScreen() {
    assertThat(run(wild("crossed.jsonl"), "--config", wild("desk.yaml")).status()).isEqualTo(3);
    assertThat(
            run(wild("crossed.jsonl"), "--config", wild("desk.yaml"), "--screen", "true").status())
        .isZero();
    assertThat(run(wild("crossed.jsonl"), "--screen=false", "--bar", "1m").status()).isEqualTo(3);
  }

  @Test
  void aDeadSeriesChangesNeitherTheAdviceNorTheRanking() throws IOException {
    assertThat(run(wild("dead-sku.csv")).out()).contains("the outcome never changes: E");
    JsonNode all = overall();
    run(file("alive.csv", Files.readString(wild("dead-sku.csv")).replaceAll("(?m)^E,.*\\n", "")));
    assertThat(all.get("recommendation")).isEqualTo(overall().get("recommendation"));
    assertThat(all.get("schemes")).isEqualTo(overall().get("schemes"));
    assertThat(all.get("members").findValues("relativeScore"))
        .isEqualTo(overall().get("members").findValues("relativeScore"));
  }

  @Test
  void aMemberThatIsTheOutcomeGetsAWarning() {
    Node.Ended ended = run(wild("leak.csv"));
    assertThat(ended.err()).contains("warning", "Member LGBM keeps matching the outcome");
    assertThat(ended.out()).contains("LGBM may have seen the outcome");
  }

  @Test
  @Tag("long")
  void theRealTicksRaiseFewAlertsAndLoseFewPrices() {
    run(
        Shared.path("data/fx/ticks/EURUSD.csv.gz"),
        "--config",
        wild("desk.yaml"),
        "--screen",
        "--resolution",
        "1");
    assertThat(lines("rejected")).hasSizeLessThan(532_903 / 10_000);
    assertThat(lines("alerts"))
        .filteredOn(
            alert ->
                alert.get("severity").asText().equals("action")
                    && alert.get("state").asText().equals("raised"))
        .hasSizeLessThanOrEqualTo(5);
    assertThat(lines("alerts"))
        .anyMatch(alert -> alert.get("kind").asText().equals("disagreement"));
  }
}
