package io.kernelpool.pool.scheme.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.solver.WeightSolver;
import java.util.List;
import org.junit.jupiter.api.Test;

class BlendTest {
  private static final Geometry APART = Geometry.of(new double[2], (i, j) -> 1);
  private static final List<double[]> EACH_ALONE =
      List.of(new double[] {1, 0}, new double[] {0, 1});
  private static final double[] EVEN = Vectors.even(2);

  private final WeightSolver solver = new WeightSolver();

  private static BlendRecord round(double first, double second) {
    return BlendRecord.ofRound(APART, new double[] {first, second}, EACH_ALONE, 1);
  }

  /** With a divergence d and a pull p, the first's best share is ½ + (s₂ − s₁) / 2(d + p). */
  @Test
  void theBestBlendIsTheWeightProblemsPulledToItsPrior() {
    assertThat(round(1, 1.5).best(EVEN, 0, solver)[0]).isCloseTo(0.75, within(1e-7));
    assertThat(round(1, 1.5).best(EVEN, 4, solver)[0]).isCloseTo(0.55, within(1e-7));
    assertThat(BlendRecord.NONE.best(new double[] {0.2, 0.8}, 4, solver)).containsExactly(0.2, 0.8);
  }

  @Test
  void aWildRoundCountsForNoMoreThanAWideOne() {
    assertThat(round(0, 1e9).scores()[1]).isPositive().isLessThanOrEqualTo(round(0, 2).scores()[1]);
  }

  @Test
  void aGroupMovesFromItsFirstSharesToTheBetterCandidate() {
    GroupBlend group = GroupBlend.NONE;
    TrackBlend track = TrackBlend.NONE;
    double share = 0;
    for (int t = 0; t < 200; t++) {
      group = group.after(round(1, 1.5), track, group.clock().cycle(), t);
      track = track.after(round(1, 1.5), group.clock(), new double[] {1, 1.5});
      double next = group.shares(new double[] {0, 1}, track, solver)[0];
      assertThat(next).isGreaterThan(share);
      share = next;
    }
    assertThat(share).isCloseTo(0.75, within(0.02));
  }

  @Test
  void aNewCandidateJoinsAStoredRecordAsTheFirstOnesTwin() {
    double[] shares = round(1, 1.5).best(new double[] {0.25, 0.5, 0.25}, 0, solver);
    assertThat(shares).containsExactly(new double[] {0.375, 0.25, 0.375}, within(1e-7));
    BlendRecord wider = new BlendRecord(new double[] {0, 0, 1}, new double[] {1, 2, 3});
    assertThat(round(1.5, 1).after(false, wider).scores()).containsExactly(0.5, 0, 1.5);
    assertThat(round(1.5, 1).after(false, wider).pairs()).containsExactly(2, 2, 4);
  }
}
