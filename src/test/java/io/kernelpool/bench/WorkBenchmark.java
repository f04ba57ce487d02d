package io.kernelpool.bench;

import static org.assertj.core.api.Assertions.within;

import io.kernelpool.app.settings.SettingsFile;
import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Mixture;
import io.kernelpool.core.distribution.Quantiles;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.StudentT;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.math.StandardNormal;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.cost.WorkEstimate;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.RoundCombiner;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Panels;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Holds the estimate of a round's work against the clock. For each kind of round it finds the
 * largest that is accepted, and times it. Arguments: the seconds to aim at, and a pattern for the
 * kinds.
 */
public final class WorkBenchmark {
  private static final String TW = "score: tw-crps, thresholds: {lower: 0}";
  private static final String ALL = ", schemes: all, publish: auto";

  /** Rounds that grow with a number, up to where some other limit stops them. */
  private record Kind(
      String name, IntFunction<String> pool, int largest, IntFunction<List<Distribution>> round) {
    Kind(String name, String pool, int largest, IntFunction<List<Distribution>> round) {
      this(name, size -> pool, largest, round);
    }

    PoolSettings.Builder settings(int size) {
      List<PoolSettings.Builder> built = new ArrayList<>();
      SettingsFile.parse(name, "pool: {" + pool.apply(size) + "}")
          .resolve(PoolSettings::builder, built::add);
      return built.get(0);
    }

    double estimate(int size) {
      PoolSettings settings = settings(size).build();
      return estimateOf(settings, round.apply(size));
    }
  }

  private WorkBenchmark() {}

  private static List<Kind> kinds() {
    return Stream.concat(crpsKinds().stream(), otherKinds().stream()).toList();
  }

  private static List<Kind> crpsKinds() {
    String crps = "score: crps";
    return List.of(
        new Kind(
            "crps: 2,000 normals, 4 × N quantiles",
            crps,
            100_000,
            n -> with(mixture(2000, 0.5), each(4, i -> quantiles(n, i)))),
        new Kind(
            "crps: 2,000 normals, 9 × N draws",
            crps,
            200_000,
            n -> with(mixture(2000, 0.01), each(9, i -> draws(n, i)))),
        new Kind("crps: 200 × N quantiles", crps, 5000, n -> each(200, i -> quantiles(n, i))),
        new Kind(
            "crps: 200 × N quantiles, in each other's tails",
            crps,
            5000,
            n -> each(200, i -> central(n, i))),
        new Kind(
            "crps: 10 × N quantiles", crps + ALL, 100_000, n -> each(10, i -> quantiles(n, i))),
        new Kind(
            "crps: N Student t",
            crps,
            200,
            n -> each(n, i -> StudentT.of(3 + i % 5, i * 0.01, 1 + i * 0.01))),
        new Kind(
            "crps: 200 × N draws", crps + ALL, 10_000, n -> each(200, i -> draws(n - i % 2, i))),
        new Kind(
            "crps: 100 × N draws, 100 × 23 quantiles",
            crps + ALL,
            19_000,
            n -> each(200, i -> i < 100 ? draws(n, i) : quantiles(23, i))),
        new Kind(
            "crps: 10 × N normals, bounded",
            crps + ALL + ", bounds: {lower: 0}",
            200,
            n -> each(10, i -> mixture(n, 0.001 * (i + 1)))),
        new Kind("tw-crps: 200 × N quantiles", TW, 5000, n -> each(200, i -> quantiles(n, i))),
        new Kind(
            "tw-crps: 20 × N quantiles",
            TW + ALL,
            49_900,
            n -> each(20, i -> quantiles(n + i, i))));
  }

  private static List<Kind> otherKinds() {
    String squared = "score: squared-error";
    return List.of(
        new Kind(
            "energy: 2 × N draws of 2",
            "score: energy",
            30_000,
            n -> each(2, i -> vectors(n, 2, i))),
        new Kind(
            "energy: 10 × N draws of 30",
            "score: energy",
            6000,
            n -> each(10, i -> vectors(n, 30, i))),
        new Kind(
            "energy: 200 × 10 draws of N",
            "score: energy",
            1000,
            n -> each(200, i -> vectors(10, n, i))),
        new Kind(
            "squared-error: 20 × N quantiles",
            squared + ALL,
            49_900,
            n -> each(20, i -> quantiles(n + i, i))),
        new Kind(
            "squared-error: 200 × 10 draws of N, matrix",
            n -> squared + ", matrix: " + identity(n),
            500,
            n -> each(200, i -> vectors(10, n, i))),
        new Kind("brier: 200 × N labels", "score: brier", 3500, n -> each(200, i -> labels(n, i))),
        new Kind(
            "rps: 200 × N labels",
            n -> "score: rps, categories: " + names(n),
            3500,
            n -> each(200, i -> labels(n, i))));
  }

  public static void main(String[] arguments) {
    double aim = arguments.length > 0 ? Double.parseDouble(arguments[0]) : Limits.WORK_SECONDS;
    System.out.println(
        "| Round | Settings | N | Estimated, s | Measured, s |\n|---|---|---|---|---|");
    for (Kind kind : kinds()) {
      if (arguments.length < 2 || kind.name.matches(arguments[1])) {
        int size = largestWithin(kind, aim);
        System.out.printf(
            "| %s | %s | %d | %.1f | %.1f |%n",
            kind.name,
            kind.pool.apply(2).contains(ALL) ? "all schemes" : "",
            size,
            kind.estimate(size),
            seconds(kind, size));
      }
    }
  }

  public static double estimateOf(PoolSettings settings, List<Distribution> round) {
    return WorkEstimate.seconds(
        settings, new RoundCombiner(settings, round.get(0).shape(), new WeightSolver()), round);
  }

  /** To within a hundredth. */
  private static int largestWithin(Kind kind, double seconds) {
    if (kind.estimate(kind.largest) <= seconds) {
      return kind.largest;
    }
    int within = 3;
    for (int over = kind.largest; over - within > 1 + within / 100; ) {
      int middle = Math.max(within + 1, (int) Math.sqrt((double) within * over));
      if (kind.estimate(middle) <= seconds) {
        within = middle;
      } else {
        over = middle;
      }
    }
    return within;
  }

  /** This thread's processor time to admit, pool and score one round. */
  private static double seconds(Kind kind, int size) {
    List<Distribution> round = kind.round.apply(size);
    Value outcome =
        switch (round.get(0).shape().kind()) {
          case SCALAR -> new Value.Scalar(0.5);
          case VECTOR -> Value.Vector.of(new double[round.get(0).shape().dimension()]);
          case LABEL -> new Value.Label("c1");
        };
    List<Event> events = Panels.of(1, first -> round, first -> outcome);
    PoolSettings.Builder settings = kind.settings(size);
    long started = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    Bench bench = Bench.replay(settings, events);
    long nanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - started;
    if (bench.last(Scores.class).members().size() != round.size()) {
      throw new IllegalStateException(kind.name + " was not accepted whole: " + bench.reasons());
    }
    return nanos / 1e9;
  }

  private static List<Distribution> each(int members, IntFunction<Distribution> forecast) {
    return IntStream.range(0, members).mapToObj(forecast).toList();
  }

  private static List<Distribution> with(Distribution first, List<Distribution> rest) {
    return Stream.concat(Stream.of(first), rest.stream()).toList();
  }

  private static double[] gaussians(int count, long seed) {
    return new Random(seed).doubles(count, 1e-9, 1).map(StandardNormal::quantile).toArray();
  }

  /** Narrow components have many knots between them. */
  public static Distribution mixture(int parts, double sd) {
    return Mixture.ofNormals(
        Vectors.even(parts),
        gaussians(parts, Double.hashCode(sd)),
        new Random(1).doubles(parts, sd, 2 * sd).toArray());
  }

  public static Distribution quantiles(int count, long seed) {
    double[] values = gaussians(count, seed);
    Arrays.sort(values);
    return Quantiles.of(
        IntStream.rangeClosed(1, count).mapToDouble(i -> i / (count + 1.0)).toArray(), values);
  }

  /** All its quantiles lie in a narrow stretch, which the tails of its like cover. */
  private static Distribution central(int count, double from) {
    return Quantiles.of(
        IntStream.range(0, count).mapToDouble(i -> 0.499 + 0.002 * i / count).toArray(),
        IntStream.range(0, count).mapToDouble(i -> from + (double) i / count).toArray());
  }

  private static Distribution draws(int count, long seed) {
    return Sample.of(gaussians(count, seed));
  }

  private static Distribution vectors(int draws, int axes, long seed) {
    Random random = new Random(seed);
    return VectorSample.of(
        Stream.generate(() -> random.doubles(axes).toArray())
            .limit(draws)
            .toArray(double[][]::new));
  }

  private static List<String> names(int count) {
    return IntStream.range(0, count).mapToObj(i -> "c" + i).toList();
  }

  private static Distribution labels(int count, long seed) {
    double[] shares = Vectors.normalised(new Random(seed).doubles(count).toArray());
    return Categorical.of(
        IntStream.range(0, count).boxed().collect(Collectors.toMap(i -> "c" + i, i -> shares[i])));
  }

  private static List<List<Integer>> identity(int size) {
    return IntStream.range(0, size)
        .mapToObj(
            row -> IntStream.range(0, size).mapToObj(column -> row == column ? 1 : 0).toList())
        .toList();
  }
}
