package io.kernelpool.support;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.awaitility.Awaitility;

/** A real broker as a company runs one: logins, an authorizer, and a policy on new topics. */
public final class ManagedBroker implements AutoCloseable {
  /** May do anything. The other accounts start with no rights. */
  public static final String ADMIN = "admin";

  private static final List<String> ACCOUNTS = List.of(ADMIN, "kernelpool", "modeller", "consumer");

  private final Path folder;
  private final EmbeddedBroker broker;
  private final Admin admin;

  /** Caps records at 1 MiB, or 8 MiB under "roomy."; under "brief." nothing is kept for ever. */
  public static final class Policy implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata topic) {
      int cap = topic.topic().startsWith("roomy") ? 8 << 20 : 1 << 20;
      if (Long.parseLong(topic.configs().getOrDefault("max.message.bytes", "0")) > cap) {
        throw new PolicyViolationException("records are too large");
      }
      if (topic.topic().startsWith("brief") && "-1".equals(topic.configs().get("retention.ms"))) {
        throw new PolicyViolationException("retention is too long");
      }
    }

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  public ManagedBroker(Path folder) {
    this.folder = folder;
    String passwords =
        ACCOUNTS.stream()
            .map(name -> " user_%s=\"%<s-secret\"".formatted(name))
            .collect(Collectors.joining());
    broker =
        new EmbeddedBroker(
            folder.resolve("broker"),
            0,
            Map.of(
                "listener.security.protocol.map", "CLIENTS:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms", "PLAIN",
                "sasl.mechanism.inter.broker.protocol", "PLAIN",
                "listener.name.clients.plain.sasl.jaas.config", login(ADMIN) + passwords + ";",
                "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users", "User:admin;User:ANONYMOUS",
                "create.topic.policy.class.name", Policy.class.getName(),
                "message.max.bytes", "" + (1 << 20)));
    admin = as(ADMIN, "any.").admin();
  }

  private static String login(String account) {
    return "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%s\" password=\"%<s-secret\""
        .formatted(account);
  }

  public Admin admin() {
    return admin;
  }

  /** The cluster as an account sees it, with further settings as keys and values in turn. */
  public Cluster as(String account, String prefix, String... more) {
    Map<String, String> settings = new HashMap<>();
    settings.put("security.protocol", "SASL_PLAINTEXT");
    settings.put("sasl.mechanism", "PLAIN");
    settings.put("sasl.jaas.config", login(account) + ";");
    for (int i = 0; i < more.length; i += 2) {
      settings.put(more[i], more[i + 1]);
    }
    return new Cluster(broker.bootstrapServers(), new Topics(prefix), settings);
  }

  /** The same, as a command's flags. */
  public String[] flags(String account, String prefix, String... more) throws IOException {
    Path config =
        Files.writeString(
            Files.createTempFile(folder, account, ".yaml"),
            Jsons.MAPPER.writeValueAsString(Map.of("kafka", as(account, prefix).overrides())));
    return new Kafka(broker.bootstrapServers(), prefix)
        .flags(
            Stream.concat(Stream.of("--config", config.toString()), Stream.of(more))
                .toArray(String[]::new));
  }

  /** Creates exactly what {@code kernelpool topics --json} printed. */
  public void apply(JsonNode sheet) throws Exception {
    List<NewTopic> topics = new ArrayList<>();
    for (JsonNode topic : sheet.get("topics")) {
      Map<String, String> configs = new HashMap<>();
      topic.get("configs").forEachEntry((key, value) -> configs.put(key, value.asText()));
      topics.add(
          new NewTopic(
                  topic.get("name").asText(),
                  Optional.of(topic.get("partitions").asInt()),
                  Optional.empty())
              .configs(configs));
    }
    admin.createTopics(topics).all().get();
    List<AclBinding> acls = new ArrayList<>();
    for (JsonNode acl : sheet.get("acls")) {
      ResourcePattern resource =
          new ResourcePattern(
              ResourceType.valueOf(acl.get("resourceType").asText()),
              acl.get("resourceName").asText(),
              PatternType.valueOf(acl.get("patternType").asText()));
      for (JsonNode operation : acl.get("operations")) {
        acls.add(
            allow(
                acl.get("principal").asText(), resource, AclOperation.valueOf(operation.asText())));
      }
    }
    grant(acls);
  }

  public static AclBinding allow(
      String principal, ResourcePattern resource, AclOperation operation) {
    return new AclBinding(
        resource, new AccessControlEntry(principal, "*", operation, AclPermissionType.ALLOW));
  }

  /** Returns once the broker has them, and so all topics that were made before. */
  public void grant(List<AclBinding> acls) throws Exception {
    admin.createAcls(acls).all().get();
    Awaitility.await()
        .until(() -> admin.describeAcls(AclBindingFilter.ANY).values().get().containsAll(acls));
  }

  public void createTopic(String name, int partitions, Map<String, String> configs)
      throws Exception {
    admin
        .createTopics(List.of(new NewTopic(name, partitions, (short) 1).configs(configs)))
        .all()
        .get();
    Awaitility.await().until(() -> admin.listTopics().names().get().contains(name));
  }

  @Override
  public void close() {
    admin.close();
    broker.close();
  }
}
