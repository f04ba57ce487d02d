package io.kernelpool.core.score;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Steps;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/** The score of any kernel of numbers or vectors, by plain sums over draws. */
public record CustomKernel(@Override String name, ToDoubleBiFunction<double[], double[]> kernel)
    implements ScoringRule {
  /** The cost is their square. */
  private static final int MOST_DRAWS = 500;

  private record Draws(double[][] points, double[] shares) {}

  @Override
  public void checkShape(Shape shape) {
    if (shape.equals(Shape.LABEL)) {
      throw Reason.MISMATCH.because("score", name + " needs numbers or vectors, not " + shape);
    }
  }

  @Override
  public void checkForecast(Distribution forecast) {
    if (forecast instanceof VectorSample sample && sample.size() > MOST_DRAWS) {
      throw Reason.TOO_LARGE.because("values", name + " takes at most " + MOST_DRAWS + " draws");
    }
  }

  @Override
  public Geometry geometry(List<? extends Distribution> forecasts) {
    List<Draws> draws = Lists.map(forecasts, CustomKernel::drawsOf);
    double[] entropies = Lists.toDoubles(draws, each -> mean(each, each) / 2);
    return Geometry.of(
        entropies,
        (i, j) ->
            Geometry.divergenceFrom(mean(draws.get(i), draws.get(j)), entropies[i], entropies[j]));
  }

  @Override
  public double score(Distribution forecast, double entropy, Value outcome) {
    Draws observed = new Draws(new double[][] {outcome.toArray()}, new double[] {1});
    return Math.max(0, mean(drawsOf(forecast), observed) - entropy);
  }

  private double mean(Draws a, Draws b) {
    double sum = 0;
    for (int i = 0; i < a.shares.length; i++) {
      for (int j = 0; j < b.shares.length; j++) {
        sum += a.shares[i] * b.shares[j] * kernel.applyAsDouble(a.points[i], b.points[j]);
      }
    }
    if (!(sum >= 0 && Double.isFinite(sum))) {
      throw Reason.INVALID.because(
          name, "its kernel must be finite and not negative, but averages " + sum);
    }
    return sum;
  }

  private static Draws drawsOf(Distribution forecast) {
    if (forecast instanceof VectorSample sample) {
      return new Draws(sample.draws(), sample.shares());
    }
    if (forecast instanceof Sample sample && sample.steps().size() <= MOST_DRAWS) {
      Steps steps = sample.steps();
      return ofNumbers(
          IntStream.range(0, steps.size()).mapToDouble(steps::value).toArray(),
          IntStream.range(0, steps.size()).mapToDouble(steps::mass).toArray());
    }
    double[] levels =
        IntStream.range(0, MOST_DRAWS).mapToDouble(k -> (k + 0.5) / MOST_DRAWS).toArray();
    return ofNumbers(((ScalarDistribution) forecast).quantiles(levels), Vectors.even(MOST_DRAWS));
  }

  private static Draws ofNumbers(double[] values, double[] shares) {
    return new Draws(
        Arrays.stream(values).mapToObj(value -> new double[] {value}).toArray(double[][]::new),
        shares);
  }
}
