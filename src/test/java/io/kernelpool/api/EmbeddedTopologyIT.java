package io.kernelpool.api;

import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import io.kernelpool.support.Panels;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The topology inside a user's own Streams application, on a real broker. */
class EmbeddedTopologyIT {
  @TempDir Path folder;

  @Test
  void aUsersOwnTopologyRunsKernelpoolAndReadsItsScores() {
    List<Event> events =
        Panels.of(
            30,
            round -> List.of(Normal.of(0, 1), Normal.of(1, 2)),
            round -> new Value.Scalar(Math.sin(round)));
    List<String> expected =
        Lists.map(
            Bench.replay(PoolSettings.builder().set(MIN_HISTORY, 2), events).all(Scores.class),
            scores -> scores.round().target() + " " + scores.schemes().get("dynamic").score());
    List<String> seen = new CopyOnWriteArrayList<>();

    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0);
        KernelpoolTopology pool = new KernelpoolTopology();
        ResultSerdes serdes = new ResultSerdes()) {
      Properties properties = new Properties();
      properties.put(StreamsConfig.APPLICATION_ID_CONFIG, "own-application");
      properties.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, broker.bootstrapServers());
      properties.put(StreamsConfig.STATE_DIR_CONFIG, folder.resolve("state").toString());
      StreamsBuilder builder = new StreamsBuilder();
      builder.stream("kernelpool.scores", Consumed.with(Serdes.String(), serdes.scores()))
          .foreach(
              (series, scores) ->
                  seen.add(
                      scores.getTarget() + " " + scores.getSchemes().get("dynamic").getScore()));
      pool.settings(KernelpoolSettings.builder().minHistory(2).grace(Duration.ofSeconds(1)).build())
          .partitions(1)
          .connect(properties)
          .addTo(builder);
      assertThat(properties)
          .containsEntry(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);

      new Kafka(broker.bootstrapServers(), Topics.DEFAULT_PREFIX).send(events);
      try (KafkaStreams streams = new KafkaStreams(builder.build(), properties)) {
        streams.start();
        await().atMost(Node.PATIENCE).until(() -> seen.size() >= expected.size());
      }
    }
    assertThat(seen).hasSize(30).isEqualTo(expected);
  }
}
