package io.kernelpool.kafka.client;

import io.kernelpool.core.input.PlacedForget;
import io.kernelpool.kafka.admin.ClusterCheck;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.RecordCaps;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/**
 * What the topology needs of a cluster besides Streams: its topics, its commands, and a watch on
 * its backlog.
 */
public final class ClusterLink implements AutoCloseable {
  /** About a second of work. */
  private static final long BACKLOG = 20_000;

  private final boolean intervalChosen;
  private final Admin admin;
  private final ClusterCheck.Layout layout;
  private final CommandLog commands;
  private final TransactionWatch transactions;
  private final BacklogMonitor backlog;

  /** Creates any missing topics, with {@code partitions} each, and checks the cluster. */
  public ClusterLink(Cluster cluster, int partitions) {
    this(cluster, partitions, null);
  }

  /** The same, with a time to carry on from if the application's offsets are gone. */
  public ClusterLink(Cluster cluster, int partitions, @Nullable Instant resumeFrom) {
    intervalChosen = cluster.overrides().containsKey(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG);
    admin = cluster.admin();
    transactions = new TransactionWatch(cluster, admin);
    try {
      layout = new ClusterCheck(cluster, admin).run(partitions, resumeFrom);
      commands = new CommandLog(cluster, admin);
      backlog = new BacklogMonitor(cluster, admin, transactions);
    } catch (RuntimeException problem) {
      admin.close(Duration.ZERO);
      throw problem;
    }
    transactions.start();
    backlog.start();
  }

  /** The internal topic's count, which an earlier start may have fixed. */
  public int partitions() {
    return layout.partitions();
  }

  public RecordCaps caps() {
    return layout.caps();
  }

  /** The commands after the first {@code known}, in order, with all that were given by a time. */
  public List<PlacedForget> commandsAfter(int known, long givenBy) {
    commands.awaitGivenBy(givenBy);
    return commands.after(known);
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
    return !intervalChosen && backlog.eventsQueued() < BACKLOG;
  }

  public String generation() {
    return layout.generation();
  }

  @Override
  public void close() {
    backlog.close();
    transactions.close();
    commands.close();
    admin.close(Duration.ZERO);
  }
}
