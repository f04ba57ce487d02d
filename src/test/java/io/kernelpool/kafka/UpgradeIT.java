package io.kernelpool.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.text.Times;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import io.kernelpool.support.Panels;
import io.kernelpool.support.Released;
import io.kernelpool.wire.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * From each release's own jar to this build, on real brokers. These run only with {@code -Plong}.
 */
@Tag("long")
class UpgradeIT {
  /** The sender pauses while nodes restart, which must not count as a member stalling. */
  private static final String[] POOL =
      "--window 20 --schemes equal,static,dynamic,quantile,online --grace 1h --windows 3,5"
          .split(" ");

  @TempDir Path folder;

  /** Messy series, whose last forecasts let every outcome be applied without any grace. */
  private static List<Event> panel(int steps) {
    List<String> series = List.of("a", "b", "c", "d", "e", "f");
    return Stream.concat(
            Panels.messy(series, steps, 1).stream(),
            series.stream()
                .map(
                    name ->
                        new Forecast(
                            name, "end", 1, "m0", 99_000_000, true, Sample.point(0), Events.HERE)))
        .toList();
  }

  private static Map<String, List<JsonNode>> bySeries(List<JsonNode> results) {
    return results.stream().collect(Collectors.groupingBy(each -> each.get("series").asText()));
  }

  private List<JsonNode> backtest(List<? extends Input> events, String... flags)
      throws IOException {
    Cli.run("backtest", Events.write(folder.resolve("all.jsonl"), events), flags, "--out", folder);
    return Jsons.lines(folder.resolve("scores.jsonl"));
  }

  /** The scores of release 2's own backtest, by round and revision. */
  private Map<String, JsonNode> byReleaseTwo(List<? extends Input> events, String... flags)
      throws Exception {
    Path out = folder.resolve("release-2");
    List<String> command =
        new ArrayList<>(
            List.of(
                Node.java(),
                "-jar",
                Released.jar(2).toString(),
                "backtest",
                Events.write(folder.resolve("early.jsonl"), events).toString(),
                "--out",
                out.toString()));
    command.addAll(List.of(flags));
    Node.Ended run = Node.run(folder, command);
    assertThat(run.status()).as("done, perhaps with rejections: " + run.err()).isIn(0, 3);
    return Jsons.lines(out.resolve("scores.jsonl")).stream()
        .collect(Collectors.toMap(UpgradeIT::revisionOf, each -> each));
  }

  private static String revisionOf(JsonNode scores) {
    return Jsons.roundOf(scores) + " " + scores.get("revision");
  }

  /** As JSON, which every release reads. */
  private static void send(Kafka kafka, List<? extends Input> inputs) {
    for (InputKind kind : List.of(InputKind.FORECASTS, InputKind.OUTCOMES, InputKind.RATES)) {
      kafka.sendRaw(
          kind,
          inputs.stream()
              .filter(each -> InputKind.of(each) == kind)
              .map(Json::of)
              .toArray(byte[][]::new));
    }
  }

  @Test
  void releaseOnesFolderAfterAKillOpensAndCarriesOn() throws Exception {
    List<Event> events = panel(60);
    List<JsonNode> expected = backtest(events, POOL);
    int rejections = Jsons.lines(folder.resolve("rejected.jsonl")).size();
    List<Tick> prices =
        IntStream.range(0, 30)
            .mapToObj(
                day -> new Tick("price", 86_400_000L * day, 2 + Math.sin(day), false, Events.HERE))
            .toList();
    // Outcomes run far ahead, so that they are waiting; the last forecasts are only journalled.
    Predicate<Event> early = event -> event.time() < (event instanceof Outcome ? 400_000 : 301_000);
    int port = Node.freePort();
    Kafka kafka = new Kafka("127.0.0.1:" + port, Topics.DEFAULT_PREFIX);
    String[] flags =
        Stream.concat(Stream.of(POOL), Stream.of("--broker-port", "" + port))
            .toArray(String[]::new);

    try (Node old = new Node(Released.jar(1), folder.resolve("node"), "512m", flags)) {
      old.awaitReady();
      send(kafka, Lists.filter(events, early));
      send(kafka, prices.subList(0, 15));
      kafka.results(ResultKind.SCORES, expected.size() / 3);
      await()
          .atMost(Node.PATIENCE)
          .until(() -> old.get("metrics").body().contains("kernelpool_lag 0.0"));
      old.kill();
    }
    try (Node node = new Node(folder.resolve("node"), "512m", flags)) {
      node.awaitReady();
      Set<String> rejected =
          Jsons.lines(folder.resolve("rejected.jsonl")).stream()
              .map(each -> each.get("payload").asText())
              .collect(Collectors.toSet());
      send(
          kafka,
          Lists.filter(
              events, early.and(each -> !rejected.contains(new String(Json.of(each), UTF_8)))));
      send(kafka, Lists.filter(events, early.negate()));
      send(kafka, prices.subList(14, 30));

      Map<String, List<JsonNode>> scores =
          bySeries(kafka.results(ResultKind.SCORES, expected.size() + 24));
      List<JsonNode> ofPrices = scores.remove("price");
      assertScores(scores, expected);
      assertThat(kafka.results(ResultKind.REJECTED, rejections)).hasSize(rejections);
      assertThat(Lists.map(ofPrices, each -> each.get("target").asText()))
          .isEqualTo(
              Lists.map(
                  prices.subList(5, 29),
                  each -> "after:" + Times.target(Instant.ofEpochMilli(each.time()))));
    }
  }

  /** Release 1's records lack the later fields, and its arithmetic rounds differently. */
  private static void assertScores(Map<String, List<JsonNode>> actual, List<JsonNode> expected) {
    Function<JsonNode, String> round = each -> Jsons.roundOf(each) + "#" + each.get("revision");
    assertThat(actual).containsOnlyKeys(bySeries(expected).keySet());
    bySeries(expected)
        .forEach(
            (series, own) -> {
              assertThat(Lists.map(actual.get(series), round)).isEqualTo(Lists.map(own, round));
              assertThat(figures(actual.get(series))).containsExactly(figures(own), within(1e-9));
            });
  }

  private static double[] figures(List<JsonNode> scores) {
    return scores.stream()
        .flatMap(
            each ->
                Stream.concat(
                    each.findValues("score").stream(), each.findValues("entropy").stream()))
        .mapToDouble(JsonNode::asDouble)
        .toArray();
  }

  @Test
  void aNewInstanceKeepsOutWhileAnOldOneRunsAndThenTakesOver() throws Exception {
    List<Event> events = panel(100);
    List<JsonNode> expected = backtest(events, POOL);
    int fifth = events.size() / 5;
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0)) {
      Kafka kafka = new Kafka(broker.bootstrapServers(), Topics.DEFAULT_PREFIX);
      String[] flags = kafka.flags(POOL);
      try (Node oldSecond = new Node(Released.jar(1), folder.resolve("second"), "512m", flags)) {
        try (Node oldFirst = new Node(Released.jar(1), folder.resolve("first"), "512m", flags)) {
          oldFirst.awaitReady();
          oldSecond.awaitReady();
          send(kafka, events.subList(0, fifth));
          kafka.results(ResultKind.SCORES, 100);
        }
        Set<String> topics = topics(kafka);
        try (Node tooEarly = new Node(folder.resolve("first"), "512m", flags)) {
          send(kafka, events.subList(fifth, 2 * fifth));
          await().atMost(Node.PATIENCE).until(() -> !tooEarly.isAlive());
          assertThat(tooEarly.log())
              .contains("An earlier release is still running", "Nothing was changed");
        }
        assertThat(topics(kafka)).isEqualTo(topics);
        send(kafka, events.subList(2 * fifth, 3 * fifth));
        kafka.results(ResultKind.SCORES, expected.size() / 2);
        assertThat(oldSecond.isAlive()).isTrue();
        send(kafka, events.subList(3 * fifth, 4 * fifth));
      }
      try (Node first = new Node(folder.resolve("first"), "512m", flags).awaitReady();
          Node second = new Node(folder.resolve("second"), "512m", flags)) {
        send(kafka, events.subList(4 * fifth, events.size()));
        assertScores(bySeries(kafka.results(ResultKind.SCORES, expected.size())), expected);
        assertThat(second.awaitReady().isAlive() && first.isAlive()).isTrue();
      }
    }
  }

  @Test
  void releaseTwosFolderCarriesOnWithWhatItsGroupAndItsPriceFeedHadLearned() throws Exception {
    // In one group with the panel, the bars would not wait for its forecasts.
    String settings =
        """
        pool: {schemes: all, publish: auto, group: panel, grace: 3s}
        series: [{match: price, group: prices, bar: 2s, forecasters: all}]
        """;
    Path config = Files.writeString(folder.resolve("settings.yaml"), settings);
    String[] pool = {"--config", config.toString(), "--windows", "3,5"};
    Random random = new Random(1);
    List<Input> inputs = new ArrayList<>(Panels.messy(List.of("a", "b"), 30, 1));
    // Release 2 learns no range and no rebound, so its bars are lone prices of a random walk.
    double rate = 1;
    for (long time = 0; time < 330_000; time += time < 200_000 ? 2000 : 1000) {
      rate *= Math.exp(random.nextGaussian() / 250);
      inputs.add(new Tick("price", time, rate, false, Events.HERE));
    }
    inputs.sort(Input.TIME_ORDER);
    List<Input> early = Lists.filter(inputs, input -> input.time() < 200_000);
    int scoredEarly = byReleaseTwo(early, pool).size();
    // Each round is due as the build that pools it would have it.
    Map<String, JsonNode> pooledEarly = byReleaseTwo(inputs, pool);
    Map<String, JsonNode> pools =
        Jsons.lastRevisions(Jsons.lines(folder.resolve("release-2/pooled.jsonl")));
    pooledEarly
        .values()
        .removeIf(
            each ->
                Instant.parse(pools.get(Jsons.roundOf(each)).get("issuedAt").asText())
                        .toEpochMilli()
                    >= 200_000);
    List<JsonNode> expected =
        Lists.map(backtest(inputs, pool), each -> pooledEarly.getOrDefault(revisionOf(each), each));
    int port = Node.freePort();
    Kafka kafka = new Kafka("127.0.0.1:" + port, Topics.DEFAULT_PREFIX);
    String[] flags =
        Stream.concat(Stream.of(pool), Stream.of("--broker-port", "" + port))
            .toArray(String[]::new);
    try (Node old = new Node(Released.jar(2), folder.resolve("node"), "512m", flags)) {
      old.awaitReady();
      send(kafka, early);
      kafka.results(ResultKind.SCORES, scoredEarly);
      old.kill();
    }
    try (Node node = new Node(folder.resolve("node"), "512m", flags)) {
      node.awaitReady();
      send(kafka, inputs.subList(early.size(), inputs.size()));
      Map<String, List<JsonNode>> scores =
          bySeries(kafka.results(ResultKind.SCORES, expected.size()));
      assertThat(scores).containsOnlyKeys("a", "b", "price");
      bySeries(expected).forEach((series, own) -> assertCarriedOn(scores.get(series), own));
      assertThat(bySeries(expected))
          .allSatisfy(
              (series, own) ->
                  assertThat(totalOfAuto(scores.get(series)))
                      .as("auto on " + series)
                      .isCloseTo(totalOfAuto(own), withinPercentage(0.5)));
    }
  }

  /**
   * What the paper defines is exact. Our own methods may have changed, so they need only be near.
   */
  private static void assertCarriedOn(List<JsonNode> actual, List<JsonNode> expected) {
    assertThat(Lists.map(actual, Jsons::roundOf)).isEqualTo(Lists.map(expected, Jsons::roundOf));
    for (int i = 0; i < actual.size(); i++) {
      JsonNode members = actual.get(i).get("members");
      assertThat(members.size())
          .as("no member warms up again")
          .isEqualTo(expected.get(i).get("members").size());
      for (Map.Entry<String, JsonNode> member : expected.get(i).get("members").properties()) {
        double due = member.getValue().get("score").asDouble();
        // A window's entropy is summed over all members' draws, so its last digit follows ours.
        double rounding = member.getKey().startsWith("window") ? 4 * Math.ulp(1.0) : 0;
        assertThat(members.get(member.getKey()).get("score").asDouble())
            .isCloseTo(
                due, within(member.getKey().startsWith("volatility") ? 0.05 * due : rounding));
      }
    }
  }

  private static double totalOfAuto(List<JsonNode> scores) {
    return scores.stream().mapToDouble(each -> each.at("/schemes/auto/score").asDouble()).sum();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void eachReleasesOwnTailReadsEveryResultTopic(int release) throws Exception {
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0)) {
      Kafka kafka = new Kafka(broker.bootstrapServers(), Topics.DEFAULT_PREFIX);
      String[] pool = {"--false-alarms", "100", "--grace", "1h"};
      String[] flags = release == 1 ? ArrayUtils.addAll(pool, "--result-schemas", "1") : pool;
      List<Event> events = panel(30);
      List<JsonNode> expected = backtest(events, pool);
      try (Node node = new Node(folder.resolve("node"), "512m", kafka.flags(flags))) {
        node.awaitReady();
        send(kafka, events);
        assertThat(bySeries(kafka.results(ResultKind.SCORES, expected.size())))
            .isEqualTo(bySeries(expected));
        await()
            .atMost(Node.PATIENCE)
            .until(
                () ->
                    node.get("api/pooled?series=a&horizon=1")
                        .body()
                        .contains("disagreementShares"));
      }
      for (ResultKind kind : ResultKind.values()) {
        List<String> command = new ArrayList<>(List.of(Node.java(), "-jar"));
        command.addAll(List.of(Released.jar(release).toString(), "tail", kind.toString()));
        command.addAll(List.of(kafka.flags("--from-beginning", "--idle-exit", "1")));
        Node.Ended tail = Node.run(folder, command);
        assertThat(tail.status()).as(tail.err()).isZero();
        assertThat(tail.out()).hasLineCount(kafka.results(kind, 1).size());
      }
    }
  }

  private static Set<String> topics(Kafka kafka) {
    try (Admin admin = kafka.cluster().admin()) {
      return kafka.cluster().await(admin.listTopics().names());
    }
  }

  @Test
  void aGroupGivesTheBacktestsScoresThroughKillsAndCannotBeLeftInSilence() throws Exception {
    List<Event> events = panel(40);
    String[] grouped = "--window 20 --schemes all --publish auto --group all --grace 1h".split(" ");
    List<JsonNode> expected = backtest(events, grouped);
    List<Event> mixed = Panels.interleaved(events, new Random(1), 40);
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0)) {
      Kafka kafka = new Kafka(broker.bootstrapServers(), Topics.DEFAULT_PREFIX);
      try (Node node = new Node(folder.resolve("node"), "512m", kafka.flags(grouped))) {
        for (int part = 0; part < 3; part++) {
          node.awaitReady();
          send(kafka, mixed.subList(part * mixed.size() / 3, (part + 1) * mixed.size() / 3));
          Thread.sleep(1500);
          node.kill();
          node.start();
        }
        assertThat(kafka.results(ResultKind.SCORES, expected.size()))
            .containsExactlyInAnyOrderElementsOf(expected);
      }
      try (Node regrouped =
          new Node(folder.resolve("node"), "512m", kafka.flags("--group", "other"))) {
        await().atMost(Node.PATIENCE).until(() -> !regrouped.isAlive());
        assertThat(regrouped.log())
            .contains("move 6 series", "a (from group all to group other)", "kernelpool reset");
      }
    }
  }
}
