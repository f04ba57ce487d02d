package io.kernelpool.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Mixture;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import io.kernelpool.support.Panels;
import io.kernelpool.support.RegistryStandIn;
import io.kernelpool.support.Shared;
import io.kernelpool.wire.WireFormat;
import io.kernelpool.wire.json.Json;
import io.kernelpool.wire.registry.SchemaRegistry;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One instance with a 512 MB heap, a broker of its own and a registry, fed by other clients. */
class SharedClusterIT {
  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static RegistryStandIn standIn;
  private static SchemaRegistry registry;
  private static Kafka kafka;
  private static Node node;

  @BeforeAll
  static void start() throws Exception {
    broker = new EmbeddedBroker(folder.resolve("broker"), 0);
    standIn = new RegistryStandIn();
    registry = new SchemaRegistry(URI.create(standIn.url()), null);
    kafka = new Kafka(broker.bootstrapServers(), Topics.DEFAULT_PREFIX);
    try (Admin admin = kafka.cluster().admin()) {
      Map<String, String> roomy = Map.of("max.message.bytes", "" + Cluster.LARGEST_RECORD);
      admin
          .createTopics(
              List.of(
                  new NewTopic("kernelpool.forecasts", 5, (short) 1).configs(roomy),
                  new NewTopic("kernelpool.outcomes", 3, (short) 1).configs(roomy)))
          .all()
          .get();
    }
    node =
        new Node(
                folder.resolve("node"),
                "512m",
                kafka.flags(
                    "--schema-registry", standIn.url(), "--windows", "3,8", "--partitions", "2"))
            .awaitReady();
  }

  @AfterAll
  static void stop() throws IOException {
    node.close();
    standIn.close();
    broker.close();
    assertThat(node.log()).doesNotContain("hunter2", "Exception");
  }

  /** The results for the series that start with a prefix, once there are so many. */
  private static List<JsonNode> results(ResultKind kind, String prefix, int count) {
    return await()
        .atMost(Node.PATIENCE)
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(500))
        .until(
            () ->
                kafka.results(kind, 0, registry).stream()
                    .filter(each -> each.path("series").asText("none").startsWith(prefix))
                    .toList(),
            found -> found.size() >= count);
  }

  @Test
  void kcatFeedsOneTopicWhileJavaFeedsTheOther() throws Exception {
    Shared.program("kcat");
    Shared.program("jq");
    List<Event> events =
        IntStream.range(0, 6)
            .boxed()
            .flatMap(series -> Panels.messy("kcat " + series, 30, series).stream())
            .toList();
    Cli.run("backtest", Events.write(folder.resolve("all.jsonl"), events), "--out", folder);
    List<JsonNode> expected = Jsons.lines(folder.resolve("scores.jsonl"));
    Path forecasts =
        Events.write(
            folder.resolve("forecasts.jsonl"),
            events.stream().filter(Forecast.class::isInstance).toList());
    CompletableFuture<Void> java =
        CompletableFuture.runAsync(
            () -> kafka.send(events.stream().filter(Outcome.class::isInstance).toList()));
    Node.Ended kcat =
        Node.run(
            folder,
            List.of(
                Path.of("docs/examples/kcat.sh").toAbsolutePath().toString(),
                forecasts.toString(),
                kafka.servers()));
    java.join();
    assertThat(kcat.status()).as(kcat.err()).isZero();
    assertThat(results(ResultKind.SCORES, "kcat", expected.size()))
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void kafkajsWritesAvroForecastsAndReadsTheirPool() throws Exception {
    Path project = Files.createDirectory(folder.resolve("example"));
    for (String file : List.of("package.json", "pool.js")) {
      Files.copy(Path.of("docs/examples/node", file), project.resolve(file));
    }
    Node.Ended install =
        Node.run(
            project,
            List.of(Shared.program("npm").toString(), "install", "--no-audit", "--no-fund"));
    Shared.require(install.status() == 0, "npm could not install kafkajs: " + install.err());
    Node.Ended example =
        Node.run(
            project,
            List.of(
                "node",
                "pool.js",
                kafka.servers(),
                standIn.url(),
                Path.of("schemas/forecast.avsc").toAbsolutePath().toString()));
    assertThat(example.status()).as(example.err()).isZero();
    assertThat(Jsons.parse(example.out()).get("members").toString())
        .isEqualTo("[\"garch\",\"history\"]");
    assertThat(Jsons.parse(example.out()).get("mean").asDouble()).isCloseTo(0.1, within(1e-12));
  }

  @Test
  void thePythonExampleIsPooledAndScored() throws Exception {
    Node.Ended example =
        Node.run(
            folder,
            List.of(
                Shared.program("python3").toString(),
                Path.of("docs/examples/model.py").toAbsolutePath().toString(),
                node.address()));
    assertThat(example.out()).as(example.err()).contains("\"accepted\":180");
    assertThat(results(ResultKind.SCORES, "sales", 60)).hasSize(60);
  }

  @Test
  void eventsWithoutTimesKeepTheirOrderAcrossRequestsAndRepeatsAreKnown() throws Exception {
    String forecast =
        "{\"series\":\"untimed\",\"target\":\"%d\",\"member\":\"m\",\"distribution\":{\"type\":\"point\",\"value\":1}}\n";
    String outcome = "{\"series\":\"untimed\",\"target\":\"%d\",\"value\":2}\n";
    node.post(
        IntStream.range(0, 900)
                .mapToObj(round -> forecast.formatted(round) + outcome.formatted(round))
                .collect(Collectors.joining())
            + forecast.formatted(900));
    node.post(forecast.formatted(899));
    node.post(outcome.formatted(900));
    assertThat(results(ResultKind.SCORES, "untimed", 901)).hasSize(901);
    assertThat(results(ResultKind.REJECTED, "untimed", 0)).isEmpty();
  }

  @Test
  void graceDoesNotRunOutWhileAnOpenTransactionHidesForecasts() throws Exception {
    Map<String, Object> settings =
        Map.of("bootstrap.servers", kafka.servers(), "transactional.id", "slow");
    try (KafkaProducer<String, byte[]> slow =
        new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer())) {
      kafka.send(List.of(forecast("hidden", "first", Normal.of(0, 1))));
      slow.initTransactions();
      slow.beginTransaction();
      slow.send(new ProducerRecord<>("kernelpool.forecasts", "hidden", new byte[0])).get();
      kafka.send(
          List.of(
              forecast("hidden", "second", Normal.of(1, 1)),
              new Outcome("hidden", "t", null, 1, new Value.Scalar(0), Events.HERE)));
      Thread.sleep(8000);
      slow.abortTransaction();
    }
    assertThat(results(ResultKind.SCORES, "hidden", 1).get(0).get("members")).hasSize(2);
  }

  @Test
  void aRegistryOutageDelaysEventsAndRejectsNone() throws IOException {
    // A schema that the service has not seen, so that it has to ask.
    int id = standIn.register(Files.readString(Path.of("schemas/forecast.avsc")) + "\n\n");
    byte[] single =
        new WireFormat(WireFormat.Encoding.AVRO, null)
            .encode(forecast("outage", "m", Normal.of(0, 1)), "any");
    int refused = standIn.refused();
    standIn.setDown(true);
    kafka.sendRaw(
        InputKind.FORECASTS,
        ByteBuffer.allocate(single.length - 5)
            .put((byte) 0)
            .putInt(id)
            .put(single, 10, single.length - 10)
            .array());
    await().atMost(Node.PATIENCE).until(() -> standIn.refused() > refused + 5);
    standIn.setDown(false);
    assertThat(results(ResultKind.POOLED, "outage", 1)).hasSize(1);
    assertThat(results(ResultKind.REJECTED, "outage", 0)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"bridge", "drop"})
  void pricesGiveTheBacktestsScoresDateForDate(String gaps) throws IOException {
    Random random = new Random(4);
    String days =
        IntStream.range(0, 90)
            .mapToObj(
                day ->
                    LocalDate.of(2020, 1, 1).plusDays(day)
                        + ","
                        + (day % 13 == 5 ? "." : 1 + random.nextDouble()))
            .collect(Collectors.joining("\n"));
    Path rates = Files.writeString(folder.resolve("rates.csv"), "DATE," + gaps + "\n" + days);
    Cli.output("backtest", rates, "--windows", "3,8", "--gaps", gaps, "--out", folder);
    List<JsonNode> expected = Jsons.lines(folder.resolve("scores.jsonl"));
    Cli.output("send", "--prices", rates, "--gaps", gaps, kafka.flags());
    Function<JsonNode, String> essence =
        scores -> "" + scores.get("observedAt") + scores.get("members") + scores.get("schemes");
    List<JsonNode> live = results(ResultKind.SCORES, gaps, expected.size());
    assertThat(live)
        .extracting(essence)
        .containsExactlyElementsOf(expected.stream().map(essence).toList());
    assertThat(live.get(1).get("target").asText())
        .isEqualTo("after:" + expected.get(0).get("target").asText());
  }

  private static Forecast forecast(String series, String member, Distribution distribution) {
    return new Forecast(series, "t", 1, member, 0, true, distribution, Events.HERE);
  }

  /** For each limit on a round: the forecasts that reach it, one more, and the outcome. */
  private static List<Event> roundsJustPastTheLimits() {
    Random random = new Random(5);
    List<Event> events = new ArrayList<>();
    BiConsumer<Integer, IntFunction<Forecast>> add =
        (count, each) -> IntStream.rangeClosed(0, count).mapToObj(each).forEach(events::add);
    add.accept(
        Limits.MEMBERS,
        i -> forecast("limit members", "m".repeat(253) + i, Normal.of(random.nextGaussian(), 1)));
    add.accept(
        10,
        i ->
            forecast(
                "limit numbers",
                "m" + i,
                Sample.of(
                    IntStream.range(0, Limits.NUMBERS_IN_FORECAST)
                        .mapToDouble(k -> (k + random.nextDouble()) / 200_000)
                        .toArray())));
    add.accept(
        2,
        i ->
            forecast(
                "limit components",
                "m" + i,
                Mixture.ofNormals(
                    Vectors.even(1000),
                    random.doubles(1000).toArray(),
                    random.doubles(1000).toArray())));
    add.accept(
        2,
        i ->
            forecast(
                "limit draws",
                "m" + i,
                VectorSample.of(
                    Stream.generate(() -> random.doubles(2).toArray())
                        .limit(30_000)
                        .toArray(double[][]::new))));
    for (String series : List.of("members", "numbers", "components", "draws")) {
      events.add(
          new Outcome(
              "limit " + series,
              "t",
              null,
              1,
              series.equals("draws") ? Value.Vector.of(0, 0) : new Value.Scalar(0.5),
              Events.HERE));
    }
    return events;
  }

  @Test
  @Tag("long")
  void inputAtEachLimitIsScoredAndInputPastItIsRejected() {
    kafka.send(roundsJustPastTheLimits());
    String outcome = "{\"series\":\"limit bytes\",\"target\":\"t\",\"observedAt\":1,\"value\":1}";
    kafka.send(List.of(forecast("limit bytes", "m", Sample.point(0))));
    kafka.sendRaw(
        InputKind.OUTCOMES,
        Stream.of(1, 0)
            .map(
                over ->
                    (outcome + " ".repeat(Limits.EVENT_BYTES + over - outcome.length()))
                        .getBytes(UTF_8))
            .toArray(byte[][]::new));

    List<JsonNode> scores = results(ResultKind.SCORES, "limit", 5);
    assertThat(scores)
        .extracting(each -> each.get("members").size())
        .containsExactlyInAnyOrder(200, 10, 2, 2, 1);
    assertThat(scores)
        .filteredOn(each -> each.get("members").size() == 10)
        .first()
        .satisfies(
            each ->
                assertThat(each.at("/schemes/equal/score").asDouble())
                    .isCloseTo(1.0 / 12, within(1e-6)));
    assertThat(results(ResultKind.REJECTED, "limit", 4))
        .extracting(each -> each.get("reason").asText())
        .containsOnly("too-large")
        .hasSize(4);
    assertThat(results(ResultKind.REJECTED, "none", 1))
        .anyMatch(each -> each.get("reason").asText().equals("too-large"));
  }

  @Test
  void garbageIsRejectedWithItsOriginAndTheNextEventIsProcessed() throws Exception {
    kafka.sendRaw(
        InputKind.FORECASTS,
        null,
        new byte[0],
        new byte[] {(byte) 0xC3, 1, 7},
        "[".repeat(10_000).getBytes(UTF_8),
        Json.of(forecast("after \"garbage\"\n", "m", Normal.of(0, 1))));
    assertThat(results(ResultKind.POOLED, "after", 1)).hasSize(1);
    assertThat(results(ResultKind.REJECTED, "none", 4))
        .filteredOn(each -> each.get("reason").asText().equals("malformed"))
        .hasSize(4)
        .allMatch(
            each ->
                each.at("/origin/topic").asText().equals("kernelpool.forecasts")
                    && each.at("/origin/offset").isNumber());
    assertThat(node.get("metrics").body())
        .contains(
            "kernelpool_rejections_total{reason=\"malformed\"} 4",
            "kernelpool_events_total{input=\"forecasts\"}",
            "kernelpool_lag ",
            "kernelpool_latency_seconds_bucket",
            "kernelpool_solver_checks_total")
        .contains(
            "kernelpool_track_entropy{horizon=\"1\",series=\"after \\\"garbage\\\"\\\\u000a\"}");
  }
}
