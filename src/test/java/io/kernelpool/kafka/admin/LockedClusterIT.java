package io.kernelpool.kafka.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.ManagedBroker;
import io.kernelpool.support.Node;
import io.kernelpool.support.Panels;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The service on a broker with an authorizer and a cap of 1 MiB, where no account may create a
 * topic and each has only what {@code kernelpool topics} printed. All series share one partition.
 */
@Tag("long")
class LockedClusterIT {
  private static final String PREFIX = Topics.DEFAULT_PREFIX;

  @TempDir static Path folder;
  private static ManagedBroker broker;
  private static Node node;

  @BeforeAll
  static void start() throws Exception {
    broker = new ManagedBroker(folder);
    broker.apply(Jsons.parse(Cli.output("topics", "--json", "--partitions", 1)));
    node =
        new Node(
                folder.resolve("node"),
                "512m",
                broker.flags(
                    "kernelpool",
                    PREFIX,
                    "--output-format",
                    "json",
                    "--grace",
                    "1s",
                    "--deadline",
                    "500ms"))
            .awaitReady();
  }

  @AfterAll
  static void stop() throws IOException {
    boolean alive = node.isAlive();
    node.close();
    broker.close();
    assertThat(alive).as(node.log()).isTrue();
    assertThat(node.log()).doesNotContain("WARN");
  }

  private static void send(List<? extends Event> events) throws IOException {
    Cli.output(
        "send",
        Events.write(Files.createTempFile(folder, "events", ".jsonl"), events),
        broker.flags("modeller", PREFIX));
  }

  private static List<JsonNode> results(ResultKind kind, String series, int count) {
    return Kafka.results(broker.as("consumer", PREFIX), kind, series, count);
  }

  private static List<Event> round(String series, Value outcome, List<Distribution> forecasts) {
    List<Event> events = new ArrayList<>();
    for (Distribution forecast : forecasts) {
      events.add(new Forecast(series, "t", 1, "m" + events.size(), 0, true, forecast, Events.HERE));
    }
    events.add(new Outcome(series, "t", null, 1000, outcome, Events.HERE));
    return events;
  }

  @Test
  void thePrintedTopicsAndAclsAreEnoughAndTheScoresAreTheBacktests() throws Exception {
    List<Event> events = Panels.messy("plain", 40, 1);
    Cli.run("backtest", Events.write(folder.resolve("plain.jsonl"), events), "--out", folder);
    List<JsonNode> expected = Jsons.lines(folder.resolve("scores.jsonl"));
    send(events);
    assertThat(results(ResultKind.SCORES, "plain", expected.size()))
        .containsExactlyInAnyOrderElementsOf(expected);
    assertThat(
            Cli.output(
                "tail",
                "weights",
                "--from-beginning",
                "--idle-exit",
                0,
                broker.flags("consumer", PREFIX)))
        .contains("plain");

    Map<String, Object> member = new HashMap<>(broker.as("consumer", PREFIX).overrides());
    member.putAll(
        Map.of(
            "bootstrap.servers",
            broker.as("consumer", PREFIX).bootstrapServers(),
            "group.id",
            PREFIX + "consumer-1",
            "auto.offset.reset",
            "earliest"));
    try (KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(member, new StringDeserializer(), new StringDeserializer())) {
      consumer.subscribe(List.of(PREFIX + "scores"));
      assertThat(consumer.poll(Node.PATIENCE)).isNotEmpty();
      consumer.commitSync();
    }
    assertThat(node.post("{\"series\":\"posted\",\"target\":\"t\",\"value\":1}").statusCode())
        .isEqualTo(200);
    await().atMost(Node.PATIENCE).until(() -> node.get("api/tracks").body().contains("plain"));
    assertThat(node.get("metrics").body())
        .contains(
            "kernelpool_record_cap_bytes 1048576", "kernelpool_warnings_total{kind=\"stalled\"} 0");
  }

  @Test
  void anEventThatFitsIsProcessedOrRejectedWithTheCap() throws Exception {
    Random random = new Random(1);
    send(
        round(
            "cap draws",
            new Value.Scalar(0),
            Stream.<Distribution>generate(() -> Sample.of(random.doubles(110_000).toArray()))
                .limit(2)
                .toList()));
    send(
        round(
            "cap vectors",
            Value.Vector.of(new double[300]),
            Stream.<Distribution>generate(
                    () ->
                        VectorSample.of(
                            Stream.generate(() -> random.doubles(300).toArray())
                                .limit(100)
                                .toArray(double[][]::new)))
                .limit(2)
                .toList()));
    String terse =
        "{\"series\":\"cap"
            + " terse\",\"target\":\"t\",\"member\":\"m\",\"distribution\":{\"type\":\"sample\",\"values\":["
            + "1,".repeat(190_000)
            + "1]}}";
    try (KafkaProducer<String, byte[]> producer = broker.as("modeller", PREFIX).producer()) {
      producer.send(new ProducerRecord<>(PREFIX + "forecasts", terse.getBytes(UTF_8))).get();
    }
    assertThat(results(ResultKind.SCORES, "cap", 2))
        .extracting(each -> each.get("members").size())
        .containsExactly(2, 1);
    assertThat(results(ResultKind.REJECTED, "cap", 2))
        .extracting(
            each ->
                each.get("series").asText()
                    + ", "
                    + each.get("reason").asText()
                    + ", "
                    + each.get("message").asText())
        .satisfiesExactlyInAnyOrder(
            line ->
                assertThat(line)
                    .matches(
                        "cap vectors, too-large, .*cap of 1048576 bytes on kernelpool.pooled.*"),
            line ->
                assertThat(line)
                    .matches("cap terse, too-large, .*cap of 1048576 bytes on .*repartition.*"));
    HttpResponse<String> posted = node.post(terse);
    assertThat(posted.statusCode()).isEqualTo(400);
    assertThat(posted.body()).contains("too-large", "cap of 1048576 bytes");
  }

  @Test
  void theServicesAccountCanForgetASeriesWhichThenTakesAnotherShape() throws Exception {
    send(round("shape", new Value.Scalar(0), List.of(Normal.of(0, 1))));
    Cli.output("forget", "--series", "shape", broker.flags("kernelpool", PREFIX));
    send(round("shape", new Value.Label("yes"), List.of(Categorical.certain("yes"))));
    assertThat(results(ResultKind.SCORES, "shape", 2))
        .extracting(each -> each.get("value").asText())
        .containsExactly("0.0", "yes");
    assertThat(Cli.run("forget", "--series", "shape", broker.flags("modeller", PREFIX)).err())
        .contains("Nothing was forgotten", "lacks Write");
  }
}
