package io.kernelpool.core.input;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.error.RefusedException;

/** A bid and an ask. Only a series that is screened takes a bid that is above its ask. */
public record Quote(double bid, double ask) {
  public Quote {
    Tick.requirePositive("bid", bid);
    Tick.requirePositive("ask", ask);
  }

  public double middle() {
    return bid / 2 + ask / 2;
  }

  /** As a share of the middle; below 0 where the quote is crossed. */
  public double spread() {
    return (ask - bid) / middle();
  }

  public boolean isCrossed() {
    return bid > ask;
  }

  /** Why a crossed quote can't be used, with more words after the figures. */
  public RefusedException crossing(String more) {
    return Reason.INVALID.because("bid", bid + " is above the ask, " + ask + more);
  }
}
