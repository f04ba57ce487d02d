package io.kernelpool.pool.scheme.group;

import static io.kernelpool.pool.scheme.group.TrackScale.Verdict.FRESH_START;
import static io.kernelpool.pool.scheme.group.TrackScale.Verdict.ORDINARY;
import static io.kernelpool.pool.scheme.group.TrackScale.Verdict.WILD;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrackScaleTest {
  private static List<TrackScale.Verdict> verdicts(
      TrackScale start, double outcome, double... sizes) {
    List<TrackScale.Verdict> verdicts = new ArrayList<>();
    TrackScale scale = start;
    for (double size : sizes) {
      TrackScale.Judged judged = scale.judge(new TrackScale.Size(size, size / 2, outcome));
      verdicts.add(judged.verdict());
      scale = judged.next();
    }
    return verdicts;
  }

  private static TrackScale steady() {
    TrackScale scale = TrackScale.MEMORY.blank();
    for (int round = 0; round < 30; round++) {
      scale = scale.judge(new TrackScale.Size(1, 0.5, 7)).next();
    }
    return scale;
  }

  @Test
  void twoWildRoundsTeachNothingAndAThirdStartsTheTrackAfresh() {
    assertThat(verdicts(steady(), 7, 1e3, 1e3, 1, 1))
        .containsExactly(WILD, WILD, ORDINARY, ORDINARY);
    assertThat(verdicts(steady(), 7, 1e3, 1e3, 1e3, 1e3))
        .containsExactly(WILD, WILD, FRESH_START, ORDINARY);
  }

  @Test
  void aFallStartsItAfreshUnlessTheOutcomesAreZero() {
    double[] tenth = DoubleStream.generate(() -> 0.1).limit(8).toArray();
    assertThat(verdicts(steady(), 7, tenth).indexOf(FRESH_START)).isEqualTo(5);
    assertThat(verdicts(steady(), 0, tenth)).containsOnly(ORDINARY);
  }

  @Test
  void aStormThatIsTenTimesTheUsualComesAndGoesWithNothingDropped() {
    double[] storm =
        IntStream.range(0, 40)
            .mapToDouble(round -> round < 5 ? 2.5 : round < 12 ? 10 : 1.2)
            .toArray();
    assertThat(verdicts(steady(), 7, storm)).containsOnly(ORDINARY);
  }

  @Test
  void aFirstRoundThatWasWildIsDroppedButNotWhatATrackHadLearnedBeforeItHadAScale() {
    assertThat(verdicts(TrackScale.MEMORY.blank(), 7, 50, 1))
        .containsExactly(ORDINARY, FRESH_START);
    assertThat(verdicts(TrackScale.INHERITED, 7, 50, 1, 1, 1)).containsOnly(ORDINARY);
  }
}
