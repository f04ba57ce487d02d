package io.kernelpool.cluster;

import io.kernelpool.event.Forecast;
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
  /** Brokers refuse timestamps that are far ahead, and may delete records with old ones. */
  private static final long NEAR_MILLIS = Duration.ofMinutes(10).toMillis();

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

    private long filledThrough;

    private Batch() {}

    public void send(Input input) {
      String topic = cluster.topics().of(InputKind.of(input));
      if (input instanceof Forecast forecast
          && !forecast.timeGiven()
          && Math.abs(forecast.time() - System.currentTimeMillis()) < NEAR_MILLIS) {
        // Left untimed, it is known as a repeat if it is sent again.
        filledThrough = Math.max(filledThrough, forecast.time());
        send(
            new ProducerRecord<>(
                topic,
                null,
                forecast.time(),
                input.series(),
                format.encodeUntimed(forecast, topic)));
      } else {
        send(new ProducerRecord<>(topic, input.series(), format.encode(input, topic)));
      }
    }

    /** Sends a bad line as it is, so that it is on record in the rejected topic. */
    public void forward(Rejected rejected) {
      if (rejected.payload() instanceof Rejected.Raw raw) {
        send(new ProducerRecord<>(cluster.topics().of(raw.kind()), rejected.series(), raw.bytes()));
      }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback notes failures.
    private void send(ProducerRecord<String, byte[]> record) {
      check();
      producer.send(record, (stored, problem) -> failure.compareAndSet(null, problem));
    }

    /** Returns once Kafka has every record, and whatever is sent next will get a later time. */
    public void confirm() {
      producer.flush();
      check();
      Pause.of(Duration.ofMillis(Math.max(0, filledThrough + 2 - System.currentTimeMillis())));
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
