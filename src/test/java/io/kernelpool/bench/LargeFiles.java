package io.kernelpool.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.kernelpool.support.Node;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Times the backtest of a large file, and of a tenth of it, in a small heap. */
final class LargeFiles {

  private static final List<String> PAIRS = List.of("EUR/USD", "GBP/USD", "USD/CHF", "USD/CAD");
  private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");
  private static final int LEVELS = 19;
  private static final int MODELS = 5;
  private static final int PLACES = 50;
  private static final int HORIZONS = 2;

  private LargeFiles() {}

  /** Writes some rows of a file, after its header. */
  private interface Rows {
    void write(Writer out, int count) throws IOException;
  }

  static void run(Path folder) throws IOException, InterruptedException {
    compare(
        folder,
        "ticks",
        10_000_000,
        LargeFiles::ticks,
        "--bar",
        "1h",
        "--forecasters",
        "volatility");
    compare(folder, "rows of a long table", 5_000_000, LargeFiles::quantiles);
  }

  private static void compare(Path folder, String what, int count, Rows rows, String... flags)
      throws IOException, InterruptedException {
    double tenth = seconds(folder, count / 10, rows, flags);
    double whole = seconds(folder, count, rows, flags);
    System.out.printf(
        Locale.ROOT,
        "%,d %s, 256 MB heap: %.1f s, and a tenth %.1f s, so %.1f x (target: at most 12)%n",
        count,
        what,
        whole,
        tenth,
        whole / tenth);
  }

  private static double seconds(Path folder, int count, Rows rows, String... flags)
      throws IOException, InterruptedException {
    Path file = folder.resolve("large.csv");
    try (Writer out = Files.newBufferedWriter(file)) {
      rows.write(out, count);
    }
    List<String> command =
        new ArrayList<>(
            Node.jar(
                "256m", "backtest", file.toString(), "--out", folder.resolve("large").toString()));
    command.addAll(List.of(flags));
    long start = System.nanoTime();
    Node.Ended ended = Node.run(folder, command);
    assertThat(ended.status()).as(ended.err()).isZero();
    return (System.nanoTime() - start) / 1e9;
  }

  private static void ticks(Writer out, int count) throws IOException {
    Random random = new Random(1);
    double[] rates = {1.1, 1.3, 0.9, 1.35};
    out.write("timestamp,symbol,bid,ask\n");
    for (int row = 0; row < count; row++) {
      int pair = row % rates.length;
      rates[pair] *= 1 + 3e-5 * random.nextGaussian();
      long points = Math.round(rates[pair] * 1e5);
      out.write(
          START.plusMillis(310L * row)
              + ","
              + PAIRS.get(pair)
              + ","
              + points / 1e5
              + ","
              + (points + 10) / 1e5
              + "\n");
    }
  }

  /** Model by model, so that the rows have to be sorted. */
  private static void quantiles(Writer out, int count) throws IOException {
    Random random = new Random(1);
    int perDay = PLACES * HORIZONS;
    int rounds = count / LEVELS / MODELS + 1;
    out.write("location,target_end_date,forecast_date,model,quantile_level,predicted,observed\n");
    for (int forecast = 0; forecast < rounds * MODELS; forecast++) {
      int round = forecast % rounds;
      int place = round % PLACES;
      LocalDate issued = LocalDate.ofInstant(START, ZoneOffset.UTC).plusDays(round / perDay);
      LocalDate target = issued.plusDays(1 + round % perDay / PLACES);
      String start =
          "place" + place + "," + target + "," + issued + ",model" + forecast / rounds + ",";
      long observed = 90 + Math.floorMod((target.toEpochDay() * 31 + place) * 7919, 21);
      double centre = 100 + 2 * random.nextGaussian();
      for (int level = 1; level <= LEVELS; level++) {
        out.write(
            start
                + level / 20.0
                + ","
                + Math.round(100 * (centre + level - 10)) / 100.0
                + ","
                + observed
                + "\n");
      }
    }
  }
}
