package io.kernelpool.pool.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.StudentT;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Value;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** False alarms and delays at the default budget. It prints the manual's table. */
class DetectorTest {
  private static final int ROUNDS = 100_000;
  private static final double THRESHOLD = 1000;

  private static final double[] TIED = {0, 0, 0, 0, 1, 5};

  private record Draw(Distribution forecast, Value outcome) {}

  private static Function<Random, Draw> stream(String name) {
    Deque<Double> shocks = new ArrayDeque<>(List.of(0.0, 0.0, 0.0, 0.0));
    return switch (name) {
      case "normal" -> random -> new Draw(Normal.of(0, 1), new Value.Scalar(random.nextGaussian()));
      case "Student t" ->
          random ->
              new Draw(
                  StudentT.of(4, 0, 1),
                  new Value.Scalar(
                      random.nextGaussian()
                          / Math.sqrt(-Math.log(random.nextDouble() * random.nextDouble()) / 2)));
      case "counts with ties" ->
          random ->
              new Draw(
                  Sample.of(DoubleStream.generate(() -> count(random)).limit(50).toArray()),
                  new Value.Scalar(count(random)));
      case "six tied values, as the forecast" ->
          random -> new Draw(Sample.of(TIED), new Value.Scalar(oneOf(TIED, random)));
      case "six tied values, as draws" ->
          random ->
              new Draw(
                  Sample.of(DoubleStream.generate(() -> oneOf(TIED, random)).limit(6).toArray()),
                  new Value.Scalar(oneOf(TIED, random)));
      case "two values, as the forecast" ->
          random -> new Draw(Sample.of(0, 1), new Value.Scalar(random.nextInt(2)));
      case "four vectors, as the forecast" ->
          random -> {
            double[][] draws =
                Stream.generate(() -> pair(random)).limit(4).toArray(double[][]::new);
            return new Draw(VectorSample.of(draws), Value.Vector.of(draws[random.nextInt(4)]));
          };
      case "ten draws" ->
          random ->
              new Draw(
                  Sample.of(DoubleStream.generate(random::nextGaussian).limit(10).toArray()),
                  new Value.Scalar(random.nextGaussian()));
      case "bivariate" ->
          random ->
              new Draw(
                  VectorSample.of(
                      Stream.generate(() -> pair(random)).limit(40).toArray(double[][]::new)),
                  Value.Vector.of(pair(random)));
      case "categorical" ->
          random -> {
            double chance = random.nextDouble();
            return new Draw(
                Categorical.of(Map.of("a", chance, "b", (1 - chance) / 2, "c", (1 - chance) / 2)),
                new Value.Label(
                    random.nextDouble() < chance ? "a" : random.nextBoolean() ? "b" : "c"));
          };
      default ->
          random -> {
            shocks.add(random.nextGaussian());
            double sum = shocks.stream().mapToDouble(Double::doubleValue).sum();
            shocks.remove();
            return new Draw(Normal.of(0, Math.sqrt(5)), new Value.Scalar(sum));
          };
    };
  }

  private static double oneOf(double[] values, Random random) {
    return values[random.nextInt(values.length)];
  }

  private static double count(Random random) {
    int count = 0;
    for (double product = random.nextDouble();
        product > Math.exp(-1.5);
        product *= random.nextDouble()) {
      count++;
    }
    return count;
  }

  private static double[] pair(Random random) {
    double first = random.nextGaussian();
    return new double[] {first, 1.4 * first + random.nextGaussian()};
  }

  private static Detector.Step step(
      Detector detector, Draw draw, int round, int horizon, Random random) {
    return detector.observe(
        Surprise.of(
            List.of(draw.forecast), new double[] {1}, draw.outcome, List.of(), random.nextDouble()),
        round,
        round + horizon,
        THRESHOLD);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "normal",
        "Student t",
        "counts with ties",
        "six tied values, as the forecast",
        "six tied values, as draws",
        "two values, as the forecast",
        "four vectors, as the forecast",
        "ten draws",
        "bivariate",
        "categorical",
        "horizon 5"
      })
  void falseAlarmsStayWithinTheBudget(String name) {
    Function<Random, Draw> stream = stream(name);
    Random random = new Random(1);
    Detector detector = Detector.NEW;
    int alarms = 0;
    for (int round = 0; round < ROUNDS; round++) {
      Detector.Step step =
          step(detector, stream.apply(random), round, name.equals("horizon 5") ? 5 : 1, random);
      alarms += step.raised().size();
      detector = step.next();
    }
    System.out.printf(
        Locale.ROOT, "false alarms per 1,000 rounds, %s: %.2f%n", name, 1000.0 * alarms / ROUNDS);
    assertThat(alarms).isBetween(1, (int) (ROUNDS / THRESHOLD));
  }

  @ParameterizedTest
  @CsvSource({"'0,1,5', BIASED", "'0', UNDERCONFIDENT"})
  void aLapseInATiedSampleIsStillCaught(String outcomes, AlertKind kind) {
    double[] truth = Stream.of(outcomes.split(",")).mapToDouble(Double::parseDouble).toArray();
    Sample forecast = truth.length == 1 ? Sample.of(-5, -1, 0, 0, 1, 5) : Sample.of(TIED);
    Random random = new Random(3);
    Detector detector = Detector.NEW;
    for (int round = 0; round < 100; round++) {
      Draw draw = new Draw(forecast, new Value.Scalar(oneOf(truth, random)));
      detector = step(detector, draw, round, 1, random).next();
    }
    assertThat(detector.raisedKinds()).contains(kind);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1.5, OVERCONFIDENT, 35",
    "0, 0.6666666666666666, UNDERCONFIDENT, 55",
    "0.75, 1, BIASED, 35"
  })
  void aLapseIsCaughtQuickly(double mean, double sd, AlertKind kind, int mostRounds) {
    Random random = new Random(2);
    double[] delays = new double[1001];
    for (int trial = 0; trial < delays.length; trial++) {
      Detector detector = Detector.NEW;
      // Rounds before 0 are calibrated; only an alert of the right kind ends the wait.
      for (int round = -100; delays[trial] == 0; round++) {
        double outcome = round < 0 ? random.nextGaussian() : mean + sd * random.nextGaussian();
        detector =
            step(detector, new Draw(Normal.of(0, 1), new Value.Scalar(outcome)), round, 1, random)
                .next();
        delays[trial] = round >= 0 && detector.raisedKinds().contains(kind) ? round + 1 : 0;
      }
    }
    System.out.printf(
        Locale.ROOT,
        "delay, %s: median %.0f, 90%% within %.0f%n",
        kind,
        Vectors.percentile(delays, 0.5),
        Vectors.percentile(delays, 0.9));
    assertThat(Vectors.percentile(delays, 0.5)).isLessThanOrEqualTo(mostRounds);
  }
}
