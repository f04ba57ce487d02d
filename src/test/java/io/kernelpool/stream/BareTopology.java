package io.kernelpool.stream;

import io.kernelpool.event.ResultKind;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * Kafka's own floor, for benchmarks: the same topics, Streams settings and re-key as Kernelpool,
 * one store write per event, and no decoding or maths. An event with a header is passed on to
 * pooled.
 */
public final class BareTopology {
  private static final String STORE = "bare";

  private BareTopology() {}

  /**
   * Takes the bootstrap servers, the topic prefix and a data directory; runs until it is killed.
   */
  public static void main(String[] arguments) {
    Cluster cluster = new Cluster(arguments[0], new Topics(arguments[1]), Map.of());
    ClusterLink link = new ClusterLink(cluster, TopicSetup.DEFAULT_PARTITIONS);
    PoolApplication application =
        new PoolApplication(
            cluster,
            link,
            new DataDirectory(Path.of(arguments[2])),
            builder -> {
              builder.addStateStore(
                  Stores.keyValueStoreBuilder(
                      Stores.persistentKeyValueStore(STORE), Serdes.String(), Serdes.ByteArray()));
              builder.stream(
                      cluster.topics().inputs(), Consumed.with(Serdes.String(), Serdes.ByteArray()))
                  .repartition(
                      Repartitioned.<String, byte[]>as(PoolTopology.REPARTITION)
                          .withNumberOfPartitions(link.partitions())
                          .withKeySerde(Serdes.String())
                          .withValueSerde(Serdes.ByteArray()))
                  .process(Write::new, STORE)
                  .to(
                      cluster.topics().of(ResultKind.POOLED),
                      Produced.with(Serdes.String(), Serdes.ByteArray()));
            });
    application.start();
    throw application.failure().join();
  }

  private static final class Write extends ContextualProcessor<String, byte[], String, byte[]> {
    @Override
    public void process(Record<String, byte[]> record) {
      context()
          .<KeyValueStore<String, byte[]>>getStateStore(STORE)
          .put(record.key(), record.value());
      if (record.headers().iterator().hasNext()) {
        context().forward(record);
      }
    }
  }
}
