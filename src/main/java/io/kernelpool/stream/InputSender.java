package io.kernelpool.stream;

import io.kernelpool.event.Input;
import io.kernelpool.event.InputKind;
import io.kernelpool.event.Rejected;
import io.kernelpool.wire.WireFormat;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Publishes inputs to their topics, keyed by series. Thread-safe. */
public final class InputSender implements AutoCloseable {
  private final Cluster cluster;
  private final KafkaProducer<String, byte[]> producer;
  private final WireFormat format = new WireFormat(WireFormat.Encoding.AVRO, null);

  /** Creates the input topics if they are missing. */
  public InputSender(Cluster cluster) {
    this.cluster = cluster;
    try (Admin admin = cluster.admin()) {
      TopicSetup.ensureInputs(cluster, admin);
    }
    producer = cluster.producer();
  }

  public Batch newBatch() {
    return new Batch();
  }

  /** Records whose delivery is confirmed together. */
  public final class Batch {
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    private Batch() {}

    public void send(Input input) {
      String topic = cluster.topics().of(InputKind.of(input));
      send(topic, input.series(), format.encode(input, topic));
    }

    /** Sends a bad line as it is, so that it is on record in the rejected topic. */
    public void forward(Rejected rejected) {
      if (rejected.payload() instanceof Rejected.Raw raw) {
        send(cluster.topics().of(raw.kind()), rejected.series(), raw.bytes());
      }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback notes failures.
    private void send(String topic, @Nullable String series, byte[] value) {
      check();
      producer.send(
          new ProducerRecord<>(topic, series, value),
          (stored, problem) -> failure.compareAndSet(null, problem));
    }

    /** Returns once Kafka has every record. */
    public void confirm() {
      producer.flush();
      check();
    }

    private void check() {
      Exception problem = failure.get();
      if (problem != null) {
        throw cluster.failure(problem);
      }
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(5));
  }
}
