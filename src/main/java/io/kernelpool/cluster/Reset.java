package io.kernelpool.cluster;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.GroupNotEmptyException;
import org.jspecify.annotations.Nullable;

/** Clears the state and offsets, so that the inputs are processed again. Results are kept. */
public final class Reset {
  /** A killed instance stays in its group until its session of 10 s has timed out. */
  private static final int TRIES = 15;

  private Reset() {}

  /** Refuses while any instance runs. */
  public static void run(Cluster cluster, @Nullable DataDirectory data) {
    try (Admin admin = cluster.admin()) {
      deleteGroup(cluster, admin);
      List<String> internal = new ArrayList<>(cluster.changelogTopics());
      internal.add(cluster.repartitionTopic());
      internal.retainAll(cluster.await(admin.listTopics().names()));
      cluster.await(admin.deleteTopics(internal).all());
    }
    if (data != null) {
      data.clearState(cluster.applicationId());
    }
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
