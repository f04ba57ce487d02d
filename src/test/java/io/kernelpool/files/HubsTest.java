package io.kernelpool.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kernelpool.support.Node;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A hub's faults cost no model and no score in silence. */
class HubsTest extends Inputs {
  private static final String HEADER =
      "reference_date,target,horizon,location,target_end_date,output_type,output_type_id,value";
  private static final String TRUTH =
      "date,target,location,observation\n"
          + "2024-01-06,flu,06,9\n"
          + "2024-01-13,flu,06,10\n"
          + "2024-01-20,flu,06,11\n";

  private Path hub() {
    return folder.resolve("hub");
  }

  private void submit(String model, String date, String text) throws IOException {
    file("hub/model-output/" + model + "/" + date + "-" + model + ".csv", text);
  }

  private void submitMedian(String model, String location, int value) throws IOException {
    submit(
        model,
        "2024-01-06",
        HEADER + "\n2024-01-06,flu,1," + location + ",2024-01-13,median,NA," + value);
  }

  private void truth(String text) throws IOException {
    file("hub/target-data/time-series.csv", text);
  }

  @Test
  void idsThatLostAZeroAreMendedUnlessOneFileHasBothSpellings() throws IOException {
    submitMedian("a", "06", 12);
    submitMedian("b", "6.0", 7);
    truth(TRUTH.replace(",06,", ",6,"));
    assertThat(backtest(hub()).err()).contains("location '6.0' is read as '06'");
    assertThat(fields(results("scores"), "series", "members/a/score", "members/b/score"))
        .containsExactly("flu/06 2.0 3.0");
    truth(TRUTH + "2024-01-13,flu,6,99\n");
    submitMedian("b", "6", 7);
    backtest(hub());
    assertThat(fields(results("scores"), "series", "value"))
        .containsExactlyInAnyOrder("flu/06 10.0", "flu/6 99.0");
  }

  @Test
  void columnsThatOneModelAddsDoNotPartItFromTheRest() throws IOException {
    submitMedian("a", "06", 12);
    submit(
        "b",
        "2024-01-06",
        ","
            + HEADER
            + ",round_id,location_name\n0,2024-01-06,flu,1,06,2024-01-13,mean,,7,r1,California");
    truth(TRUTH);
    file("hub/model-output/c/2024-01-06-c.arrow", "");
    assertThat(backtest(hub()).err()).contains("2024-01-06-c.arrow", "location_name");
    assertThat(fields(results("scores"), "series", "members/a/score", "members/b/score"))
        .containsExactly("flu/06 2.0 3.0");
  }

  @Test
  void rowsDatedOtherwiseThanTheirFileAreRejected() throws IOException {
    submitMedian("a", "06", 12);
    submit(
        "a",
        "2024-01-13",
        HEADER
            + "\n"
            + "2024-01-06,flu,1,06,2024-01-13,median,,10\n"
            + "2024-01-20,flu,0,06,2024-01-20,median,,11");
    truth(TRUTH);
    assertThat(backtest(hub()).status()).isEqualTo(3);
    assertThat(fields(results("rejected"), "message"))
        .hasSize(2)
        .allMatch(message -> message.endsWith("2024-01-13-a.csv"));
    assertThat(fields(results("scores"), "members/a/score")).containsExactly("2.0");
  }

  @Test
  void aVintageIsKnownTheDayAfterAndTheLastCountsHoweverLateItComes() throws IOException {
    LocalDate start = LocalDate.of(2023, 1, 7);
    StringBuilder truth = new StringBuilder("as_of,date,target,location,observation\n");
    for (int week = 0; week < 25; week++) {
      String day = start.plusWeeks(week).toString();
      submit("a", day, HEADER + "\n" + day + ",flu,0,06," + day + ",median,,10");
      for (int past = 0; past <= week; past++) {
        truth.append(
            "%s,%s,flu,06,%d\n"
                .formatted(day, start.plusWeeks(past), past == 0 && week > 22 ? 35 : 10));
      }
    }
    truth(truth.toString());
    Node.Ended ended = backtest(hub());
    assertThat(ended.status()).as(ended.err()).isZero();
    assertThat(results("scores")).hasSize(26);
    assertThat(fields(tracks(), "rounds", "members/a/meanScore")).containsExactly("25 1.0");
    assertThat(Files.readAllLines(folder.resolve("out/scores.csv")))
        .filteredOn(row -> row.startsWith("flu/06,0,2023-01-07,") && row.contains("member"))
        .containsExactly("flu/06,0,2023-01-07,1,2023-06-17T00:00:00Z,35.0,member,a,25.0,0.0,");
    assertThat(backtest(hub(), "--revisable", 3).err()).containsOnlyOnce("is rejected as late");
  }

  @Test
  void truthSettlesEveryScenarioButNotEveryAgeGroup() throws IOException {
    String rows =
        "\n2024-01-06,flu,1,06,2024-01-13,median,,7,A\n2024-01-06,flu,1,06,2024-01-13,median,,8,B";
    submit("a", "2024-01-06", HEADER + ",scenario_id" + rows);
    truth(TRUTH);
    backtest(hub());
    assertThat(fields(results("scores"), "series", "value"))
        .containsExactlyInAnyOrder("flu/06/A 10.0", "flu/06/B 10.0");
    submit("a", "2024-01-06", HEADER + ",age_group" + rows);
    assertThat(backtest(hub()).err()).contains("has no column age_group", "nothing was scored");
  }

  @Test
  void withNoTargetDateAHorizonIsStepsOfTheTruthAndASubmissionKeepsTheHubsColumns()
      throws IOException {
    submit(
        "a",
        "2024-01-31",
        "origin_date,target,horizon,location,output_type,output_type_id,value\n"
            + "2024-01-31,flu,2,06,median,,7");
    assertThat(backtest(hub()).err()).contains("no target_end_date");
    truth("date,location,observation\n2024-01-31,06,1\n2024-02-29,06,2\n2024-03-31,06,3\n");
    backtest(hub(), "--hub-out", folder.resolve("new"), "--hub-model", "t-m");
    assertThat(fields(results("scores"), "target", "value")).containsExactly("2024-03-31 3.0");
    assertThat(Files.readAllLines(folder.resolve("new/model-output/t-m/2024-01-31-t-m.csv")))
        .startsWith(
            "target,location,origin_date,horizon,output_type,output_type_id,value",
            "flu,06,2024-01-31,2,quantile,0.01,7");
  }

  @Test
  void aCdfIsLinearBetweenItsThresholds() throws IOException {
    String rows =
        Stream.of("0,0", "8,0", "9,0.5", "11,0.5", "12,1", "20,1")
            .map(knot -> "\n2024-01-06,flu,1,06,2024-01-13,cdf," + knot)
            .collect(Collectors.joining());
    submit("a", "2024-01-06", HEADER + rows);
    truth(TRUTH);
    assertThat(backtest(hub()).status()).isZero();
    // Twice the integral of F squared from 8 to 10: 1/12 on the slope and 1/4 on the flat.
    assertThat(results("scores").get(0).at("/members/a/score").asDouble())
        .isCloseTo(2.0 / 3, within(1e-9));
  }

  @Test
  void truthWithTwoValuesInOneVintageIsRefused() throws IOException {
    submitMedian("a", "06", 12);
    truth(TRUTH + "2024-01-13,flu,06,4\n");
    Node.Ended ended = backtest(hub());
    assertThat(ended.status()).isEqualTo(1);
    assertThat(ended.err()).contains("line 5", "line 3", "as_of");
  }
}
