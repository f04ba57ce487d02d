package io.kernelpool.app.web;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.id.TrackId;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.text.Text;
import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.client.ClusterLink;
import io.kernelpool.kafka.topology.Observer;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.wire.registry.SchemaRegistry;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.search.Search;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/** This instance's Prometheus metrics. */
public final class Meters implements Observer {
  /** Each track is a label value, and Prometheus suffers from many. */
  static final int MOST_TRACKS = 200;

  private static final String DROPPED = "Times that a series, a track or a member was dropped";

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<InputKind, Counter> events = new EnumMap<>(InputKind.class);
  private final Map<ResultKind, Counter> results = new EnumMap<>(ResultKind.class);
  private final Map<Reason, Counter> rejections = new EnumMap<>(Reason.class);
  private final Map<TrackId, AtomicReference<Spread>> tracks = new ConcurrentHashMap<>();
  private final Timer latency;
  private final Counter forgotten;
  private final Counter idle;

  private record Spread(double entropy, double disagreement) {}

  public Meters(WeightSolver solver) {
    for (InputKind kind : InputKind.values()) {
      events.put(
          kind, counter("events", "Records read from an input topic", "input", kind.toString()));
    }
    for (ResultKind kind : ResultKind.values()) {
      results.put(
          kind, counter("results", "Records written to a result topic", "result", kind.toString()));
    }
    for (Reason reason : Reason.values()) {
      rejections.put(
          reason, counter("rejections", "Events that could not be used", "reason", reason.code()));
    }
    for (Warning kind : Warning.values()) {
      FunctionCounter.builder("kernelpool.warnings", kind, Warnings::count)
          .description("Trouble that the service outlived; the log names the cause")
          .tag("kind", kind.code())
          .register(registry);
    }
    forgotten = counter("dropped", DROPPED, "cause", "forget");
    idle = counter("dropped", DROPPED, "cause", "idle");
    latency =
        Timer.builder("kernelpool.latency")
            .description("From decoding an event to the end of its processing")
            .serviceLevelObjectives(
                LongStream.of(10, 25, 50, 100, 250, 500, 1000, 5000, 30_000)
                    .mapToObj(Duration::ofMillis)
                    .toArray(Duration[]::new))
            .register(registry);
    solverChecks(solver, "passed", each -> (double) (each.solved() - each.repaired()));
    solverChecks(solver, "repaired", each -> (double) each.repaired());
    FunctionCounter.builder("kernelpool.solver.failures", solver, WeightSolver::failed)
        .description("Weights that missed the optimum even at the second attempt")
        .register(registry);
    new JvmMemoryMetrics().bindTo(registry);
  }

  private Counter counter(String name, String description, String label, String value) {
    return Counter.builder("kernelpool." + name)
        .description(description)
        .tag(label, value)
        .register(registry);
  }

  private void solverChecks(
      WeightSolver solver, String result, ToDoubleFunction<WeightSolver> count) {
    FunctionCounter.builder("kernelpool.solver.checks", solver, count)
        .description("Optimality checks of the solver's answers")
        .tag("result", result)
        .register(registry);
  }

  public void watchCluster(ClusterLink link) {
    Gauge.builder("kernelpool.lag", link::lag)
        .description("Offsets that the application has not processed yet")
        .register(registry);
    Gauge.builder("kernelpool.record.cap.bytes", () -> link.caps().least())
        .description("The lowest cap on a record's size among the topics that it writes")
        .register(registry);
  }

  public void watchDelivery(String destination, LongSupplier deliveries) {
    // Micrometer holds its subject weakly, so the function must hold the count.
    FunctionCounter.builder(
            "kernelpool.alerts.delivered", this, meters -> (double) deliveries.getAsLong())
        .description("Alerts that a destination took")
        .tag("destination", destination)
        .register(registry);
  }

  public void watchRegistry(SchemaRegistry schemas) {
    Gauge.builder("kernelpool.registry.waiting", () -> schemas.isWaiting() ? 1 : 0)
        .description("1 while this instance waits for the schema registry")
        .register(registry);
  }

  @Override
  public void consumed(InputKind kind) {
    requireNonNull(events.get(kind)).increment();
  }

  @Override
  public void processed(long millis) {
    latency.record(millis, TimeUnit.MILLISECONDS);
  }

  @Override
  public void produced(Result result) {
    requireNonNull(results.get(result.kind())).increment();
    if (result instanceof Rejected rejected) {
      requireNonNull(rejections.get(rejected.reason())).increment();
    } else if (result instanceof PooledForecast pooled) {
      TrackId track = pooled.round().track();
      if (tracks.size() < MOST_TRACKS || tracks.containsKey(track)) {
        tracks
            .computeIfAbsent(track, this::gauges)
            .set(new Spread(pooled.entropy(), pooled.disagreement()));
      }
    }
  }

  @Override
  public void forgot(String series) {
    forgotten.increment();
    dropGauges(series);
  }

  @Override
  public void droppedIdle(String series) {
    idle.increment();
    dropGauges(series);
  }

  /** Makes room for other tracks. Any of its own that live on return with their next pool. */
  private void dropGauges(String series) {
    if (tracks.keySet().removeIf(track -> track.series().equals(series))) {
      Search.in(registry).tag("series", Text.printable(series)).meters().forEach(registry::remove);
    }
  }

  private AtomicReference<Spread> gauges(TrackId track) {
    AtomicReference<Spread> latest = new AtomicReference<>(new Spread(0, 0));
    Tags tags = Tags.of("series", Text.printable(track.series()), "horizon", "" + track.horizon());
    Gauge.builder("kernelpool.track.entropy", () -> requireNonNull(latest.get()).entropy)
        .description("The latest pooled forecast's entropy")
        .tags(tags)
        .register(registry);
    Gauge.builder("kernelpool.track.disagreement", () -> requireNonNull(latest.get()).disagreement)
        .description("The latest pooled forecast's disagreement")
        .tags(tags)
        .register(registry);
    return latest;
  }

  String scrape() {
    return registry.scrape();
  }
}
