package io.kernelpool.core.input;

import org.jspecify.annotations.Nullable;

/**
 * An operator's order to drop a series' state.
 *
 * @param member the one member to drop, or null for the whole series
 */
public record Forget(String series, @Nullable String member, long time, Origin origin)
    implements Input {
  public Forget {
    Limits.name("series", series);
    if (member != null) {
      Limits.name("member", member);
    }
  }
}
