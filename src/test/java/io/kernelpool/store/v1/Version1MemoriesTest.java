package io.kernelpool.store.v1;

import static io.kernelpool.pool.Schemes.SCHEMES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.id.GroupId;
import io.kernelpool.core.score.Crps;
import io.kernelpool.core.value.Shape;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.state.MemoryTimeline;
import io.kernelpool.engine.state.SeriesState;
import io.kernelpool.engine.state.Track;
import io.kernelpool.engine.state.settled.RecentRows;
import io.kernelpool.engine.state.settled.Row;
import io.kernelpool.pool.RoundCombiner;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.round.History;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.scheme.auto.InheritedShares;
import io.kernelpool.pool.scheme.online.Regrets;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.pool.window.MemberFigures;
import io.kernelpool.pool.window.PastRound;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class Version1MemoriesTest {
  private static final List<String> MEMBERS = List.of("a", "b");
  private static final List<Distribution> FORECASTS = List.of(Normal.of(0, 1), Normal.of(0.2, 1));
  private static final PoolSettings AUTO = PoolSettings.builder().parse(SCHEMES, "auto").build();

  private final GroupState group = new GroupState(GroupId.of("s", null));
  private final SeriesState series = group.series("s");

  /** Release 1 left a window of rounds with the members' means, and regrets for auto. */
  @BeforeEach
  void storeATrackWhoseOutcomesLieFiveAboveItsMembers() {
    Random random = new Random(3);
    List<Row> rows = new ArrayList<>();
    while (rows.size() < 60) {
      PastRound round =
          new PastRound(
              MEMBERS,
              Crps.plain().geometry(FORECASTS),
              new MemberFigures(new double[] {0, 0.2}, 0.8, List.of()),
              new double[] {5 + random.nextGaussian()},
              new double[] {4.4, 4.2});
      rows.add(
          new Row(rows.size(), rows.size() + 1, round, null, new Scores.Score(4.3, 0.5, null)));
    }
    Regrets regrets = new Regrets(Map.of("adjusted", new Regrets.Regret(3, 1)), 1);
    Memories memories =
        Memories.NONE.with(InheritedShares.MEMORY, new InheritedShares(regrets, 500));
    series.setRule(new SeriesState.Rule(Shape.SCALAR, ""));
    series.put(Track.empty(1).with(MemoryTimeline.EMPTY.after(memories, 10, group)));
    series.windows().put(1, RecentRows.of(0, rows));
  }

  private CombinedRound pooledAt(long time) {
    Learned learned =
        new Learned(series.track(1).memory().knownAt(time, group).memories(), Memories.NONE);
    History history = series.windows().require(1).knownAt(time, AUTO).history().with(learned);
    return new RoundCombiner(AUTO, Shape.SCALAR, new WeightSolver())
        .combine(MEMBERS, FORECASTS, history)
        .combination();
  }

  @Test
  void aTrackKeepsItsBiasAndItsShares() {
    Version1Memories.complete(group, series, AUTO);
    CombinedRound round = pooledAt(60);
    assertThat(round.shares()).containsEntry("adjusted", 1.0);
    assertThat(RoundCombiner.corrections(round).get(0).scale()).as("rescaled").isGreaterThan(4);
    assertThat(RoundCombiner.corrections(round).get(1).shift()).as("adjusted").isBetween(4.0, 5.5);
  }

  @Test
  void aStragglerLearnsFromTheRowsBeforeItAndNoOthers() {
    Version1Memories.complete(group, series, AUTO);
    assertThat(RoundCombiner.corrections(pooledAt(0)).get(1).shift()).isCloseTo(0, within(1e-9));
    assertThat(RoundCombiner.corrections(pooledAt(50)).get(1).shift()).isBetween(4.0, 5.5);
    assertThat(series.track(1).memory().knownAt(50, group).learnedThrough()).isBetween(40L, 50L);
  }

  @Test
  void itIsDoneOnceAndOnlyForSchemesThatNeedIt() {
    Track stored = series.track(1);
    Version1Memories.complete(group, series, PoolSettings.builder().build());
    assertThat(series.track(1)).isSameAs(stored);
    Version1Memories.complete(group, series, AUTO);
    Track completed = series.track(1);
    Version1Memories.complete(group, series, AUTO);
    assertThat(series.track(1)).isSameAs(completed).isNotSameAs(stored);
  }
}
