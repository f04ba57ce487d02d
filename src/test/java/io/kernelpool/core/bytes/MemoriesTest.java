package io.kernelpool.core.bytes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class MemoriesTest {
  private int encodings;
  private int decodings;

  private final MemoryFormat<Integer> count =
      new MemoryFormat<>(
          "count",
          1,
          new Codec<>(
              (out, value) -> {
                encodings++;
                out.putInt(value);
              },
              in -> {
                decodings++;
                return in.getInt();
              }),
          0);

  @Test
  void aMemoryIsDecodedOnceAndEncodedWhenItIsSaved() {
    Memories memories = Memories.CODEC.decode(Memories.CODEC.encode(Memories.NONE.with(count, 1)));
    encodings = 0;
    for (int lesson = 0; lesson < 100; lesson++) {
      memories = memories.with(count, memories.get(count) + 1);
    }
    assertThat(List.of(decodings, encodings)).containsExactly(1, 0);
    byte[] saved = Memories.CODEC.encode(memories);
    assertThat(Memories.CODEC.encode(memories)).isEqualTo(saved);
    assertThat(encodings).isOne();
    assertThat(Memories.CODEC.decode(saved).get(count)).isEqualTo(101);
  }

  @Test
  void anEarlierStateStaysAsItWasAndKeepsItsSize() {
    Memories earlier = Memories.NONE.with(count, 1);
    Memories later = earlier.with(count, Integer.MAX_VALUE);
    int size = later.heapBytes();
    Memories.CODEC.encode(later);
    assertThat(earlier.get(count)).isOne();
    assertThat(later.heapBytes()).isEqualTo(size);
  }

  @Test
  void aMemoryThatNobodyReadsIsSavedAsItCame() {
    MemoryFormat<String> newer = new MemoryFormat<>("other", 7, Codec.TEXT, "");
    Memories stored =
        Memories.CODEC.decode(Memories.CODEC.encode(Memories.NONE.with(newer, "kept")));
    Memories again = Memories.CODEC.decode(Memories.CODEC.encode(stored.with(count, 2)));
    assertThatThrownBy(() -> again.get(new MemoryFormat<>("other", 6, Codec.TEXT, "")))
        .isInstanceOf(StoreFailure.class);
    assertThat(again.get(newer)).isEqualTo("kept");
  }
}
