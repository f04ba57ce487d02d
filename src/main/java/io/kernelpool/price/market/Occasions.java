package io.kernelpool.price.market;

import io.kernelpool.core.bytes.Codec;

/** What sets a bar apart from its hour: its minute, and what is announced in it. */
record Occasions(Minutes minutes, Impacts impacts) {
  static final Occasions NONE = new Occasions(Minutes.NONE, Impacts.NONE);

  static final Codec<Occasions> CODEC =
      new Codec<>(
          (out, all) -> out.put(Minutes.CODEC, all.minutes).put(Impacts.CODEC, all.impacts),
          in -> new Occasions(in.get(Minutes.CODEC), in.get(Impacts.CODEC)));

  /** From trials: a bar teaches as if it were at most this many times the expected. */
  private static final double LARGEST_SURPRISE = 5;

  /** An announcement is all that is special about its minute. */
  double factor(Timing timing) {
    return timing.announced().isEmpty() ? minutes.factor(timing) : impacts.factor(timing);
  }

  /** {@code surprise} is a return's size over the one that was expected with this factor. */
  Occasions after(Timing timing, double surprise) {
    double kept = Math.min(surprise, LARGEST_SURPRISE);
    return timing.announced().isEmpty()
        ? new Occasions(minutes.after(timing, kept), impacts)
        : new Occasions(minutes, impacts.after(timing, kept));
  }
}
