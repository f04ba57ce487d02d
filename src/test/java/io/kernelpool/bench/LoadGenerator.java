package io.kernelpool.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kernelpool.core.input.InputKind;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.support.Node;
import io.kernelpool.wire.json.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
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
  private long due;
  private long seen;

  LoadGenerator(String servers, Topics topics, int series, int firstRound) {
    sent = (long) firstRound * series;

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

  /** The next series' next round. Its last forecast has a header, for the bare topology. */
  private List<ProducerRecord<String, byte[]>> nextRound() {
    List<ProducerRecord<String, byte[]>> records =
        Workloads.normalRound((int) (sent % series), (int) (sent / series), MEMBERS, random)
            .stream()
            .map(
                event ->
                    new ProducerRecord<>(
                        topics.of(InputKind.of(event)), event.series(), Json.of(event)))
            .toList();
    records.get(MEMBERS - 1).headers().add("last", new byte[0]);
    sent++;
    return records;
  }

  /** Times some rounds of every series, from the first send to the last pooled record. */
  double eventsPerSecond(int rounds) {
    // Made beforehand: the same extra cost on both sides would flatter the ratio.
    return recordsPerSecond(
        Stream.generate(this::nextRound)
            .limit((long) rounds * series)
            .flatMap(List::stream)
            .toList());
  }

  /** Times any records, of which each that has a header sets off a pooled record. */
  double recordsPerSecond(List<ProducerRecord<String, byte[]>> records) {
    due += records.stream().filter(LoadGenerator::endsRound).count();
    System.gc();
    long started = System.nanoTime();
    records.forEach(producer::send);
    producer.flush();
    awaitAll();
    return records.size() / ((System.nanoTime() - started) / 1e9);
  }

  private static boolean endsRound(ProducerRecord<String, byte[]> record) {
    return record.headers().iterator().hasNext();
  }

  /** Waits until every round that was sent has been published. */
  private void awaitAll() {
    for (long quietSince = System.nanoTime(); seen < due; ) {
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
    return latencies(perSecond, rounds, this::nextRound);
  }

  /** The same for any batches of records, from the start of a batch that ends a round. */
  double[] latencies(
      int perSecond, int batches, Supplier<List<ProducerRecord<String, byte[]>>> next) {
    Map<String, Long> sentAt = new ConcurrentHashMap<>();
    CompletableFuture<Void> sender =
        CompletableFuture.runAsync(
            () -> {
              long start = System.nanoTime();
              for (int batch = 0; batch < batches; batch++) {
                LockSupport.parkNanos(
                    start + batch * 1_000_000_000L / perSecond - System.nanoTime());
                long now = System.nanoTime();
                for (ProducerRecord<String, byte[]> record : next.get()) {
                  if (endsRound(record)) {
                    sentAt.put(record.key(), now);
                  }
                  producer.send(record);
                }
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
