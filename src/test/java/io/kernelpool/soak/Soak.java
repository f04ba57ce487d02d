package io.kernelpool.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.kafka.client.CommandSender;
import io.kernelpool.kafka.client.InputSender;
import io.kernelpool.kafka.client.ResultReader;
import io.kernelpool.support.Node;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Random;
import org.awaitility.core.ThrowingRunnable;

/** One run: a slice of the workload for each fault, and then the reckoning. */
final class Soak {
  /** Longer than any wait of the workload, so that a result which comes twice is seen. */
  private static final Duration AFTERMATH = Duration.ofSeconds(6);

  private final long seed;
  private final List<Fault> schedule;
  private final Workload workload;
  private final Ledger ledger = new Ledger();

  Soak(long seed, List<Fault> schedule) {
    this.seed = seed;
    this.schedule = schedule;
    workload = Workload.of(seed, schedule.size() + 1);
  }

  void run(Path jar, Path folder) throws Exception {
    say("%d faults on %s, in %s", schedule.size(), jar, folder);
    Ledger backtest = workload.backtest();
    Random random = new Random(seed);
    try (Fleet fleet = new Fleet(jar, folder, workload.yaml());
        ResultReader reader =
            new ResultReader(fleet.kafka().cluster(), null, List.of(ResultKind.values()), true)) {
      fleet.awaitReady();
      assertThat(reader.attach()).isTrue();
      send(fleet, workload.slices().get(0));
      awaitDue(fleet, reader, workload.slices().get(0));
      for (int at = 1; at <= schedule.size(); at++) {
        Fault fault = schedule.get(at - 1);
        Workload.Slice slice = workload.slices().get(at);
        String how = fault.strike(fleet, () -> send(fleet, slice), new Random(random.nextLong()));
        say("fault %d, %s %s; %d guests", at, fault, how, fleet.guests().size());
        fleet.host().awaitReady();
        if (fault.name().contains("BROKER")) {
          fleet.afterOutage();
        }
        // The next slice would finish these rounds, and so hide a timer that was lost.
        if (fault.name().startsWith("LEAVE") || random.nextBoolean()) {
          awaitDue(fleet, reader, slice);
        }
      }
      fleet.awaitReady();
      eventually(fleet, reader, () -> ledger.assertMatches(backtest, workload));
      Thread.sleep(AFTERMATH.toMillis());
      read(reader);
      ledger.assertMatches(backtest, workload);
      fleet.requireAlive();
      // The repair is for folders of earlier releases, and must not hide a new wedge.
      assertThat(fleet.host().log()).doesNotContain("hanging");
    }
    for (ResultKind kind : ResultKind.values()) {
      say("%d %s", ledger.of(kind).size(), kind);
    }
  }

  private void send(Fleet fleet, Workload.Slice slice) {
    try (InputSender sender = new InputSender(fleet.kafka().cluster(), workload.settings())) {
      slice
          .orders()
          .forEach(
              order ->
                  CommandSender.forget(fleet.kafka().cluster(), order.series(), order.member()));
      InputSender.Batch batch = sender.newBatch();
      slice.inputs().forEach(batch::send);
      batch.confirm();
    }
  }

  private void awaitDue(Fleet fleet, ResultReader reader, Workload.Slice slice) {
    eventually(
        fleet,
        reader,
        () -> {
          assertThat(ledger.lacking(ResultKind.POOLED, slice.published()))
              .as("the rounds that their deadline has not published")
              .isEmpty();
          assertThat(ledger.lacking(ResultKind.SCORES, slice.scored()))
              .as("the rounds that grace has not settled")
              .isEmpty();
        });
  }

  private void eventually(Fleet fleet, ResultReader reader, ThrowingRunnable check) {
    await("seed " + seed)
        .atMost(Node.PATIENCE)
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(500))
        .failFast(fleet::requireAlive)
        .untilAsserted(
            () -> {
              read(reader);
              check.run();
            });
  }

  private void read(ResultReader reader) {
    for (int count = 1; count > 0; ) {
      count = reader.poll(Duration.ofMillis(100), ledger::add);
    }
  }

  private void say(String format, Object... arguments) {
    System.out.printf(
        "%s soak, seed %d: %s%n",
        LocalTime.now().truncatedTo(ChronoUnit.SECONDS), seed, format.formatted(arguments));
  }
}
