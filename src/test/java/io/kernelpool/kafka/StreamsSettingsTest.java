package io.kernelpool.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.Topics;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamsSettingsTest {
  @Test
  void aUsersSettingForAllClientsBeatsADefaultForOne() {
    Map<String, String> given =
        Map.of(
            "retry.backoff.ms",
            "500",
            "fetch.max.bytes",
            "1000",
            "consumer.max.partition.fetch.bytes",
            "900",
            "linger.ms",
            "7");
    StreamsConfig config =
        new StreamsConfig(
            StreamsSettings.of(
                new Cluster("localhost:1", new Topics("t."), given),
                4,
                1 << 20,
                Path.of("state"),
                "one"));
    assertThat(config.getProducerConfigs("id"))
        .containsEntry("retry.backoff.ms", "500")
        .containsEntry("linger.ms", "7");
    assertThat(config.getRestoreConsumerConfigs("id"))
        .containsEntry("fetch.max.bytes", "1000")
        .containsEntry("max.partition.fetch.bytes", "900");
  }

  /** Each is a setting that Kafka's clients take when it is the only one. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "request.timeout.ms=30000",
        "request.timeout.ms=300000",
        "producer.request.timeout.ms=60000",
        "admin.request.timeout.ms=60000",
        "default.api.timeout.ms=2000",
        "delivery.timeout.ms=30005",
        "linger.ms=20000",
        "heartbeat.interval.ms=15000",
        "consumer.heartbeat.interval.ms=15000",
        "session.timeout.ms=900",
        "commit.interval.ms=15000",
        "commit.interval.ms=120000"
      })
  void ourTimeoutsMakeRoomForTheUsers(String setting) {
    String[] parts = setting.split("=");
    Cluster cluster = new Cluster("127.0.0.1:1", new Topics("t."), Map.of(parts[0], parts[1]));
    StreamsConfig config =
        new StreamsConfig(StreamsSettings.of(cluster, 4, 1 << 20, Path.of("state"), "one"));
    Map<String, Object> producer = config.getProducerConfigs("id");
    producer.put("transactional.id", "id");
    Map<String, Object> consumer = config.getMainConsumerConfigs("group", "id", 1);
    consumer.remove("partition.assignment.strategy");
    ByteArraySerializer out = new ByteArraySerializer();
    ByteArrayDeserializer in = new ByteArrayDeserializer();
    assertThatNoException()
        .isThrownBy(
            () -> {
              cluster.admin().close(Duration.ZERO);
              cluster.producer().close(Duration.ZERO);
              new KafkaProducer<>(producer, out, out).close(Duration.ZERO);
              new KafkaConsumer<>(consumer, in, in).close(CloseOptions.timeout(Duration.ZERO));
            });
  }

  @Test
  void aUsersTransactionTimeoutIsKept() {
    Cluster cluster =
        new Cluster("127.0.0.1:1", new Topics("t."), Map.of("transaction.timeout.ms", "5000"));
    StreamsConfig config =
        new StreamsConfig(StreamsSettings.of(cluster, 4, 1 << 20, Path.of("state"), "one"));
    assertThat(config.getProducerConfigs("id").get("transaction.timeout.ms")).hasToString("5000");
  }
}
