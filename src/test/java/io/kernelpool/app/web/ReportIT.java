package io.kernelpool.app.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.cli.Cli;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.support.Events;
import io.kernelpool.support.GroupedPanel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Charts that only some tracks have, in a backtest's report and a real browser. */
class ReportIT {
  @TempDir Path folder;

  @Test
  void whereAutoIsPublishedItsBlendAndTheWeightsInsideItAreCharted() throws Exception {
    Path out = folder.resolve("blend");
    Cli.output(
        "backtest",
        Events.write(
            folder.resolve("blend.jsonl"),
            GroupedPanel.of(
                1,
                60,
                1,
                (series, step, random) ->
                    new GroupedPanel.Round(
                        Map.of("near", Normal.of(0, 1), "far", Normal.of(1, 1)),
                        random.nextGaussian() - step / 40.0))),
        "--publish",
        "auto",
        "--out",
        out);
    try (Browser browser = new Browser()) {
      browser
          .open(out.resolve("report.html").toUri().toString())
          .awaitText("What auto blends")
          .awaitText("Weights (auto)")
          .awaitText("skill-quantile")
          .photograph("report-blend");
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void aPriceSeriesShowsItsRateItsFanAndItsBreaches() throws Exception {
    List<String> rows = new ArrayList<>(List.of("date,EURUSD"));
    Random random = new Random(1);
    double rate = 1.1;
    for (int day = 0; day < 80; day++) {
      rate *= Math.exp(day == 70 ? -0.05 : 0.003 * random.nextGaussian());
      rows.add(LocalDate.of(2025, 1, 1).plusDays(day) + "," + rate);
    }
    Path prices = Files.write(folder.resolve("prices.csv"), rows);
    Path out = folder.resolve("desk");
    Cli.output(
        "backtest", prices, "--bar=1d", "--forecasters=volatility", "--risk=0.99", "--out", out);
    try (Browser browser = new Browser()) {
      browser
          .open(out.resolve("report.html").toUri().toString())
          .awaitText("Last close\n" + String.format(Locale.ROOT, "%.4f", rate))
          .awaitText("99% VaR")
          .awaitText("Kupiec")
          .awaitCharts(5);
      // The last line of the first chart marks the breaches, and the fall must be among them.
      double fallen = Double.parseDouble(rows.get(71).split(",")[1]);
      assertThat((List<?>) browser.run("return livePlots[0].data.at(-1).filter(isKnown)"))
          .hasSizeLessThan(10)
          .anyMatch(marked -> Math.abs((Double) marked - fallen) < 1e-9);
      assertThat(browser.errors()).isEmpty();
      browser.photograph("report-prices");
    }
  }
}
