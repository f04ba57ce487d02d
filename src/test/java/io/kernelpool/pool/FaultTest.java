package io.kernelpool.pool;

import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.GROUP;
import static io.kernelpool.pool.round.PoolSettings.MEMBERS;
import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.core.value.Value;
import io.kernelpool.core.warning.Warning;
import io.kernelpool.core.warning.Warnings;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Result;
import io.kernelpool.kafka.topology.Observer;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.Scheme;
import io.kernelpool.support.Bench;
import io.kernelpool.support.EncodedStorage;
import io.kernelpool.support.Events;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A scheme with a bug, which one series' events set off. */
class FaultTest {
  private static final double POISON = 1e6;

  /** No scheme is shown an outcome as wild as that. */
  private static final double BAD_OUTCOME = 1.25;

  private static final Scheme FAULTY =
      new Scheme.Weighting() {
        @Override
        public String name() {
          return "faulty";
        }

        @Override
        public boolean needsWarmUp() {
          return false;
        }

        @Override
        public double[] weights(RoundContext round, Geometry geometry) {
          if (geometry.largestDivergence() > POISON / 2) {
            throw new ArithmeticException("a bug in pooling");
          }
          return Vectors.even(geometry.size());
        }

        @Override
        public Learned learn(Lesson lesson, Learned before) {
          if (lesson.outcome().toArray()[0] == BAD_OUTCOME) {
            throw new StackOverflowError("a bug in learning");
          }
          return before;
        }
      };

  private final EncodedStorage storage = new EncodedStorage();

  @BeforeEach
  void register() {
    Schemes.all().add(FAULTY);
  }

  @AfterEach
  void remove() {
    Schemes.all().remove(FAULTY);
  }

  private static PoolSettings.Builder settings(String group) {
    return PoolSettings.builder()
        .set(MEMBERS, List.of("a", "b"))
        .set(MIN_HISTORY, 2)
        .set(SCHEMES, List.of("all"))
        .set(GROUP, Optional.ofNullable(group));
  }

  private static Forecast forecast(String series, int round, String member, double mean) {
    return new Forecast(
        series, "t" + round, 1, member, 10_000L * round, true, Normal.of(mean, 1), Events.HERE);
  }

  private static Outcome outcome(String series, int round, double value) {
    return new Outcome(
        series, "t" + round, null, 10_000L * round + 5000, new Value.Scalar(value), Events.HERE);
  }

  /**
   * Two series, the first of which may get a bad forecast and a bad outcome before the good ones.
   */
  private static Bench run(Bench bench, boolean poisoned) {
    Random random = new Random(1);
    for (int round = 0; round < 12; round++) {
      for (String series : List.of("sick", "well")) {
        bench.send(forecast(series, round, "a", random.nextGaussian()));
        if (poisoned && round == 4 && series.equals("sick")) {
          bench.send(forecast(series, round, "b", POISON)).evict();
        }
        bench.send(forecast(series, round, "b", random.nextGaussian()));
      }
      if (poisoned && round == 8) {
        bench.send(outcome("sick", round, BAD_OUTCOME)).idle(5000).evict();
      }
      bench
          .send(
              outcome("sick", round, random.nextGaussian()),
              outcome("well", round, random.nextGaussian()))
          .idle(5000);
    }
    return bench.finish();
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(strings = "g")
  void theEventIsRejectedAsFailedAndEveryOtherResultIsAsIfItHadNeverCome(String group) {
    Bench clean = run(new Bench(settings(group)), false);
    Bench faulted =
        new Bench(settings(group)).with(Observer.WARNINGS_ONLY, null).restart(settings(group));
    long warnings = Warnings.count(Warning.SERIES_FAILED);
    run(faulted, true);
    assertThat(Warnings.count(Warning.SERIES_FAILED)).isEqualTo(warnings + 2);
    assertThat(faulted.all(Rejected.class))
        .extracting(Rejected::series, Rejected::reason, Rejected::target)
        .containsExactly(tuple("sick", Reason.FAILED, "t4"), tuple("sick", Reason.FAILED, "t8"));
    assertThat(faulted.json(Result.class))
        .filteredOn(result -> !result.has("reason"))
        .hasSizeGreaterThan(70)
        .isEqualTo(clean.json(Result.class));
  }

  @Test
  void aFailedEventLeavesTheStoredBytesAsTheyWere() {
    Bench bench = new Bench(settings(null), storage).send(forecast("sick", 0, "a", 0)).commit();
    String before = storage.contents();
    bench.send(forecast("sick", 0, "b", POISON)).commit();
    assertThat(bench.reasons()).containsExactly(Reason.FAILED);
    assertThat(storage.contents()).isEqualTo(before);
  }
}
