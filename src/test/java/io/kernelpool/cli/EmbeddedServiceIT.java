package io.kernelpool.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.input.Event;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import io.kernelpool.support.Panels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The jar alone, with the broker inside it. */
class EmbeddedServiceIT {
  @TempDir Path folder;

  @Test
  void theDemoRunsFromACopyOfTheJarAndLeavesNothingBehind() throws Exception {
    Path jar = Files.copy(Path.of("target/kernelpool.jar"), folder.resolve("copy.jar"));
    Path temporary = Files.createDirectory(folder.resolve("tmp"));
    Node.Ended demo =
        Node.run(
            folder,
            List.of(
                Node.java(),
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + temporary,
                "-jar",
                jar.toString(),
                "demo",
                "--exit"));
    assertThat(demo.status()).as(demo.err()).isZero();
    assertThat(demo.out())
        .containsPattern("over [6-9]\\d\\d days")
        .containsPattern("auto( +0\\.\\d{4}){5}")
        .contains("EUR/USD", "USD/JPY");
    assertThat(demo.err()).hasLineCount(2);
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void runSendAndTailGiveTheBacktestsScoresThroughAKillAndAgainAfterAReset() throws Exception {
    List<Event> events =
        Stream.of("a", "b/é")
            .flatMap(series -> Panels.messy(series, 60, series.length()).stream())
            .sorted(Event.TIME_ORDER)
            .toList();
    Path all = Events.write(folder.resolve("all.jsonl"), events);
    String[] pool = {"--window", "20", "--schemes", "all", "--publish", "auto"};
    Cli.run("backtest", all, pool, "--out", folder);
    List<JsonNode> expected = Jsons.lines(folder.resolve("scores.jsonl"));
    int port = Node.freePort();
    Kafka kafka = new Kafka("localhost:" + port, Topics.DEFAULT_PREFIX);
    String[] flags =
        Stream.concat(Stream.of(pool), Stream.of("--broker-port", "" + port, "--grace", "8s"))
            .toArray(String[]::new);
    int half = (int) events.stream().filter(event -> event.time() < 305_000).count();

    try (Node node = new Node(folder.resolve("node"), "512m", flags).awaitReady()) {
      Path first = Events.write(folder.resolve("first.jsonl"), events.subList(0, half));
      Files.writeString(
          first, "{\"series\":\"a\",\"target\":\"x\",\"value\":NaN}\n", StandardOpenOption.APPEND);
      assertThat(Cli.run("send", first, kafka.flags()).status()).isEqualTo(3);
      kafka.results(ResultKind.SCORES, 100);
      node.kill();
      node.start().awaitReady();
      Cli.output(
          "send",
          Events.write(folder.resolve("second.jsonl"), events.subList(half, events.size())),
          kafka.flags());
      kafka.results(ResultKind.SCORES, expected.size());
      assertThat(
              Jsons.lines(
                  Cli.output(
                      "tail", "scores", "--from-beginning", "--idle-exit", 1, kafka.flags())))
          .containsExactlyInAnyOrderElementsOf(expected);
      assertThat(Jsons.lastRevisions(kafka.results(ResultKind.POOLED, 1)))
          .containsAllEntriesOf(Jsons.lastRevisions(Jsons.lines(folder.resolve("pooled.jsonl"))));
      assertThat(kafka.results(ResultKind.REJECTED, 1))
          .anyMatch(each -> each.get("message").asText().startsWith("value: must be a finite"));
      assertThat(Cli.run("reset", "--data-dir", folder.resolve("node/data")).err())
          .contains("Another Kernelpool is using");
      assertThat(node.log()).hasLineCount(2);
    }
    Cli.output("reset", "--data-dir", folder.resolve("node/data"));
    try (Node node = new Node(folder.resolve("node"), "512m", flags)) {
      node.awaitReady();
      assertThat(kafka.results(ResultKind.SCORES, 2 * expected.size()))
          .containsExactlyInAnyOrderElementsOf(
              Stream.concat(expected.stream(), expected.stream()).toList());
    }
  }
}
