package io.kernelpool.core.id;

import java.util.Comparator;

/** One series at one horizon: the unit that learns weights. */
public record TrackId(String series, int horizon) implements Comparable<TrackId> {
  private static final Comparator<TrackId> ORDER =
      Comparator.comparing(TrackId::series).thenComparingInt(TrackId::horizon);

  @Override
  public int compareTo(TrackId other) {
    return ORDER.compare(this, other);
  }
}
