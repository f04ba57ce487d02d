package io.kernelpool.app.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.cli.Cli;
import io.kernelpool.support.Desk;
import io.kernelpool.support.Events;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeskPageIT {
  private static final String HOSTILE = "<img src=x>";

  @TempDir Path folder;

  @Test
  void theTrackPageMarksAnnouncementsAndListsTheLightsBreaches() throws Exception {
    Path calendar =
        Files.writeString(
            folder.resolve("calendar.csv"),
            "at,name\n2025-10-20 12:40,"
                + HOSTILE
                + "\n2025-10-20 13:04,rate decision\n2025-11-07 13:30,payrolls\n");
    Path ticks = Events.write(folder.resolve("ticks.jsonl"), Desk.of(240, 1, "pair").prices());
    Cli.output(
        "backtest",
        ticks,
        "--bar=1m",
        "--forecasters=volatility",
        "--horizons=1,5",
        "--risk=0.95",
        "--calendar",
        calendar,
        "--out",
        folder);
    String report = folder.resolve("report.html").toUri().toString();
    try (Browser browser = new Browser()) {
      browser
          .open(report + "#series=pair&horizon=1")
          .awaitText("The 95% breaches of the last")
          .awaitText("Kupiec")
          .awaitText(HOSTILE)
          .awaitText("payrolls\tcoming")
          .photograph("desk");
      assertThat(browser.count("img")).isZero();
      assertThat(browser.run("return document.body.innerText").toString())
          .containsPattern("% (green|amber|red)");
      browser
          .open(report + "#series=pair&horizon=5")
          .awaitText("These rounds overlap")
          .photograph("desk-ahead");
      assertThat(browser.run("return document.body.innerText").toString()).doesNotContain("Kupiec");
      assertThat(browser.errors()).isEmpty();
    }
  }
}
