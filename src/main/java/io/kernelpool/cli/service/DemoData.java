package io.kernelpool.cli.service;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.GRACE;
import static io.kernelpool.pool.round.PoolSettings.RISK;
import static io.kernelpool.price.calendar.PriceSettings.BAR;
import static io.kernelpool.price.calendar.PriceSettings.CLOSED;
import static io.kernelpool.price.calendar.PriceSettings.FORECASTERS;
import static java.util.Objects.requireNonNull;

import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.input.Tick;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.files.EventFiles;
import io.kernelpool.files.price.PriceEvents;
import io.kernelpool.files.reading.ReadOptions;
import io.kernelpool.files.reading.ReadingListener;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.feed.Basket;
import io.kernelpool.price.feed.WindowLengths;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The European Central Bank's daily euro reference rates, which the build puts in the jar.
 *
 * @param prices in time order
 * @param rounds how many the service will score
 */
public record DemoData(List<Tick> prices, long rounds) {
  public static final WindowLengths WINDOWS = new WindowLengths(List.of(60, 125, 250));

  private static final String FILE = "eurofxref-hist.xml";
  private static final List<String> CURRENCIES = List.of("CHF", "GBP", "JPY", "USD");

  /** The cross of two of the euro's rates. */
  private static final Basket CROSS =
      new Basket("USD/JPY", new TreeMap<>(Map.of("EUR/JPY", 1.0, "EUR/USD", -1.0)));

  /** A trading day about 880 before the data ends, on 2023-02-21. */
  private static final long FIRST_DAY = Instant.parse("2019-09-16T00:00:00Z").toEpochMilli();

  /** The demo's own defaults: a daily bar for each working day, and everything switched on. */
  public static PoolSettings.Builder settings() {
    return PoolSettings.builder()
        .parse(SCHEMES, "all")
        .parse(PUBLISH, "auto")
        .parse(RISK, "0.99")
        .parse(GRACE, "1s")
        .parse(PoolSettings.GROUP, "fx")
        .parse(BAR, "1d")
        .parse(CLOSED, "Sat 00:00-Mon 00:00")
        .parse(FORECASTERS, "all");
  }

  /** With the demo's basket, unless the user has some or has set its legs apart. */
  public static Settings withCross(Settings settings) {
    try {
      return settings.baskets().all().isEmpty() ? settings.withBaskets(List.of(CROSS)) : settings;
    } catch (RefusedException legsDiffer) {
      return settings;
    }
  }

  public static DemoData read(Settings settings, WindowLengths windows, ReadingListener listener)
      throws IOException {
    ReadOptions options = ReadOptions.rates(windows, CURRENCIES);
    try (EventFiles files = new EventFiles(options, listener)) {
      files.read(FILE, requireNonNull(DemoData.class.getResourceAsStream(FILE), FILE));
      List<Tick> prices = new ArrayList<>();
      files
          .prices()
          .events()
          .forEachRemaining(
              tick ->
                  prices.add(
                      new Tick(
                          "EUR/" + tick.series(),
                          tick.time(),
                          tick.price(),
                          false,
                          tick.origin())));
      prices.removeIf(tick -> tick.time() < FIRST_DAY);
      Map<String, List<Tick>> bySeries =
          new HashMap<>(prices.stream().collect(Collectors.groupingBy(Tick::series)));
      // Every rate has every day, so a basket has as many rounds as a leg under its settings would.
      for (Basket basket : settings.baskets().all()) {
        if (bySeries.keySet().containsAll(basket.legs())) {
          bySeries.put(basket.name(), requireNonNull(bySeries.get(basket.weights().firstKey())));
        }
      }
      long rounds = 0;
      for (Map.Entry<String, List<Tick>> series : bySeries.entrySet()) {
        rounds +=
            new PriceEvents(
                    series.getValue().iterator(),
                    settings.pricesOf(series.getKey()),
                    windows,
                    listener)
                .countScored();
      }
      return new DemoData(prices, rounds);
    }
  }
}
