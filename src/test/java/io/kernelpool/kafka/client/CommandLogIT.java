package io.kernelpool.kafka.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.Topics;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class CommandLogIT {
  @TempDir Path folder;

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void anInputWaitsForEveryEarlierOrderButNotForATopicThatIsGone() throws Exception {
    try (EmbeddedBroker broker = new EmbeddedBroker(folder, 0)) {
      Topics topics = new Topics(Topics.DEFAULT_PREFIX);
      Cluster cluster = new Cluster(broker.bootstrapServers(), topics, Map.of());
      // Its consumer hears of an order only when a fetch has waited in vain for more.
      Map<String, String> slow =
          Map.of(
              "consumer.fetch.min.bytes",
              "100000",
              "consumer.fetch.max.wait.ms",
              "700",
              "admin.default.api.timeout.ms",
              "5000");
      try (ClusterLink link =
              new ClusterLink(new Cluster(cluster.bootstrapServers(), topics, slow), 1);
          Admin admin = cluster.admin()) {
        for (int given = 1; given <= 3; given++) {
          CommandSender.forget(cluster, "s", null);
          assertThat(link.commandsAfter(0, System.currentTimeMillis())).hasSize(given);
        }
        admin.deleteTopics(List.of(topics.commands())).all().get();
        for (int inputs = 0; inputs < 20; inputs++) {
          assertThat(link.commandsAfter(0, System.currentTimeMillis())).hasSize(3);
          Thread.sleep(20);
        }
      }
    }
  }
}
