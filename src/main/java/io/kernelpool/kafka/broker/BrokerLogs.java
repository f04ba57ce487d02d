package io.kernelpool.kafka.broker;

import io.kernelpool.kafka.cluster.OpenTransaction;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.common.internals.Topic;
import org.apache.kafka.common.record.internal.ControlRecordType;
import org.apache.kafka.common.record.internal.EndTransactionMarker;
import org.apache.kafka.common.record.internal.FileRecords;
import org.apache.kafka.common.record.internal.Record;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.requests.TransactionResult;
import org.apache.kafka.coordinator.transaction.TransactionLog;
import org.apache.kafka.coordinator.transaction.TransactionMetadata;
import org.apache.kafka.coordinator.transaction.TransactionState;
import org.jspecify.annotations.Nullable;

/** What the files in a broker's folder say of how a transaction ended. It only reads. */
record BrokerLogs(Path folder) {
  /** The broker is running, and may rename or delete a file between its listing and its reading. */
  private static final int MOST_TRIES = 5;

  /**
   * The coordinator's decision. If compaction has removed that, a marker in another partition tells
   * it. With no marker anywhere none of it has been seen, and an abort has its input read again.
   */
  TransactionResult outcomeOf(OpenTransaction open) throws IOException {
    for (int tries = 1; ; tries++) {
      try {
        return read(open);
      } catch (NoSuchFileException | UncheckedIOException tidiedMeanwhile) {
        if (tries == MOST_TRIES) {
          throw tidiedMeanwhile;
        }
      }
    }
  }

  private TransactionResult read(OpenTransaction open) throws IOException {
    TransactionResult decided = decisionOn(open);
    if (decided != null) {
      return decided;
    }
    return hasCommitMarker(open) ? TransactionResult.COMMIT : TransactionResult.ABORT;
  }

  /** A later transaction in its partition would have ended it, so the last decision is its own. */
  private @Nullable TransactionResult decisionOn(OpenTransaction open) throws IOException {
    List<TransactionState> decisions = new ArrayList<>();
    forEachBatch(
        name -> name.startsWith(Topic.TRANSACTION_STATE_TOPIC_NAME),
        batch -> {
          for (Record record : batch) {
            if (TransactionLog.read(record.key(), record.value())
                    instanceof TransactionLog.TxnRecord entry
                && decides(entry.metadata(), open)) {
              decisions.add(entry.metadata().state());
            }
          }
        });
    return decisions.isEmpty()
        ? null
        : TransactionResult.forId(
            decisions.get(decisions.size() - 1) == TransactionState.PREPARE_COMMIT);
  }

  private static boolean decides(TransactionMetadata entry, OpenTransaction open) {
    // Newer clients' transactions end under the next epoch, and older ones' under their own.
    int leastEpoch = open.epoch() + (entry.clientTransactionVersion().supportsEpochBump() ? 1 : 0);
    return (entry.state() == TransactionState.PREPARE_COMMIT
            || entry.state() == TransactionState.PREPARE_ABORT)
        && entry.producerId() == open.producerId()
        && entry.producerEpoch() >= leastEpoch
        && entry.topicPartitions().contains(open.partition());
  }

  private boolean hasCommitMarker(OpenTransaction open) throws IOException {
    List<ControlRecordType> markers = new ArrayList<>();
    forEachBatch(
        name -> !name.startsWith(Topic.CLUSTER_METADATA_TOPIC_NAME),
        batch -> {
          if (batch.isControlBatch()
              && batch.producerId() == open.producerId()
              && batch.producerEpoch() == open.epoch() + 1) {
            batch.forEach(
                record -> markers.add(EndTransactionMarker.deserialize(record).controlType()));
          }
        });
    return markers.contains(ControlRecordType.COMMIT);
  }

  private void forEachBatch(Predicate<String> partitions, Consumer<RecordBatch> visitor)
      throws IOException {
    try (Stream<Path> files = Files.walk(folder, 2)) {
      for (Path file : files.map(folder::relativize).sorted().toList()) {
        if (file.toString().endsWith(".log") && partitions.test(file.getName(0).toString())) {
          FileRecords segment = FileRecords.open(folder.resolve(file).toFile(), false);
          try {
            segment.batches().forEach(visitor);
          } finally {
            // The segment's own close would cut off what the broker has added since.
            segment.channel().close();
          }
        }
      }
    }
  }
}
