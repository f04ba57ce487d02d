package io.kernelpool.kafka.admin;

import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.DataDirectory;
import io.kernelpool.kafka.cluster.Findings;
import io.kernelpool.kafka.cluster.FoundTopic;
import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.kafka.cluster.Offsets;
import io.kernelpool.kafka.cluster.Pause;
import io.kernelpool.kafka.cluster.TopicSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.GroupNotEmptyException;
import org.jspecify.annotations.Nullable;

/** Clears the state and offsets, so that the inputs are processed again. Results are kept. */
public final class Reset {
  /** A killed instance stays in its group until its session of 10 s has timed out. */
  private static final int TRIES = 15;

  private Reset() {}

  /**
   * Refuses while any instance runs, and unless forced where the state could not be rebuilt.
   *
   * @return what was gone ahead with, because it was forced
   */
  public static List<String> run(Cluster cluster, @Nullable DataDirectory data, boolean force) {
    List<String> losses;
    try (Admin admin = cluster.admin()) {
      List<String> internal = deletableTopics(cluster, admin);
      losses = internal.isEmpty() ? List.of() : losses(cluster, admin);
      if (!losses.isEmpty() && !force) {
        throw new KafkaFailure(
            "Nothing was changed, since the state could not be rebuilt as it is. To reset all the"
                + " same, add --force.",
            losses,
            null);
      }
      deleteGroup(cluster, admin);
      cluster.await(admin.deleteTopics(internal).all());
    }
    if (data != null) {
      data.clearState(cluster.applicationId());
    }
    return losses;
  }

  /** Checks every right first, since half a reset is worse than none. */
  private static List<String> deletableTopics(Cluster cluster, Admin admin) {
    Findings findings = new Findings();
    List<String> names = new ArrayList<>(cluster.changelogTopics());
    names.add(cluster.repartitionTopic());
    for (FoundTopic topic : FoundTopic.findAll(cluster, admin, names).values()) {
      if (topic.isMissing()) {
        names.remove(topic.name());
      } else if (!topic.allows(AclOperation.DELETE)) {
        findings.fault(topic.name(), "this account lacks Delete. Grant it.");
      }
    }
    if (!GroupCheck.allows(cluster, admin, AclOperation.DELETE)) {
      findings.fault(
          "This account lacks Delete on the consumer group "
              + cluster.applicationId()
              + ". Grant it.");
    }
    findings.report("Nothing was changed:");
    return names;
  }

  private static List<String> losses(Cluster cluster, Admin admin) {
    List<String> losses = new ArrayList<>();
    List<String> replayed = new ArrayList<>(cluster.topics().inputs());
    replayed.add(cluster.topics().commands());
    Offsets offsets = new Offsets(cluster, admin);
    for (FoundTopic topic : FoundTopic.findAll(cluster, admin, replayed).values()) {
      long removed = sum(offsets.starts(topic.partitions()).values());
      long all = sum(offsets.ends(topic.partitions()).values());
      if (removed > 0) {
        losses.add(
            "%s no longer has the first %d of its %d offsets, so what was learned from them can't be rebuilt."
                .formatted(topic.name(), removed, all));
      } else if (topic.isCompacted() && all > 0) {
        losses.add(topic.name() + " is compacted, so it may have only each series' newest record.");
      } else if (topic.hidden() && !topic.name().equals(cluster.topics().commands())) {
        losses.add("This account can't see whether " + topic.name() + " is whole.");
      }
    }
    if (new TopicSetup(cluster, admin)
        .isForbidden(new TopicSpec(cluster.repartitionTopic(), TopicSpec.Use.REPARTITION))) {
      losses.add(
          "This account may not create the internal topics again, and the service can't start"
              + " without them. "
              + KafkaFailure.ASK_ADMINISTRATOR);
    }
    return losses;
  }

  private static long sum(Collection<Long> offsets) {
    return offsets.stream().mapToLong(Long::longValue).sum();
  }

  private static void deleteGroup(Cluster cluster, Admin admin) {
    for (int tries = 1; ; tries++) {
      try {
        cluster.await(admin.deleteConsumerGroups(List.of(cluster.applicationId())).all());
        return;
      } catch (KafkaFailure failure) {
        if (failure.getCause() instanceof GroupIdNotFoundException) {
          return;
        }
        if (!(failure.getCause() instanceof GroupNotEmptyException)) {
          throw failure;
        }
        if (tries == TRIES) {
          throw new KafkaFailure(
              "An instance of "
                  + cluster.applicationId()
                  + " is still running; stop them all before a reset",
              failure);
        }
        Pause.of(Duration.ofSeconds(1));
      }
    }
  }
}
