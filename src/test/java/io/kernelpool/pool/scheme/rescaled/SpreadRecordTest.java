package io.kernelpool.pool.scheme.rescaled;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class SpreadRecordTest {
  /** Forecasts of 0 that promise an error of 1, and are off by so much. */
  private static SpreadRecord after(int rounds, double error) {
    SpreadRecord record = SpreadRecord.NONE;
    for (int round = 0; round < rounds; round++) {
      record = record.after(0, 1, round % 2 == 0 ? error : -error);
    }
    return record;
  }

  @Test
  void theFactorMovesFromOneTowardsTheErrorsOverTheirPromise() {
    assertThat(after(0, 3).factor(1)).isOne();
    assertThat(after(50, 1).factor(1)).isCloseTo(1, within(1e-12));
    assertThat(after(5, 3).factor(1)).isStrictlyBetween(1.0, after(50, 3).factor(1));
    assertThat(after(50, 3).factor(1)).isStrictlyBetween(2.0, 3.0);
    assertThat(after(50, 0.25).factor(1)).isStrictlyBetween(0.25, 0.5);
  }

  @Test
  void aWildOutcomeCountsTheSameHoweverWildItIs() {
    assertThat(after(50, 1).after(0, 1, 1e9).factor(1))
        .isEqualTo(after(50, 1).after(0, 1, 1e3).factor(1))
        .isLessThan(2);
  }
}
