package io.kernelpool.wire;

import static io.kernelpool.support.ConfluentRecords.framed;
import static io.kernelpool.support.ConfluentRecords.record;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import io.kernelpool.support.RealRegistry;
import io.kernelpool.support.Shared;
import io.kernelpool.wire.registry.SchemaRegistry;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A producer's own schemas in a real registry, and a consumer that shares no code with ours. */
@Tag("long")
class RealRegistryIT {
  private static final int DAYS = 40;
  private static final String DATE = "{'type':'int','logicalType':'date'}";
  private static final String DECIMAL =
      "{'type':'bytes','logicalType':'decimal','precision':9,'scale':3}";
  private static final String BELL =
      json(
          "{'type':'record','name':'Bell','namespace':'acme','fields':[{'name':'type','type':'string'},{'name':'mean','type':%s},{'name':'sd','type':%<s}]}"
              .formatted(DECIMAL));
  private static final String VIEW =
      json(
          "{'type':'record','name':'View','namespace':'acme','fields':[{'name':'series','type':'string'},{'name':'target','type':%s},{'name':'member','type':'string'},{'name':'issuedAt','type':%<s},{'name':'distribution','type':'acme.Bell'}]}"
              .formatted(DATE));
  private static final String SEEN =
      json(
          "{'type':'record','name':'Seen','namespace':'acme','fields':[{'name':'series','type':'string'},{'name':'target','type':%s},{'name':'observedAt','type':%<s},{'name':'value','type':%s}]}"
              .formatted(DATE, DECIMAL));

  @TempDir Path folder;

  private final Schema.Parser parser = new Schema.Parser();
  private final Schema bell = parser.parse(BELL);
  private final Schema view = parser.parse(VIEW);
  private final Schema seen = parser.parse(SEEN);
  private final Random random = new Random(1);
  private final List<Event> sent = new ArrayList<>();

  private static String json(String text) {
    return text.replace('\'', '"');
  }

  @Test
  void datesAndDecimalsAreReadThroughAnOutageAndAnotherClientReadsTheScores() throws Exception {
    // The outage outlasts a transaction.
    Path config =
        Files.writeString(
            folder.resolve("kernelpool.yaml"), "kafka: {transaction.timeout.ms: 10000}");
    try (RealRegistry registry = new RealRegistry(folder.resolve("registry"));
        EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0)) {
      Kafka kafka = new Kafka(broker.bootstrapServers(), Topics.DEFAULT_PREFIX);
      registry.register("bell", Map.of("schema", BELL));
      int viewId =
          registry.register(
              "view",
              Map.of(
                  "schema",
                  VIEW,
                  "references",
                  List.of(Map.of("name", "acme.Bell", "subject", "bell", "version", 1))));
      int seenId = registry.register("seen", Map.of("schema", SEEN));
      int laterId = registry.register("later", Map.of("schema", SEEN.replace("Seen", "Later")));
      SchemaRegistry ours = new SchemaRegistry(registry.url(), null, Map.of());
      String[] flags =
          kafka.flags(
              "--schema-registry",
              registry.url(),
              "--config",
              config.toString(),
              "--partitions",
              "1");
      try (Node node = new Node(folder.resolve("node"), "512m", flags).awaitReady()) {
        send(kafka, 0, DAYS / 2, viewId, seenId);
        kafka.results(ResultKind.SCORES, DAYS / 2, ours);
        registry.close();
        send(kafka, DAYS / 2, DAYS, viewId, laterId);
        await()
            .atMost(Node.PATIENCE)
            .during(Duration.ofSeconds(22))
            .until(() -> node.get("health/ready").statusCode() == 503);
        assertThat(node.get("metrics").body()).contains("kernelpool_registry_waiting 1");
        assertThat(node.log()).contains("can't be reached (Connection refused)");
        registry.start();
        node.awaitReady();
        assertThat(kafka.results(ResultKind.SCORES, DAYS, ours)).hasSize(DAYS);
        assertThat(kafka.results(ResultKind.REJECTED, 0, ours)).isEmpty();

        kafka.sendRaw(InputKind.OUTCOMES, framed(999, new byte[1]));
        assertThat(kafka.results(ResultKind.REJECTED, 1, ours).get(0).get("message").asText())
            .contains("999, which the registry does not have");
      }
      Cli.output("backtest", Events.write(folder.resolve("all.jsonl"), sent), "--out", folder);
      assertThat(readByKafkajs(kafka, registry))
          .extracting(RealRegistryIT::essence)
          .containsExactlyElementsOf(
              Jsons.lines(folder.resolve("scores.jsonl")).stream()
                  .map(RealRegistryIT::essence)
                  .toList());
    }
  }

  private static List<Object> essence(JsonNode scores) {
    return List.of(
        scores.get("target").asText(),
        scores.get("value").asDouble(),
        scores.at("/schemes/dynamic/score").doubleValue());
  }

  private void send(Kafka kafka, int from, int to, int viewId, int seenId) throws IOException {
    List<byte[]> forecasts = new ArrayList<>();
    List<byte[]> outcomes = new ArrayList<>();
    for (int i = from; i < to; i++) {
      LocalDate day = LocalDate.of(2025, 10, 24).plusDays(i);
      long millis = Duration.ofDays(day.toEpochDay()).toMillis();
      for (String member : List.of("a", "b")) {
        BigDecimal mean = BigDecimal.valueOf(random.nextInt(-900, 900), 3);
        BigDecimal sd = BigDecimal.valueOf(random.nextInt(500, 2000), 3);
        forecasts.add(
            framed(
                viewId,
                record(
                    view, "s", day, member, day.minusDays(1), record(bell, "normal", mean, sd))));
        sent.add(
            new Forecast(
                "s",
                day.toString(),
                1,
                member,
                millis - Duration.ofDays(1).toMillis(),
                true,
                Normal.of(mean.doubleValue(), sd.doubleValue()),
                Events.HERE));
      }
      BigDecimal value = BigDecimal.valueOf(random.nextInt(-2000, 2000), 3);
      outcomes.add(framed(seenId, record(seen, "s", day, day, value)));
      sent.add(
          new Outcome(
              "s",
              day.toString(),
              null,
              millis,
              new Value.Scalar(value.doubleValue()),
              Events.HERE));
    }
    kafka.sendRaw(InputKind.FORECASTS, forecasts.toArray(byte[][]::new));
    kafka.sendRaw(InputKind.OUTCOMES, outcomes.toArray(byte[][]::new));
  }

  private List<JsonNode> readByKafkajs(Kafka kafka, RealRegistry registry) throws Exception {
    Path project = Files.createDirectory(folder.resolve("reader"));
    Files.copy(Path.of("docs/examples/node/package.json"), project.resolve("package.json"));
    Files.copy(Path.of("src/test/resources/clients/read-scores.js"), project.resolve("read.js"));
    Node.Ended install =
        Node.run(
            project,
            List.of(Shared.program("npm").toString(), "install", "--no-audit", "--no-fund"));
    Shared.require(install.status() == 0, "npm could not install kafkajs: " + install.err());
    Node.Ended read =
        Node.run(project, List.of("node", "read.js", kafka.servers(), registry.url(), "" + DAYS));
    assertThat(read.status()).as(read.err()).isZero();
    return Jsons.lines(read.out());
  }
}
