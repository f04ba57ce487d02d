package io.kernelpool.stream;

import io.kernelpool.event.Input;
import io.kernelpool.event.InputKind;
import io.kernelpool.event.Origin;
import io.kernelpool.event.Reading;
import io.kernelpool.event.Rejected;
import io.kernelpool.wire.InputDecoder;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Turns bytes into an input keyed by its series, or into a rejection. */
final class DecodeProcessor extends ContextualProcessor<byte[], byte[], String, Reading> {
  private final Topics topics;
  private final InputDecoder decoder;
  private final Observer observer;

  DecodeProcessor(Topics topics, InputDecoder decoder, Observer observer) {
    this.topics = topics;
    this.decoder = decoder;
    this.observer = observer;
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata source = context().recordMetadata().orElseThrow();
    InputKind kind = topics.kindOf(source.topic());
    Origin origin = new Origin.Topic(source.topic(), source.partition(), source.offset());
    Reading reading = decoder.decode(record.value(), kind, origin, any -> record.timestamp());
    observer.consumed(kind);
    String series;
    if (reading instanceof Rejected rejected) {
      observer.produced(rejected);
      series = rejected.series();
    } else {
      series = ((Input) reading).series();
    }
    // A producer's own timestamp could be years old, or further ahead than brokers allow.
    context().forward(new Record<>(series, reading, context().currentSystemTimeMs()));
  }
}
