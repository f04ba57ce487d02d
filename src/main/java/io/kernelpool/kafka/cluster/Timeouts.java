package io.kernelpool.kafka.cluster;

import static org.apache.kafka.clients.CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG;
import static org.apache.kafka.clients.CommonClientConfigs.HEARTBEAT_INTERVAL_MS_CONFIG;
import static org.apache.kafka.clients.CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG;
import static org.apache.kafka.clients.CommonClientConfigs.SESSION_TIMEOUT_MS_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.LINGER_MS_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.MAX_BLOCK_MS_CONFIG;
import static org.apache.kafka.clients.producer.ProducerConfig.TRANSACTION_TIMEOUT_CONFIG;

import java.util.Map;
import java.util.OptionalInt;
import org.apache.kafka.streams.StreamsConfig;

/**
 * Kernelpool's default timeouts, in milliseconds. Kafka's clients refuse some pairs that are out of
 * order, so each default makes room for what the user has set. The user's own keys still win.
 */
public record Timeouts(Cluster cluster) {
  private static final int KAFKAS_REQUEST = 30_000;
  private static final int CALL = 15_000;
  private static final int DELIVERY_BEYOND_REQUEST = 15_000;

  /** How long a killed instance keeps its partitions. */
  private static final int SESSION = 10_000;

  private static final int HEARTBEAT = 1000;

  /** As Kafka advises. */
  private static final int HEARTBEATS_IN_SESSION = 3;

  private static final int STREAMS_TRANSACTION = 10_000;

  /** A round at the limits takes seconds, and Streams' default would always abort it. */
  private static final int TRANSACTION = 60_000;

  /** How long a question to the brokers may take, with its retries. */
  public int call() {
    return given(DEFAULT_API_TIMEOUT_MS_CONFIG, "admin.")
        .orElse(Math.max(CALL, capped(2L * given(REQUEST_TIMEOUT_MS_CONFIG, "admin.").orElse(0))));
  }

  Map<String, Object> ofAdmin() {
    return Map.of(
        DEFAULT_API_TIMEOUT_MS_CONFIG,
        call(),
        REQUEST_TIMEOUT_MS_CONFIG,
        Math.min(CALL, call()) / 2);
  }

  Map<String, Object> ofProducer() {
    int request = producerRequest();
    long linger = given(LINGER_MS_CONFIG, "producer.").orElse(0);
    return Map.of(
        REQUEST_TIMEOUT_MS_CONFIG,
        request,
        MAX_BLOCK_MS_CONFIG,
        Math.max(KAFKAS_REQUEST, request),
        DELIVERY_TIMEOUT_MS_CONFIG,
        capped(request + linger + DELIVERY_BEYOND_REQUEST));
  }

  /** A delivery must outlast a batch's wait and one request. */
  public int producerRequest() {
    int room =
        given(DELIVERY_TIMEOUT_MS_CONFIG, "producer.").orElse(Integer.MAX_VALUE)
            - given(LINGER_MS_CONFIG, "producer.").orElse(0);
    return given(REQUEST_TIMEOUT_MS_CONFIG, "producer.")
        .orElse(Math.max(1, Math.min(KAFKAS_REQUEST, room / 3 * 2)));
  }

  /** A batch's wait, cut to what the user's delivery timeout leaves. */
  public int linger(int wanted) {
    int delivery = given(DELIVERY_TIMEOUT_MS_CONFIG, "producer.").orElse(Integer.MAX_VALUE);
    return Math.max(0, Math.min(wanted, delivery - producerRequest()));
  }

  /** For a member of a group, whose settings may have these prefixes, the strongest first. */
  public Map<String, Object> ofGroupMember(String... prefixes) {
    long heartbeat = given(HEARTBEAT_INTERVAL_MS_CONFIG, prefixes).orElse(0);
    int session =
        given(SESSION_TIMEOUT_MS_CONFIG, prefixes)
            .orElse(Math.max(SESSION, capped(HEARTBEATS_IN_SESSION * heartbeat)));
    return Map.of(
        SESSION_TIMEOUT_MS_CONFIG,
        session,
        HEARTBEAT_INTERVAL_MS_CONFIG,
        given(HEARTBEAT_INTERVAL_MS_CONFIG, prefixes)
            .orElse(Math.min(HEARTBEAT, session / HEARTBEATS_IN_SESSION)));
  }

  /** A transaction stays open from one commit to the next. */
  public Map<String, Object> ofTransactions() {
    long interval = given(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG).orElse(0);
    int timeout =
        given(TRANSACTION_TIMEOUT_CONFIG, "producer.")
            .orElse(Math.max(TRANSACTION, capped(interval + TRANSACTION / 2)));
    // Streams holds the interval against its own default, unless the key has the prefix.
    String prefix = interval > STREAMS_TRANSACTION ? "producer." : "";
    return Map.of(prefix + TRANSACTION_TIMEOUT_CONFIG, timeout);
  }

  private OptionalInt given(String key, String... prefixes) {
    for (String prefix : prefixes) {
      if (cluster.overrides().containsKey(prefix + key)) {
        return cluster.number(prefix + key);
      }
    }
    return cluster.number(key);
  }

  private static int capped(long millis) {
    return (int) Math.min(Integer.MAX_VALUE, millis);
  }
}
