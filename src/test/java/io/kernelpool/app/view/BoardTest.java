package io.kernelpool.app.view;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.Schemes.SCHEMES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.id.TrackId;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import io.kernelpool.support.RandomForecasts;
import io.kernelpool.wire.Published;
import io.kernelpool.wire.json.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoardTest {
  private static final TrackId TRACK = new TrackId(Events.SERIES, 1);

  private static Board boardOf(List<Result> results, int roundBudget, int window) {
    Board board =
        new Board(
            roundBudget,
            Settings.of(PoolSettings.builder().set(PoolSettings.WINDOW, window).build()));
    results.stream().map(Published::of).filter(Objects::nonNull).forEach(board::add);
    return board;
  }

  private static List<Result> replay(List<Event> events) {
    return Bench.replay(PoolSettings.builder(), events).results();
  }

  /** m0 is right, m1 too narrow and m2 off; the outcomes are −1.5, −0.5, 0.5 and 1.5 in turn. */
  private static List<Event> panel(int rounds) {
    return Panels.of(
        rounds,
        round -> List.of(Normal.of(0, 1), Normal.of(0, 0.5), Normal.of(4, 1)),
        round -> new Value.Scalar(round % 4 - 1.5));
  }

  private static JsonNode tree(Object view) throws IOException {
    return Jsons.parse(Published.JSON.writeValueAsString(view));
  }

  @Test
  void aResultIsShownTheSameWithAndWithoutItsJson() throws IOException {
    Random random = new Random(1);
    for (Shape shape : List.of(Shape.SCALAR, Shape.vector(2), Shape.LABEL)) {
      List<Event> events =
          Panels.of(
              30,
              round -> Stream.generate(() -> RandomForecasts.of(shape, random)).limit(3).toList(),
              round -> RandomForecasts.value(shape, random));
      for (Result result : replay(events)) {
        JsonNode direct = tree(Published.of(result));
        JsonNode parsed = tree(Published.parse(result.kind(), Json.of(result)));
        if (result.kind() == ResultKind.POOLED && !shape.equals(Shape.LABEL)) {
          ((ObjectNode) direct).remove("distribution");
          ((ObjectNode) parsed).remove("distribution");
        }
        assertThat(direct).isEqualTo(parsed);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void membersAreJudgedAgainstTheEqualPoolWhetherOrNotItIsScored(boolean scored) {
    List<Event> events = panel(40);
    List<JsonNode> scores = Bench.replay(PoolSettings.builder(), events).json(Scores.class);
    double relative =
        scores.stream().mapToDouble(each -> each.at("/members/m2/score").asDouble()).sum()
            / scores.stream().mapToDouble(each -> each.at("/schemes/equal/score").asDouble()).sum();
    PoolSettings.Builder settings =
        PoolSettings.builder()
            .set(SCHEMES, scored ? List.of("equal", "dynamic") : List.of("dynamic"));
    Board board = boardOf(Bench.replay(settings, events).results(), 12, 125);

    List<Views.Member> members = board.members(10).members();
    assertThat(members).extracting(Views.Member::member).containsExactly("m0", "m1", "m2");
    assertThat(members).extracting(Views.Member::coverage90).containsExactly(1.0, 0.5, 0.0);
    assertThat(members).extracting(Views.Member::earnsPlace).containsExactly(true, true, false);
    assertThat(members.stream().mapToDouble(Views.Member::meanWeight).sum())
        .isCloseTo(1, within(1e-6));
    assertThat(members.get(2).relativeScore()).isCloseTo(relative, within(1e-5));
    assertThat(members.get(2).alerts()).containsEntry("biased", 1);
    assertThat(members.get(2).mainCause()).isOne();
  }

  @Test
  void aPoolOfPointsCoversOnlyTheOutcomesBetweenThem() {
    List<Event> events =
        Panels.of(
            40,
            round -> List.of(Sample.point(0), Sample.point(1)),
            round -> new Value.Scalar(round % 4 - 1.5));
    List<Result> results =
        Bench.replay(PoolSettings.builder().parse(PUBLISH, "equal"), events).results();
    assertThat(boardOf(results, 100, 125).tracks("", 1).tracks().get(0).coverage90())
        .isEqualTo(0.25);
  }

  @Test
  void aCorrectionOrAReplayLeavesNoTraceInTheTotals() {
    List<Event> corrected = new ArrayList<>(panel(10));
    corrected.set(corrected.size() - 1, Events.outcome("t9", 95, 40));
    corrected.add(Events.outcome("t9", 96, -0.5));
    List<Result> twice = new ArrayList<>(replay(panel(10)));
    twice.addAll(replay(panel(10)));
    Views.Member expected = boardOf(replay(panel(10)), 100, 125).member("m1").overall();
    for (List<Result> results : List.of(replay(corrected), twice)) {
      Views.Member found = boardOf(results, 100, 125).member("m1").overall();
      assertThat(found.rounds()).isEqualTo(10);
      assertThat(found.coverage90()).isEqualTo(expected.coverage90());
      assertThat(found.relativeScore()).isCloseTo(expected.relativeScore(), within(1e-9));
      assertThat(found.contribution()).isCloseTo(expected.contribution(), within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 1000})
  void disagreementIsRankedInItsWindowHoweverFewRoundsAreCharted(int roundBudget) {
    // The third member drifts away, and ends between where it was in rounds 89 and 90.
    List<Event> events =
        Panels.of(
            101,
            round ->
                List.of(
                    Normal.of(0, 1),
                    Normal.of(0, 1),
                    Normal.of(round < 100 ? 0.01 * round : 0.895, 1)),
            round -> new Value.Scalar(0));
    Views.Disagreement now =
        boardOf(replay(events), roundBudget, 40).disagreements("", 1).tracks().get(0);
    assertThat(now.window()).isEqualTo(40);
    assertThat(now.percentile()).isEqualTo(75);
    assertThat(now.causes().get(0).member()).isEqualTo("m2");
    assertThat(now.causes().get(0).share()).isCloseTo(2.0 / 3, within(1e-9));
  }

  @Test
  void theRecordsOfRelease1StillShow() throws IOException {
    Board board =
        new Board(100, Settings.of(PoolSettings.builder().set(PoolSettings.WINDOW, 125).build()));
    for (ResultKind kind : List.of(ResultKind.ALERTS, ResultKind.SCORES, ResultKind.POOLED)) {
      for (JsonNode record :
          Jsons.lines(Path.of("src/test/resources/released/1/results", kind + ".jsonl"))) {
        board.add(Published.parse(kind, Jsons.MAPPER.writeValueAsBytes(record)));
      }
    }
    assertThat(board.alerts().raised())
        .extracting(alert -> alert.subject() + " " + alert.severity())
        .containsExactlyInAnyOrder("dynamic action", "near info", "far info");
    assertThat(board.soundness().needingAction()).isOne();
    assertThat(board.track(TRACK).pooled()).hasSize(8);
    assertThat(board.disagreements("", 1).tracks().get(0).percentile()).isEqualTo(50);
    Views.Member near = board.members(1).members().get(0);
    assertThat(near.member()).isEqualTo("near");
    assertThat(near.relativeScore()).isLessThan(1);
    assertThat(near.meanWeight()).isEqualTo(0.5);
    assertThat(near.earnsPlace()).isNull();
  }

  @Test
  void rejectionsThatGoOnShowUntilTheSeriesHasRecovered() {
    List<Result> results = replay(panel(40));
    Board board = boardOf(results, 1000, 125);
    Published late =
        new Published.RejectedRecord(Events.SERIES, 0, "late", "at: is before the last price");
    IntStream.range(0, 4).forEach(count -> board.add(late));
    assertThat(board.soundness().rejections()).isEmpty();

    long version = board.version();
    board.add(late);
    Views.Rejections stopped =
        new Views.Rejections(Events.SERIES, 5, true, "late", "at: is before the last price");
    assertThat(board.soundness().rejections()).containsExactly(stopped);
    assertThat(board.changesSince(version).tracks())
        .extracting(Views.Overview::rejections)
        .containsExactly(stopped);
    assertThat(board.tracks("", 10).troubled()).isEqualTo(1);

    List<Published> pools =
        results.stream().filter(PooledForecast.class::isInstance).map(Published::of).toList();
    pools.subList(0, 19).forEach(board::add);
    assertThat(board.track(TRACK).rejections().stopped()).isFalse();
    board.add(pools.get(19));
    assertThat(board.track(TRACK).rejections()).isNull();
  }

  @Test
  void rejectionsGoByWhenTheyWereWrittenAndNeedNoTrack() {
    Board board =
        new Board(1000, Settings.of(PoolSettings.builder().set(PoolSettings.WINDOW, 125).build()));
    replay(panel(40)).stream()
        .filter(PooledForecast.class::isInstance)
        .forEach(pool -> board.add(Published.of(pool), 2000));
    for (String series : List.of(Events.SERIES, "never published")) {
      IntStream.range(0, 9)
          .forEach(
              count -> board.add(new Published.RejectedRecord(series, 0, "invalid", "why"), 1000));
    }
    assertThat(board.soundness().rejections())
        .extracting(Views.Rejections::series)
        .containsExactly("never published");
  }
}
