package io.kernelpool.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kernelpool.event.Event;
import io.kernelpool.event.InputKind;
import io.kernelpool.event.ResultKind;
import io.kernelpool.stream.Topics;
import io.kernelpool.support.Node;
import io.kernelpool.wire.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.DoubleStream;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Sends rounds of ten normal forecasts as JSON, and counts what a read_committed consumer sees. */
final class LoadGenerator implements AutoCloseable {
  static final int MEMBERS = 10;

  private final Topics topics;
  private final int series;
  private final KafkaProducer<String, byte[]> producer;
  private final KafkaConsumer<String, byte[]> consumer;
  private final Random random = new Random(1);
  private long sent;
  private long seen;

  LoadGenerator(String servers, Topics topics, int series, int firstRound) {
    sent = (long) firstRound * series;
    seen = sent;
    this.topics = topics;
    this.series = series;
    producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", servers, "linger.ms", 2, "batch.size", 1 << 17),
            new StringSerializer(),
            new ByteArraySerializer());
    consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                servers,
                "isolation.level",
                "read_committed",
                "auto.offset.reset",
                "earliest"),
            new StringDeserializer(),
            new ByteArrayDeserializer());
    String pooled = topics.of(ResultKind.POOLED);
    await()
        .atMost(Node.PATIENCE)
        .pollInSameThread()
        .until(() -> !consumer.partitionsFor(pooled).isEmpty());
    consumer.assign(
        consumer.partitionsFor(pooled).stream()
            .map(each -> new TopicPartition(pooled, each.partition()))
            .toList());
  }

  /** Sends the next series' next round. Its last forecast has a header, for the bare topology. */
  private void sendRound() {
    List<Event> events =
        Workloads.normalRound((int) (sent % series), (int) (sent / series), MEMBERS, random);
    for (int i = 0; i < events.size(); i++) {
      Event event = events.get(i);
      ProducerRecord<String, byte[]> record =
          new ProducerRecord<>(topics.of(InputKind.of(event)), event.series(), Json.of(event));
      if (i == MEMBERS - 1) {
        record.headers().add("last", new byte[0]);
      }
      producer.send(record);
    }
    sent++;
  }

  /** Queues some rounds for every series, and returns once Kafka has them. */
  void queue(int rounds) {
    for (long end = sent + (long) rounds * series; sent < end; ) {
      sendRound();
    }
    producer.flush();
  }

  /** Waits until every round that was sent has been published. */
  void awaitAll() {
    for (long quietSince = System.nanoTime(); seen < sent; ) {
      long before = seen;
      for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(50))) {
        seen += isFirstRevision(record) ? 1 : 0;
      }
      quietSince = seen > before ? System.nanoTime() : quietSince;
      assertThat(Duration.ofNanos(System.nanoTime() - quietSince))
          .as("time without a pooled record")
          .isLessThan(Node.PATIENCE);
    }
  }

  /** Skips the header, series, horizon and target of a pooled record, to save decoding it all. */
  private static boolean isFirstRevision(ConsumerRecord<String, byte[]> record) {
    byte[] value = record.value();
    if (value[0] == '{') {
      return true;
    }
    try {
      BinaryDecoder fields = DecoderFactory.get().binaryDecoder(value, 10, value.length - 10, null);
      fields.skipString();
      fields.readInt();
      fields.skipString();
      return fields.readInt() == 0;
    } catch (IOException problem) {
      throw new UncheckedIOException(problem);
    }
  }

  /** Milliseconds from each round's last forecast to its pooled record, at a steady rate. */
  double[] latencies(int perSecond, int rounds) {
    Map<String, Long> sentAt = new ConcurrentHashMap<>();
    CompletableFuture<Void> sender =
        CompletableFuture.runAsync(
            () -> {
              long start = System.nanoTime();
              for (int round = 0; round < rounds; round++) {
                LockSupport.parkNanos(
                    start + round * 1_000_000_000L / perSecond - System.nanoTime());
                sentAt.put("s" + sent % series, System.nanoTime());
                sendRound();
              }
            });
    DoubleStream.Builder millis = DoubleStream.builder();
    while (!sender.isDone() || !sentAt.isEmpty()) {
      for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(20))) {
        Long start = isFirstRevision(record) ? sentAt.remove(record.key()) : null;
        if (start != null) {
          millis.add((System.nanoTime() - start) / 1e6);
        }
      }
    }
    sender.join();
    return millis.build().toArray();
  }

  @Override
  public void close() {
    producer.close();
    consumer.close();
  }
}
