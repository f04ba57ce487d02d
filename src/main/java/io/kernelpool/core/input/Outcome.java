package io.kernelpool.core.input;

import io.kernelpool.core.text.Times;
import io.kernelpool.core.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * What happened at one target.
 *
 * @param horizon the one horizon that this settles, or null for all
 */
public record Outcome(
    String series,
    String target,
    @Nullable Integer horizon,
    long observedAt,
    Value value,
    Origin origin)
    implements Event {

  public Outcome {
    Limits.name("series", series);
    target = Times.canonicalTarget(Limits.name("target", target));
    Times.checked("observedAt", observedAt);
    Limits.require("value", value.shape().dimension(), Limits.NUMBERS_IN_FORECAST, "numbers");
    if (value instanceof Value.Label label) {
      Limits.name("value", label.label());
    }
  }

  @Override
  public long time() {
    return observedAt;
  }

  public boolean settles(int roundHorizon) {
    return horizon == null || horizon == roundHorizon;
  }
}
