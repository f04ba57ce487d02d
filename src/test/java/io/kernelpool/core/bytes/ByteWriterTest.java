package io.kernelpool.core.bytes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ByteWriterTest {
  @Test
  void whateverIsWrittenIsReadBackToTheLastBit() {
    Random random = new Random(8);
    for (int trial = 0; trial < 500; trial++) {
      long whole = trial < 2 ? Long.MAX_VALUE + trial : random.nextLong() >> random.nextInt(64);
      int[] letters = random.ints(random.nextInt(200), 0, trial % 2 == 0 ? 0x80 : 0xD000).toArray();
      String text = "name" + new String(letters, 0, letters.length) + (trial % 3 == 0 ? "😀" : "");
      double[] numbers = random.doubles(random.nextInt(trial % 50 == 0 ? 40_000 : 9)).toArray();
      ByteReader in =
          new ByteReader(
              ByteWriter.bytesOf(
                  out ->
                      out.putLong(whole)
                          .putText(text)
                          .putDoubles(numbers)
                          .putInt((int) whole)
                          .putFixed(whole)));
      assertThat(in.getLong()).isEqualTo(whole);
      assertThat(in.getText()).isEqualTo(text);
      assertThat(in.getDoubles()).isEqualTo(numbers);
      assertThat(in.getInt()).isEqualTo((int) whole);
      assertThat(in.getFixed()).isEqualTo(whole);
      assertThat(in.hasMore()).isFalse();
    }
  }

  @Test
  void writingInsideAnotherWritingSpoilsNeither() {
    assertThat(
            ByteWriter.bytesOf(
                outer ->
                    outer
                        .putByte(1)
                        .putRaw(ByteWriter.bytesOf(inner -> inner.putByte(2)))
                        .putByte(3)))
        .containsExactly(1, 2, 3);
  }
}
