package io.kernelpool.kafka.admin;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.TopicSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.text.CaseUtils;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourceType;
import org.jspecify.annotations.Nullable;

/** All that an administrator must create, as a script or as JSON. Its fields are the JSON's. */
public record SetupSheet(List<Topic> topics, List<Acl> acls) {

  /** A null replication factor is the brokers' default. */
  public record Topic(
      String name,
      int partitions,
      @Nullable Short replicationFactor,
      Map<String, String> configs) {}

  /** One principal's rights on one resource, from any host. */
  public record Acl(
      String role,
      String principal,
      ResourceType resourceType,
      String resourceName,
      PatternType patternType,
      List<AclOperation> operations) {}

  public static SetupSheet of(
      Cluster cluster, int partitions, Map<Grant.Role, String> principals, String consumerGroups) {
    return new SetupSheet(
        TopicSpec.all(cluster).stream()
            .map(
                topic ->
                    new Topic(
                        topic.name(),
                        topic.partitions(partitions),
                        cluster.replicationFactor().orElse(null),
                        topic.settings(cluster)))
            .toList(),
        Grant.all(cluster, consumerGroups).stream()
            .map(
                grant ->
                    new Acl(
                        grant.role().name().toLowerCase(Locale.ROOT),
                        requireNonNull(principals.get(grant.role())),
                        grant.type(),
                        grant.name(),
                        grant.pattern(),
                        grant.operations()))
            .toList());
  }

  public String toJson() {
    return new ObjectMapper().valueToTree(this).toPrettyString() + "\n";
  }

  /** For the tools that come with Kafka. */
  public String toScript(Cluster cluster) {
    List<String> lines = new ArrayList<>();
    lines.add("#!/bin/sh");
    lines.add(
        "# Kernelpool's topics and ACLs. It is safe to run again. Its arguments go to each tool:");
    lines.add("#   sh setup.sh --bootstrap-server HOST:PORT --command-config admin.properties");
    lines.add("set -e");
    lines.add("");
    lines.add(
        "# The repartition topic and the changelogs must have the same number of partitions.");
    if (cluster.toldCap().isEmpty()) {
      lines.add(
          "# The topics get the brokers' cap on a record's size, and larger events are rejected.");
      lines.add(
          "# To set one, print this with --max-record-bytes; "
              + Cluster.LARGEST_RECORD
              + " holds any event.");
    }
    topics.forEach(topic -> lines.add(command(topic)));
    String role = "";
    for (Acl acl : acls) {
      if (!acl.role.equals(role)) {
        role = acl.role;
        lines.add("\n# The " + role);
      }
      lines.add(command(acl));
    }
    return String.join("\n", lines) + "\n";
  }

  private static String command(Topic topic) {
    List<String> words =
        new ArrayList<>(
            List.of(
                "--create",
                "--if-not-exists",
                "--topic",
                topic.name,
                "--partitions",
                "" + topic.partitions));
    if (topic.replicationFactor != null) {
      words.addAll(List.of("--replication-factor", "" + topic.replicationFactor));
    }
    topic.configs.forEach((key, value) -> words.addAll(List.of("--config", key + "=" + value)));
    return command("kafka-topics.sh", words);
  }

  private static String command(Acl acl) {
    List<String> words = new ArrayList<>(List.of("--add", "--allow-principal", acl.principal));
    words.add("--" + acl.resourceType.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    words.add(acl.resourceName);
    if (acl.patternType == PatternType.PREFIXED) {
      words.addAll(List.of("--resource-pattern-type", "prefixed"));
    }
    acl.operations.forEach(
        operation ->
            words.addAll(
                List.of("--operation", CaseUtils.toCamelCase(operation.name(), true, '_'))));
    return command("kafka-acls.sh", words);
  }

  private static String command(String tool, List<String> words) {
    return words.stream()
        .map(word -> word.matches("[\\w.,:=/@-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" ", tool + " \"$@\" ", ""));
  }
}
