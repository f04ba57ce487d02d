package io.kernelpool.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;

/** A replicated cluster on loopback. Each node is a process, so that it can be killed outright. */
public final class ThreeBrokers implements AutoCloseable {
  private static final List<Integer> NODES = List.of(0, 1, 2);

  private final Path folder;
  private final int[] ports = IntStream.generate(Node::freePort).distinct().limit(6).toArray();
  private final Map<Integer, Process> processes = new HashMap<>();

  public ThreeBrokers(Path folder) throws Exception {
    this.folder = Files.createDirectories(folder);
    String cluster = Uuid.randomUuid().toString();
    for (int node : NODES) {
      String data = folder.resolve("data-" + node).toString();
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(node)
          .setClusterId(cluster)
          .setControllerListenerName("CONTROLLER")
          .setMetadataLogDirectory(data)
          .addDirectory(data)
          .run();
      Files.writeString(folder.resolve(node + ".properties"), settings(node, data));
    }
    for (int node : NODES) {
      start(node);
    }
  }

  private String settings(int node, String data) {
    return """
    process.roles=broker,controller
    node.id=%d
    log.dirs=%s
    listeners=PLAINTEXT://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d
    controller.listener.names=CONTROLLER
    controller.quorum.voters=%s
    auto.create.topics.enable=false
    offsets.topic.num.partitions=3
    transaction.state.log.num.partitions=3
    group.initial.rebalance.delay.ms=0
    log.cleaner.dedupe.buffer.size=16777216
    """
        .formatted(
            node,
            data,
            ports[node],
            ports[3 + node],
            NODES.stream()
                .map(each -> each + "@127.0.0.1:" + ports[3 + each])
                .collect(Collectors.joining(",")));
  }

  public String servers() {
    return NODES.stream().map(node -> "127.0.0.1:" + ports[node]).collect(Collectors.joining(","));
  }

  public void start(int node) throws IOException {
    processes.put(
        node,
        new ProcessBuilder(
                Node.java(),
                "-Xmx384m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                "kafka.Kafka",
                folder.resolve(node + ".properties").toString())
            .redirectErrorStream(true)
            .redirectOutput(Redirect.appendTo(folder.resolve(node + ".log").toFile()))
            .start());
  }

  /** As {@code kill -9}. */
  public void kill(int node) {
    processes.get(node).destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    processes.keySet().forEach(this::kill);
  }
}
