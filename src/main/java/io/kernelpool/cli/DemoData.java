package io.kernelpool.cli;

import static io.kernelpool.market.PriceSettings.BAR;
import static io.kernelpool.market.PriceSettings.CLOSED;
import static io.kernelpool.market.PriceSettings.FORECASTERS;
import static io.kernelpool.pool.PoolSettings.GRACE;
import static io.kernelpool.pool.PoolSettings.RISK;
import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.Schemes.SCHEMES;
import static java.util.Objects.requireNonNull;

import io.kernelpool.engine.Settings;
import io.kernelpool.event.Tick;
import io.kernelpool.feed.Windows;
import io.kernelpool.pool.PoolSettings;
import io.kernelpool.source.EventFiles;
import io.kernelpool.source.RateRounds;
import io.kernelpool.source.ReadOptions;
import io.kernelpool.source.Remarks;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * The European Central Bank's daily euro reference rates, which the build puts in the jar.
 *
 * @param prices in time order
 * @param rounds how many the service will score
 */
record DemoData(List<Tick> prices, long rounds) {
  static final Windows WINDOWS = new Windows(List.of(60, 125, 250));

  private static final String FILE = "eurofxref-hist.xml";
  private static final List<String> CURRENCIES = List.of("CHF", "GBP", "JPY", "USD");

  /** A trading day about 880 before the data ends, on 2023-02-21. */
  private static final long FIRST_DAY = Instant.parse("2019-09-16T00:00:00Z").toEpochMilli();

  /** The demo's own defaults: a daily bar for each working day, and everything switched on. */
  static PoolSettings.Builder settings() {
    return PoolSettings.builder()
        .parse(SCHEMES, "all")
        .parse(PUBLISH, "auto")
        .parse(RISK, "0.99")
        .parse(GRACE, "1s")
        .parse(BAR, "1d")
        .parse(CLOSED, "Sat 00:00-Mon 00:00")
        .parse(FORECASTERS, "all");
  }

  static DemoData read(Settings settings, Windows windows, Remarks remarks) throws IOException {
    ReadOptions options = ReadOptions.rates(windows, CURRENCIES);
    try (EventFiles files = new EventFiles(options, remarks)) {
      files.read(FILE, requireNonNull(DemoData.class.getResourceAsStream(FILE), FILE));
      List<Tick> prices = new ArrayList<>();
      files.prices().events().forEachRemaining(prices::add);
      prices.removeIf(tick -> tick.time() < FIRST_DAY);
      long rounds = 0;
      for (String currency : CURRENCIES) {
        Iterator<Tick> own =
            prices.stream().filter(tick -> tick.series().equals(currency)).iterator();
        rounds += new RateRounds(own, settings.pricesOf(currency), windows, remarks).countScored();
      }
      return new DemoData(prices, rounds);
    }
  }
}
