package io.kernelpool.pool.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.math.Vectors;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** False alarms and delays of {@code outperformed}. It prints the manual's figures. */
class RivalryTest {
  private static final int ROUNDS = 100_000;
  private static final double THRESHOLD = 1000;

  /** Scores with a mean of 1, drawn afresh for each scheme unless the name says otherwise. */
  private static DoubleSupplier scores(String name, boolean published, Random random) {
    Deque<Double> shocks = new ArrayDeque<>(Collections.nCopies(4, 0.0));
    DoubleSupplier skewed = () -> Math.exp(random.nextGaussian() - 0.5);
    return switch (name) {
      case "both skewed" -> skewed;
      case "a steady rival" -> published ? skewed : () -> 1;
      case "an erratic rival" -> published ? () -> 1 : skewed;
      case "a rival with rare disasters" ->
          published ? () -> 1 : () -> random.nextInt(50) == 0 ? 25.5 : 0.5;
      default ->
          () -> {
            shocks.add(random.nextGaussian());
            double sum = shocks.stream().mapToDouble(Double::doubleValue).sum();
            shocks.remove();
            return sum * sum / 5;
          };
    };
  }

  private static Rivalry step(Rivalry rivalry, double published, double rival, int round) {
    return rivalry.observe(published, Map.of("rival", rival), round, round + 1, THRESHOLD);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "both skewed",
        "a steady rival",
        "an erratic rival",
        "a rival with rare disasters",
        "horizon 5"
      })
  void equallyGoodSchemesKeepToTheBudget(String name) {
    Random random = new Random(1);
    DoubleSupplier published = scores(name, true, random);
    DoubleSupplier rival = scores(name, false, random);
    int horizon = name.equals("horizon 5") ? 5 : 1;
    Rivalry rivalry = Rivalry.NEW;
    int alarms = 0;
    for (int round = 0; round < ROUNDS; round++) {
      Rivalry next =
          rivalry.observe(
              published.getAsDouble(),
              Map.of("rival", rival.getAsDouble()),
              round,
              round + horizon,
              THRESHOLD);
      alarms += rivalry.leader() == null && next.leader() != null ? 1 : 0;
      rivalry = next;
    }
    System.out.printf(
        Locale.ROOT, "false alarms per 1,000 rounds, %s: %.2f%n", name, 1000.0 * alarms / ROUNDS);
    assertThat(alarms).isLessThanOrEqualTo((int) (ROUNDS / THRESHOLD));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-200, 1, 1e200})
  void aSteadyLeadTooSmallToMatterRaisesNothing(double score) {
    Rivalry rivalry = Rivalry.NEW;
    for (int round = 0; round < 5000; round++) {
      rivalry = step(rivalry, score, 0.999 * score, round);
      assertThat(rivalry.leader()).isNull();
    }
  }

  @Test
  void aLeadIsFoundAndItsEndToo() {
    Random random = new Random(2);
    double[] delays = new double[501];
    for (int trial = 0; trial < delays.length; trial++) {
      Rivalry rivalry = Rivalry.NEW;
      int round = 0;
      for (; rivalry.leader() == null && round < 2000; round++) {
        rivalry = step(rivalry, 1, 0.9 + 0.25 * random.nextGaussian(), round);
      }
      delays[trial] = round;
      for (int end = round + 200; round < end; round++) {
        rivalry = step(rivalry, 1, 1.1 + 0.25 * random.nextGaussian(), round);
      }
      assertThat(rivalry.leader()).isNull();
    }
    System.out.printf(
        Locale.ROOT,
        "delay, outperformed: median %.0f, 90%% within %.0f%n",
        Vectors.percentile(delays, 0.5),
        Vectors.percentile(delays, 0.9));
    // A gain of 0.4 standard deviations carries 0.08 of evidence a round, and ln 2,000 is 7.6.
    assertThat(Vectors.percentile(delays, 0.5)).isLessThan(7.6 / 0.08);
  }

  @Test
  void theRivalFurthestAheadIsNamedEvenAfterOneWildRound() {
    Random random = new Random(3);
    Rivalry rivalry = Rivalry.NEW;
    for (int round = 0; round < 100; round++) {
      double published = round == 8 ? 1e9 : 1;
      Map<String, Double> others =
          Map.of(
              "near", 0.9 + 0.1 * random.nextGaussian(), "far", 0.7 + 0.3 * random.nextGaussian());
      rivalry = rivalry.observe(published, others, round, round + 1, THRESHOLD);
    }
    assertThat(rivalry.leader()).isEqualTo("far");
    assertThat(rivalry.leadOf("far")).isBetween(0.2, 0.4);
    assertThat(rivalry.observe(1, Map.of("near", 0.9), 100, 101, THRESHOLD).leader()).isNull();
  }
}
