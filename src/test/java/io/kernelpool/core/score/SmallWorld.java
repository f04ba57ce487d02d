package io.kernelpool.core.score;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.LinearPool;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import io.kernelpool.support.RandomForecasts;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A few states, each with a probability and an outcome. Each member sees one bit of the state and
 * forecasts the true distribution given it, so all are realistic and expectations are exact sums.
 */
record SmallWorld(double[] probabilities, List<Value> outcomes) {
  static final int MEMBERS = 3;

  private static final int STATES = 16;

  static SmallWorld random(Shape shape, Random random) {
    return new SmallWorld(
        RandomForecasts.simplex(STATES, random),
        Stream.generate(() -> RandomForecasts.value(shape, random)).limit(STATES).toList());
  }

  double expect(ToDoubleBiFunction<List<Distribution>, Value> figure) {
    return IntStream.range(0, STATES)
        .mapToDouble(
            state ->
                probabilities[state]
                    * figure.applyAsDouble(
                        IntStream.range(0, MEMBERS)
                            .mapToObj(member -> view(member, state))
                            .toList(),
                        outcomes.get(state)))
        .sum();
  }

  private Distribution view(int member, int state) {
    double[] possible =
        IntStream.range(0, STATES)
            .mapToDouble(other -> ((other ^ state) >> member & 1) == 0 ? probabilities[other] : 0)
            .toArray();
    return LinearPool.of(
        outcomes.stream().map(SmallWorld::certainty).toList(), Vectors.normalised(possible));
  }

  private static Distribution certainty(Value outcome) {
    if (outcome instanceof Value.Label label) {
      return Categorical.certain(label.label());
    }
    return outcome instanceof Value.Scalar scalar
        ? Sample.point(scalar.number())
        : VectorSample.point(outcome.toArray());
  }
}
