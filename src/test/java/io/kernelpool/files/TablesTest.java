package io.kernelpool.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.cli.Cli;
import io.kernelpool.support.Node;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Wide and long tables give the forecasts that they hold, or a refusal that names a flag. */
class TablesTest extends Inputs {
  private static final Path SAVED = Path.of("src/test/resources/tables");

  /** The events of wide.csv, written out without any of the readers. */
  private Path asEvents() throws IOException {
    StringBuilder events = new StringBuilder();
    for (String line : Files.readAllLines(SAVED.resolve("wide.csv")).subList(1, 29)) {
      String[] cells = line.split(",", -1);
      long horizon = ChronoUnit.DAYS.between(LocalDate.parse(cells[3]), LocalDate.parse(cells[2]));
      String round = "{'series':'%s','target':'%s',".formatted(cells[1], cells[2]);
      for (int at : new int[] {5, 8}) {
        events.append(
            round
                + "'horizon':%d,'member':'%s','issuedAt':'%s',"
                    .formatted(horizon, at == 5 ? "ETS" : "Naive", cells[3])
                + "'distribution':{'type':'quantiles','levels':[0.1,0.5,0.9],'values':[%s,%s,%s]}}\n"
                    .formatted(cells[at + 1], cells[at], cells[at + 2]));
      }
      if (!cells[4].isEmpty()) {
        events.append(round + "'observedAt':'%s','value':%s}\n".formatted(cells[2], cells[4]));
      }
    }
    return file("events.jsonl", events.toString().replace('\'', '"'));
  }

  private List<String> scores(Object... arguments) throws IOException {
    Node.Ended ended =
        backtest(Stream.concat(Arrays.stream(arguments), Stream.of("--min-history", 2)).toArray());
    assertThat(ended.status()).as(ended.err()).isZero();
    return Files.readAllLines(folder.resolve("out/scores.csv")).stream().sorted().toList();
  }

  @Test
  void theSameForecastsScoreTheSameInEveryLayoutAndKindOfFile() throws IOException {
    List<String> expected = scores(asEvents());
    assertThat(expected)
        .hasSize(1 + 26 * 5)
        .anyMatch(row -> row.startsWith("007,2,"))
        .anyMatch(row -> row.startsWith("Zürich,1,"));
    try (Stream<Path> files = Files.list(SAVED)) {
      List<Path> tables =
          files
              .filter(path -> path.getFileName().toString().matches("(wide|long|partitioned).*"))
              .toList();
      assertThat(tables).hasSize(16);
      for (Path table : tables) {
        Object[] arguments =
            table.endsWith("wide.xlsx")
                ? new Object[] {table, "--sheet", "forecasts"}
                : new Object[] {table};
        assertThat(scores(arguments)).as(table.toString()).isEqualTo(expected);
      }
    }
  }

  @Test
  void aWorkbookOrParquetMayComeOnStandardInputAndGzipped() throws IOException {
    String expected = Cli.output("convert", SAVED.resolve("long.csv"));
    for (String name : List.of("long.xlsx", "long-zstd.parquet", "long.csv")) {
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      try (OutputStream out = new GZIPOutputStream(packed)) {
        Files.copy(SAVED.resolve(name), out);
      }
      assertThat(Cli.run(Map.of(), packed.toByteArray(), "convert", "-").out()).isEqualTo(expected);
    }
  }

  @Test
  void aBacktestSaysHowItReadATableAndWhatNeverMetAnOutcome() throws IOException {
    assertThat(backtest(SAVED.resolve("wide.csv")).err())
        .contains(
            "a wide table: series from unique_id; target from ds; issue time from cutoff",
            "outcome from y; ETS, Naive as quantiles",
            "2 series (007, Zürich), by 2 members (ETS, Naive)",
            "skipped column #1 (a row index)",
            "4 forecasts never met an outcome: 2 in 007, 2 in Zürich");
    List<String> pooled = Files.readAllLines(folder.resolve("out/pooled.csv"));
    assertThat(pooled).hasSize(1 + 28).anyMatch(row -> row.startsWith("Zürich,2,2024-03-18,"));
    assertThat(pooled.get(0))
        .startsWith("series,horizon,target,scheme,mean,sd,disagreement,q0.01,q0.025,")
        .endsWith(",q0.99");
  }

  @Test
  void aWorkbookOfSeveralTablesOrOfFillerAndADamagedParquetFileAreRefused() throws IOException {
    assertThat(Cli.run("convert", SAVED.resolve("wide.xlsx")).err())
        .contains("--sheet", "Forecasts, Old");
    Path bomb = folder.resolve("bomb.xlsx");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(bomb))) {
      zip.putNextEntry(new ZipEntry("xl/workbook.xml"));
      zip.putNextEntry(new ZipEntry("xl/worksheets/sheet1.xml"));
      zip.write(new byte[20 << 20]);
    }
    assertThat(Cli.run("convert", bomb).err()).contains("too large", "200 times");
    assertThat(Cli.run("convert", SAVED.resolve("oversized.parquet")).err())
        .contains("too large", "2 GiB");
    byte[] parquet = Files.readAllBytes(SAVED.resolve("long-gzip.parquet"));
    Node.Ended ended =
        Cli.run(
            "convert",
            Files.write(folder.resolve("cut.parquet"), Arrays.copyOf(parquet, parquet.length / 2)));
    assertThat(ended.status()).isEqualTo(1);
    assertThat(ended.err())
        .contains("cut.parquet: can't be read as Parquet")
        .doesNotContain("Exception");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          M,M-lo-90,M-hi-90           | 2,1,4     | M {type:quantiles,levels:[0.05,0.5,0.95],values:[1.0,2.0,4.0]}
          M_HI_99.5,m_lo_99.5         | 4,1       | M {type:quantiles,levels:[0.0025,0.9975],values:[1.0,4.0]}
          M_q0.05,M_q0.95,M           | 1,4,2     | M {type:quantiles,levels:[0.05,0.5,0.95],values:[1.0,2.0,4.0]}
          M-q-10,M-q-50,M-q-90        | 1,2,4     | M {type:quantiles,levels:[0.1,0.5,0.9],values:[1.0,2.0,4.0]}
          M_p025,M_p975               | 1,4       | M {type:quantiles,levels:[0.025,0.975],values:[1.0,4.0]}
          M,M-median,M-lo-80,M-hi-80  | 3,2,1,4   | M {type:quantiles,levels:[0.1,0.5,0.9],values:[1.0,2.0,4.0]}
          Point Forecast,Lo 80,Hi 80  | 2,1,4     | Point Forecast {type:quantiles,levels:[0.1,0.5,0.9],values:[1.0,2.0,4.0]}
          mean,0.1,0.5,0.9            | 3,1,2,4   | forecast {type:quantiles,levels:[0.1,0.5,0.9],values:[1.0,2.0,4.0]}
          M,M_std                     | 2,3       | M {type:normal,mean:2.0,sd:3.0}
          M_mean,M_var                | 2,9       | M {type:normal,mean:2.0,sd:3.0}
          M_mean,M_sd,M_df            | 1,4,2.25  | M {type:student-t,df:2.25,location:1.0,scale:1.3333333333333333}
          M_loc,M_scale,M_df          | 1,4,2     | M {type:student-t,df:2.0,location:1.0,scale:4.0}
          M_sample_1,M_sample_2       | 1,4       | M {type:sample,values:[1.0,4.0]}
          """)
  void aMembersColumnsMakeOneForecast(String names, String cells, String expected)
      throws IOException {
    List<JsonNode> forecasts = forecasts("ds,y," + names + "\n2024-01-05,7," + cells + "\n", "");
    assertThat(fields(forecasts, "member", "distribution"))
        .singleElement()
        .extracting(text -> text.replace("\"", ""))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ar_p1,ar_p12",
        "spf_q1,spf_q2",
        "ses_0.2,ses_0.8",
        "bayes,bayes_var",
        "spf_mean,spf_median",
        "model,h",
        "mean,var",
        "mean,df"
      })
  void namesThatOnlyLookLikePartsArePoints(String names) throws IOException {
    assertThat(fields(forecasts("ds,y," + names + "\n2024-01-05,7,4.5,3.5\n", ""), "member"))
        .containsExactlyInAnyOrder(names.split(","));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          store,ds,y,a / s,2024-01-05,1,2 / t,2024-01-05,3,4                      | --series store
          ds,y,yhat,yhat_lower,yhat_upper / 2024-01-05,1,2,1,3                     | --interval 80
          series,y,a,b / s,1,0.5,2 / s,3,1.5,4                                     | --target b
          ds,y,observed,a / 2024-01-05,1,2,3                                       | --outcome y
          date,target_end_date,y,a / 2024-01-04,2024-01-05,1,2                     | --target target_end_date
          ds,cutoff,origin_date,y,a / 2024-01-05,2024-01-04,2024-01-03,1,2         | --issued cutoff
          ds,y,a,b_sd / 2024-01-05,1,2,3                                           | --ignore b_sd
          date,model,predicted,observed,crps / 2024-01-05,a,1,2,0.5                | --ignore crps
          2024-01-05,1,2 / 2024-01-06,3,5                                          | --columns date,y,a
          """)
  void whereTwoReadingsArePossibleTheRefusalNamesTheFlagThatDecides(String rows, String flag)
      throws IOException {
    String text = rows.replace(" / ", "\n");
    assertThat(refusal(text, "")).contains(words(flag)[0]);
    assertThat(forecasts(text, flag)).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2024-01-01>2024-01-02 2024-01-01>2024-01-03 2024-01-03>2024-01-05 2024-01-05>2024-01-06 | 1 2 2 1
          2024-01-04>2024-01-05 2024-01-04>2024-01-08 2024-01-05>2024-01-08 2024-01-05>2024-01-09 | 1 2 1 2
          2024-01-10>2024-01-11 2024-01-11>2024-01-12 2024-01-12>2024-01-16 2024-01-12>2024-01-17 | 1 1 1 2
          2024-01-31>2024-02-29 2024-01-31>2024-03-31 2024-01-31>2024-04-30                       | 1 2 3
          2023-01-30>2023-02-01 2023-01-30>2023-03-01 2023-02-01>2023-03-01                       | 1 2 1
          2024-02-10>2024Q1 2024-02-10>2024Q2 2024-02-10>2024Q3                                   | 0 1 2
          2024-01-01>2024-01-06 2024-01-01>2024-01-13 2024-01-08>2024-01-13                       | 1 2 1
          2024-03-29T00:00+01>2024-03-30T00:00+01 2024-03-29T00:00+01>2024-03-31T00:00+01 2024-03-29T00:00+01>2024-04-01T00:00+02 | 1 2 3
          2024-01-01T22:00>2024-01-01T23:00 2024-01-01T22:00>2024-01-02T00:00                     | 1 2
          202311>202312 202311>202401 202312>202401                                               | 1 2 1
          Nov-23>Dec-23 Nov-23>Jan-24 Dec-23>Jan-24                                               | 1 2 1
          2024-01-06>2024-01-07 2024-01-06>2024-01-08 2024-01-13>2024-01-14 2024-01-13>2024-01-15 | 1 2 1 2
          9>10 9>11 10>12                                                                         | 1 2 2
          """)
  void aHorizonIsCountedInStepsOfTheTargets(String rounds, String horizons) throws IOException {
    String text = "cutoff,ds,y,a\n" + rounds.replace('>', ',').replace(" ", ",1,2\n") + ",1,2\n";
    assertThat(fields(forecasts(text, ""), "horizon")).containsExactly(words(horizons));
  }

  @Test
  void aForecastMadeOnItsTargetsDayIsScoredAndLearnsNothingOfThatDay() throws IOException {
    String text = "reference_date,date,y,a\n2024-01-06,2024-01-06,1,2\n2024-01-06,2024-01-13,3,5\n";
    assertThat(backtest(file("now.csv", text)).status()).isZero();
    assertThat(fields(results("scores"), "horizon", "observedAt"))
        .containsExactly("0 2024-01-07T00:00:00Z", "1 2024-01-14T00:00:00Z");
  }

  @Test
  void timesOfDayAreInTheZoneAndBareDatesAreNot() throws IOException {
    String flag = "--zone Asia/Tokyo";
    assertThat(
            fields(
                forecasts("ds,cutoff,y,a\n2024-01-05 10:00,2024-01-05,1,2\n", flag),
                "target",
                "issuedAt"))
        .containsExactly("2024-01-05T01:00:00Z 2024-01-04T15:00:00Z");
    assertThat(
            fields(
                forecasts("ds,cutoff,y,a\n2024-01-05,2024-01-04,1,2\n", flag),
                "target",
                "issuedAt"))
        .containsExactly("2024-01-05 2024-01-04T00:00:00Z");
  }

  @ParameterizedTest
  @ValueSource(strings = {"series,y,a", "series,a,y"})
  void aFirstColumnCalledSeriesThatLabelsEachRowHoldsTheTargets(String names) throws IOException {
    assertThat(fields(forecasts(names + "\ng0,0.2,0.5\ng1,2,1.5\n", ""), "series", "target"))
        .containsExactly("y g0", "y g1");
  }

  @Test
  void rowsOfTheFutureArePooled() throws IOException {
    assertThat(
            backtest(file("plan.csv", "date,y,a\n2024-01-01,1,2\n2994-01-01,,3\n2995-01-01,,4\n"))
                .status())
        .isZero();
    assertThat(fields(results("pooled"), "target")).contains("2994-01-01", "2995-01-01");
  }

  @Test
  void aLongTableHoldsPointsDrawsParametersOrLabelsUnderAllItsOtherColumns() throws IOException {
    String start = "region,age,date,model,observed,";
    String row = "\nNA,05,2024-01-05,m,3,";
    Map<String, String> forms =
        Map.of(
            "predicted" + row + "2", "point",
            "sample_id,predicted" + row + "1,2" + row + "2,2", "sample",
            "mean,sd" + row + "1,2", "normal",
            "predicted,lo-90,hi-90" + row + "2,1,3", "quantiles",
            "predicted_label,predicted" + row + "3,0.25" + row + "4,0.75", "categorical");
    for (Map.Entry<String, String> form : forms.entrySet()) {
      assertThat(
              fields(forecasts(start + form.getKey(), ""), "series", "member", "distribution/type"))
          .containsExactly("NA/05 m " + form.getValue());
    }
  }

  @Test
  void labelledTargetsAreTakenInTheOrderOfEachSeriesOwnRows() throws IOException {
    String text =
        "series,match,model,predicted,observed\nA,z,m,1,1\nB,y,m,1,1\nB,z,m,1,1\nB,y,n,1,1\n";
    assertThat(
            fields(
                events(text, "--target match").stream()
                    .filter(event -> event.has("value"))
                    .toList(),
                "series",
                "target"))
        .containsExactly("A z", "B y", "B z");
  }

  @Test
  void anOutcomeThatDiffersBetweenRowsIsRefusedAndABadCellCostsOneForecast() throws IOException {
    String text = "date,model,predicted,observed\n2024-01-05,a,1,2\n2024-01-05,b,%s,%s\n";
    assertThat(refusal(text.formatted(1, 3), "")).contains("line 3", "line 2", "--series");
    Node.Ended ended = backtest(file("bad.csv", text.formatted("#REF!", 2)));
    assertThat(ended.status()).isEqualTo(3);
    assertThat(fields(results("rejected"), "origin/line", "message"))
        .containsExactly("3 predicted: '#REF!' is not a number");
    assertThat(results("scores")).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"1,0,brier", "1.0,0.0,brier", "TRUE,FALSE,brier", "yes,No,"})
  void forecastsOfAYesOrNoOutcomeAreProbabilities(String yes, String no, String score)
      throws IOException {
    Path table =
        file("rain.csv", "date,y,m\n2024-01-01,%s,0.7\n2024-01-02,%s,0.1\n".formatted(yes, no));
    assertThat((score == null ? backtest(table) : backtest(table, "--score", score)).status())
        .isZero();
    assertThat(tracks().get(0).at("/members/m/meanScore").asDouble())
        .isCloseTo(0.05, within(1e-12));
    assertThat(fields(results("pooled"), "scoringRule")).containsOnly("brier");
    assertThat(Files.readAllLines(folder.resolve("out/pooled.csv")).get(0)).endsWith(",p_0,p_1");
  }

  @Test
  void whatOnlyTheEndOfALongFileShowsStillHoldsForItsStart() throws IOException {
    int rows = 60_000;
    String text =
        IntStream.range(0, rows)
            .mapToObj(i -> "s%d;02/01/2024;1.250;1;".formatted(i % 3 * rows + i))
            .collect(
                Collectors.joining("\n", "series;ds;y;a;late\n", "\nlast;13/01/2024;0,5;1;2\n"));
    List<JsonNode> events = events(text, "");
    assertThat(fields(events.subList(rows, rows + 1), "target", "value"))
        .containsExactly("2024-01-02 1250.0");
    assertThat(fields(events, "member")).contains("late");
  }

  @Test
  void totalsAndNotesBelowATableAreSkippedButASeriesMayBeCalledTotal() throws IOException {
    String text = "series,ds,y,a\nTotal,1,1,2\nTotal,2,1,2\n";
    assertThat(forecasts(text, "")).hasSize(2);
    assertThat(forecasts(text + "Sum,,2,4\n\nSource: our own\n* first estimate\n", "")).hasSize(2);
  }

  @Test
  void aMemberThatTwoTablesShareIsNamedByItsFileAndNamesThatNearlyMatchArePointedOut()
      throws IOException {
    String text = "unique_id,ds,y,yhat\nshop,2024-01-05,1,%d\nShop,2024-01-05,1,1\n";
    assertThat(
            backtest(file("ets.csv", text.formatted(2)), file("arima.csv", text.formatted(3)))
                .err())
        .contains(
            "1 member (arima)", "1 member (ets)", "'shop' and 'Shop' are read as different series");
  }

  @Test
  void rowsInAnyOrderGiveTheSameEvents() throws IOException {
    List<String> rows = new ArrayList<>(Files.readAllLines(SAVED.resolve("long.csv")));
    List<String> expected = scores(SAVED.resolve("long.csv"));
    for (int seed = 0; seed < 3; seed++) {
      Collections.shuffle(rows.subList(1, rows.size()), new Random(seed));
      assertThat(scores(file("shuffled.csv", String.join("\n", rows)))).isEqualTo(expected);
    }
  }

  @Test
  void namesStayTextInTheResultsTables() throws IOException {
    backtest(file("names.csv", "series,ds,y,@SUM(A1)\n\"=1+1,\"\"x\"\"\",2024-01-05,-1,2\n"));
    assertThat(Files.readAllLines(folder.resolve("out/scores.csv")).get(1))
        .isEqualTo(
            "\"'=1+1,\"\"x\"\"\",1,2024-01-05,0,2024-01-05T00:00:00Z,-1.0,member,'@SUM(A1),3.0,0.0,");
    assertThat(Files.readAllLines(folder.resolve("out/pooled.csv")).get(1))
        .startsWith("\"'=1+1,\"\"x\"\"\",1,2024-01-05,");
  }

  @Test
  void aRunThatScoresNothingSaysWhy() throws IOException {
    assertThat(backtest(file("future.csv", "unique_id,ds,a\ns,2024-01-05,1\n")).err())
        .contains(
            "1 forecast never met an outcome: 1 in s",
            "nothing was scored: the input holds no outcomes");
    Path other =
        file(
            "other.jsonl",
            "{\"series\":\"S\",\"target\":\"2024-01-05\",\"observedAt\":\"2024-01-06\",\"value\":1}");
    assertThat(backtest(folder.resolve("future.csv"), other).err())
        .contains("first outcome is for 'S'", "first forecast for 's'");
    assertThat(backtest(SAVED.resolve("long.csv"), "--from", "2025-01-01").err())
        .contains("--from and --to");
  }
}
