package io.kernelpool.kafka.topology;

import io.kernelpool.core.input.PlacedForget;
import io.kernelpool.engine.cost.ResultRoom;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.engine.series.EngineSetup;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.RecordCaps;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.kafka.topology.DecodeProcessor.Decoded;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.price.feed.WindowLengths;
import io.kernelpool.store.partition.GroupCache;
import io.kernelpool.wire.InputDecoder;
import io.kernelpool.wire.WireFormat;
import io.kernelpool.wire.registry.SchemaRegistry;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * The topology. Every node, store and internal topic is named, since a generated name would change
 * with the code and orphan the state.
 *
 * <pre>
 * forecasts ─┐                                       ┌─ pooled, weights
 * outcomes ──┼─ decode ─ re-key by group ─ engine ───┼─ scores, alerts
 * rates ─────┘     └─ rejected             (stores)  └─ rejected
 * </pre>
 *
 * @param partitions of the internal topic; it must never change once there is state
 * @param caughtUpTo the wall-clock time by which all input sent has been processed
 * @param promptCommits whether, for now, to commit sooner than the commit interval would
 * @param orders null where none can come
 * @param cacheBytes the heap for decoded state, over all tasks
 */
public record PoolTopology(
    Topics topics,
    Settings settings,
    WindowLengths windows,
    WireFormat output,
    @Nullable SchemaRegistry registry,
    int partitions,
    LongSupplier caughtUpTo,
    BooleanSupplier promptCommits,
    @Nullable Orders orders,
    RecordCaps caps,
    long cacheBytes,
    WeightSolver solver,
    Observer observer) {

  /** Fits any usual cluster, so that state can be copied to one. */
  private static final int LARGEST_VALUE = 512 << 10;

  /** The operators' orders to forget. */
  @FunctionalInterface
  public interface Orders {
    /** Those after the first {@code known}. It waits until it has all that were given by a time. */
    List<PlacedForget> after(int known, long givenBy);
  }

  public void addTo(StreamsBuilder builder) {
    GroupCache cache = new GroupCache(cacheBytes);
    EngineSetup setup = new EngineSetup(settings, windows, solver, observer, resultRoom());
    InputDecoder decoder = new InputDecoder(registry, Clock.systemUTC(), settings::screens);
    builder.addStateStore(new SavingStore.Builder(store(Topics.SERIES_STORE)));
    builder.addStateStore(store(Topics.FEED_STORE));
    builder.addStateStore(
        new SavingStore.Builder(
            Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore(DecodeProcessor.HOOK_STORE),
                    Serdes.Bytes(),
                    Serdes.ByteArray())
                .withLoggingDisabled()));

    // The default extractor stops the application at a record without a timestamp.
    Consumed<byte[], byte[]> bytes =
        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
            .withTimestampExtractor(
                (record, partitionTime) ->
                    record.timestamp() >= 0 ? record.timestamp() : System.currentTimeMillis())
            .withOffsetResetPolicy(AutoOffsetReset.earliest());
    KStream<String, Decoded> readings =
        builder.stream(topics.inputs(), bytes.withName("pool-inputs"))
            .process(
                () -> new DecodeProcessor(this, decoder),
                Named.as("pool-decode"),
                DecodeProcessor.HOOK_STORE);
    send(
        readings.flatMapValues(Decoded::rejection, Named.as("pool-unreadable")),
        "pool-unreadable-out");

    // Clients hash keys differently, so the inputs' own partitioning can't be relied on.
    KStream<String, byte[]> byGroup =
        readings
            .flatMapValues(Decoded::parcel, Named.as("pool-readable"))
            .repartition(
                Repartitioned.<String, byte[]>as(Topics.REPARTITION)
                    .withNumberOfPartitions(partitions)
                    .withKeySerde(Serdes.String())
                    .withValueSerde(Serdes.ByteArray()));
    send(
        byGroup.process(
            () -> new EngineProcessor(this, setup, cache),
            Named.as("pool-engine"),
            Topics.SERIES_STORE,
            Topics.FEED_STORE),
        "pool-results-out");
  }

  /** Stored values over this many bytes are split. */
  int largestValue() {
    return Math.min(LARGEST_VALUE, caps.state().room());
  }

  /** The topics whose records grow with a round. */
  private ResultRoom resultRoom() {
    return new ResultRoom(
        caps.leastOf(
            Stream.of(ResultKind.POOLED, ResultKind.SCORES, ResultKind.WEIGHTS)
                .map(topics::of)
                .toList()),
        output.isJson());
  }

  private static StoreBuilder<KeyValueStore<Bytes, byte[]>> store(String name) {
    return Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray())
        .withLoggingEnabled(
            Map.of(
                "max.message.bytes",
                "" + Cluster.LARGEST_RECORD,
                "segment.bytes",
                "" + Cluster.LARGEST_RECORD));
  }

  private void send(KStream<String, Result> results, String name) {
    ResultEncoder encoder = new ResultEncoder(topics, caps, output, observer);
    results
        .mapValues(encoder::encode, Named.as(name + "-encode"))
        .to(
            (key, record, context) -> record.topic(),
            Produced.<String, ResultEncoder.Encoded>as(name)
                .withKeySerde(Serdes.String())
                .withValueSerde(
                    Serdes.serdeFrom(
                        new ResultEncoder.Sink(),
                        (topic, value) -> {
                          throw new UnsupportedOperationException(
                              "The topology only writes results");
                        })));
  }
}
