package io.kernelpool.pool.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.input.Limits;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Crps;
import io.kernelpool.core.score.EnergyScore;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.core.score.ScoringRule;
import io.kernelpool.core.score.SquaredError;
import io.kernelpool.core.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WeightSolverTest {
  private final WeightSolver solver = new WeightSolver();

  @ParameterizedTest
  @ValueSource(doubles = {1e-8, 1, 1e8})
  void everyAnswerIsOptimalAndTwinsShareEvenly(double unit) {
    Random random = new Random(17);
    for (int trial = 0; trial < 1000; trial++) {
      List<Distribution> members = new ArrayList<>();
      for (int i = 2 + random.nextInt(trial % 10 < 2 ? 60 : 9); i > 0; i--) {
        members.add(Normal.of(unit * random.nextGaussian(), unit * (0.2 + random.nextDouble())));
      }
      members.add(members.get(0));
      ScoringRule rule = trial % 2 == 0 ? Crps.plain() : SquaredError.of(List.of());
      double[] outcomes = random.doubles(4, -unit, unit).toArray();
      double[] scores =
          members.stream()
              .mapToDouble(
                  member ->
                      Arrays.stream(outcomes)
                              .map(y -> rule.score(member, new Value.Scalar(y)))
                              .sum()
                          / 4)
              .toArray();
      Geometry geometry = rule.geometry(members);
      double[] weights = solver.solve(scores, geometry);
      assertThat(Vectors.sum(weights)).isCloseTo(1, within(1e-12));
      assertThat(Vectors.min(weights)).isNotNegative();
      assertThat(WeightSolver.gap(weights, scores, geometry))
          .isLessThanOrEqualTo(1e-7 * geometry.largestDivergence());
      assertThat(weights[0]).isEqualTo(weights[weights.length - 1]);
    }
    assertThat(solver.repaired()).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.02, 1})
  void theLargestPoolIsSolvedWhetherFewOrAllDeserveWeight(double scoreSpread) {
    Random random = new Random(3);
    Geometry geometry =
        new EnergyScore()
            .geometry(
                Stream.generate(() -> VectorSample.point(random.doubles(30).toArray()))
                    .limit(Limits.MEMBERS)
                    .toList());
    double[] scores = geometry.meanDivergences(Vectors.even(Limits.MEMBERS));
    Arrays.setAll(scores, i -> scores[i] + scoreSpread * random.nextDouble());
    assertThat(WeightSolver.gap(solver.solve(scores, geometry), scores, geometry))
        .isLessThanOrEqualTo(1e-7 * geometry.largestDivergence());
  }

  @Test
  void ofSeveralOptimaTheMostEvenIsTaken() {
    // Under squared error any weights whose mean is the outcome are optimal.
    ScoringRule rule = SquaredError.of(List.of());
    List<Sample> points = DoubleStream.of(-1, 0, 1).mapToObj(Sample::point).toList();
    double[] scores =
        points.stream().mapToDouble(point -> rule.score(point, new Value.Scalar(0.2))).toArray();
    assertThat(solver.solve(scores, rule.geometry(points)))
        .containsExactly(new double[] {1.0 / 3 - 0.1, 1.0 / 3, 1.0 / 3 + 0.1}, within(1e-6));
  }

  @Test
  void withoutDivergenceTheBestScoresShareEverything() {
    assertThat(solver.solve(new double[] {2, 1, 1}, Geometry.of(new double[3], (i, j) -> 0)))
        .containsExactly(0, 0.5, 0.5);
  }

  @Test
  void theGapExposesWeightsThatAreNotOptimal() {
    Geometry pair = Geometry.of(new double[2], (i, j) -> 1);
    assertThat(WeightSolver.gap(new double[] {1, 0}, new double[] {1, 1}, pair)).isEqualTo(1);
    assertThat(WeightSolver.gap(new double[] {0.5, 0.5}, new double[] {1, 1}, pair)).isZero();
  }

  @Test
  void theActiveSetFindsTheWeightsOfOjAlgosGeneralSolver() {
    Random random = new Random(9);
    for (int trial = 0; trial < 500; trial++) {
      int size = 2 + random.nextInt(20);
      Geometry geometry =
          new EnergyScore()
              .geometry(
                  Stream.generate(() -> VectorSample.point(random.doubles(3).toArray()))
                      .limit(size)
                      .toList());
      QuadraticProgram program =
          new QuadraticProgram(
              random.doubles(size, 0, geometry.largestDivergence() / 2).toArray(), geometry);
      assertThat(program.solve())
          .containsExactly(program.byConvexSolver(), within(1e-8))
          .containsExactly(program.solveAnotherWay(), within(1e-8));
    }
  }

  @Test
  void refiningReachesTheOptimumFromAnyStart() {
    Random random = new Random(4);
    for (int trial = 0; trial < 200; trial++) {
      Geometry geometry =
          Crps.plain()
              .geometry(
                  Stream.generate(() -> Normal.of(random.nextGaussian(), 1)).limit(8).toList());
      double[] excess = random.doubles(8, 0, geometry.largestDivergence() / 3).toArray();
      double[] corner = new double[8];
      corner[random.nextInt(8)] = 1;
      assertThat(
              WeightSolver.gap(
                  new QuadraticProgram(excess, geometry).refine(corner), excess, geometry))
          .isLessThan(1e-7 * geometry.largestDivergence());
    }
  }
}
