package io.kernelpool.stream;

import static java.util.Objects.requireNonNull;

import io.kernelpool.event.Input;
import io.kernelpool.event.InputKind;
import io.kernelpool.event.Origin;
import io.kernelpool.event.Reading;
import io.kernelpool.event.RecordCap;
import io.kernelpool.event.Rejected;
import io.kernelpool.state.EventCodecs;
import io.kernelpool.wire.InputDecoder;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Turns bytes into an input keyed by its group, or into a rejection. */
final class DecodeProcessor extends ContextualProcessor<byte[], byte[], String, Reading> {
  private static final int MOST_GROWTH = 10;

  /** An event's origin, and names that a schema can hold for it as the symbols of an enum. */
  private static final int MOST_ADDED = 8192;

  private final PoolTopology topology;
  private final InputDecoder decoder;
  private @Nullable CommitRequests commits;

  DecodeProcessor(PoolTopology topology, InputDecoder decoder) {
    this.topology = topology;
    this.decoder = decoder;
  }

  @Override
  public void init(ProcessorContext<String, Reading> context) {
    super.init(context);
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
    if (reading instanceof Input input) {
      reading = withinCap(input, record.value().length);
    }
    topology.observer().consumed(kind);
    String key;
    if (reading instanceof Rejected rejected) {
      topology.observer().produced(rejected);
      key = rejected.series();
    } else {
      key = topology.settings().groupOf(((Input) reading).series()).name();
    }
    // A producer's own timestamp could be years old, or further ahead than brokers allow.
    context().forward(new Record<>(key, reading, context().currentSystemTimeMs()));
    requireNonNull(commits).afterWork();
  }

  /** A number takes eight bytes on the internal topic, and may have taken one on its way here. */
  private Reading withinCap(Input input, long bytesSent) {
    RecordCap cap = topology.caps().events();
    if (MOST_GROWTH * bytesSent + MOST_ADDED <= cap.room()) {
      return input;
    }
    int size = EventCodecs.INPUT.encode(input, EventCodecs.INPUT_VERSION).length;
    return size <= cap.room()
        ? input
        : Rejected.of(input, cap.refusal("event", "once decoded takes", size));
  }
}
