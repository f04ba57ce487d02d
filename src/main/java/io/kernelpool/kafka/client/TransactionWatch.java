package io.kernelpool.kafka.client;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.FoundTopic;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.kafka.cluster.OpenTransaction;
import io.kernelpool.kafka.cluster.TopicSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.internals.Topic;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Warns of transactions that hang in the application's topics. It changes nothing: ending one takes
 * an administrator's rights, and on a shared cluster it may be another team's.
 */
final class TransactionWatch implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TransactionWatch.class);
  private static final Duration PAUSE = Duration.ofSeconds(10);

  /** The longest that brokers let a transaction run, unless they are told otherwise. */
  private static final Duration LONGEST_TRANSACTION = Duration.ofMinutes(15);

  private final Cluster cluster;
  private final Admin admin;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          BasicThreadFactory.builder().namingPattern("kernelpool-transactions").daemon().build());

  /** Those that seemed to hang at the last look. */
  private List<OpenTransaction> suspects = List.of();

  /** When each was first seen open. Its records' timestamps are the producer's, and may be old. */
  private Map<OpenTransaction, Long> openSince = Map.of();

  private volatile List<OpenTransaction> lasting = List.of();

  TransactionWatch(Cluster cluster, Admin admin) {
    this.cluster = cluster;
    this.admin = admin;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Closing ends it.
  void start() {
    timer.scheduleWithFixedDelay(this::look, 0, PAUSE.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** The transactions that were open at each of the last two looks, hanging or not. */
  List<OpenTransaction> lasting() {
    return lasting;
  }

  void look() {
    try {
      List<OpenTransaction> open = OpenTransaction.in(cluster, admin, partitions());
      open.stream().filter(suspects::contains).forEach(TransactionWatch::warn);
      lasting = open.stream().filter(openSince::containsKey).toList();
      Map<OpenTransaction, Long> before = openSince;
      long now = System.nanoTime();
      openSince =
          open.stream().collect(toMap(each -> each, each -> before.getOrDefault(each, now)));
      suspects = open.stream().filter(this::seemsToHang).toList();
    } catch (KafkaFailure | KafkaException problem) {
      // The backlog's monitor warns of an outage, and some clusters have no such request.
      LOG.debug("The open transactions can't be listed", problem);
    }
  }

  private boolean seemsToHang(OpenTransaction open) {
    return switch (open.standing(cluster, admin)) {
      case RUNNING -> false;
      case HANGING -> true;
      case UNKNOWN ->
          System.nanoTime() - requireNonNull(openSince.get(open)) > LONGEST_TRANSACTION.toNanos();
    };
  }

  private static void warn(OpenTransaction open) {
    Warnings.raise(
        Warning.HANGING_TRANSACTION,
        "A transaction hangs in "
            + open
            + ". No coordinator will end it, and nothing after it can be read. The runbook in"
            + " docs/operations.md says how to end it with kafka-transactions.sh.");
  }

  /** Those of its topics, and the one that holds its group's offsets. */
  private List<TopicPartition> partitions() {
    List<TopicPartition> partitions = new ArrayList<>();
    FoundTopic.findAll(
            cluster, admin, TopicSpec.all(cluster).stream().map(TopicSpec::name).toList())
        .values()
        .forEach(topic -> partitions.addAll(topic.partitions()));
    int count =
        FoundTopic.find(cluster, admin, Topic.GROUP_METADATA_TOPIC_NAME).partitions().size();
    if (count > 0) {
      int own = Utils.abs(cluster.applicationId().hashCode()) % count;
      partitions.add(new TopicPartition(Topic.GROUP_METADATA_TOPIC_NAME, own));
    }
    return partitions;
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
