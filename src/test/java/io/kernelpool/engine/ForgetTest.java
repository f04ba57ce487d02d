package io.kernelpool.engine;

import static io.kernelpool.pool.round.PoolSettings.GROUP;
import static io.kernelpool.pool.round.PoolSettings.MEMBERS;
import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Forget;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import java.util.List;
import org.junit.jupiter.api.Test;

/** An order to forget must leave the same results whether or not a wait has ended before it. */
class ForgetTest {
  @Test
  void aRoundThatListsAForgottenMemberAsMissingIsPublishedAgain() {
    Bench bench = new Bench(PoolSettings.builder().set(MEMBERS, List.of("here", "gone")));
    bench.send(Events.forecast("t", "here", 0, Normal.of(0, 1))).idle(10_000);
    bench.send(new Forget(Events.SERIES, "gone", 0, Events.HERE)).idle(10_000);
    assertThat(bench.all(PooledForecast.class))
        .map(PooledForecast::missing)
        .containsExactly(List.of("gone"), List.of());
  }

  @Test
  void aGroupsWaitingOutcomesGoFirstInTimeOrder() {
    Bench bench = new Bench(PoolSettings.builder().parse(GROUP, "g"));
    List<String> names = List.of("earlier", "own", "later");
    for (String series : names) {
      bench.send(new Forecast(series, "t", 1, "m", 0, true, Normal.of(0, 1), Events.HERE));
    }
    for (String series : names) {
      long at = 1 + names.indexOf(series);
      bench.send(new Outcome(series, "t", null, at, new Value.Scalar(0), Events.HERE));
    }
    bench.send(new Forget("own", null, 0, Events.HERE));
    assertThat(bench.all(Scores.class)).map(scores -> scores.round().series()).isEqualTo(names);
  }
}
