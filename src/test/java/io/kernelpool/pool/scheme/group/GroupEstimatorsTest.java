package io.kernelpool.pool.scheme.group;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.core.score.Geometry;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupEstimatorsTest {
  /** Some tracks settle once in each of some periods, at one time or each at its own. */
  private static GroupClock after(int tracks, int periods, boolean together) {
    GroupClock clock = GroupClock.START;
    long[] lastCycles = new long[tracks];
    Arrays.fill(lastCycles, GroupClock.NEVER);
    for (int period = 0; period < periods; period++) {
      for (int track = 0; track < tracks; track++) {
        clock = clock.after(lastCycles[track], 1000L * period + (together ? 0 : track));
        lastCycles[track] = clock.cycle();
      }
    }
    return clock;
  }

  @ParameterizedTest
  @CsvSource({"1, true", "7, true", "7, false"})
  void aGroupsClockKeepsOnePaceHoweverManyTracksItHas(int tracks, boolean together) {
    GroupClock clock = after(tracks, 20, together);
    assertThat(clock.cycle()).isEqualTo(19);
    assertThat(clock.breadth()).isCloseTo(tracks, within(1e-12));
  }

  @Test
  void manyTracksAreWorthMoreThanOneAndLessThanAsMany() {
    assertThat(after(1, 5, true).redundancy()).isCloseTo(1, within(1e-12));
    assertThat(after(10, 5, true).redundancy()).isStrictlyBetween(1.0, 10.0);
  }

  private static MemberMoments points(double... means) {
    return new MemberMoments(
        IntStream.range(0, means.length).mapToObj(i -> "m" + i).toList(),
        means,
        new double[means.length]);
  }

  @Test
  void aMemberInTheWrongUnitsStraysAndABoldOneDoesNot() {
    assertThat(points(10, 11, 9, 15, 10_000).strays(1, 10))
        .containsExactly(false, false, false, false, true);
    assertThat(
            MemberMoments.without(new boolean[] {true, false, false}, new double[] {0.6, 0.1, 0.3}))
        .containsExactly(new double[] {0, 0.25, 0.75}, within(1e-15));
  }

  @Test
  void onlyAnOutcomeCanTellWhichOfTwoMembersStrays() {
    assertThat(points(10, 10_000).strays(1, Double.NaN)).containsOnly(false);
    assertThat(points(10, 10_000).strays(1, 9)).containsExactly(false, true);
    assertThat(points(10, 10_000).strays(1, 10_001)).containsExactly(true, false);
  }

  @Test
  void theUnitOfScoresIsWhatTheMembersExpectedAndOneWildRoundBarelyMovesIt() {
    ScoreLevel level = ScoreLevel.NONE;
    for (int round = 0; round < 50; round++) {
      level = level.after(GroupClock.START, new double[] {1, 2, 3});
    }
    Geometry expecting = Geometry.of(new double[] {3, 4, 5}, (i, j) -> 1);
    assertThat(level.usual()).isCloseTo(2, within(1e-12));
    assertThat(level.unit(expecting, new double[] {1, 2, 3})).isEqualTo(4);
    assertThat(level.after(GroupClock.START, new double[] {1e9, 1e9, 1e9}).usual())
        .isBetween(2.0, 4.0);
  }
}
