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
 * @param rememberedFrom when the oldest remembered target settled, once any has been forgotten
 */
public record Head(
    @Nullable Shape shape,
    String signature,
    long nextSerial,
    long forecastClock,
    long settledTargets,
    long rememberedFrom) {
  public static Head empty(String signature) {
    return new Head(null, signature, 0, Long.MIN_VALUE, 0, Long.MIN_VALUE);
  }

  public Head withRule(@Nullable Shape newShape, String newSignature) {
    return new Head(
        newShape, newSignature, nextSerial, forecastClock, settledTargets, rememberedFrom);
  }

  public Head withSerialTaken() {
    return new Head(
        shape, signature, nextSerial + 1, forecastClock, settledTargets, rememberedFrom);
  }

  public Head withForecastAt(long time) {
    return new Head(
        shape,
        signature,
        nextSerial,
        Math.max(time, forecastClock),
        settledTargets,
        rememberedFrom);
  }

  public Head withTargetSettled(long oldestRemembered) {
    return new Head(
        shape, signature, nextSerial, forecastClock, settledTargets + 1, oldestRemembered);
  }
}
