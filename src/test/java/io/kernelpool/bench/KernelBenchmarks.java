package io.kernelpool.bench;

import static io.kernelpool.pool.round.PoolSettings.WINDOW;

import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.score.EnergyScore;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.Engine;
import io.kernelpool.engine.result.Result;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Events;
import io.kernelpool.wire.InputDecoder;
import io.kernelpool.wire.json.Json;
import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Milliseconds for one round, on one thread. Whole rounds run with a full window. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 4, time = 3)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class KernelBenchmarks {
  /** One series' engine, and the number of its next round. */
  public abstract static class Rounds {
    final Random random = new Random(1);
    Engine engine;
    int round;

    abstract List<Event> next();

    void start(PoolSettings settings, int history, Consumer<Result> out) {
      engine = Workloads.engine(0, settings, out);
      while (round < Math.max(settings.get(WINDOW), history)) {
        play();
      }
    }

    int play() {
      next().forEach(event -> engine.accept(event, 0));
      return round++;
    }
  }

  /** Rounds whose results go where a backtest's do. */
  @State(Scope.Thread)
  public abstract static class BacktestRounds extends Rounds {
    private BacktestSink sink;

    void start() throws IOException {
      PoolSettings settings = PoolSettings.builder().build();
      sink = new BacktestSink(settings);
      start(settings, 0, sink);
    }

    @TearDown
    public void tearDown() throws IOException {
      sink.close();
    }
  }

  /** Ten samples of 250 to 2,500 draws, times a factor; nested windows, or unrelated draws. */
  @State(Scope.Thread)
  public static class Samples extends BacktestRounds {
    @Param({"nested-1", "apart-1", "apart-10"})
    public String kind;

    private int factor;
    private double[] returns;

    @Setup
    public void setUp() throws IOException {
      factor = Integer.parseInt(kind.split("-")[1]);
      returns = Workloads.returns(500_000, random);
      start();
    }

    @Override
    List<Event> next() {
      List<Event> events = new ArrayList<>();
      int end = 30_000 + round % 100_000;
      for (int member = 0; member < 10; member++) {
        int own = kind.startsWith("nested") ? end : end + 30_000 * member;
        events.add(
            Workloads.forecast(
                0,
                round,
                member,
                Sample.of(Arrays.copyOfRange(returns, own - 250 * factor * (member + 1), own))));
      }
      events.add(Workloads.outcome(0, round, new Value.Scalar(returns[end])));
      return events;
    }
  }

  /** The inflation study's round, from JSON: 5,000 bivariate draws beside 40. */
  @State(Scope.Thread)
  public static class Vectors2 extends BacktestRounds {
    private final InputDecoder decoder = new InputDecoder(null, Clock.systemUTC());
    private final VectorSample large = VectorSample.of(Workloads.pairs(5000, random));
    private final List<byte[]> lines =
        Stream.of(large, VectorSample.of(Workloads.pairs(40, random)))
            .map(sample -> Json.of(Workloads.forecast(0, 0, 0, sample)))
            .toList();

    @Setup
    public void setUp() throws IOException {
      start();
    }

    @Override
    List<Event> next() {
      List<Event> events = new ArrayList<>();
      for (byte[] line : lines) {
        events.add(
            Workloads.forecast(
                0,
                round,
                events.size(),
                ((Forecast) decoder.decode(line, null, Events.HERE, kind -> 0)).distribution()));
      }
      events.add(
          Workloads.outcome(
              0, round, Value.Vector.of(random.nextGaussian(), random.nextGaussian())));
      return events;
    }
  }

  /** Normal forecasts, as members-window-history. */
  @State(Scope.Thread)
  public static class Normals extends Rounds {
    @Param({"10-125-0", "10-1250-0", "5-125-0", "50-125-0", "10-125-200000"})
    public String size;

    private int members;
    private long bytes;

    @Setup
    public void setUp() {
      int[] figures = Arrays.stream(size.split("-")).mapToInt(Integer::parseInt).toArray();
      members = figures[0];
      start(
          PoolSettings.builder().set(WINDOW, figures[1]).build(),
          figures[2],
          result -> bytes += Json.of(result).length);
    }

    @Override
    List<Event> next() {
      return Workloads.normalRound(0, round, members, random);
    }
  }

  /** Many series of ten normal forecasts, taking turns. */
  @State(Scope.Thread)
  public static class Crowd {
    @Param({"100", "1000"})
    public int series;

    private final Random random = new Random(1);
    private List<Engine> engines;
    private int turn;
    private long bytes;

    @Setup
    public void setUp() {
      engines =
          IntStream.range(0, series)
              .mapToObj(
                  each ->
                      Workloads.engine(
                          each,
                          PoolSettings.builder().build(),
                          result -> bytes += Json.of(result).length))
              .toList();
      while (turn < 125 * series) {
        play();
      }
    }

    long play() {
      Workloads.normalRound(turn % series, turn / series, 10, random)
          .forEach(event -> engines.get(turn % series).accept(event, 0));
      turn++;
      return bytes;
    }
  }

  @Benchmark
  public long samples(Samples rounds) {
    return rounds.play();
  }

  @Benchmark
  public double energyTerms(Vectors2 rounds) {
    return new EnergyScore().score(rounds.large, Value.Vector.of(0, 0));
  }

  @Benchmark
  public long energyRound(Vectors2 rounds) {
    return rounds.play();
  }

  @Benchmark
  public long normals(Normals rounds) {
    return rounds.play();
  }

  @Benchmark
  public long crowd(Crowd crowd) {
    return crowd.play();
  }
}
