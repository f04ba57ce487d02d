package io.kernelpool.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.score.Crps;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Node;
import io.kernelpool.support.Panels;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  @TempDir Path folder;

  private Path events(String series, int rounds) throws IOException {
    return Events.write(
        Files.createTempFile(folder, "events", ".jsonl"), Panels.messy(series, rounds, 1));
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void aSeriesEntryBeatsFlagsWhichBeatTheEnvironmentWhichBeatsThePool() throws IOException {
    Path config =
        file(
            "k.yaml",
            "pool: {window: 9, publish: equal}\n"
                + "series:\n"
                + "  - {match: 'a/*', window: 2}\n"
                + "  - {match: '*/x', window: 3}\n");
    Object[] start = {
      "backtest", events("a/x", 14), events("b", 14), "--config", config, "--out", folder
    };
    BiFunction<Map<String, String>, String[], List<Integer>> windows =
        (environment, flags) -> {
          Cli.run(
              environment,
              new byte[0],
              Stream.concat(Arrays.stream(start), Arrays.stream(flags)).toArray());
          Map<String, Integer> longest = new TreeMap<>();
          Jsons.lines(folder.resolve("weights.jsonl"))
              .forEach(
                  line ->
                      longest.merge(
                          line.get("series").asText(), line.get("rounds").asInt(), Math::max));
          return List.copyOf(longest.values());
        };
    assertThat(windows.apply(Map.of(), new String[0])).containsExactly(2, 9);
    assertThat(windows.apply(Map.of("KERNELPOOL_WINDOW", "7"), new String[0]))
        .containsExactly(2, 7);
    assertThat(windows.apply(Map.of("KERNELPOOL_WINDOW", "7"), new String[] {"--window", "5"}))
        .containsExactly(2, 5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          pool: {windw: 3}                        | line 1: unknown key 'windw'; did you mean 'window'?
          pool: {min_history: 3}                  | did you mean 'minHistory'?
          window: 3                               | it belongs under pool
          pool: {window: 0}                       | window: must be from 1 to
          pool: {window: }                        | window: needs a value
          pool: {window: 3, window: 4}            | has the key window twice
          pool: {grace: 5}                        | grace: must be a number with a unit
          pool: {score: rps}                      | rps needs the labels
          pool: {score: squared-error, matrix: [[1, 2], [2, 1]]} | positive semi-definite
          series: [{window: 3}]                   | a series entry needs match
          kafka: {password: "hunter2              | is not valid YAML
          """)
  void badSettingsAreNamedWithoutAStackTraceOrASecret(String yaml, String message)
      throws IOException {
    Node.Ended ended = Cli.run("backtest", "-", "--config", file("k.yaml", yaml));
    assertThat(ended.status()).isEqualTo(2);
    assertThat(ended.err()).contains(message).doesNotContain("hunter2").hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lower=0",
        "{lower: 0}",
        "{lower:0}",
        "{\"lower\":0}",
        "0,",
        "[0, null]",
        "lower:0,upper:inf"
      })
  void aRangeHasSeveralSpellings(String range) {
    byte[] forecast =
        "{\"series\":\"s\",\"target\":\"t\",\"member\":\"m\",\"distribution\":{\"type\":\"point\",\"value\":-1}}"
            .getBytes(UTF_8);
    assertThat(
            Cli.run(Map.of(), forecast, "backtest", "-", "--bounds", range, "--out", folder)
                .status())
        .isZero();
    assertThat(Jsons.lines(folder.resolve("pooled.jsonl")).get(0).get("mean").asDouble()).isZero();
  }

  @Test
  void aFlagTurnsOffWhatTheFileSets() throws IOException {
    Path config = file("k.yaml", "pool: {bounds: {lower: 0}, idle: 1d}");
    Path table = file("t.csv", "date,y,a\n2024-01-01,-2,-1\n");
    Cli.output(
        "backtest",
        table,
        "--config",
        config,
        "--bounds",
        "none",
        "--idle",
        "off",
        "--out",
        folder);
    assertThat(Jsons.lines(folder.resolve("pooled.jsonl")).get(0).get("mean").asDouble())
        .isEqualTo(-1);
  }

  @Test
  void mistakesInUsageGiveStatusTwoAndHelpGivesZero() {
    for (String command :
        List.of(
            "",
            "frobnicate",
            "backtest",
            "backtest nowhere.csv",
            "backtest - --from yesterday",
            "simulate --scenario 4 --rounds 1",
            "tail everything",
            "run --http-host 0.0.0.0")) {
      Node.Ended ended = Cli.run((Object) (command.isEmpty() ? new String[0] : command.split(" ")));
      assertThat(ended.status()).as(command).isEqualTo(2);
      assertThat(ended.err()).isNotBlank().doesNotContain("Exception", "\tat ");
    }
    assertThat(Cli.output("backtest", "--help")).contains("--min-history", "--gaps", "Example:");
  }

  @Test
  void aBadLineIsRejectedWithItsPlaceAndTheRestIsScoredInLineOrder() throws IOException {
    String round =
        "{'series':'s','target':'%d','member':'\\u001b[2J','distribution':{'type':'point','value':1}}\n"
            + "{'series':'s','target':'%<d','value':3}\n";
    Path input =
        file("in.jsonl", (round.formatted(1) + "{oops\n" + round.formatted(2)).replace('\'', '"'));
    Node.Ended ended = Cli.run("backtest", input, "--out", folder);
    assertThat(ended.status()).isEqualTo(3);
    assertThat(ended.out()).contains("2 rounds", "\\u001b[2J").doesNotContain("\033");
    assertThat(Jsons.lines(folder.resolve("rejected.jsonl")))
        .singleElement()
        .satisfies(
            rejected -> {
              assertThat(rejected.at("/origin/line").asInt()).isEqualTo(3);
              assertThat(rejected.get("payload").asText()).isEqualTo("{oops");
            });
  }

  @Test
  void theSummaryCountsACorrectedRoundOnceAndSaysWhatEachMemberAdds() throws IOException {
    List<Event> events =
        new ArrayList<>(
            Panels.of(
                2,
                round -> List.of(Sample.point(0), Sample.point(2), Sample.point(8)),
                round -> new Value.Scalar(round == 0 ? 99 : 1)));
    events.add(Events.outcome("t0", 30, 1));
    JsonNode track = Cli.tracks(folder, Events.write(folder.resolve("in.jsonl"), events)).get(0);
    assertThat(track.get("rounds").asInt()).isEqualTo(2);
    assertThat(track.at("/members/m2/meanScore").asDouble()).isEqualTo(7);
    double withoutThird =
        Crps.plain().score(Sample.of(0, 2), new Value.Scalar(1))
            - Crps.plain().score(Sample.of(0, 2, 8), new Value.Scalar(1));
    assertThat(track.at("/members/m2/contribution").asDouble())
        .isCloseTo(withoutThird, within(1e-12));
    assertThat(track.at("/members/m2/meanWeight").asDouble()).isCloseTo(1.0 / 3, within(1e-12));
    assertThat(track.at("/meanDivergences/m1/m2").asDouble()).isEqualTo(6);
    assertThat(track.at("/schemes/equal/entropyTest").isNull()).isTrue();
  }

  @Test
  void namesThatLookAlikeAreDistinctSeriesAndManyCoresGiveWhatOneWould() throws IOException {
    List<String> names = List.of("01", "1", "US", "é /x", "<script>", "=1+1");
    List<String> files = new ArrayList<>();
    for (String name : names) {
      files.add(events(name, 25).toString());
    }
    Cli.run("backtest", files.toArray(String[]::new), "--out", folder);
    Map<String, List<JsonNode>> bySeries =
        Jsons.lines(folder.resolve("scores.jsonl")).stream()
            .collect(Collectors.groupingBy(line -> line.get("series").asText()));
    assertThat(bySeries).containsOnlyKeys(names);
    bySeries.forEach(
        (name, lines) ->
            assertThat(lines)
                .extracting(line -> line.get("schemes"))
                .isEqualTo(
                    Bench.replay(PoolSettings.builder(), Panels.messy(name, 25, 1))
                        .json(Scores.class)
                        .stream()
                        .map(line -> line.get("schemes"))
                        .toList()));
    assertThat(Files.readString(folder.resolve("report.html"))).contains("\\u003cscript>");
  }

  @Test
  void simulateRepeatsForASeedAndFeedsABacktestGzipped() throws IOException {
    String events = Cli.output("simulate", "--scenario", 2, "--rounds", 50, "--seed", 7);
    assertThat(events)
        .isEqualTo(Cli.output("simulate", "--scenario", 2, "--rounds", 50, "--seed", 7))
        .isNotEqualTo(Cli.output("simulate", "--scenario", 2, "--rounds", 50));
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
      gzip.write(events.getBytes(UTF_8));
    }
    assertThat(Cli.run(Map.of(), packed.toByteArray(), "backtest", "-").out())
        .contains("gaussian, horizon 1: 50 rounds", "Publish ");
  }
}
