package io.kernelpool.app.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.app.view.Board;
import io.kernelpool.cli.Cli;
import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import io.kernelpool.support.GroupedPanel;
import io.kernelpool.support.GroupedPanel.Round;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import io.kernelpool.wire.Published;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OverallTest {
  @TempDir Path folder;

  private String backtest(List<Event> events, String... flags) throws IOException {
    return Cli.output(
        "backtest",
        Events.write(folder.resolve("events.jsonl"), events),
        "--out",
        folder.resolve("out"),
        flags);
  }

  private JsonNode overall() {
    return Jsons.read(folder.resolve("out/summary.json")).get("overall");
  }

  private static List<Event> withOneGoodMember(int series, int steps) {
    return GroupedPanel.of(
        series,
        steps,
        1,
        (index, step, random) ->
            new Round(
                Map.of(
                    "window-250",
                    Normal.of(0, 1),
                    "window-1000",
                    Normal.of(1, 1),
                    "window-2500",
                    Normal.of(3, 1)),
                random.nextGaussian()));
  }

  /**
   * The outcome is 0. Points at 1 and 3 pool to a score of 1.5, and at -1000 and 1000 to 500. In
   * the rounds that b misses, a is the pool.
   */
  @Test
  void relativeScoresAreGeometricMeansOverTracksOnTheRoundsThatEachWasIn() throws IOException {
    backtest(
        GroupedPanel.of(
            2,
            2,
            1,
            (series, step, random) -> {
              Round alone = new Round(Map.of("a", Sample.point(series == 0 ? 1 : -1000)), 0);
              return step == 0 ? alone : alone.with("b", Sample.point(series == 0 ? 3 : 1000));
            }));
    JsonNode overall = overall();
    assertThat(overall.at("/members/a/relativeScore").asDouble())
        .isCloseTo(Math.sqrt(2 / 2.5 * 2000 / 1500), within(1e-12));
    assertThat(overall.at("/members/b/relativeScore").asDouble())
        .isCloseTo(Math.sqrt(3 / 1.5 * 1000 / 500), within(1e-12));
    assertThat(overall.at("/schemes/equal/relativeScore").asDouble()).isEqualTo(1);
    assertThat(overall.at("/schemes/equal/coverage90").asDouble()).isEqualTo(0.25);
    assertThat(overall.at("/recommendation/publish").asText()).isEqualTo("equal");
  }

  @Test
  void manyTracksPrintOneShortAnswerAndTheRestOnRequest() throws IOException {
    List<Event> events = withOneGoodMember(90, 4);
    String printed = backtest(events, "--schemes", "equal,skill", "--group", "g");
    assertThat(printed)
        .startsWith("Publish skill: it beats equal weights by")
        .contains(
            "rule out luck", "without window-2500", "Overall: 90 tracks, 360 rounds", "--tracks")
        .doesNotContain("s89");
    assertThat(printed.lines().count()).isLessThan(30);
    assertThat(overall().at("/members/window-250/earnsPlace").asBoolean()).isTrue();
    assertThat(overall().at("/members/window-2500/earnsPlace").asBoolean()).isFalse();
    assertThat(backtest(events, "--tracks"))
        .containsSubsequence(
            "s9, horizon 1", "s10, horizon 1", "s89, horizon 1", "window-250 ", "window-1000");
  }

  @Test
  void aLastingLeadIsSignificantEvenWithoutEqualAmongTheSchemes() throws IOException {
    backtest(withOneGoodMember(2, 100), "--schemes", "deepest,skill");
    assertThat(overall().at("/recommendation/publish").asText()).isEqualTo("skill");
    assertThat(overall().at("/recommendation/significant").asBoolean()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void withTooFewRoundsTheAdviceIsAutoAndSaysWhy(int series) throws IOException {
    assertThat(backtest(withOneGoodMember(series, 3), "--schemes", "all"))
        .startsWith("Publish auto: 3 rounds are too few");
    assertThat(overall().at("/recommendation/publish").asText()).isEqualTo("auto");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void autoKeepsTheAdviceAgainstNoiseAndLosesItToALastingLead(int series) throws IOException {
    assertThat(backtest(ordinary(series, (index, step) -> null), "--schemes", "all"))
        .startsWith("Publish auto");
    // The central member is the right one, and changes each round. Only deepest looks for it.
    List<Event> events =
        GroupedPanel.of(
            series,
            30,
            1,
            (index, step, random) ->
                new Round(
                    Map.of(
                        "m" + step % 3,
                        VectorSample.point(0, 0),
                        "m" + (step + 1) % 3,
                        VectorSample.point(-3, 0),
                        "m" + (step + 2) % 3,
                        VectorSample.point(3, 0)),
                    Value.Vector.of(random.nextGaussian() / 10, random.nextGaussian() / 10)));
    assertThat(backtest(events, "--schemes", "equal,deepest,auto"))
        .startsWith("Publish deepest: it beats auto by");
  }

  @Test
  void copiesOfOneTrackAreNoMoreEvidenceThanItIs() throws IOException {
    backtest(
        GroupedPanel.of(
            5,
            40,
            1,
            (series, step, random) ->
                new Round(
                    Map.of("a", Normal.of(0, 1), "b", Normal.of(1, 1)),
                    2 * Math.sin(step * step))));
    JsonNode track = Jsons.read(folder.resolve("out/summary.json")).at("/tracks/0");
    assertThat(overall().at("/schemes/static/dieboldMariano").asDouble())
        .isNotZero()
        .isCloseTo(track.at("/dieboldMariano/equal-static").asDouble(), within(1e-9));
  }

  @Test
  void perfectForecastsOfLabelsHaveNeitherRatioNorBand() throws IOException {
    Round perfect = new Round(Map.of("a", Categorical.of(Map.of("x", 1.0))), new Value.Label("x"));
    assertThat(backtest(GroupedPanel.of(2, 5, 1, (series, step, random) -> perfect)))
        .startsWith("Every series has one member")
        .contains("Publish equal")
        .doesNotContain("NaN");
    assertThat(overall().at("/schemes/equal/relativeScore").isNull()).isTrue();
    assertThat(overall().at("/schemes/equal/coverage90").isNull()).isTrue();
  }

  @Test
  void theDashboardsFiguresAreTheSummarys() throws IOException {
    List<Event> events = new ArrayList<>(withOneGoodMember(3, 30));
    // A member that is exactly right on one track has a ratio of 0 there.
    events.addAll(
        Panels.of(
            30, round -> List.of(Sample.point(0), Sample.point(1)), round -> new Value.Scalar(0)));
    events.sort(Input.TIME_ORDER);
    backtest(events);
    Board board =
        new Board(1000, Settings.of(PoolSettings.builder().set(PoolSettings.WINDOW, 125).build()));
    Bench.replay(PoolSettings.builder(), events).results().stream()
        .map(Published::of)
        .filter(Objects::nonNull)
        .forEach(board::add);
    assertThat(board.members(9).members())
        .hasSize(5)
        .allSatisfy(
            member -> {
              JsonNode summed = overall().get("members").get(member.member());
              assertThat(member.relativeScore())
                  .isCloseTo(summed.get("relativeScore").asDouble(), within(1e-6));
              assertThat(member.contribution())
                  .isCloseTo(summed.get("contribution").asDouble(), within(1e-6));
              assertThat(member.earnsPlace()).isEqualTo(summed.get("earnsPlace").asBoolean());
            });
    assertThat(board.soundness().schemes())
        .hasSize(3)
        .allSatisfy(
            scheme -> {
              JsonNode summed = overall().get("schemes").get(scheme.scheme());
              assertThat(scheme.relativeScore())
                  .isCloseTo(summed.get("relativeScore").asDouble(), within(1e-6));
              assertThat(scheme.tracksAhead()).isEqualTo(summed.get("tracksAhead").asInt());
            });
  }

  @Test
  void beingExactlyRightOnOneTrackDoesNotHideTheOthers() throws IOException {
    backtest(
        GroupedPanel.of(
            2,
            2,
            1,
            (series, step, random) ->
                new Round(Map.of("a", Sample.point(3 * series), "b", Sample.point(1)), 0)));
    assertThat(overall().at("/members/a/relativeScore").asDouble())
        .isCloseTo(3 / 1.5, within(1e-12));
  }

  /** Three members a little apart, of which b may be replaced. */
  private static List<Event> ordinary(int series, BiFunction<Integer, Integer, Double> wrongB) {
    return GroupedPanel.of(
        series,
        60,
        1,
        (index, step, random) -> {
          double outcome = random.nextGaussian();
          Double wrong = wrongB.apply(index, step);
          return new Round(
              Map.of(
                  "a",
                  Normal.of(0.2, 1),
                  "b",
                  Normal.of(wrong == null ? -0.2 : wrong, 1),
                  "c",
                  Normal.of(0, 1.2)),
              outcome);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void anAbsurdForecastIsToldOfAndGivesNoSchemeALead(int series) throws IOException {
    String printed =
        backtest(
            ordinary(series, (index, step) -> index == 0 && step == 30 ? 1e9 : null),
            "--schemes",
            "equal,skill");
    assertThat(printed.replace('\n', ' '))
        .startsWith("Publish equal")
        .contains("1 round with absurd scores", "the forecast of b");
    assertThat(overall().at("/schemes/skill/relativeScore").asDouble()).isCloseTo(1, within(0.01));
    assertThat(overall().at("/members/b/relativeScore").asDouble()).isCloseTo(1, within(0.1));
  }

  @Test
  void aMemberThatIsWrongOnOneWholeTrackDecidesNothingButOnAllOfThemItDoes() throws IOException {
    assertThat(
            backtest(
                ordinary(5, (index, step) -> index == 0 ? 1e3 : null), "--schemes", "equal,skill"))
        .startsWith("Publish equal")
        .contains("leaves out a track");
    assertThat(backtest(ordinary(5, (index, step) -> 1e3), "--schemes", "equal,skill"))
        .startsWith("Publish skill");
    assertThat(overall().get("cautions")).isEmpty();
  }
}
