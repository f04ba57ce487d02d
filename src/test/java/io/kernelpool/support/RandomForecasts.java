package io.kernelpool.support;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Histogram;
import io.kernelpool.core.distribution.Mixture;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Quantiles;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.StudentT;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;

/** Seeded forecasts of every type. */
public final class RandomForecasts {
  public static final List<String> LABELS = List.of("low", "mid", "high", "top");
  public static final int SCALAR_TYPES = 8;

  private RandomForecasts() {}

  public static ScalarDistribution scalar(Random random) {
    return scalar(random.nextInt(SCALAR_TYPES), random);
  }

  public static ScalarDistribution scalar(int type, Random random) {
    double centre = random.nextGaussian();
    double spread = 0.3 + random.nextDouble();
    double[] values =
        random.doubles(5).map(u -> centre + 4 * spread * (u - 0.5)).sorted().toArray();
    return switch (type) {
      case 0 -> Sample.point(centre);
      case 1 -> Normal.of(centre, spread);
      case 2 -> StudentT.of(3 + 6 * random.nextDouble(), centre, spread);
      case 3 -> Mixture.ofNormals(simplex(5, random), values, random.doubles(5, 0.1, 1).toArray());
      case 4 ->
          Sample.of(
              random
                  .doubles(12)
                  .map(u -> Math.rint(10 * (centre + spread * (u - 0.5))) / 10)
                  .toArray());
      case 5 -> Sample.weighted(values, random.doubles(5, 0, 9).toArray());
      case 6 -> Quantiles.of(new double[] {0.05, 0.25, 0.5, 0.75, 0.95}, values);
      default -> Histogram.of(values, simplex(4, random));
    };
  }

  public static Distribution of(Shape shape, Random random) {
    if (shape.equals(Shape.SCALAR)) {
      return scalar(random);
    }
    if (shape.equals(Shape.LABEL)) {
      double[] probabilities = simplex(LABELS.size(), random);
      return Categorical.of(
          LABELS.stream()
              .collect(
                  Collectors.toMap(label -> label, label -> probabilities[LABELS.indexOf(label)])));
    }
    double centre = random.nextGaussian();
    double[][] draws = new double[1 + random.nextInt(9)][];
    Arrays.setAll(
        draws, draw -> random.doubles(shape.dimension(), centre - 1, centre + 1).toArray());
    return random.nextBoolean()
        ? VectorSample.of(draws)
        : VectorSample.weighted(draws, random.doubles(draws.length, 0.1, 2).toArray());
  }

  public static Value value(Shape shape, Random random) {
    return switch (shape.kind()) {
      case SCALAR -> new Value.Scalar(2 * random.nextGaussian());
      case VECTOR -> Value.Vector.of(random.doubles(shape.dimension(), -2, 2).toArray());
      case LABEL -> new Value.Label(LABELS.get(random.nextInt(LABELS.size())));
    };
  }

  public static double[] simplex(int size, Random random) {
    return Vectors.normalised(random.doubles(size).map(u -> -Math.log(1 - u)).toArray());
  }
}
