package io.kernelpool.kafka.cluster;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;

import io.kernelpool.engine.result.ResultKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** One topic that Kernelpool uses, and the settings that it should have. */
public record TopicSpec(String name, Use use) {
  private static final String FOR_EVER = "-1";

  /** What a topic holds. */
  public enum Use {
    INPUT,
    COMMANDS,
    RESULT,
    /** The newest result for each key. */
    LATEST_RESULT,
    REPARTITION,
    CHANGELOG
  }

  public static List<TopicSpec> all(Cluster cluster) {
    List<TopicSpec> all = new ArrayList<>();
    cluster.topics().inputs().forEach(name -> all.add(new TopicSpec(name, Use.INPUT)));
    all.add(new TopicSpec(cluster.topics().commands(), Use.COMMANDS));
    for (ResultKind kind : ResultKind.values()) {
      Use use = kind == ResultKind.WEIGHTS ? Use.LATEST_RESULT : Use.RESULT;
      all.add(new TopicSpec(cluster.topics().of(kind), use));
    }
    all.add(new TopicSpec(cluster.repartitionTopic(), Use.REPARTITION));
    cluster.changelogTopics().forEach(name -> all.add(new TopicSpec(name, Use.CHANGELOG)));
    return all;
  }

  /** The internal topics must all have the same number of partitions. */
  public boolean isInternal() {
    return use == Use.REPARTITION || use == Use.CHANGELOG;
  }

  public boolean isWrittenByTopology() {
    return use != Use.INPUT && use != Use.COMMANDS;
  }

  /** Commands are few, and one partition keeps them in order. */
  public int partitions(int usual) {
    return use == Use.COMMANDS ? 1 : usual;
  }

  /**
   * Kernelpool's choices under the user's, without a limit on a record's size unless the user set
   * one. Nothing is deleted for its age: a quarterly series would lose its history within a round.
   */
  public SortedMap<String, String> settings(Cluster cluster) {
    SortedMap<String, String> settings = new TreeMap<>();
    settings.put(RETENTION_MS_CONFIG, FOR_EVER);
    settings.put(RETENTION_BYTES_CONFIG, use == Use.RESULT ? "" + (1 << 30) : FOR_EVER);
    switch (use) {
      case RESULT -> settings.put(SEGMENT_BYTES_CONFIG, "" + (256 << 20));
      case LATEST_RESULT -> settings.put(SEGMENT_BYTES_CONFIG, "" + (128 << 20));
      case REPARTITION, CHANGELOG -> settings.put(SEGMENT_BYTES_CONFIG, "" + (64 << 20));
      case INPUT, COMMANDS -> {}
    }
    if (isCompacted()) {
      settings.keySet().removeIf(TopicSpec::isRetention);
    }
    Map<String, String> given = leastSettings(cluster);
    if (use == Use.REPARTITION) {
      // Its records are deleted once they are processed, and must not be before.
      given.keySet().removeIf(TopicSpec::isRetention);
    }
    settings.putAll(given);
    return settings;
  }

  /** The user's settings and the one that can't change, for a cluster that refuses the rest. */
  public SortedMap<String, String> leastSettings(Cluster cluster) {
    SortedMap<String, String> settings = new TreeMap<>(cluster.topicSettings());
    settings.put(
        CLEANUP_POLICY_CONFIG, isCompacted() ? CLEANUP_POLICY_COMPACT : CLEANUP_POLICY_DELETE);
    return settings;
  }

  private boolean isCompacted() {
    return use == Use.CHANGELOG || use == Use.LATEST_RESULT;
  }

  private static boolean isRetention(String key) {
    return key.equals(RETENTION_MS_CONFIG) || key.equals(RETENTION_BYTES_CONFIG);
  }
}
