package io.kernelpool.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.input.Extremes;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.math.Lists;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.support.Desk;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Backtests of highs and lows, calendars and baskets. */
class CalendarAndBarsTest {
  private static final String[] BARS = {
    "--bar", "1m", "--forecasters", "volatility", "--resolution", "4"
  };
  private static final List<Tick> TICKS = Desk.of(80, 1, "pair").prices();

  @TempDir Path folder;

  /** Each minute's last tick, with its extremes. */
  private static List<Tick> bars() {
    Map<Long, Tick> byStart = new TreeMap<>();
    for (Tick tick : TICKS) {
      long start = tick.time() - tick.time() % Desk.MINUTE;
      byStart.merge(
          start,
          new Tick("pair", start, tick.price(), false, Events.HERE),
          (earlier, later) -> later.reaching(earlier.reach()));
    }
    return List.copyOf(byStart.values());
  }

  private Path table(String header, String row, List<Tick> bars) throws IOException {
    Stream<String> rows =
        bars.stream()
            .map(
                bar ->
                    row.formatted(
                        Instant.ofEpochMilli(bar.time()),
                        bar.reach().high(),
                        bar.reach().low(),
                        bar.price()));
    return Files.write(
        folder.resolve("pair.csv"), Stream.concat(Stream.ofNullable(header), rows).toList());
  }

  private List<JsonNode> pooled(Path input, String... flags) {
    Cli.output("backtest", input, BARS, flags, "--out", folder.resolve("out"));
    return Jsons.lines(folder.resolve("out/pooled.jsonl"));
  }

  private Path write(String name, List<Tick> prices) throws IOException {
    return Events.write(folder.resolve(name), prices);
  }

  @Test
  void ticksAFeedOfBarsAndEveryKindOfFileOfThemGiveTheSameNumbers() throws IOException {
    List<JsonNode> ofTicks = pooled(write("ticks.jsonl", TICKS));
    assertThat(pooled(write("bars.jsonl", bars()))).hasSizeGreaterThan(40).isEqualTo(ofTicks);
    assertThat(pooled(table("Date,Open,High,Low,Close", "%s,%4$s,%s,%s,%s", bars())))
        .isEqualTo(ofTicks);
    assertThat(pooled(table(null, "%s,%4$s,%s,%s,%s", bars()))).isEqualTo(ofTicks);
    assertThat(pooled(table("time,o,l,h,c", "%1$s,%4$s,%3$s,%2$s,%4$s", bars())))
        .isEqualTo(ofTicks);
    assertThat(
            pooled(
                table(
                    "time,BidHigh,BidLow,BidClose,AskHigh,AskLow,AskClose",
                    "%s,%s,%s,%s,%2$s,%3$s,%4$s",
                    bars())))
        .isEqualTo(ofTicks);
    List<JsonNode> ofCloses = pooled(table("Date,Close,Volume", "%s,%4$s,1", bars()));
    assertThat(ofCloses).isNotEqualTo(ofTicks);
    assertThat(pooled(table("Date,Open,High,Low,Close", "%s,%4$s,%4$s,0,%4$s", bars())))
        .isEqualTo(ofCloses);
  }

  @Test
  void noForecastChangesWithALaterBar() throws IOException {
    List<Tick> changed = new ArrayList<>(bars());
    Tick bar = changed.get(50);
    changed.set(
        50,
        new Tick("pair", bar.time(), bar.price() * 1.0001, false, Events.HERE)
            .reaching(new Extremes(bar.price() * 1.001, bar.price() * 0.999)));
    Predicate<JsonNode> earlier =
        each ->
            !Instant.parse(each.get("issuedAt").asText()).isAfter(Instant.ofEpochMilli(bar.time()));
    List<JsonNode> before = pooled(write("a.jsonl", bars()), "--horizons", "1,3");
    List<JsonNode> after = pooled(write("b.jsonl", changed), "--horizons", "1,3");
    assertThat(Lists.filter(after, earlier))
        .hasSizeGreaterThan(50)
        .isEqualTo(Lists.filter(before, earlier));
    assertThat(Lists.filter(after, earlier.negate()))
        .isNotEmpty()
        .doesNotContainAnyElementsOf(before);
  }

  @Test
  void aPriceWhoseHighIsBelowItsLowIsRejected() {
    assertThat(((Rejected) Events.decode("{'series':'s','rate':2,'high':1,'low':3}")).message())
        .contains("high", "below the low");
  }

  @Test
  void aCalendarBesideTheSettingsWidensItsSeriesBarsInItsZoneAndSaysWhenItHasRunOut()
      throws IOException {
    Files.writeString(
        folder.resolve("events.csv"),
        """
        at,name,series
        2025-10-20 12:00:30,local,pa*
        2025-10-20T10:10:00Z,zoned,
        2025-10-20 12:05,elsewhere,other
        """);
    String config =
        Files.writeString(
                folder.resolve("desk.yaml"), "pool: {calendar: events.csv, zone: Europe/Berlin}")
            .toString();
    Path ticks = write("ticks.jsonl", TICKS);
    Map<String, Double> plain = widths(pooled(ticks, "--zone", "Europe/Berlin"));
    assertThat(
            widths(pooled(ticks, "--config", config)).entrySet().stream()
                .filter(each -> each.getValue() > 3 * plain.get(each.getKey()))
                .map(Map.Entry::getKey))
        .containsExactly("2025-10-20T10:00:00Z", "2025-10-20T10:10:00Z");
    assertThat(Cli.run("backtest", ticks, BARS, "--config", config).err())
        .containsOnlyOnce("the calendar has run out");
    Files.writeString(folder.resolve("events.csv"), "at,name,series\n2030-01-01,a,PAIR\n");
    assertThat(Cli.run("backtest", ticks, BARS, "--config", config).err())
        .contains("no row of the calendar has a series that matches pair");
  }

  private static Map<String, Double> widths(List<JsonNode> pooled) {
    Map<String, Double> widths = new TreeMap<>();
    pooled.forEach(each -> widths.put(each.get("target").asText(), each.get("sd").asDouble()));
    return widths;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          at,name;2025-01-01,a;soon,b        | 3: 'soon' is not a date
          at,name;2025-01-01,a;2025-01-02,   | 3: name
          at,name;2025-01-01,a;2025-02-30,b  | 3:
          at,title;2025-01-01,a              | name
          at,name                            | has no
          """,
      quoteCharacter = '"')
  void aBadCalendarIsRefusedByItsLine(String lines, String cause) throws IOException {
    Path calendar = Files.writeString(folder.resolve("calendar.csv"), lines.replace(';', '\n'));
    Node.Ended ended =
        Cli.run("backtest", write("ticks.jsonl", TICKS), BARS, "--calendar", calendar);
    assertThat(ended.status()).isEqualTo(2);
    assertThat(ended.err()).contains("calendar.csv", cause);
  }

  @Test
  void aBasketOfFixingsHasTheRoundsOfItsOwnColumnAndAnUnknownLegIsNamed() throws IOException {
    Random random = new Random(2);
    List<String> rows = new ArrayList<>(List.of("date,a,b,ratio"));
    for (int day = 0; day < 30; day++) {
      double a = 2 + random.nextDouble();
      double b = 3 + random.nextDouble();
      rows.add(LocalDate.of(2025, 1, 1).plusDays(2L * day) + "," + a + "," + b + "," + a / b);
    }
    Path config =
        Files.writeString(
            folder.resolve("desk.yaml"),
            """
            pool: {group: fx, horizons: [1, 3]}
            baskets: [{name: x, weights: {a: 1, b: -1}}, {name: y, weights: {a: 1, c: 1}}]
            """);
    Node.Ended ended =
        Cli.run(
            "backtest",
            Files.write(folder.resolve("rates.csv"), rows),
            "--windows",
            "2,3",
            "--config",
            config,
            "--out",
            folder.resolve("out"));
    Function<String, List<String>> rounds =
        series ->
            Jsons.lines(folder.resolve("out/scores.jsonl")).stream()
                .filter(each -> each.get("series").asText().equals(series))
                .map(
                    each ->
                        each.get("target")
                            + " "
                            + each.get("horizon")
                            + " "
                            + Math.round(1e6 * each.get("value").asDouble()))
                .toList();
    assertThat(rounds.apply("x")).hasSizeGreaterThan(40).isEqualTo(rounds.apply("ratio"));
    assertThat(ended.err()).contains("basket y", "leg c").doesNotContain("basket x");
  }

  @Test
  void theTextGivesNoPValueForRoundsThatOverlap() throws IOException {
    Path ticks = write("ticks.jsonl", TICKS);
    assertThat(Cli.output("backtest", ticks, BARS, "--risk", "0.9")).contains("Kupiec", "light");
    assertThat(Cli.output("backtest", ticks, BARS, "--risk", "0.9", "--horizons", "5"))
        .contains("light", "Z2", "overlap")
        .doesNotContain("Kupiec", "Christoffersen");
  }
}
