package io.kernelpool.kafka.admin;

import static org.apache.kafka.common.acl.AclOperation.DELETE;
import static org.apache.kafka.common.acl.AclOperation.DESCRIBE_CONFIGS;
import static org.apache.kafka.common.acl.AclOperation.READ;
import static org.apache.kafka.common.acl.AclOperation.WRITE;
import static org.apache.kafka.common.resource.PatternType.LITERAL;
import static org.apache.kafka.common.resource.PatternType.PREFIXED;
import static org.apache.kafka.common.resource.ResourceType.GROUP;
import static org.apache.kafka.common.resource.ResourceType.TOPIC;
import static org.apache.kafka.common.resource.ResourceType.TRANSACTIONAL_ID;

import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.TopicSpec;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourceType;

/** The rights that one kind of account needs on one resource. Each implies Describe. */
public record Grant(
    Role role, ResourceType type, String name, PatternType pattern, List<AclOperation> operations) {

  /** The service's account also serves for {@code forget} and {@code reset}. */
  public enum Role {
    SERVICE,
    MODELLER,
    CONSUMER
  }

  /** Every grant, where consumers' groups have names that start with {@code consumerGroups}. */
  public static List<Grant> all(Cluster cluster, String consumerGroups) {
    List<Grant> all = new ArrayList<>();
    List<TopicSpec> topics = TopicSpec.all(cluster);
    for (TopicSpec topic : topics) {
      all.add(
          topic.isInternal()
              ? onTopic(Role.SERVICE, topic, READ, WRITE, DESCRIBE_CONFIGS, DELETE)
              : onTopic(Role.SERVICE, topic, READ, WRITE, DESCRIBE_CONFIGS));
    }
    String application = cluster.applicationId();
    all.add(new Grant(Role.SERVICE, GROUP, application, LITERAL, List.of(READ, DELETE)));
    all.add(new Grant(Role.SERVICE, GROUP, application + "-", PREFIXED, List.of(READ)));
    all.add(new Grant(Role.SERVICE, TRANSACTIONAL_ID, application + "-", PREFIXED, List.of(WRITE)));
    for (TopicSpec topic : topics) {
      switch (topic.use()) {
        case INPUT -> all.add(onTopic(Role.MODELLER, topic, WRITE, DESCRIBE_CONFIGS));
        case RESULT, LATEST_RESULT -> all.add(onTopic(Role.CONSUMER, topic, READ));
        case COMMANDS, REPARTITION, CHANGELOG -> {}
      }
    }
    all.add(new Grant(Role.CONSUMER, GROUP, consumerGroups, PREFIXED, List.of(READ)));
    return all;
  }

  private static Grant onTopic(Role role, TopicSpec topic, AclOperation... operations) {
    return new Grant(role, TOPIC, topic.name(), LITERAL, List.of(operations));
  }
}
