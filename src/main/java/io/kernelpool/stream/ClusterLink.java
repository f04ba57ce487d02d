package io.kernelpool.stream;

import java.time.Duration;
import org.apache.kafka.clients.admin.Admin;

/** What the topology needs of a cluster besides Streams: its topics, and a watch on its backlog. */
public final class ClusterLink implements AutoCloseable {
  private final Admin admin;
  private final TopicSetup.Layout layout;
  private final BacklogMonitor backlog;

  /** Creates any missing topics, with {@code partitions} each. */
  public ClusterLink(Cluster cluster, int partitions) {
    admin = cluster.admin();
    try {
      layout = TopicSetup.ensureAll(cluster, admin, partitions);
      backlog = new BacklogMonitor(cluster, admin);
    } catch (RuntimeException problem) {
      admin.close(Duration.ZERO);
      throw problem;
    }
    backlog.start();
  }

  /** The internal topic's count, which an earlier start may have fixed. */
  public int partitions() {
    return layout.partitions();
  }

  /** The wall-clock time by which all input that had been sent has been processed. */
  public long caughtUpTo() {
    return backlog.caughtUpTo();
  }

  /** Offsets not yet processed, over the inputs and the internal topic. */
  public long lag() {
    return backlog.lag();
  }

  String generation() {
    return layout.generation();
  }

  @Override
  public void close() {
    backlog.close();
    admin.close(Duration.ZERO);
  }
}
