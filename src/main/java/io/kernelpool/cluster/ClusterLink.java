package io.kernelpool.cluster;

import java.time.Duration;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.streams.StreamsConfig;

/** What the topology needs of a cluster besides Streams: its topics, and a watch on its backlog. */
public final class ClusterLink implements AutoCloseable {
  /** About a second of work. */
  private static final long BACKLOG = 20_000;

  private final boolean intervalChosen;
  private final Admin admin;
  private final TopicSetup.Layout layout;
  private final BacklogMonitor backlog;

  /** Creates any missing topics, with {@code partitions} each. */
  public ClusterLink(Cluster cluster, int partitions) {
    intervalChosen = cluster.overrides().containsKey(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG);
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

  /** False in a backlog, and for good if the user chose a commit interval. */
  public boolean wantsPromptCommits() {
    return !intervalChosen && backlog.freshLag() < BACKLOG;
  }

  public String generation() {
    return layout.generation();
  }

  @Override
  public void close() {
    backlog.close();
    admin.close(Duration.ZERO);
  }
}
