package io.kernelpool.kafka.topology;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Reading;
import io.kernelpool.engine.cost.RecordCap;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Result;
import io.kernelpool.wire.InputDecoder;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Turns bytes into {@link Parcels} of inputs, keyed by their group, or into a rejection. */
final class DecodeProcessor
    extends ContextualProcessor<byte[], byte[], String, DecodeProcessor.Decoded> {
  /** Stays empty. It is there to be told of each commit. */
  static final String HOOK_STORE = "pool-parcels";

  /** A parcel or a rejection. */
  record Decoded(List<byte[]> parcel, List<Result> rejection) {}

  private final PoolTopology topology;
  private final InputDecoder decoder;
  private @Nullable CommitRequests commits;
  private @Nullable Parcels parcels;
  private @Nullable SavingStore store;

  /** Otherwise records are seen before their commit, which may be half a minute away. */
  private boolean exactlyOnce;

  DecodeProcessor(PoolTopology topology, InputDecoder decoder) {
    this.topology = topology;
    this.decoder = decoder;
  }

  @Override
  public void init(ProcessorContext<String, Decoded> context) {
    super.init(context);
    exactlyOnce =
        StreamsConfig.EXACTLY_ONCE_V2.equals(
            context.appConfigs().get(StreamsConfig.PROCESSING_GUARANTEE_CONFIG));
    // Streams reuses a processor after an aborted transaction, whose inputs it reads again.
    parcels =
        new Parcels(
            parcel ->
                context.forward(parcel.withValue(new Decoded(List.of(parcel.value()), List.of()))));
    store = SavingStore.within(context.getStateStore(HOOK_STORE));
    store.beforeCommit(parcels::sendAll);
    commits = new CommitRequests(context, topology.promptCommits());
  }

  @Override
  public void close() {
    if (commits != null) {
      commits.cancel();
    }
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata source = context().recordMetadata().orElseThrow();
    InputKind kind = topology.topics().kindOf(source.topic());
    Origin origin = new Origin.Topic(source.topic(), source.partition(), source.offset());
    Header schemaId = record.headers().lastHeader(InputDecoder.SCHEMA_ID_HEADER);
    Reading reading =
        decoder.decode(
            record.value(),
            schemaId == null ? null : schemaId.value(),
            kind,
            origin,
            any -> record.timestamp());
    topology.observer().consumed(kind);
    if (reading instanceof Input input) {
      pack(input);
    } else {
      reject((Rejected) reading);
    }
    requireNonNull(store).afterWork();
    requireNonNull(commits).afterWork();
  }

  /** A number takes eight bytes on the internal topic, and may have taken one on its way here. */
  private void pack(Input input) {
    byte[] packed = Parcels.packed(input);
    RecordCap cap = topology.caps().events();
    if (packed.length < cap.room()) {
      requireNonNull(parcels)
          .add(topology.settings().groupOf(input.series()).name(), input, packed, now());
      if (!exactlyOnce) {
        parcels.sendAll();
      }
    } else {
      reject(Rejected.of(input, cap.refusal("event", "once decoded takes", packed.length + 1)));
    }
  }

  private void reject(Rejected rejected) {
    topology.observer().produced(rejected);
    context()
        .forward(new Record<>(rejected.series(), new Decoded(List.of(), List.of(rejected)), now()));
  }

  /** A producer's own timestamp could be years old, or further ahead than brokers allow. */
  private long now() {
    return context().currentSystemTimeMs();
  }
}
