package io.kernelpool.pool.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.value.Value;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class LeaksTest {
  private static final List<String> MEMBERS = List.of("honest", "tested");

  private static Leaks after(
      Leaks start, int rounds, IntToDoubleFunction outcome, IntToDoubleFunction tested) {
    Leaks leaks = start;
    for (int t = 0; t < rounds; t++) {
      leaks =
          leaks.after(
              MEMBERS,
              List.of(Sample.point(0.123), Normal.of(tested.applyAsDouble(t), 1)),
              new Value.Scalar(outcome.applyAsDouble(t)));
    }
    return leaks;
  }

  @Test
  void aMemberThatIsTheOutcomeIsSuspectedUntilItKeepsMissing() {
    assertThat(after(Leaks.NONE, 5, Math::sin, Math::sin).raised()).isEmpty();
    Leaks leaking = after(Leaks.NONE, 8, Math::sin, Math::sin);
    assertThat(leaking.raised()).containsExactly("tested");
    assertThat(after(leaking, 3, Math::sin, Math::cos).raised()).containsExactly("tested");
    assertThat(after(leaking, 12, Math::sin, Math::cos).raised()).isEmpty();
  }

  @Test
  void matchingZerosOrRepeatingTheLastCountIsNoLeak() {
    Random random = new Random(1);
    double[] counts =
        random.doubles(2000).map(u -> u < 0.8 ? 0 : Math.ceil(10 * (u - 0.8))).toArray();
    assertThat(after(Leaks.NONE, 100, t -> 0, t -> 0).raised()).isEmpty();
    assertThat(after(Leaks.NONE, 2000, t -> counts[t], t -> 0).raised()).isEmpty();
    assertThat(after(Leaks.NONE, 1999, t -> counts[t + 1], t -> counts[t]).raised()).isEmpty();
    assertThat(after(Leaks.NONE, 200, t -> counts[t], t -> counts[t]).raised())
        .containsExactly("tested");
  }
}
