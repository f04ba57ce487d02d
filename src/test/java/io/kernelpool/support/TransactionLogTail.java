package io.kernelpool.support;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.coordinator.transaction.TransactionLog;
import org.apache.kafka.coordinator.transaction.TransactionMetadata;
import org.apache.kafka.coordinator.transaction.TransactionState;

/** Follows an embedded broker's transactions in its files, so that a kill can be aimed. */
public final class TransactionLogTail implements AutoCloseable {
  private final FileChannel file;
  private final Map<String, TransactionMetadata> latest = new HashMap<>();
  private long position;

  /** In a node's folder. */
  public TransactionLogTail(Path node) throws IOException {
    try (Stream<Path> files = Files.list(node.resolve("data/broker/__transaction_state-0"))) {
      file =
          FileChannel.open(
              files
                  .filter(each -> each.toString().endsWith(".log"))
                  .max(Path::compareTo)
                  .orElseThrow());
    }
    // From the start, since the end may be in the middle of a batch.
    isMidCommit();
  }

  /** Returns as soon as a commit is decided and not yet complete, or else after a while. */
  public void awaitMidCommit(Duration patience) throws IOException {
    long started = System.nanoTime();
    while (!isMidCommit() && System.nanoTime() - started < patience.toNanos()) {
      Thread.onSpinWait();
    }
  }

  /** Of a transaction that wrote something besides its offsets. */
  public boolean isMidCommit() throws IOException {
    ByteBuffer added = ByteBuffer.allocate((int) (file.size() - position));
    file.read(added, position);
    for (RecordBatch batch : MemoryRecords.readableRecords(added.flip()).batches()) {
      position += batch.sizeInBytes();
      batch.forEach(
          record -> {
            if (TransactionLog.read(record.key(), record.value())
                instanceof TransactionLog.TxnRecord entry) {
              latest.put(entry.transactionId(), entry.metadata());
            }
          });
    }
    return latest.values().stream()
        .anyMatch(
            each ->
                each.state() == TransactionState.PREPARE_COMMIT
                    && each.topicPartitions().size() > 1);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
