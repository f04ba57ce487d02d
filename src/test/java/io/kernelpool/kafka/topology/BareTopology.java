package io.kernelpool.kafka.topology;

import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.PoolApplication;
import io.kernelpool.kafka.admin.TopicSetup;
import io.kernelpool.kafka.client.ClusterLink;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.DataDirectory;
import io.kernelpool.kafka.cluster.Topics;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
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
                  .process(() -> new Step(link, false))
                  .repartition(
                      Repartitioned.<String, byte[]>as(Topics.REPARTITION)
                          .withNumberOfPartitions(link.partitions())
                          .withKeySerde(Serdes.String())
                          .withValueSerde(Serdes.ByteArray()))
                  .process(() -> new Step(link, true), STORE)
                  .to(
                      cluster.topics().of(ResultKind.POOLED),
                      Produced.with(Serdes.String(), Serdes.ByteArray()));
            });
    application.start();
    throw application.failure().join();
  }

  /** Either hop's processor. Both ask for commits as Kernelpool's do. */
  private static final class Step extends ContextualProcessor<String, byte[], String, byte[]> {
    private final ClusterLink link;
    private final boolean writes;
    private CommitRequests commits;
    private KeyValueStore<String, byte[]> store;

    Step(ClusterLink link, boolean writes) {
      this.link = link;
      this.writes = writes;
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
      super.init(context);
      commits = new CommitRequests(context, link::wantsPromptCommits);
      store = writes ? context.getStateStore(STORE) : null;
    }

    @Override
    public void process(Record<String, byte[]> record) {
      if (writes) {
        store.put(record.key(), record.value());
      }
      if (!writes || record.headers().iterator().hasNext()) {
        context().forward(record);
      }
      commits.afterWork();
    }
  }
}
