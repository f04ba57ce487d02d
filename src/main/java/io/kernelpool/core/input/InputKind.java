package io.kernelpool.core.input;

import java.util.Locale;

/** The kinds of input; each has its own topic. */
public enum InputKind {
  FORECASTS,
  OUTCOMES,
  RATES;

  public static InputKind of(Input input) {
    return input instanceof Forecast ? FORECASTS : input instanceof Outcome ? OUTCOMES : RATES;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The field that holds the time of such an input. */
  public String timeField() {
    return switch (this) {
      case FORECASTS -> "issuedAt";
      case OUTCOMES -> "observedAt";
      case RATES -> "at";
    };
  }
}
