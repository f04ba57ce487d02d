package io.kernelpool.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.client.InputSender;
import io.kernelpool.kafka.client.ResultReader;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.wire.registry.SchemaRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Plain clients of a broker on loopback. */
public record Kafka(String servers, String prefix) {
  public Cluster cluster() {
    return new Cluster(servers, new Topics(prefix), Map.of());
  }

  public String[] flags(String... more) {
    return Stream.concat(
            Stream.of("--bootstrap-servers", servers, "--topic-prefix", prefix), Stream.of(more))
        .toArray(String[]::new);
  }

  public void send(List<? extends Input> inputs) {
    try (InputSender sender = new InputSender(cluster())) {
      InputSender.Batch batch = sender.newBatch();
      inputs.forEach(batch::send);
      batch.confirm();
    }
  }

  /** Sends bytes as they are, under one key. */
  public void sendRaw(InputKind kind, byte[]... values) {
    Map<String, Object> settings =
        Map.of("bootstrap.servers", servers, "max.request.size", 1 << 25, "buffer.memory", 1 << 26);
    try (KafkaProducer<String, byte[]> producer =
        new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer())) {
      Arrays.stream(values)
          .forEach(value -> producer.send(new ProducerRecord<>(prefix + kind, "key", value)));
    }
  }

  /** Every committed result of a kind, once there are at least so many. */
  public List<JsonNode> results(ResultKind kind, int atLeast) {
    return results(kind, atLeast, null);
  }

  public List<JsonNode> results(ResultKind kind, int atLeast, SchemaRegistry registry) {
    return read(new ResultReader(cluster(), registry, List.of(kind), true), "", atLeast);
  }

  /** The same, of the series whose names start with a prefix. */
  public static List<JsonNode> results(
      Cluster cluster, ResultKind kind, String prefix, int atLeast) {
    return read(new ResultReader(cluster, null, List.of(kind), true), prefix, atLeast);
  }

  private static List<JsonNode> read(ResultReader reader, String prefix, int atLeast) {
    List<JsonNode> results = new ArrayList<>();
    BiConsumer<ResultKind, byte[]> keep =
        (from, json) -> {
          JsonNode result = Jsons.parse(new String(json, UTF_8));
          if (result.path("series").asText().startsWith(prefix)) {
            results.add(result);
          }
        };
    try (reader) {
      await().atMost(Node.PATIENCE).pollInSameThread().until(reader::attach);
      await(atLeast + " results")
          .atMost(Node.PATIENCE.multipliedBy(2))
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(1))
          .until(
              () ->
                  reader.poll(Duration.ofMillis(200), keep) == 0
                      && results.size() >= atLeast
                      && reader.isCaughtUp());
    }
    return results;
  }
}
