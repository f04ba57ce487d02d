package io.kernelpool.support;

import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.text.Times;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * A made-up trading session in one-minute bars, with gaps and prices that share a time. The desk's
 * own member forecasts every minute, gaps included, at horizons 1 and 3.
 */
public record Desk(List<Tick> prices, List<Forecast> forecasts) {
  public static final String MEMBER = "desk";
  public static final long MINUTE = 60_000;
  public static final long START = Instant.parse("2025-10-20T09:00:00Z").toEpochMilli();

  public static Desk of(int minutes, long seed, String... pairs) {
    Random random = new Random(seed);
    List<Tick> prices = new ArrayList<>();
    List<Forecast> forecasts = new ArrayList<>();
    for (String pair : pairs) {
      double rate = 1.4;
      for (int minute = 0, silent = 0; minute < minutes; minute++) {
        long start = START + minute * MINUTE;
        silent =
            silent == 0 && random.nextInt(12) == 0
                ? 1 + random.nextInt(4)
                : Math.max(0, silent - 1);
        for (int second : random.ints(silent > 0 ? 0 : 4, 0, 6).sorted().toArray()) {
          rate *= Math.exp(random.nextGaussian() / 2000);
          prices.add(new Tick(pair, start + 10_000L * second, rate, false, Events.HERE));
        }
        // Some come just before the bar starts, and most just after.
        long issuedAt = start + 1000L * (random.nextInt(8) - 2);
        for (int horizon : List.of(1, 3)) {
          String target = Times.target(Instant.ofEpochMilli(start + (horizon - 1) * MINUTE));
          Normal forecast = Normal.of(0, Math.sqrt(horizon) * (0.08 + random.nextDouble() / 20));
          forecasts.add(
              new Forecast(pair, target, horizon, MEMBER, issuedAt, true, forecast, Events.HERE));
        }
      }
    }
    prices.sort(Input.TIME_ORDER);
    forecasts.sort(Input.TIME_ORDER);
    return new Desk(prices, forecasts);
  }

  public List<Input> inTimeOrder() {
    return Stream.<Input>concat(prices.stream(), forecasts.stream())
        .sorted(Input.TIME_ORDER)
        .toList();
  }
}
