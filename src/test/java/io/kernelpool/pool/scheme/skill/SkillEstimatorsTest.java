package io.kernelpool.pool.scheme.skill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.scheme.group.ScoreLevel;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class SkillEstimatorsTest {
  private static final List<String> MEMBERS = List.of("good", "middling", "poor");

  private static double[] weightsAfter(int rounds, double unit) {
    Geometry geometry = Geometry.of(new double[] {unit, unit, unit}, (i, j) -> 0.01 * unit);
    double[] scores = {0.9 * unit, unit, 1.2 * unit};
    GroupSkill skill = GroupSkill.NONE;
    ScoreLevel level = ScoreLevel.NONE;

    for (int round = 0; round < rounds; round++) {
      skill =
          skill.after(
              new GroupSkill.Contest(
                  MEMBERS,
                  geometry,
                  scores,
                  skill.ratings(MEMBERS),
                  new boolean[MEMBERS.size()],
                  round),
              level);
      level = level.after(skill.clock(), scores);
    }
    return skill.weights(skill.ratings(MEMBERS));
  }

  @Test
  void weightsStartEqualAndMoveToTheBestAsEvidenceGrows() {
    assertThat(weightsAfter(0, 1)).containsExactly(Vectors.even(3), within(1e-15));
    double[] early = weightsAfter(10, 1);
    assertThat(early[0]).isGreaterThan(early[1]);
    assertThat(early[1]).isGreaterThan(early[2]);
    assertThat(weightsAfter(300, 1)[0]).isGreaterThan(0.99);
  }

  @Test
  void weightsDoNotDependOnTheUnits() {
    assertThat(weightsAfter(30, 1e6)).containsExactly(weightsAfter(30, 1), within(1e-12));
  }

  @Test
  void aStandingIsTheRatioToTheMedianShrunkTowardsOne() {
    Standings standings = Standings.NONE;

    for (int round = 0; round < 200; round++) {
      standings =
          standings.after(
              true, new Standings.Placings(MEMBERS, new double[] {0.5, 1, 2}, new boolean[3], 1));
    }
    double[] ratios = Arrays.stream(standings.logRatios(MEMBERS, 1, 1)).map(Math::exp).toArray();
    assertThat(ratios[0]).isStrictlyBetween(0.5, 0.7);
    assertThat(ratios[1]).isCloseTo(1, within(1e-12));
    assertThat(ratios[2]).isStrictlyBetween(1.6, 2.0);
  }
}
