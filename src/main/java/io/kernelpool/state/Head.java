package io.kernelpool.state;

import io.kernelpool.distribution.Shape;
import org.jspecify.annotations.Nullable;

/**
 * A series' counters and clocks. The clocks are event time.
 *
 * @param shape set by the first forecast
 * @param signature the settings that stored scores depend on
 * @param nextSerial numbers forecasts and outcomes in order of arrival
 * @param forecastClock the latest issuedAt seen
 */
public record Head(
    @Nullable Shape shape, String signature, long nextSerial, long forecastClock, Settled settled) {
  public static final Head EMPTY = new Head(null, "", 0, Long.MIN_VALUE, new Settled(0, "", null));

  /**
   * The targets that have settled, in outline.
   *
   * @param greatest the last of them by length, and then as text
   * @param oldest the oldest that is remembered, once any has been forgotten
   */
  public record Settled(long count, String greatest, @Nullable Remembered oldest) {}

  public Head withRule(@Nullable Shape newShape, String newSignature) {
    return new Head(newShape, newSignature, nextSerial, forecastClock, settled);
  }

  public Head withSerialTaken() {
    return new Head(shape, signature, nextSerial + 1, forecastClock, settled);
  }

  public Head withForecastAt(long time) {
    return new Head(shape, signature, nextSerial, Math.max(time, forecastClock), settled);
  }

  public Head withSettled(Settled next) {
    return new Head(shape, signature, nextSerial, forecastClock, next);
  }
}
