package io.kernelpool.kafka.cluster;

import io.kernelpool.engine.cost.RecordCap;
import java.util.Collection;
import java.util.Comparator;
import java.util.Map;

/**
 * How large a record the topics that the topology writes take.
 *
 * @param events on the repartition topic
 * @param state the lower of the changelogs'
 */
public record RecordCaps(Map<String, RecordCap> byTopic, RecordCap events, RecordCap state) {
  /** Any event's name and rejection fit in this. */
  public static final int LEAST = 32 << 10;

  /** Kafka's default. */
  public static final int USUAL = 1 << 20;

  private static final RecordCap LARGEST = new RecordCap("the topics", Cluster.LARGEST_RECORD);

  /** Where no cluster has been asked. */
  public static final RecordCaps ROOMY = new RecordCaps(Map.of(), LARGEST, LARGEST);

  public static RecordCaps of(Cluster cluster, Map<String, RecordCap> byTopic) {
    RecordCaps named = new RecordCaps(byTopic, LARGEST, LARGEST);
    return new RecordCaps(
        byTopic, named.of(cluster.repartitionTopic()), named.leastOf(cluster.changelogTopics()));
  }

  public RecordCap of(String topic) {
    return byTopic.getOrDefault(topic, LARGEST);
  }

  public RecordCap leastOf(Collection<String> topics) {
    return topics.stream()
        .map(this::of)
        .min(Comparator.comparingInt(RecordCap::bytes))
        .orElse(LARGEST);
  }

  public int least() {
    return leastOf(byTopic.keySet()).bytes();
  }
}
