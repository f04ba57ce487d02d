package io.kernelpool.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Main;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Node;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Registering lasts as long as the process, so the extensions are tried in one of their own. */
class ExtensionsIT {
  @TempDir Path folder;

  /** The command line, with extensions. */
  public static void main(String[] arguments) {
    Extensions.registerScore("distance", (a, b) -> Math.abs(a[0] - b[0]));
    Extensions.registerForecaster(
        "last", (returns, horizon) -> Prediction.point(returns[returns.length - 1]));
    assertThatThrownBy(() -> Extensions.registerScore("crps", (a, b) -> 0))
        .hasMessageContaining("already");
    assertThatThrownBy(() -> Extensions.registerForecaster("window-1", (returns, horizon) -> null))
        .hasMessageContaining("may not take");
    Main.main(arguments);
  }

  private static String classPath() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(entry -> Path.of(entry).toAbsolutePath().toString())
        .collect(Collectors.joining(File.pathSeparator));
  }

  @Test
  void aUsersKernelScoresAsTheBuiltInOneAndAUsersForecasterJoinsTheOthers() throws Exception {
    Path rates = folder.resolve("rates.csv");
    Files.write(
        rates,
        Stream.concat(
                Stream.of("date,EUR"),
                IntStream.range(10, 25)
                    .mapToObj(day -> "2024-01-" + day + "," + (2 + Math.sin(day))))
            .toList());
    List<List<JsonNode>> runs = new ArrayList<>();
    for (String score : List.of("distance", "crps")) {
      List<String> command =
          new ArrayList<>(List.of(Node.java(), "-cp", classPath(), getClass().getName()));
      command.addAll(
          List.of(
              ("backtest rates.csv --forecasters all --windows 1,3 --out out --score " + score)
                  .split(" ")));
      Node.Ended ended = Node.run(folder, command);
      assertThat(ended.status()).as(ended.err()).isZero();
      runs.add(Jsons.lines(folder.resolve("out/scores.jsonl")));
    }
    assertThat(runs.get(0))
        .hasSize(13)
        .allMatch(
            scores ->
                scores.at("/members/last/score").equals(scores.at("/members/window-1/score")));
    for (int round = 0; round < 13; round++) {
      assertThat(runs.get(0).get(round).at("/schemes/equal/score").asDouble())
          .isCloseTo(runs.get(1).get(round).at("/schemes/equal/score").asDouble(), within(1e-10));
    }
  }
}
