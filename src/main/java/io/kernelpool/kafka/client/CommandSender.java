package io.kernelpool.kafka.client;

import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.Findings;
import io.kernelpool.kafka.cluster.FoundTopic;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.kafka.cluster.Offsets;
import io.kernelpool.wire.json.Command;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.jspecify.annotations.Nullable;

/** Publishes an operator's commands. */
public final class CommandSender {
  private CommandSender() {}

  /** Returns once Kafka has the command. It comes after all input that Kafka had by then. */
  public static void forget(Cluster cluster, String series, @Nullable String member) {
    List<Command.TopicEnd> after = new ArrayList<>();
    // Its names are checked before Kafka is contacted.
    Command command = new Command(series, member, after);
    String topic = cluster.topics().commands();
    try (Admin admin = cluster.admin()) {
      Findings findings = new Findings();
      FoundTopic commands = FoundTopic.find(cluster, admin, topic);
      if (commands.isMissing()) {
        findings.fault(
            topic,
            "missing. Check --topic-prefix, and that this release's service has run. If it may not"
                + " create topics, "
                + KafkaFailure.ASK_ADMINISTRATOR);
      } else if (!commands.allows(AclOperation.WRITE)) {
        findings.fault(topic, "this account lacks Write. " + KafkaFailure.ASK_ADMINISTRATOR);
      }
      for (FoundTopic input :
          FoundTopic.findAll(cluster, admin, cluster.topics().inputs()).values()) {
        if (input.hidden()) {
          findings.fault(
              input.name(),
              "this account lacks Describe, which it needs to place the command. Grant it.");
        } else if (input.exists()) {
          after.add(endOf(input, new Offsets(cluster, admin)));
        }
      }
      findings.report("Nothing was forgotten:");
    }
    try (KafkaProducer<String, byte[]> producer = cluster.producer()) {
      cluster.await(producer.send(new ProducerRecord<>(topic, series, command.toJson())));
    }
  }

  private static Command.TopicEnd endOf(FoundTopic input, Offsets offsets) {
    Map<TopicPartition, Long> ends = offsets.ends(input.partitions());
    List<Long> inOrder = new ArrayList<>();
    for (int partition = 0; partition < ends.size(); partition++) {
      inOrder.add(ends.getOrDefault(new TopicPartition(input.name(), partition), 0L));
    }
    return new Command.TopicEnd(input.name(), input.id(), inOrder);
  }
}
