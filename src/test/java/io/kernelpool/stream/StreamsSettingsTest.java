package io.kernelpool.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.cluster.Cluster;
import io.kernelpool.cluster.Topics;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.api.Test;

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
}
