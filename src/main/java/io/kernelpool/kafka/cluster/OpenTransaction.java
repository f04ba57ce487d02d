package io.kernelpool.kafka.cluster;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeProducersResult;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;

/** A transaction that a partition has seen no end of. Committed reads stop at its first offset. */
public record OpenTransaction(
    TopicPartition partition,
    long firstOffset,
    long producerId,
    short epoch,
    int coordinatorEpoch) {

  /** What the coordinators know of an open transaction. */
  public enum Standing {
    /** One of them will end it. */
    RUNNING,
    /** Its producer's coordinator holds no transaction in this partition. */
    HANGING,
    /** None has its producer, or this account may not see that. */
    UNKNOWN
  }

  /** Those in the partitions that this account may read. */
  public static List<OpenTransaction> in(
      Cluster cluster, Admin admin, Collection<TopicPartition> partitions) {
    List<OpenTransaction> open = new ArrayList<>();
    DescribeProducersResult answers = admin.describeProducers(partitions);
    for (TopicPartition partition : partitions) {
      try {
        cluster.await(answers.partitionResult(partition)).activeProducers().stream()
            .filter(producer -> producer.currentTransactionStartOffset().isPresent())
            .forEach(producer -> open.add(of(partition, producer)));
      } catch (KafkaFailure failure) {
        if (!(failure.getCause() instanceof AuthorizationException)) {
          throw failure;
        }
      }
    }
    open.sort(Comparator.comparing(OpenTransaction::toString));
    return open;
  }

  private static OpenTransaction of(TopicPartition partition, ProducerState producer) {
    return new OpenTransaction(
        partition,
        producer.currentTransactionStartOffset().orElseThrow(),
        producer.producerId(),
        (short) producer.producerEpoch(),
        producer.coordinatorEpoch().orElse(0));
  }

  /** One that has just ended looks as if it hung, so see whether it is open afterwards too. */
  public Standing standing(Cluster cluster, Admin admin) {
    List<String> ids =
        cluster
            .await(
                admin
                    .listTransactions(
                        new ListTransactionsOptions().filterProducerIds(List.of(producerId)))
                    .all())
            .stream()
            .map(TransactionListing::transactionalId)
            .toList();
    if (ids.isEmpty()) {
      return Standing.UNKNOWN;
    }
    return cluster.await(admin.describeTransactions(ids).all()).values().stream()
            .map(TransactionDescription::topicPartitions)
            .anyMatch(partitions -> partitions.contains(partition))
        ? Standing.RUNNING
        : Standing.HANGING;
  }

  /** In the terms that Kafka's own tool takes. */
  @Override
  public String toString() {
    return "topic %s, partition %d, start offset %d (producer id %d)"
        .formatted(partition.topic(), partition.partition(), firstOffset, producerId);
  }
}
