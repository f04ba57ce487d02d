package io.kernelpool.store.codec;

import io.kernelpool.core.bytes.Codec;
import org.jspecify.annotations.Nullable;

/**
 * The start of a series' head, which can be read without opening the series.
 *
 * @param group null for a lone series
 * @param leastRecentEventAt of the series and each of its tracks, by the wall clock
 */
public record SeriesLabel(@Nullable String group, long leastRecentEventAt) {
  public static final Codec<SeriesLabel> CODEC =
      new Codec<>(
          (out, label) ->
              out.putNullable(Codec.TEXT, label.group).putLong(label.leastRecentEventAt),
          in -> new SeriesLabel(in.getNullable(Codec.TEXT), in.getLong()));
}
