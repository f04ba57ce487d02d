package io.kernelpool.kafka.admin;

import static java.util.Objects.requireNonNull;

import io.kernelpool.engine.cost.RecordCap;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.Findings;
import io.kernelpool.kafka.cluster.FoundTopic;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.kafka.cluster.RecordCaps;
import io.kernelpool.kafka.cluster.TopicSpec;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/**
 * Makes a cluster ready for the topology, or says all that stands in the way. It creates the topics
 * that are missing, and changes none that exist.
 */
public final class ClusterCheck {
  private final Cluster cluster;
  private final Admin admin;
  private final Findings findings = new Findings();
  private final List<TopicSpec> specs;
  private final Map<String, FoundTopic> found;

  /**
   * How the state is laid out, as the internal topics have it.
   *
   * @param generation changes when the state is reset, and differs between clusters
   */
  public record Layout(int partitions, String generation, RecordCaps caps) {}

  public ClusterCheck(Cluster cluster, Admin admin) {
    this.cluster = cluster;
    this.admin = admin;
    specs = TopicSpec.all(cluster);
    found = FoundTopic.findAll(cluster, admin, specs.stream().map(TopicSpec::name).toList());
  }

  /**
   * Throws unless the topology can run.
   *
   * @param resumeFrom where to carry on if the group's offsets are gone
   */
  public Layout run(int wantedPartitions, @Nullable Instant resumeFrom) {
    Future<?> transactions = askAboutTransactions();
    // The first partition count stays, since each series' state lives in one partition.
    FoundTopic first =
        specs.stream()
            .filter(TopicSpec::isInternal)
            .map(this::found)
            .filter(FoundTopic::exists)
            .findFirst()
            .orElse(null);
    int partitions = first == null ? wantedPartitions : first.partitions().size();
    GroupCheck group = new GroupCheck(cluster, admin, found, findings);
    boolean stateDeleted = group.run(resumeFrom);
    TopicSetup setup = new TopicSetup(cluster, admin);
    Map<String, RecordCap> caps = new HashMap<>();
    for (TopicSpec spec : specs) {
      // An empty changelog in place of a deleted one would hide the loss from the next start.
      if ((stateDeleted && found(spec).isMissing())
          || !ensure(spec, spec.isInternal() ? partitions : wantedPartitions, setup)) {
        continue;
      }
      TopicCheck check = new TopicCheck(spec, found(spec), findings);
      check.rights();
      check.cleanup();
      if (spec.isInternal() && first != null) {
        check.partitions(partitions, first.name());
      }
      if (spec.isWrittenByTopology()) {
        caps.put(spec.name(), check.cap(cluster));
      }
    }
    checkSettings();
    checkTransactions(transactions);
    findings.report("Can't start on " + cluster + ":");
    return new Layout(
        partitions,
        requireNonNull(found.get(cluster.repartitionTopic())).id(),
        RecordCaps.of(cluster, caps));
  }

  private FoundTopic found(TopicSpec spec) {
    return requireNonNull(found.get(spec.name()));
  }

  /** Returns whether the topic is there to be checked. */
  private boolean ensure(TopicSpec spec, int partitions, TopicSetup setup) {
    String problem = found(spec).isMissing() ? setup.create(spec, partitions, findings) : null;
    if (found(spec).isMissing() && problem == null) {
      found.put(spec.name(), FoundTopic.awaitNew(cluster, admin, spec.name()));
    }
    if (found(spec).exists()) {
      return true;
    }
    if (problem == null) {
      problem =
          found(spec).hidden()
              ? FoundTopic.HIDDEN
              : "created, but the brokers do not show it yet. Start again.";
    }
    // A cluster that was set up for release 1 has no such topic, and must keep working.
    if (spec.use() == TopicSpec.Use.COMMANDS) {
      findings.caution(spec.name(), problem + " Until then 'kernelpool forget' has no effect.");
    } else {
      findings.fault(spec.name(), problem);
    }
    return false;
  }

  private void checkSettings() {
    if (cluster.topicSettings().containsKey(TopicConfig.CLEANUP_POLICY_CONFIG)) {
      findings.caution(
          "topic.cleanup.policy is ignored, since each topic needs its own. Remove it.");
    }
    if (!cluster.isExactlyOnce()) {
      findings.caution(
          StreamsConfig.PROCESSING_GUARANTEE_CONFIG
              + " is at_least_once, so results are no longer exactly once. After a crash some are"
              + " published twice, and a series' state may be saved in part, so that its scores"
              + " stop matching the backtest's. Set it to exactly_once_v2.");
    }
  }

  /** The id has the form that Streams gives its own. Nobody has it, so the best answer is that. */
  private Future<?> askAboutTransactions() {
    String id = cluster.applicationId() + "-" + UUID.randomUUID() + "-1";
    return admin.describeTransactions(cluster.isExactlyOnce() ? List.of(id) : List.of()).all();
  }

  private void checkTransactions(Future<?> answer) {
    try {
      cluster.await(answer);
    } catch (KafkaFailure failure) {
      if (failure.getCause() instanceof AuthorizationException) {
        findings.fault(
            "This account may not use transactions. Grant it Write on the transactional ids with"
                + " the prefix "
                + cluster.applicationId()
                + "-.");
      } else if (failure.getCause() instanceof TimeoutException) {
        findings.caution(
            "No broker coordinates transactions yet, and nothing is processed until one does. With"
                + " under three brokers, lower their transaction.state.log.replication.factor and"
                + " transaction.state.log.min.isr.");
      }
    }
  }
}
