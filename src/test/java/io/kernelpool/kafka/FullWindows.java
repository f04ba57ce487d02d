package io.kernelpool.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.api.KernelpoolTopology;
import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.kafka.admin.TopicSetup;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.wire.json.Json;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;

/** Gives many series a history at once, by copying one series' state into the changelog. */
public final class FullWindows {
  private FullWindows() {}

  /** The copies are named s0, s1 and so on. */
  public static void seed(Cluster cluster, int copies, List<Event> history) {
    List<KeyValue<Bytes, byte[]>> state = stateAfter(history);
    // The one record that names no series.
    KeyValue<Bytes, byte[]> formatNote =
        state.stream().filter(each -> each.key.get().length == 1).findFirst().orElseThrow();
    state.remove(formatNote);
    int nameEnds = 1 + ByteWriter.bytesOf(out -> out.putText(history.get(0).series())).length;
    String changelog = cluster.changelogTopics().get(0);
    AtomicReference<Exception> failure = new AtomicReference<>();
    Callback noteFailure = (sent, problem) -> failure.compareAndSet(null, problem);
    try (Admin admin = cluster.admin();
        KafkaProducer<byte[], byte[]> producer =
            new KafkaProducer<>(
                Map.of(
                    "bootstrap.servers",
                    cluster.bootstrapServers(),
                    "batch.size",
                    1 << 19,
                    // A new topic may refuse the first batch, which a second in flight would put
                    // out of sequence.
                    "max.in.flight.requests.per.connection",
                    1),
                new ByteArraySerializer(),
                new ByteArraySerializer())) {
      cluster.await(
          admin
              .createTopics(
                  List.of(
                      new NewTopic(changelog, TopicSetup.DEFAULT_PARTITIONS, (short) 1)
                          .configs(Map.of("cleanup.policy", "compact"))))
              .all());
      for (int copy = 0; copy < copies; copy++) {
        String series = "s" + copy;
        int partition =
            BuiltInPartitioner.partitionForKey(
                series.getBytes(UTF_8), TopicSetup.DEFAULT_PARTITIONS);
        producer.send(
            new ProducerRecord<>(changelog, partition, formatNote.key.get(), formatNote.value),
            noteFailure);
        for (KeyValue<Bytes, byte[]> entry : state) {
          byte[] key = entry.key.get();
          byte[] renamed =
              ByteWriter.bytesOf(
                  out ->
                      out.putByte(key[0])
                          .putText(series)
                          .putRaw(Arrays.copyOfRange(key, nameEnds, key.length)));
          producer.send(
              new ProducerRecord<>(changelog, partition, renamed, entry.value), noteFailure);
        }
      }
    }
    assertThat(failure.get()).isNull();
  }

  private static List<KeyValue<Bytes, byte[]>> stateAfter(List<Event> history) {
    StreamsBuilder builder = new StreamsBuilder();
    new KernelpoolTopology().addTo(builder);
    List<KeyValue<Bytes, byte[]>> state = new ArrayList<>();
    try (TopologyTestDriver driver = new TopologyTestDriver(builder.build())) {
      for (Event event : history) {
        driver
            .createInputTopic(
                Topics.DEFAULT_PREFIX + InputKind.of(event),
                new StringSerializer(),
                new ByteArraySerializer())
            .pipeInput(null, Json.of(event));
      }
      driver.advanceWallClockTime(Duration.ofSeconds(6));
      driver.advanceWallClockTime(Duration.ofMinutes(1));
      try (KeyValueIterator<Bytes, byte[]> entries =
          driver.<Bytes, byte[]>getKeyValueStore(Topics.SERIES_STORE).all()) {
        entries.forEachRemaining(state::add);
      }
    }
    return state;
  }
}
