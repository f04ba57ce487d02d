package io.kernelpool.kafka.broker;

import io.kernelpool.kafka.cluster.KafkaFailure;
import io.kernelpool.kafka.cluster.Pause;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.image.MetadataImage;
import org.apache.kafka.metadata.BrokerRegistration;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.LoggerFactory;

/**
 * The embedded broker's last run, which its folder still records as the leader of every partition.
 * A broker that started on that record would go on with its transactions, and be fenced among them.
 */
public final class LastRun {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private LastRun() {}

  /** Runs the controller alone until it has given the last run up. */
  public static void fence(Properties broker) {
    ControllerServer controller = controllerOf(broker);
    controller.startup();
    try {
      long started = System.nanoTime();
      while (!isFenced(controller.metadataCache().currentImage())) {
        if (System.nanoTime() - started > PATIENCE.toNanos()) {
          throw new KafkaFailure("its controller did not take over from the last run", null);
        }
        Pause.of(Duration.ofMillis(10));
      }
    } finally {
      controller.shutdown();
    }
  }

  /** The image is empty until the controller has read its whole log. */
  private static boolean isFenced(MetadataImage image) {
    return !image.isEmpty()
        && image.cluster().brokers().values().stream().allMatch(BrokerRegistration::fenced);
  }

  private static ControllerServer controllerOf(Properties broker) {
    Properties settings = new Properties();
    settings.putAll(broker);
    settings.put("process.roles", "controller");
    settings.put("listeners", broker.getProperty("listeners").replaceAll(".*(CONTROLLER:)", "$1"));
    settings.remove("advertised.listeners");
    settings.put("broker.heartbeat.interval.ms", "10");
    settings.put("broker.session.timeout.ms", "40");
    KafkaConfig config = KafkaConfig.fromProps(settings, false);
    var stored =
        KafkaRaftServer.initializeLogDirs(config, LoggerFactory.getLogger(LastRun.class), "");
    SharedServer shared =
        new SharedServer(
            config,
            stored._1(),
            Time.SYSTEM,
            new Metrics(),
            CompletableFuture.completedFuture(
                QuorumConfig.parseVoterConnections(config.quorumConfig().voters())),
            List.of(),
            new StandardFaultHandlerFactory(),
            ServerSocketFactory.INSTANCE);
    return new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
  }
}
