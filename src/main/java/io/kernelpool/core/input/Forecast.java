package io.kernelpool.core.input;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.text.Times;

/**
 * One member's forecast for one round.
 *
 * @param timeGiven false if {@code issuedAt} was filled in, so that it can't tell a repeat apart
 */
public record Forecast(
    String series,
    String target,
    int horizon,
    String member,
    long issuedAt,
    boolean timeGiven,
    Distribution distribution,
    Origin origin)
    implements Event {

  public Forecast {
    Limits.name("series", series);
    target = Times.canonicalTarget(Limits.name("target", target));
    Limits.name("member", member);
    Times.checked("issuedAt", issuedAt);
    Limits.require("distribution", distribution.numbers(), Limits.NUMBERS_IN_FORECAST, "numbers");
    if (distribution instanceof Categorical categorical) {
      categorical.labels().forEach(label -> Limits.name("distribution.probabilities", label));
    }
  }

  @Override
  public long time() {
    return issuedAt;
  }
}
