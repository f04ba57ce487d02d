package io.kernelpool.kafka.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.KafkaFailure;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/**
 * A real one-node KRaft broker in this process, on loopback.
 *
 * <p>A broker that loses the lead of its partitions while it ends a transaction takes them for
 * deleted, and leaves the transaction hanging in them for good. So this one never loses it: it is
 * not fenced however long it pauses, it hands nothing over when it stops, and {@link LastRun} is
 * fenced before it starts.
 */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final int NODE = 1;

  private final KafkaRaftServer server;
  private final int port;

  /** Starts a broker that keeps its topics in a folder. Port 0 takes any that is free. */
  public EmbeddedBroker(Path folder, int port) {
    this(folder, port, Map.of());
  }

  /** As above, with further broker settings. */
  public EmbeddedBroker(Path folder, int wantedPort, Map<String, String> overrides) {
    port = freePort(wantedPort);
    Properties settings = settings(folder.toAbsolutePath(), port, freePort(0));
    settings.putAll(overrides);
    boolean used = Files.exists(folder.resolve("meta.properties"));
    try {
      if (used) {
        LastRun.fence(settings);
      } else {
        format(folder.toAbsolutePath().toString());
      }
      server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
      server.startup();
    } catch (Exception problem) {
      throw new KafkaFailure(
          "The embedded broker did not start in "
              + folder
              + ": "
              + Cluster.describe(Cluster.rootOf(problem)),
          problem);
    }
    if (used) {
      heal(folder);
    }
  }

  private void heal(Path folder) {
    try {
      new TransactionRepair(folder, new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
          .run();
    } catch (IOException | RuntimeException problem) {
      close();
      throw new KafkaFailure(
          "The embedded broker could not check the transactions in "
              + folder
              + ": "
              + Cluster.describe(problem),
          problem);
    }
  }

  public String bootstrapServers() {
    return HOST + ":" + port;
  }

  private static int freePort(int wanted) {
    try (ServerSocket socket = new ServerSocket(wanted, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException taken) {
      throw new KafkaFailure(
          "Port "
              + wanted
              + " is not free. Choose another with --broker-port, or use the Kafka that is there"
              + " with --bootstrap-servers.",
          taken);
    }
  }

  private static void format(String folder) throws Exception {
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(NODE)
        .setClusterId(Uuid.randomUuid().toString())
        .setControllerListenerName("CONTROLLER")
        .setMetadataLogDirectory(folder)
        .addDirectory(folder)
        .run();
  }

  public static Properties settings(Path folder, int port, int controllerPort) {
    Properties settings = new Properties();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", "" + NODE);
    settings.put("log.dirs", folder.toString());
    settings.put(
        "listeners",
        "CLIENTS://" + HOST + ":" + port + ",CONTROLLER://" + HOST + ":" + controllerPort);
    settings.put("listener.security.protocol.map", "CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.put("inter.broker.listener.name", "CLIENTS");
    settings.put("controller.listener.names", "CONTROLLER");
    settings.put("controller.quorum.voters", NODE + "@" + HOST + ":" + controllerPort);
    // A topic made by a stray client would get Kafka's 1 MB limit and 7-day retention.
    settings.put("auto.create.topics.enable", "false");
    // The offsets must last as long as the state, however long the service is stopped.
    settings.put("offsets.retention.minutes", "" + Integer.MAX_VALUE);
    // One node can't replicate.
    for (String key :
        List.of(
            "offsets.topic.replication.factor",
            "transaction.state.log.replication.factor",
            "transaction.state.log.min.isr",
            "share.coordinator.state.topic.replication.factor",
            "share.coordinator.state.topic.min.isr")) {
      settings.put(key, "1");
    }
    // It must never lose the lead of a partition.
    settings.put("broker.session.timeout.ms", "" + Integer.MAX_VALUE);
    settings.put("controlled.shutdown.enable", "false");
    // The rest makes it start quickly, and keeps it small.
    settings.put("offsets.topic.num.partitions", "1");
    settings.put("transaction.state.log.num.partitions", "1");
    settings.put("group.initial.rebalance.delay.ms", "0");
    settings.put("group.coordinator.append.linger.ms", "0");
    settings.put("broker.heartbeat.interval.ms", "500");
    settings.put("num.network.threads", "2");
    settings.put("num.io.threads", "4");
    settings.put("log.cleaner.dedupe.buffer.size", "" + (16 << 20));
    return settings;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
