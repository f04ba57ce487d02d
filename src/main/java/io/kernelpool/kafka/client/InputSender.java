package io.kernelpool.kafka.client;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.engine.cost.RecordCap;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.kafka.cluster.Pause;
import io.kernelpool.kafka.cluster.RecordCaps;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.wire.WireFormat;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes inputs to their topics, keyed by group, which for most is their series. Thread-safe.
 */
public final class InputSender implements AutoCloseable {
  /** Brokers refuse timestamps that are far ahead, and may delete records with old ones. */
  private static final long NEAR_MILLIS = Duration.ofMinutes(10).toMillis();

  /** Within any cap that the service runs with. */
  private static final int SAFE_BYTES = new RecordCap("", RecordCaps.LEAST).room();

  private static final Logger LOG = LoggerFactory.getLogger(InputSender.class);

  private final Cluster cluster;
  private final Settings settings;
  private final InputTopics topics;
  private final KafkaProducer<String, byte[]> producer;
  private final WireFormat format = new WireFormat(WireFormat.Encoding.AVRO, null);

  /** For series that are in no group. */
  public InputSender(Cluster cluster) {
    this(cluster, Settings.of(PoolSettings.builder().build()));
  }

  /** An input topic that is missing is created when something is first sent to it. */
  public InputSender(Cluster cluster, Settings settings) {
    this.settings = settings;
    this.cluster = cluster;
    topics = new InputTopics(cluster);
    producer = cluster.producer(topics.leastCap());
  }

  public Batch newBatch() {
    return new Batch();
  }

  /** Records whose delivery is confirmed together. */
  public final class Batch {
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    private long filledThrough;

    private Batch() {}

    /** Refuses an input that is too large for its topic; the batch can go on. */
    public void send(Input input) {
      String topic = cluster.topics().of(InputKind.of(input));
      String key = settings.groupOf(input.series()).name();
      if (input instanceof Forecast forecast
          && !forecast.timeGiven()
          && Math.abs(forecast.time() - System.currentTimeMillis()) < NEAR_MILLIS) {
        // Left untimed, it is known as a repeat if it is sent again.
        filledThrough = Math.max(filledThrough, forecast.time());
        send(
            new ProducerRecord<>(
                topic, null, forecast.time(), key, format.encodeUntimed(forecast, topic)));
      } else {
        send(new ProducerRecord<>(topic, key, format.encode(input, topic)));
      }
    }

    /**
     * Sends a bad line as it is, so that it is on record in the rejected topic. The sender has been
     * told of it already, so it stops nothing if its topic is closed to it or too small for it.
     */
    public void forward(Rejected rejected) {
      if (rejected.payload() instanceof Rejected.Raw raw) {
        String topic = cluster.topics().of(raw.kind());
        if (topics.mayWrite(topic)) {
          try {
            send(new ProducerRecord<>(topic, rejected.series(), raw.bytes()));
          } catch (RefusedException tooLarge) {
            LOG.debug("A rejected line is too large to be put on record", tooLarge);
          }
        }
      }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback notes failures.
    private void send(ProducerRecord<String, byte[]> record) {
      check();
      RecordCap cap = topics.prepare(record.topic()).orElse(null);
      int size = record.value().length;
      if (cap != null && size > cap.room()) {
        throw cap.refusal("event", "takes", size);
      }
      if (cap == null && size > SAFE_BYTES) {
        sendAlone(record);
      } else {
        producer.send(record, (stored, problem) -> failure.compareAndSet(null, problem));
      }
    }

    /** Where this account can't read the cap, only the broker can tell. */
    private void sendAlone(ProducerRecord<String, byte[]> record) {
      producer.flush();
      Future<RecordMetadata> stored = producer.send(record);
      producer.flush();
      try {
        cluster.await(stored);
      } catch (KafkaFailure refused) {
        if (refused.getCause() instanceof RecordTooLargeException) {
          throw Reason.TOO_LARGE.because(
              "event",
              "takes %d bytes, which is over the cap on %s (max.message.bytes)"
                  .formatted(record.value().length, record.topic()));
        }
        throw refused;
      }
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
