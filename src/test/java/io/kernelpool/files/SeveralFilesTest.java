package io.kernelpool.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.support.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeveralFilesTest extends Inputs {
  private static final int ROWS = 30;

  /** A target, its outcome, and the forecasts of a and of b, which starts late. */
  private static List<List<String>> rows(IntFunction<String> target) {
    Random random = new Random(1);
    return IntStream.range(0, ROWS)
        .mapToObj(
            i ->
                List.of(
                    target.apply(i),
                    "" + random.nextDouble(),
                    "" + random.nextDouble(),
                    i < 5 ? "" : "" + random.nextDouble()))
        .toList();
  }

  private static String day(int i) {
    return LocalDate.of(2024, 1, 1).plusDays(i).toString();
  }

  private Path table(String name, String header, String row, List<List<String>> rows)
      throws IOException {
    return file(
        name,
        header
            + "\n"
            + rows.stream()
                .map(cells -> row.formatted(cells.toArray()) + "\n")
                .collect(Collectors.joining()));
  }

  private List<JsonNode> scores(Object... arguments) {
    Node.Ended ended =
        backtest(
            Stream.concat(
                    Arrays.stream(arguments), Stream.of("--schemes", "all", "--min-history", "3"))
                .toArray());
    assertThat(ended.status()).as(ended.err()).isZero();
    return results("scores");
  }

  @ParameterizedTest
  @CsvSource({"dates, 1", "dates, 3", "labels, 2"})
  void oneTableAFileForEachModelAndActualsApartGiveTheSameScoresInAnyOrder(
      String targets, String horizon) throws IOException {
    List<List<String>> rows = rows(i -> targets.equals("dates") ? day(i) : "week " + i);
    List<List<String>> late = rows.subList(5, ROWS);
    List<JsonNode> whole =
        scores(table("all.csv", "t,y,a,b", "%s,%s,%s,%s", rows), "--horizon", horizon);
    assertThat(whole).hasSize(ROWS);
    Path a = table("own/a.csv", "t,y,yhat", "%s,%s,%s", rows);
    Path b = table("own/b.tsv", "t\ty\tyhat", "%s\t%s\t%4$s", late);
    assertThat(scores(b, a, "--horizon", horizon)).isEqualTo(whole);
    List<Object> apart =
        new ArrayList<>(
            List.of(
                table("apart/first.csv", "t,a", "%s,%3$s", rows),
                table("apart/b.csv", "t;forecast", "%s;%4$s", late),
                table("apart/truth.csv", "t,y", "%s,%s", rows)));
    for (int turn = 0; turn < apart.size(); turn++) {
      Collections.rotate(apart, 1);
      assertThat(scores(Stream.concat(apart.stream(), Stream.of("--horizon", horizon)).toArray()))
          .isEqualTo(whole);
    }
  }

  @Test
  void filesOfOneNameAreNamedByTheirFoldersAndAMemberThatTheyShareCountsOnce() throws IOException {
    List<List<String>> rows = rows(SeveralFilesTest::day).subList(5, ROWS);
    table("runs/one/cv.csv", "unique_id,ds,y,m,naive", "s,%s,%s,%s,0.5", rows);
    table("runs/two/cv.csv", "unique_id,ds,y,m,naive", "s,%s,%s,%4$s,0.5", rows);
    assertThat(scores(folder.resolve("runs")).get(0).get("members").fieldNames())
        .toIterable()
        .containsExactly("naive", "one/m", "two/m");
    assertThat(scores(folder.resolve("runs"), "--only", "naive,two/m").get(0).get("members"))
        .hasSize(2);
    assertThat(scores(folder.resolve("runs"), "--exclude", "naive").get(0).get("members"))
        .hasSize(2);
    assertThat(backtest(folder.resolve("runs"), "--only", "x").err())
        .contains("no member x", "one/m");
    assertThat(backtest(folder.resolve("runs"), "--outcome", "sales").err())
        .contains("--outcome", "not sales");
  }

  @Test
  void oneModelsFilesForDifferentCutoffsStayOneMember() throws IOException {
    List<List<String>> rows = rows(SeveralFilesTest::day);
    Path first = table("jan.csv", "unique_id,cutoff,ds,y,yhat", "s,2023-12-30,%s,%s,%s", rows);
    Path second =
        table("feb.csv", "unique_id,cutoff,ds,y,yhat", "s,2023-12-31,%s,%s,0.%3$.1s", rows);
    assertThat(scores(first, second)).allMatch(each -> each.get("members").has("yhat"));
  }

  @Test
  void filesWhoseOutcomesDifferStayApartAndTheRunSaysSoFirst() throws IOException {
    List<List<String>> rows = rows(SeveralFilesTest::day);
    Path north = table("north.csv", "date,y,m", "%s,%s,%s", rows);
    Path south = table("south.csv", "date,y,m", "%s,%3$s,%2$s", rows);
    assertThat(backtest(north, south).out())
        .startsWith("Every series has one member")
        .contains("must also agree on the outcomes");
    assertThat(fields(tracks(), "series")).containsExactly("north/y", "south/y");
    assertThat(backtest(north, south, table("more.csv", "date,yhat", "%s,%s", rows)).err())
        .contains("more.csv: has no outcomes, and both");
    Path revised = file("revised.csv", Files.readString(north).replace(rows.get(9).get(1), "7"));
    assertThat(backtest(north, revised).err()).contains("differ at 1 of 30 targets");
    assertThat(backtest(table("future.csv", "unique_id,ds,m", "s,%s,%s", rows)).out())
        .startsWith("Nothing was scored")
        .contains("--outcome");
  }

  @Test
  void aPlainFileBesideOneWithOutcomesAndActualsInTwoPartsGiveOneTablesScores() throws IOException {
    List<List<String>> rows = rows(SeveralFilesTest::day);
    List<JsonNode> whole = scores(table("all.csv", "date,y,a,b", "%s,%s,%s,%s", rows));
    Path b = table("b.csv", "date,b", "%s,%4$s", rows);
    assertThat(scores(b, table("a.csv", "date,y,a", "%s,%s,%s", rows))).isEqualTo(whole);
    assertThat(
            scores(
                b,
                table("a.csv", "date,a", "%s,%3$s", rows),
                table("early.csv", "date,y", "%s,%s", rows.subList(0, 12)),
                table("late.csv", "date,y", "%s,%s", rows.subList(12, ROWS))))
        .isEqualTo(whole);
  }

  @Test
  void oneSharedOutcomeJoinsNoSeriesAndOneSharedRoundSplitsNoMember() throws IOException {
    List<List<String>> rows = rows(SeveralFilesTest::day).subList(5, ROWS);
    backtest(
        table("north.csv", "date,y,m", "%s,%s,%s", rows.subList(0, 12)),
        table("south.csv", "date,y,m", "%s,%s,%4$s", rows.subList(11, 25)));
    assertThat(fields(tracks(), "series")).containsExactly("north/y", "south/y");
    assertThat(
            backtest(
                    table("v1.csv", "unique_id,ds,y,m", "s,%s,%s,%s", rows.subList(0, 12)),
                    table("v2.csv", "unique_id,ds,y,m", "s,%s,%s,%4$s", rows.subList(11, 25)))
                .err())
        .contains("a few rounds have a forecast from each of m in");
    assertThat(results("scores")).hasSize(25).allMatch(each -> each.get("members").has("m"));
  }

  @Test
  void actualsThatMatchNothingAreShownBesideTheForecasts() throws IOException {
    List<List<String>> rows = rows(SeveralFilesTest::day);
    assertThat(
            backtest(
                    table("m.csv", "unique_id,ds,m", "007,%s,%s", rows),
                    table("actuals.csv", "unique_id,ds,y", "7,%s,%s", rows))
                .err())
        .contains("no outcome in", "of '7'", "of '007'");
  }

  @Test
  void aDelayHoldsOutcomesBackAndLetsAForecastOfAPastTargetCount() throws IOException {
    String table = "cutoff,ds,horizon,y,m\n2024-01-03,2024-01-01,0,5,4\n";
    assertThat(backtest(file("late.csv", table)).err()).contains("--delay", "rejected as late");
    assertThat(fields(scores(file("late.csv", table), "--delay", "3d"), "observedAt"))
        .containsExactly("2024-01-04T00:00:00Z");
    assertThat(refusal("t,y,m\nfirst,1,2\n", "--delay 3d"))
        .contains("--delay needs targets that are dates");
  }

  /** Forecasts of three weeks, each made on the Wednesday after it. */
  private Path hub() throws IOException {
    for (int week = 0; week < 3; week++) {
      String origin = day(7 * week + 9);
      file(
          "hub/model-output/m/" + origin + "-m.csv",
          "origin_date,target,horizon,target_end_date,location,output_type,output_type_id,value\n"
              + origin
              + ",rate,1,"
              + day(7 * week + 6)
              + ",X,median,,1\n");
    }
    file(
        "hub/model-output/m/2024-02-07-m.csv",
        "origin_date,target,horizon,target_end_date,location,output_type,output_type_id,value\n");
    return folder.resolve("hub");
  }

  private void truth(String name, String header, String start, int... values) throws IOException {
    file(
        "hub/target-data/" + name,
        header
            + "\n"
            + IntStream.range(0, values.length)
                .mapToObj(week -> start + day(7 * week + 6) + "," + values[week] + "\n")
                .collect(Collectors.joining()));
  }

  @Test
  void aHubIsScoredAgainstItsNewestReportAndItsSnapshotsShowItsDelay() throws IOException {
    Path hub = hub();
    String header = "target,location,truth_date,value";
    truth("latest.csv", header, "rate,X,", 11, 12, 13);
    assertThat(backtest(hub).err())
        .contains("--delay", "rejected as late", "skipped 1 files of model output with no rows");
    assertThat(fields(scores(hub, "--delay", "5d"), "value"))
        .containsExactly("11.0", "12.0", "13.0");
    truth("snapshots/2024-01-12.csv", header, "rate,X,", 1);
    truth("snapshots/2024-01-19.csv", header, "rate,X,", 11, 2);
    truth("snapshots/2024-01-26.csv", header, "rate,X,", 11, 12, 3);
    truth("source/old.csv", header, "rate,X,", 4, 5);
    assertThat(backtest(hub).err())
        .contains(
            "disagree on 3 outcomes",
            "which is " + hub.resolve("target-data/latest.csv"),
            "known after 5 days");
    assertThat(fields(results("scores"), "value", "revision"))
        .containsExactly("11.0 0", "12.0 0", "13.0 0");
  }

  @Test
  void theOracleSettlesATargetThatTheRawSeriesIsNot() throws IOException {
    Path hub = hub();
    truth("time-series.csv", "location,date,observation", "X,", 1100, 1200, 1300);
    truth(
        "oracle-output.csv", "target,location,target_end_date,oracle_value", "rate,X,", 11, 12, 13);
    assertThat(backtest(hub, "--delay", "5d").err())
        .contains(
            "oracle-output.csv disagree on 3 of 3 outcomes of rate; those of the second are used");
    assertThat(fields(results("scores"), "value")).containsExactly("11.0", "12.0", "13.0");
  }
}
