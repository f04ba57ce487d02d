package io.kernelpool.core.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TimesTest {
  @Test
  void theUsualSpellingMeansWhatThePatternMakesOfIt() {
    Random random = new Random(2);
    for (int trial = 0; trial < 5000; trial++) {
      Instant instant =
          Instant.ofEpochSecond(
              random.nextLong(-60_000_000_000L, 250_000_000_000L),
              trial % 2 * 1_000_000L * random.nextInt(1000));
      assertThat(Times.format(instant)).isEqualTo(instant.toString());
      StringBuilder text = new StringBuilder(instant.toString());
      assertThat(Times.parse(text.toString())).isEqualTo(instant);
      text.setCharAt(random.nextInt(text.length() - 1), "0369-:T x".charAt(random.nextInt(9)));
      // A small z takes the same text through the pattern.
      assertThat(Times.parse(text.toString()))
          .isEqualTo(Times.parse(text.toString().replace('Z', 'z')));
    }
  }
}
