package io.kernelpool.kafka.broker;

import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.FoundTopic;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.kafka.cluster.OpenTransaction;
import io.kernelpool.kafka.cluster.Pause;
import io.kernelpool.kafka.cluster.Topics;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.requests.AbstractRequest;
import org.apache.kafka.common.requests.AbstractResponse;
import org.apache.kafka.common.requests.RequestHeader;
import org.apache.kafka.common.requests.TransactionResult;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.server.common.TransactionVersion;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends the transactions that hang in the embedded broker's folder, each as it was decided. Part of
 * one may have been read as committed, so aborting them all, which is what Kafka's admin client
 * offers, would lose results or repeat them.
 */
record TransactionRepair(Path folder, InetSocketAddress broker) {
  private static final Logger LOG = LoggerFactory.getLogger(TransactionRepair.class);
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  void run() throws IOException {
    Cluster cluster =
        new Cluster(
            broker.getAddress().getHostAddress() + ":" + broker.getPort(),
            new Topics(Topics.DEFAULT_PREFIX),
            Map.of("default.api.timeout.ms", "" + PATIENCE.toMillis()));
    // All is read before anything is written, since the markers are part of the evidence.
    Map<OpenTransaction, TransactionResult> outcomes = new LinkedHashMap<>();
    for (OpenTransaction open : hanging(cluster)) {
      outcomes.put(open, new BrokerLogs(folder).outcomeOf(open));
    }
    for (Map.Entry<OpenTransaction, TransactionResult> each : outcomes.entrySet()) {
      end(each.getKey(), each.getValue());
      LOG.warn("A hanging transaction was ended with its {}: {}", each.getValue(), each.getKey());
    }
  }

  private static List<OpenTransaction> hanging(Cluster cluster) {
    try (Admin admin = cluster.admin()) {
      awaitCoordinator(cluster, admin);
      Set<String> topics =
          cluster.await(admin.listTopics(new ListTopicsOptions().listInternal(true)).names());
      List<TopicPartition> partitions =
          cluster.await(admin.describeTopics(topics).allTopicNames()).values().stream()
              .flatMap(topic -> FoundTopic.partitionsOf(topic).stream())
              .toList();
      List<OpenTransaction> orphans =
          OpenTransaction.in(cluster, admin, partitions).stream()
              .filter(open -> open.standing(cluster, admin) != OpenTransaction.Standing.RUNNING)
              .toList();
      return orphans.isEmpty()
          ? orphans
          : OpenTransaction.in(cluster, admin, partitions).stream()
              .filter(orphans::contains)
              .toList();
    }
  }

  /**
   * Until it has begun to load, the coordinator lists no transactions, and those that it will end
   * itself would seem to hang. A question about one id is answered only after the load.
   */
  private static void awaitCoordinator(Cluster cluster, Admin admin) {
    try {
      cluster.await(admin.describeTransactions(List.of("kernelpool-repair")).all());
    } catch (KafkaFailure failure) {
      if (!(failure.getCause() instanceof TransactionalIdNotFoundException)) {
        throw failure;
      }
    }
  }

  /** Under the epoch that it has, which fences nobody and leaves a later transaction alone. */
  private void end(OpenTransaction open, TransactionResult outcome) throws IOException {
    WriteTxnMarkersRequest request =
        new WriteTxnMarkersRequest.Builder(
                List.of(
                    new WriteTxnMarkersRequest.TxnMarkerEntry(
                        open.producerId(),
                        open.epoch(),
                        open.coordinatorEpoch(),
                        outcome,
                        List.of(open.partition()),
                        TransactionVersion.TV_0.featureLevel())))
            .build();
    for (long started = System.nanoTime(); ; Pause.of(Duration.ofMillis(100))) {
      Errors answer = ask(request).errorCounts().keySet().iterator().next();
      if (answer == Errors.NONE) {
        return;
      }
      // The offsets' partition refuses until its coordinator has loaded it.
      if (answer != Errors.NOT_LEADER_OR_FOLLOWER
          || System.nanoTime() - started > PATIENCE.toNanos()) {
        throw new IOException("one hangs in " + open + ", and can't be ended: " + answer.message());
      }
    }
  }

  private AbstractResponse ask(AbstractRequest request) throws IOException {
    RequestHeader header = new RequestHeader(request.apiKey(), request.version(), "kernelpool", 0);
    byte[] bytes = Utils.toArray(request.serializeWithHeader(header));
    try (Socket socket = new Socket(broker.getAddress(), broker.getPort())) {
      socket.setSoTimeout((int) PATIENCE.toMillis());
      DataOutputStream out = new DataOutputStream(socket.getOutputStream());
      out.writeInt(bytes.length);
      out.write(bytes);
      DataInputStream in = new DataInputStream(socket.getInputStream());
      return AbstractResponse.parseResponse(ByteBuffer.wrap(in.readNBytes(in.readInt())), header);
    }
  }
}
