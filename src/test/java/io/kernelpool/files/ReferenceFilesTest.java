package io.kernelpool.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.support.Node;
import io.kernelpool.support.Shared;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reference files, each of which release 1 refused or misread. */
class ReferenceFilesTest extends Inputs {
  private Node.Ended run(String arguments) {
    return backtest(
        Arrays.stream(words(arguments))
            .map(
                word ->
                    word.endsWith(".csv") || word.startsWith("hubs/")
                        ? Shared.path("cases/files/" + word)
                        : word)
            .toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cross-validation.csv                      | shopA 1 10, shopB 1 10
          cross-validation-indexed.csv              | shopA 1 10, shopB 1 10
          long.csv                                  | north 1 6, north 2 6
          one-ticker.csv --windows 2                | EURUSD=X 1 9
          two-tickers.csv --windows 2               | EURUSD=X 1 9, GBPUSD=X 1 9
          ticker-eur.csv ticker-jpy.csv --windows 2 | EURUSD=X 1 5, JPY=X 1 5
          date-and-time.csv --windows 2             | date-and-time 1 9
          no-header.csv --windows 2                 | no-header 1 9
          epoch.csv --windows 2                     | epoch 1 9
          gmt-offset.csv --windows 2                | gmt-offset 1 9
          ticks.csv --windows 2                     | EUR/CAD 1 17, USD/CAD 1 17
          hubs/lost-zero                            | inc hosp/06 1 4
          hubs/origin-date                          | inc hosp/06 1 4
          hubs/same-day-vintage                     | inc/25 0 3, inc/25 1 3
          hubs/old-revisions                        | inc/25 1 30
          hubs/gzip                                 | inc/25 0 3, inc/25 1 3
          hubs/brotli                               | inc/25 0 3, inc/25 1 3
          hubs/round-id                             | inc/25 0 3, inc/25 1 3
          hubs/scenario-id                          | inc/25/A 0 3, inc/25/A 1 3
          hubs/median                               | inc/25 0 3, inc/25 1 3
          """)
  void eachGivesItsTracksAndRounds(String arguments, String expected) {
    Node.Ended ended = run(arguments);
    assertThat(ended.status()).as(ended.err()).isZero();
    assertThat(fields(tracks(), "series", "horizon", "rounds"))
        .containsExactly(expected.split(", "));
  }

  @ParameterizedTest
  @CsvSource({
    "intervals.csv, ETS, 1.47639",
    "intervals.csv, ARIMA, 1.04309",
    "student-t.csv --outcome ret, garch, 0.35773",
    "zero-one.csv --outcome rain --score brier, m1, 0.075",
    "zero-one.csv --outcome rain --score brier, m2, 0.2025"
  })
  void eachOfTwoMembersHasItsScore(String arguments, String member, double score) {
    run(arguments);
    assertThat(tracks().get(0).get("members")).hasSize(2);
    assertThat(tracks().get(0).at("/members/" + member + "/meanScore").asDouble())
        .isCloseTo(score, within(5e-6));
  }

  @Test
  void trueAndOneMatchTheirLabelsAndAnotherCaseIsAMismatch() {
    backtest(Shared.path("cases/files/yes-no.jsonl"));
    assertThat(fields(tracks(), "series")).containsExactly("bool", "float", "int", "pyTrue", "str");
    assertThat(tracks())
        .allSatisfy(
            track ->
                assertThat(track.at("/members/m/meanScore").asDouble())
                    .isCloseTo(0.01, within(1e-12)));
    assertThat(fields(results("rejected"), "series", "reason")).containsOnly("case mismatch");
  }

  @Test
  void aLostZeroCostsNothingAndAStaleDateOnlyItsOwnRows() {
    run("hubs/clean");
    List<JsonNode> clean = tracks();
    assertThat(run("hubs/lost-zero").err()).contains("'6' is read as '06'");
    assertThat(tracks()).isEqualTo(clean);
    assertThat(run("hubs/stale-date").status()).isEqualTo(3);
    assertThat(results("scores").get(1).at("/members/t-b/score").asDouble())
        .isCloseTo(5.2170, within(5e-5));
  }
}
