package io.kernelpool.kafka.cluster;

import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a check of the cluster found, so that the operator hears of it all at once. Each finding is
 * a sentence or two, with its remedy.
 */
public final class Findings {
  private final Map<String, List<String>> faults = new LinkedHashMap<>();
  private final Map<String, List<String>> cautions = new LinkedHashMap<>();

  /** Something that the service can't run with. */
  public void fault(String finding) {
    faults.putIfAbsent(finding, new ArrayList<>());
  }

  /** The same finding for several topics makes one line. */
  public void fault(String topic, String finding) {
    faults.computeIfAbsent(finding, first -> new ArrayList<>()).add(topic);
  }

  /** Something that it can run with, at a cost. */
  public void caution(String finding) {
    cautions.putIfAbsent(finding, new ArrayList<>());
  }

  public void caution(String topic, String finding) {
    cautions.computeIfAbsent(finding, first -> new ArrayList<>()).add(topic);
  }

  /** Warns of each caution, and then throws if there is any fault. */
  public void report(String heading) {
    lines(cautions).forEach(line -> Warnings.raise(Warning.CLUSTER_SETUP, line));
    if (!faults.isEmpty()) {
      throw new KafkaFailure(heading, lines(faults), null);
    }
  }

  private static List<String> lines(Map<String, List<String>> findings) {
    List<String> lines = new ArrayList<>();
    findings.forEach(
        (finding, topics) ->
            lines.add(topics.isEmpty() ? finding : String.join(", ", topics) + ": " + finding));
    return lines;
  }
}
