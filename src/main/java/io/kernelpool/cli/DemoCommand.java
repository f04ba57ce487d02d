package io.kernelpool.cli;

import io.kernelpool.cli.options.ConfigOption;
import io.kernelpool.cli.options.KafkaOptions;
import io.kernelpool.cli.options.ServiceOptions;
import io.kernelpool.cli.service.DemoData;
import io.kernelpool.cli.service.DemoScores;
import io.kernelpool.cli.service.Service;
import io.kernelpool.cli.terminal.ExitStatus;
import io.kernelpool.cli.terminal.RejectionLog;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Tick;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.kafka.client.InputSender;
import io.kernelpool.kafka.client.ResultReader;
import io.kernelpool.price.feed.WindowLengths;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import me.tongfei.progressbar.ProgressBar;
import org.apache.commons.io.file.PathUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "demo",
    description =
        "Streams real exchange rates through an embedded broker and the topology, with every"
            + " scheme, every built-in member, a basket, value at risk and the dashboard.",
    footer = {"", "Example: kernelpool demo --exit"})
final class DemoCommand extends Subcommand {
  /** These days are sent at once, so that the dashboard opens with something to see. */
  private static final int HEAD_START_DAYS = 150;

  private static final Duration POLL = Duration.ofMillis(50);

  @Option(
      names = "--exit",
      description = "Replay at full speed, on any free ports, then print the scores and stop.")
  private boolean exit;

  @Option(names = "--pace", paramLabel = "DAYS", description = "Trading days replayed per second.")
  private double pace = 3;

  @Mixin private final ServiceOptions options = new ServiceOptions();
  @Mixin private final ConfigOption config = new ConfigOption();

  @Override
  public Integer call() throws IOException {
    if (!(pace > 0)) {
      throw Reason.INVALID.because("--pace", "must be above 0");
    }
    Settings settings = DemoData.withCross(settings(config.read(terminal()), DemoData::settings));
    WindowLengths windows = options.windows(DemoData.WINDOWS);
    DemoData data = DemoData.read(settings, windows, new RejectionLog(terminal(), rejected -> {}));
    if (data.rounds() == 0) {
      throw Reason.INVALID.because(
          "--forecasters", "no built-in member would forecast the demo's rates");
    }
    Service.run(
        terminal(),
        service -> {
          Path folder =
              options.dataDir() == null
                  ? Files.createTempDirectory("kernelpool-demo")
                  : Files.createTempDirectory(Files.createDirectories(options.dataDir()), "demo");
          service.own(() -> () -> PathUtils.deleteDirectory(folder));
          terminal().say("starting a Kafka broker and the topology");
          Service.Running running =
              service.start(
                  new Service.Plan(
                      settings,
                      windows,
                      folder,
                      options.brokerPort(port(Service.USUAL_BROKER_PORT)),
                      options.access(port(Service.USUAL_HTTP_PORT)),
                      options,
                      new KafkaOptions()));
          terminal()
              .say(
                  "dashboard at "
                      + running.address()
                      + (exit ? "" : " (" + running.cluster() + "; Ctrl-C stops it)"));
          replay(data, settings, service, running);
          if (!exit) {
            service.awaitEnd(running.application());
          }
        });
    return ExitStatus.DONE;
  }

  /** The usual port where it is free and a person will look for it; otherwise any. */
  private int port(int usual) {
    try (ServerSocket free =
        new ServerSocket(exit ? 0 : usual, 1, InetAddress.getLoopbackAddress())) {
      return exit ? 0 : free.getLocalPort();
    } catch (IOException taken) {
      return 0;
    }
  }

  private void replay(DemoData data, Settings settings, Service service, Service.Running running)
      throws IOException {
    long rounds = data.rounds();
    Collection<List<Tick>> days =
        data.prices().stream()
            .collect(Collectors.groupingBy(Tick::time, TreeMap::new, Collectors.toList()))
            .values();
    DemoScores scores = new DemoScores();
    try (InputSender sender = new InputSender(running.cluster(), settings);
        ResultReader reader =
            new ResultReader(running.cluster(), null, List.of(ResultKind.SCORES), true);
        ProgressBar progress = terminal().progress("Rounds scored", rounds)) {
      reader.attach();
      InputSender.Batch batch = sender.newBatch();
      Iterator<List<Tick>> unsent = days.iterator();
      long started = System.nanoTime();
      for (int sent = 0; scores.rounds() < rounds; ) {
        for (;
            unsent.hasNext()
                && (exit || sent < HEAD_START_DAYS + pace * (System.nanoTime() - started) / 1e9);
            sent++) {
          unsent.next().forEach(batch::send);
        }
        batch.confirm();
        reader.poll(POLL, (kind, json) -> scores.add(json));
        progress.stepTo(scores.rounds());
        service.checkAlive(running.application());
      }
    }
    terminal().print(scores.table());
  }
}
