package io.kernelpool.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kernelpool.bench.PipelineBenchmarks.Comparison;
import io.kernelpool.bench.PipelineBenchmarks.Figures;
import io.kernelpool.core.input.InputKind;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.kafka.cluster.Topics;
import io.kernelpool.support.Kafka;
import io.kernelpool.support.Node;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Quotes of 30 pairs in one-second bars, through the service and through the bare topology. All 30
 * bars close at once, as they do on a desk.
 */
final class PriceBenchmarks {
  private static final int PAIRS = 30;
  private static final int TURNS = Integer.getInteger("turns", 3);

  /** Quotes a pair in each bar: a busy market, and an ordinary one. */
  private static final int BUSY = 100;

  private static final int ORDINARY = 10;
  private static final int LATENCY_BARS = 30;

  /** The first bar that the volatility members forecast. */
  private static final int FIRST_ROUND = 21;

  private final Path folder;
  private final String servers;

  /** The latencies in both are those of the ordinary market. */
  record Markets(Comparison busy, Comparison ordinary) {}

  /** One topology's quotes. The one that closes a bar has a header, for the bare topology. */
  private static final class Market implements AutoCloseable {
    private static final Instant OPENING = Instant.parse("2025-10-20T09:00:00Z");

    private final LoadGenerator load;
    private final String topic;
    private final Random random = new Random(1);
    private final double[] pips = new double[PAIRS];
    private final double[] busyRates = new double[TURNS];
    private final double[] ordinaryRates = new double[TURNS];
    private long millis;

    Market(String servers, String prefix) {
      load = new LoadGenerator(servers, new Topics(prefix), PAIRS, 0);
      topic = new Topics(prefix).of(InputKind.RATES);
      Arrays.fill(pips, 120_000);
    }

    /** A quote of each pair, after which time moves on. */
    private List<ProducerRecord<String, byte[]>> nextQuotes(int quotesPerBar) {
      List<ProducerRecord<String, byte[]>> quotes = new ArrayList<>(PAIRS);
      for (int pair = 0; pair < PAIRS; pair++) {
        pips[pair] += Math.rint(2 * random.nextGaussian());
        String json =
            "{\"series\":\"pair-%d\",\"at\":\"%s\",\"bid\":%s,\"ask\":%s}"
                .formatted(
                    pair, OPENING.plusMillis(millis), pips[pair] / 1e5, (pips[pair] + 8) / 1e5);
        quotes.add(new ProducerRecord<>(topic, "pair-" + pair, json.getBytes(UTF_8)));
        if (millis % 1000 == 0 && millis / 1000 >= FIRST_ROUND) {
          quotes.get(pair).headers().add("last", new byte[0]);
        }
      }
      millis += 1000 / quotesPerBar;
      return quotes;
    }

    double ticksPerSecond(int bars, int quotesPerBar) {
      return load.recordsPerSecond(
          Stream.generate(() -> nextQuotes(quotesPerBar))
              .limit((long) bars * quotesPerBar)
              .flatMap(List::stream)
              .toList());
    }

    void timeThroughput(int turn) {
      busyRates[turn] = ticksPerSecond(200, BUSY);
      ordinaryRates[turn] = ticksPerSecond(400, ORDINARY);
    }

    double[] latencies() {
      return load.latencies(ORDINARY, ORDINARY * LATENCY_BARS, () -> nextQuotes(ORDINARY));
    }

    @Override
    public void close() {
      load.close();
    }
  }

  PriceBenchmarks(Path folder, String servers) {
    this.folder = folder;
    this.servers = servers;
  }

  /** With the windows among the members, the warm-up goes on until the longest is full. */
  Markets compare(String forecasters) throws IOException {
    String prefix = forecasters + ".";
    // The grace is long so that no bar closes between turns.
    String[] flags =
        new Kafka(servers, prefix)
            .flags(
                "--bar",
                "1s",
                "--forecasters",
                forecasters,
                "--publish",
                "auto",
                "--risk",
                "0.99",
                "--members",
                "volatility-fitted",
                "--grace",
                "1h");
    try (Node node = new Node(Node.LAUNCHER, folder.resolve(prefix), "1g", flags).awaitReady();
        PipelineBenchmarks.Bare bareProcess =
            new PipelineBenchmarks(folder, servers).startBare("bare-" + prefix, node);
        Market bare = new Market(servers, "bare-" + prefix);
        Market pool = new Market(servers, prefix)) {
      for (Market market : List.of(bare, pool)) {
        market.ticksPerSecond(forecasters.equals("all") ? 2300 : 700, 2);
        market.ticksPerSecond(300, BUSY);
      }
      for (int turn = 0; turn < TURNS; turn++) {
        bare.timeThroughput(turn);
        pool.timeThroughput(turn);
      }
      double[] bareMillis = bare.latencies();
      double[] poolMillis = pool.latencies();
      return new Markets(
          new Comparison(figures(bare.busyRates, bareMillis), figures(pool.busyRates, poolMillis)),
          new Comparison(
              figures(bare.ordinaryRates, bareMillis), figures(pool.ordinaryRates, poolMillis)));
    }
  }

  private static Figures figures(double[] rates, double[] millis) {
    return new Figures(
        Vectors.percentile(rates, 0.5),
        Vectors.percentile(millis, 0.5),
        Vectors.percentile(millis, 0.99));
  }
}
