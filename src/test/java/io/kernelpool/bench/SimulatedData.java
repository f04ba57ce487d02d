package io.kernelpool.bench;

import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Quantiles;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.value.Value;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Events;
import io.kernelpool.wire.json.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Random;
import java.util.zip.GZIPOutputStream;

/** Stand-ins of about the size of the real files that whole commands are timed on. */
final class SimulatedData {
  static final String HOURLY = "fx/hourly/USDCAD.csv.gz";
  static final String DAILY = "fx/four-rates.csv";
  static final String SEASON = "panels/flu-2023.jsonl.gz";
  static final String TABLE = "tables/inflation-surveys.csv";

  private static final long WEEK = Duration.ofDays(7).toMillis();

  private SimulatedData() {}

  static Path writeTo(Path folder) throws IOException {
    Random random = new Random(1);
    try (PrintStream out = open(folder, HOURLY)) {
      out.println("date,open,high,low,close");
      double close = 1.3;
      for (int bar = 0; bar < 20_000; bar++) {
        double open = close;
        close *= Math.exp(random.nextGaussian() / 1000);
        out.printf(
            Locale.ROOT,
            "%s,%.5f,%.5f,%.5f,%.5f%n",
            Instant.ofEpochSecond(1_500_001_200L + 3600L * bar),
            open,
            Math.max(open, close) + random.nextDouble() / 1000,
            Math.min(open, close) - random.nextDouble() / 1000,
            close);
      }
    }
    try (PrintStream out = open(folder, DAILY)) {
      out.println("DATE,DEXUSUK");
      double rate = 1.5;
      for (int day = 0; day < 6800; day++) {
        rate *= Math.exp(random.nextGaussian() / 200);
        out.printf(Locale.ROOT, "%s,%.4f%n", LocalDate.ofEpochDay(10_000 + day), rate);
      }
    }
    try (PrintStream out = open(folder, TABLE)) {
      out.println("date,rlz,first,second");
      for (int row = 0; row < 130; row++) {
        out.printf(
            Locale.ROOT,
            "%s,%.2f,%.2f,%.2f%n",
            LocalDate.of(1990, 1, 1).plusMonths(3L * row),
            random.nextGaussian(),
            random.nextGaussian(),
            random.nextGaussian());
      }
    }
    try (PrintStream out = open(folder, SEASON)) {
      for (int week = 0; week < 30; week++) {
        for (int series = 0; series < 20; series++) {
          writeWeek(out, "place-" + series, week, random);
        }
      }
    }
    return folder;
  }

  private static void writeWeek(PrintStream out, String series, int week, Random random)
      throws IOException {
    double[] levels = Lists.toDoubles(PoolSettings.LEVELS.defaultValue(), Double::doubleValue);
    for (int horizon = 0; horizon < 4; horizon++) {
      for (int member = 0; member < 28; member++) {
        Normal belief = Normal.of(100 + 10 * random.nextGaussian(), 5 + 20 * random.nextDouble());
        write(
            out,
            new Forecast(
                series,
                "week-" + (week + horizon),
                horizon,
                "team-" + member,
                week * WEEK,
                true,
                Quantiles.of(levels, belief.quantiles(levels)),
                Events.HERE));
      }
    }
    write(
        out,
        new Outcome(
            series,
            "week-" + week,
            null,
            week * WEEK + 1,
            new Value.Scalar(100 + 15 * random.nextGaussian()),
            Events.HERE));
  }

  private static void write(PrintStream out, Input input) throws IOException {
    out.write(Json.of(input));
    out.println();
  }

  private static PrintStream open(Path folder, String name) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    OutputStream bytes = Files.newOutputStream(file);
    return new PrintStream(name.endsWith(".gz") ? new GZIPOutputStream(bytes) : bytes);
  }
}
