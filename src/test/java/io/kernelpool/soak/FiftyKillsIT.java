package io.kernelpool.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.core.input.Input;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import io.kernelpool.support.Shared;
import io.kernelpool.support.TransactionLogTail;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** The service on its built-in broker, with real rates and a real panel, killed after each send. */
@Tag("long")
class FiftyKillsIT {
  private static final int KILLS = 50;
  private static final String[] POOL =
      "--bar 1h --forecasters volatility --publish auto --risk 0.99".split(" ");

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  @Test
  void eachStartIsReadyAndEveryScoreIsTheBacktestsOnce() throws Exception {
    Path rates = Shared.path("data/fx/hourly/USDCAD.csv.gz");
    Path panel = Shared.path("data/panels/covid.jsonl.gz");
    Cli.run("backtest", rates, panel, POOL, "--out", folder.resolve("backtest"));
    List<JsonNode> expected = Jsons.lines(folder.resolve("backtest/scores.jsonl"));
    List<String> bars = linesOf(rates);
    List<List<Input>> moments = byTime(linesOf(panel));

    int port = Node.freePort();
    Kafka kafka = new Kafka("127.0.0.1:" + port, Topics.DEFAULT_PREFIX);
    DoubleSummaryStatistics seconds = new DoubleSummaryStatistics();
    int inMidCommit = 0;
    Path own = folder.resolve("node");
    try (Node node = new Node(own, "1g", ArrayUtils.addAll(POOL, "--broker-port", "" + port))) {
      node.awaitReady();
      for (int kill = 0; kill < KILLS; kill++) {
        List<String> rows = new ArrayList<>(bars.subList(0, 1));
        rows.addAll(part(bars.subList(1, bars.size()), kill));
        List<Input> events = part(moments, kill).stream().flatMap(List::stream).toList();
        try (TransactionLogTail log = new TransactionLogTail(own)) {
          Cli.output("send", Events.write(folder.resolve("part.jsonl"), events), kafka.flags());
          Path prices = Files.write(folder.resolve("USDCAD.csv"), rows);
          Cli.output("send", "--prices", prices, kafka.flags(POOL));
          log.awaitMidCommit(Duration.ofSeconds(kill % 2));
          node.kill();
          inMidCommit += log.isMidCommit() ? 1 : 0;
        }
        long started = System.nanoTime();
        node.start().awaitReady();
        seconds.accept((System.nanoTime() - started) / 1e9);
      }
      Map<String, List<JsonNode>> scores =
          bySeries(kafka.results(ResultKind.SCORES, expected.size()));
      assertThat(scores.keySet()).isEqualTo(bySeries(expected).keySet()).contains("USDCAD");
      bySeries(expected)
          .forEach((series, due) -> assertThat(due.equals(scores.get(series))).as(series).isTrue());
      assertThat(node.log()).doesNotContain("hanging");
    }
    System.out.printf(
        "kills: %d scores, each once; %d kills in mid-commit; ready in %.0f s on average, %.0f s at"
            + " most%n",
        expected.size(), inMidCommit, seconds.getAverage(), seconds.getMax());
  }

  private static List<String> linesOf(Path file) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return new String(in.readAllBytes(), UTF_8).lines().toList();
    }
  }

  /** A send that ended within one moment would be a producer that stalls. */
  private static List<List<Input>> byTime(List<String> lines) {
    return List.copyOf(
        lines.stream()
            .map(line -> (Input) Events.decode(line))
            .collect(groupingBy(Input::time, TreeMap::new, Collectors.toList()))
            .values());
  }

  private static <T> List<T> part(List<T> all, int index) {
    return all.subList(index * all.size() / KILLS, (index + 1) * all.size() / KILLS);
  }

  private static Map<String, List<JsonNode>> bySeries(List<JsonNode> scores) {
    return scores.stream().collect(groupingBy(each -> each.get("series").asText()));
  }
}
