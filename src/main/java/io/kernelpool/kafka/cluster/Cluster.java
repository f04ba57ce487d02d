package io.kernelpool.kafka.cluster;

import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.error.Reason;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;

/**
 * Where Kafka is, and the user's settings for every client.
 *
 * @param overrides the user's {@code kafka:} settings, which may hold secrets
 */
public record Cluster(String bootstrapServers, Topics topics, Map<String, String> overrides) {
  /** Room for the largest event and result, and for oversized input to arrive and be rejected. */
  public static final int LARGEST_RECORD = 64 << 20;

  /** The setting by which a user names the cluster's cap on a record's size. */
  public static final String TOLD_CAP = "topic.max.message.bytes";

  /** Names the consumer group and the internal topics. */
  public String applicationId() {
    return overrides.getOrDefault(
        StreamsConfig.APPLICATION_ID_CONFIG, topics.prefix().replaceAll("[._-]+$", ""));
  }

  public String repartitionTopic() {
    return applicationId() + "-" + Topics.REPARTITION + "-repartition";
  }

  public List<String> changelogTopics() {
    return Topics.STORES.stream()
        .map(store -> applicationId() + "-" + store + "-changelog")
        .toList();
  }

  /** The inputs and the internal topic. */
  public List<String> consumedTopics() {
    return Stream.concat(topics.inputs().stream(), Stream.of(repartitionTopic())).toList();
  }

  /** The user's {@code topic.*} settings, without that prefix. */
  public Map<String, String> topicSettings() {
    Map<String, String> settings = new HashMap<>();
    overrides.forEach(
        (key, value) -> {
          if (key.startsWith(StreamsConfig.TOPIC_PREFIX)) {
            settings.put(key.substring(StreamsConfig.TOPIC_PREFIX.length()), value);
          }
        });
    return settings;
  }

  /** Empty for the brokers' default. */
  public Optional<Short> replicationFactor() {
    int factor = number(StreamsConfig.REPLICATION_FACTOR_CONFIG).orElse(-1);
    return factor == -1 ? Optional.empty() : Optional.of((short) factor);
  }

  /** The cap on a record's size, if the user named one. */
  public OptionalInt toldCap() {
    return number(TOLD_CAP);
  }

  /** The largest record that the user's settings let a producer write. */
  public int largestRecord() {
    String request = ProducerConfig.MAX_REQUEST_SIZE_CONFIG;
    String memory = ProducerConfig.BUFFER_MEMORY_CONFIG;
    return IntStream.of(
            LARGEST_RECORD,
            toldCap().orElse(LARGEST_RECORD),
            number("producer." + request).orElse(number(request).orElse(LARGEST_RECORD)),
            number("producer." + memory).orElse(number(memory).orElse(LARGEST_RECORD)))
        .min()
        .orElseThrow();
  }

  public boolean isExactlyOnce() {
    return !StreamsConfig.AT_LEAST_ONCE.equals(
        overrides.get(StreamsConfig.PROCESSING_GUARANTEE_CONFIG));
  }

  OptionalInt number(String key) {
    String text = overrides.get(key);
    try {
      return text == null
          ? OptionalInt.empty()
          : OptionalInt.of((int) Math.min(Integer.MAX_VALUE, Long.parseLong(text.strip())));
    } catch (NumberFormatException notANumber) {
      throw Reason.INVALID.because("kafka", key + " must be a whole number, not " + text);
    }
  }

  public Timeouts timeouts() {
    return new Timeouts(this);
  }

  public Admin admin() {
    Map<String, Object> settings = settings("admin.", timeouts().ofAdmin());
    return created(() -> Admin.create(settings));
  }

  public KafkaProducer<String, byte[]> producer() {
    return producer(LARGEST_RECORD);
  }

  /** A cap counts a whole batch, and brokers refuse one that is larger. */
  public KafkaProducer<String, byte[]> producer(int cap) {
    Map<String, Object> settings =
        settings(
            "producer.",
            Map.of(
                ProducerConfig.MAX_REQUEST_SIZE_CONFIG,
                LARGEST_RECORD,
                ProducerConfig.BUFFER_MEMORY_CONFIG,
                LARGEST_RECORD,
                ProducerConfig.BATCH_SIZE_CONFIG,
                Math.min(128 << 10, cap / 2),
                // A new leader may refuse a producer's first batch and take its second, out of
                // order.
                ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION,
                1));
    timeouts().ofProducer().forEach(settings::putIfAbsent);
    return created(
        () -> new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer()));
  }

  /** Outside any group, and blind to uncommitted records. A fetch brings at least one batch. */
  public KafkaConsumer<byte[], byte[]> consumer(int fetchBytes) {
    return consumer(fetchBytes, Map.of());
  }

  /** The same, with settings that the user's can't change, such as a group of its own. */
  public KafkaConsumer<byte[], byte[]> consumer(Map<String, Object> fixed) {
    return consumer(ConsumerConfig.DEFAULT_MAX_PARTITION_FETCH_BYTES, fixed);
  }

  private KafkaConsumer<byte[], byte[]> consumer(int fetchBytes, Map<String, Object> fixed) {
    Map<String, Object> settings =
        settings(
            "consumer.",
            Map.of(
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                "earliest",
                ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
                fetchBytes,
                ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
                false));
    settings.keySet().removeIf(key -> key.startsWith("group."));
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.putAll(fixed);
    return created(
        () ->
            new KafkaConsumer<>(
                settings, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
  }

  /** As in Streams, a key with the client's prefix beats the same key without. */
  private Map<String, Object> settings(String prefix, Map<String, Object> defaults) {
    Map<String, Object> settings = new HashMap<>(defaults);
    settings.putAll(overrides);
    overrides.forEach(
        (key, value) -> {
          if (key.startsWith(prefix)) {
            settings.put(key.substring(prefix.length()), value);
          }
        });
    settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
    return settings;
  }

  /** Builds a client, and refuses settings that it can't be built from. */
  public static <T> T created(Supplier<T> client) {
    try {
      return client.get();
    } catch (KafkaException problem) {
      Throwable root = rootOf(problem);
      // The JAAS parser quotes what it stumbles on, which may be the password.
      boolean jaas =
          Arrays.stream(root.getStackTrace())
              .anyMatch(frame -> frame.getClassName().equals(JaasContext.class.getName()));
      throw Reason.INVALID.because(
          "kafka", jaas ? "sasl.jaas.config is missing or can't be parsed" : describe(root));
    }
  }

  public <T> T await(Future<T> answer) {
    try {
      return answer.get();
    } catch (ExecutionException problem) {
      throw failure(requireNonNullElse(problem.getCause(), problem));
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new KafkaFailure("Interrupted while waiting for Kafka", interrupted);
    }
  }

  public KafkaFailure failure(Throwable cause) {
    if (cause instanceof TimeoutException) {
      return new KafkaFailure(
          "Can't reach Kafka at "
              + bootstrapServers
              + ". Start a broker with 'kernelpool run', or check --bootstrap-servers and any TLS"
              + " or SASL settings under kafka:.",
          cause);
    }
    if (cause instanceof TopicAuthorizationException denied
        && !denied.unauthorizedTopics().isEmpty()) {
      return new KafkaFailure(
          "This account lacks the rights on "
              + String.join(", ", denied.unauthorizedTopics())
              + ". "
              + KafkaFailure.ASK_ADMINISTRATOR,
          cause);
    }
    String what =
        cause instanceof AuthenticationException
            ? " did not accept the login or certificate: "
            : " reports: ";
    return new KafkaFailure("Kafka at " + bootstrapServers + what + describe(cause), cause);
  }

  public static Throwable rootOf(Throwable problem) {
    return problem.getCause() == null ? problem : rootOf(problem.getCause());
  }

  public static String describe(Throwable problem) {
    return problem instanceof NoSuchFileException
        ? "no such file: " + problem.getMessage()
        : requireNonNullElse(problem.getMessage(), problem.toString());
  }

  @Override
  public String toString() {
    return "Kafka at " + bootstrapServers;
  }
}
