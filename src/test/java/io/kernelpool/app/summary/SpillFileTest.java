package io.kernelpool.app.summary;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.pool.monitor.NeweyWest;
import io.kernelpool.pool.monitor.Sequence;
import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpillFileTest {
  @ParameterizedTest
  @ValueSource(ints = {5, 1024, 1025, 2048, 5000})
  void columnsOnDiskGiveTheTestsOfArraysInMemory(int length) throws IOException {
    Random random = new Random(length);
    double[] first = random.doubles(length).toArray();
    double[] second = random.doubles(length).toArray();
    try (SpillFile file = new SpillFile()) {
      SpillFile.Column a = file.newColumn();
      SpillFile.Column b = file.newColumn();
      double[] differences = new double[length];
      for (int t = 0; t < length; t++) {
        a.add(first[t]);
        b.add(second[t]);
        differences[t] = first[t] - second[t];
      }
      assertThat(NeweyWest.tStatistic(a.toSequence().zip(b.toSequence(), (x, y) -> x - y)))
          .isPresent()
          .isEqualTo(NeweyWest.tStatistic(Sequence.of(differences)));
    }
  }
}
