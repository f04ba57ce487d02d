package io.kernelpool.cli.service;

import io.kernelpool.app.delivery.Courier;
import io.kernelpool.app.delivery.Destination;
import io.kernelpool.app.web.Access;
import io.kernelpool.app.web.Meters;
import io.kernelpool.app.web.WebServer;
import io.kernelpool.cli.options.KafkaOptions;
import io.kernelpool.cli.options.ServiceOptions;
import io.kernelpool.cli.terminal.Terminal;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.kafka.GroupingCheck;
import io.kernelpool.kafka.PoolApplication;
import io.kernelpool.kafka.admin.FormatCheck;
import io.kernelpool.kafka.broker.EmbeddedBroker;
import io.kernelpool.kafka.client.ClusterLink;
import io.kernelpool.kafka.cluster.Cluster;
import io.kernelpool.kafka.cluster.DataDirectory;
import io.kernelpool.kafka.cluster.Pause;
import io.kernelpool.kafka.topology.PoolTopology;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.price.feed.WindowLengths;
import io.kernelpool.wire.WireFormat;
import io.kernelpool.wire.registry.SchemaRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance: the web server, the broker if it is embedded, and the topology. */
public final class Service {
  public static final int USUAL_BROKER_PORT = 9092;
  public static final int USUAL_HTTP_PORT = 8080;

  private static final Logger LOG = LoggerFactory.getLogger(Service.class);

  /** The share of the heap that decoded state may take. */
  private static final double CACHE_SHARE = 0.35;

  /** What has been started, last first. */
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();

  private final Terminal terminal;
  private volatile boolean closing;

  /** Everything that the command line decides. */
  public record Plan(
      Settings settings,
      WindowLengths windows,
      Path dataDir,
      int brokerPort,
      Access access,
      ServiceOptions options,
      KafkaOptions kafka) {}

  /** A started instance. */
  public record Running(
      Cluster cluster,
      @Nullable SchemaRegistry registry,
      PoolApplication application,
      String address) {}

  /** What a command does with its service. */
  @FunctionalInterface
  public interface Body {
    void use(Service service) throws IOException;
  }

  private Service(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Closes whatever the body starts, when it ends or when a signal stops the process. */
  public static void run(Terminal terminal, Body body) throws IOException {
    Service service = new Service(terminal);
    Runtime.getRuntime().addShutdownHook(new Thread(service::close, "kernelpool-shutdown"));
    try {
      body.use(service);
    } catch (RuntimeException problem) {
      // Once a signal is closing things, the body's failures are only its consequences.
      if (!service.closing) {
        throw problem;
      }
    } finally {
      service.close();
    }
  }

  /** Adds something to be closed after all that is started later. */
  public synchronized <T extends AutoCloseable> T own(Supplier<T> part) {
    if (closing) {
      throw new IllegalStateException("Stopped while starting");
    }
    T started = part.get();
    parts.push(started);
    return started;
  }

  /** Returns once the topology is running. */
  public Running start(Plan plan) {
    int partitions = plan.options.partitions();
    Instant resumeFrom = plan.options.resumeFrom();
    SchemaRegistry registry = plan.kafka.registry(terminal);
    WireFormat output = plan.options.output(registry);
    String given = plan.kafka.cluster(terminal).bootstrapServers();
    List<Destination> destinations =
        plan.options.destinations(plan.kafka.cluster(terminal).applicationId());
    WeightSolver solver = new WeightSolver();
    Meters meters = new Meters(solver);
    DataDirectory data = own(() -> new DataDirectory(plan.dataDir));
    WebServer web = own(() -> new WebServer(plan.access, meters));
    boolean embedded = plan.kafka.givenServers(terminal) == null;
    Cluster cluster =
        plan.kafka.cluster(
            terminal,
            embedded
                ? own(() -> new EmbeddedBroker(data.brokerFolder(), plan.brokerPort))
                    .bootstrapServers()
                : given);
    FormatCheck.awaitOlderInstancesGone(cluster);
    GroupingCheck.require(cluster, plan.settings);
    long cacheBytes = (long) (CACHE_SHARE * Runtime.getRuntime().maxMemory());
    if (registry != null) {
      own(() -> registry).startCheck();
      meters.watchRegistry(registry);
    }
    ClusterLink link = own(() -> new ClusterLink(cluster, partitions, resumeFrom));
    PoolTopology topology =
        new PoolTopology(
            cluster.topics(),
            plan.settings,
            plan.windows,
            output,
            registry,
            link.partitions(),
            link::caughtUpTo,
            link::wantsPromptCommits,
            link::commandsAfter,
            link.caps(),
            cacheBytes,
            solver,
            meters);
    destinations.forEach(
        each ->
            meters.watchDelivery(
                each.name(), own(() -> new Courier(cluster, registry, each))::deliveries));
    PoolApplication application =
        own(() -> new PoolApplication(cluster, link, data, topology::addTo));
    if (registry != null) {
      // Closed before the topology too, which can't stop while it waits for the registry.
      own(() -> registry);
    }
    meters.watchCluster(link);
    web.serve(application, cluster, registry, plan.settings);
    own(() -> web::detach);
    application.start();
    while (!application.isReady() || (registry != null && registry.isWaiting())) {
      checkAlive(application);
      Pause.of(Duration.ofMillis(50));
    }
    return new Running(cluster, registry, application, web.address());
  }

  /** Throws if the topology has failed or a signal has come. */
  public void checkAlive(PoolApplication application) {
    if (closing) {
      throw new IllegalStateException("Stopped");
    }
    if (application.failure().isDone()) {
      throw application.failure().join();
    }
  }

  /** Blocks until the topology fails or a signal comes. */
  public void awaitEnd(PoolApplication application) {
    while (true) {
      checkAlive(application);
      Pause.of(Duration.ofMillis(200));
    }
  }

  private void close() {
    closing = true;
    synchronized (this) {
      while (!parts.isEmpty()) {
        try {
          parts.pop().close();
        } catch (Exception problem) {
          LOG.warn("A part did not stop cleanly: {}", problem.toString());
        }
      }
    }
  }
}
