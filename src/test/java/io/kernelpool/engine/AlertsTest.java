package io.kernelpool.engine;

import static io.kernelpool.pool.Schemes.PUBLISH;
import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.FALSE_ALARMS;
import static io.kernelpool.pool.round.PoolSettings.WINDOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.math.StandardNormal;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Alert;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.files.GaussianExample;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.EncodedStorage;
import io.kernelpool.support.Jsons;
import io.kernelpool.support.Panels;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlertsTest {
  private static final Normal STANDARD = Normal.of(0, 1);

  private static List<String> story(Bench bench, String subject) {
    return bench.all(Alert.class).stream()
        .filter(alert -> alert.subject().name().equals(subject))
        .map(alert -> alert.condition().code() + (alert.raised() ? "+" : "-"))
        .toList();
  }

  /** Normal scores that cycle through ten even quantiles: calibrated, with no luck involved. */
  private static double even(int round) {
    return StandardNormal.quantile((3 * round % 10 + 0.5) / 10);
  }

  @ParameterizedTest
  @CsvSource({"0, 2.5, overconfident", "0, 0.3, underconfident", "1.5, 1, biased", "-6, 1, biased"})
  void aLapseIsRaisedOnceAndClearedOnceThroughACrash(double mean, double sd, String kind) {
    List<Event> events =
        Panels.of(
            400,
            round -> List.of(STANDARD),
            round ->
                new Value.Scalar(
                    round >= 50 && round < 200 ? mean + sd * even(round) : even(round)));
    Bench bench =
        new Bench(PoolSettings.builder(), new EncodedStorage())
            .send(events.subList(0, 300))
            .restart(PoolSettings.builder())
            .send(events.subList(300, 800))
            .finish();
    assertThat(story(bench, "m0")).containsExactly(kind + "+", kind + "-");
    assertThat(story(bench, "dynamic")).containsExactly(kind + "+", kind + "-");
    assertThat(bench.json(Alert.class).get(0).at("/evidence/entropyTest").isNumber()).isTrue();
  }

  @Test
  void anUnderconfidentPoolSaysHowMuchOfTheGapIsDisagreement() {
    Random random = new Random(1);
    List<Event> events =
        IntStream.range(0, 3000)
            .mapToObj(index -> GaussianExample.scenario(1).round(index, random))
            .flatMap(
                round ->
                    Stream.<Event>concat(round.forecasts().stream(), Stream.of(round.outcome())))
            .toList();
    List<JsonNode> raised =
        Bench.replay(PoolSettings.builder().parse(PUBLISH, "equal").set(WINDOW, 1000), events)
            .json(Alert.class)
            .stream()
            .filter(
                alert ->
                    alert.get("subject").asText().equals("equal")
                        && alert.get("kind").asText().equals("underconfident")
                        && alert.get("state").asText().equals("raised"))
            .toList();
    assertThat(raised.get(0).get("message").asText())
        .contains("twice the members' disagreement", "rescaled");
    JsonNode evidence = raised.get(0).get("evidence");
    double gap = evidence.get("meanEntropy").asDouble() - evidence.get("meanScore").asDouble();
    assertThat(evidence.get("disagreementShare").asDouble())
        .isCloseTo(evidence.get("twiceDisagreement").asDouble() / gap, within(1e-12))
        .isBetween(0.4, 1.6);
  }

  @Test
  void vectorsAndLabelsAreWatchedToo() {
    Random random = new Random(2);
    Supplier<double[]> draw = () -> new double[] {random.nextGaussian(), random.nextGaussian()};
    Bench vectors =
        Bench.replay(
            PoolSettings.builder(),
            Panels.of(
                60,
                round ->
                    List.of(
                        VectorSample.of(Stream.generate(draw).limit(50).toArray(double[][]::new))),
                round -> Value.Vector.of(even(round) / 2, 1.1 + even(round + 3) / 2)));
    assertThat(vectors.all(Alert.class).get(0).message()).contains("above it in dimension 2");
    Categorical sure = Categorical.of(Map.of("a", 0.95, "b", 0.05));
    assertThat(
            story(
                Bench.replay(
                    PoolSettings.builder(),
                    Panels.of(
                        60,
                        round -> List.of(sure),
                        round -> new Value.Label(round % 2 == 0 ? "a" : "b"))),
                "m0"))
        .containsExactly("overconfident+");
  }

  @Test
  void aMemberWithoutSpreadAndABudgetOfZeroRaiseNothing() {
    assertThat(
            Bench.replay(
                    PoolSettings.builder(),
                    Panels.of(50, round -> List.of(Sample.point(0)), round -> new Value.Scalar(9)))
                .all(Alert.class))
        .isEmpty();
    assertThat(
            Bench.replay(
                    PoolSettings.builder().set(FALSE_ALARMS, 0.0),
                    Panels.of(50, round -> List.of(STANDARD), round -> new Value.Scalar(9)))
                .all(Alert.class))
        .isEmpty();
  }

  @Test
  void disagreementIsRaisedBeforeTheOutcomeAndNamesThePairFurthestApart() {
    List<Event> events =
        Panels.of(
            22,
            round -> List.of(Normal.of(-0.2, 1), STANDARD, Normal.of(round == 20 ? 5 : 0.2, 1)),
            round -> new Value.Scalar(even(round)));
    Bench bench = new Bench(PoolSettings.builder()).send(events.subList(0, 83));
    assertThat(Jsons.of(bench.last(Alert.class)).at("/evidence/furthestApart").toString())
        .isEqualTo("[\"m0\",\"m2\"]");
    assertThat(story(bench.send(events.subList(83, 88)), "equal"))
        .containsExactly("disagreement+", "disagreement-");
  }

  /** m0 is right and m1 is far off, until round 150; from then on they are the same. */
  private static List<Event> oneGoodMember() {
    return Panels.of(
        400,
        round -> List.of(STANDARD, round < 150 ? Normal.of(3, 1) : STANDARD),
        round -> new Value.Scalar(even(round)));
  }

  private static List<JsonNode> outperformed(Bench bench) {
    return bench.json(Alert.class).stream()
        .filter(alert -> alert.get("kind").asText().equals("outperformed"))
        .toList();
  }

  @Test
  void aBeatenSchemeIsRaisedOnceAndClearedOnceThroughCrashes() {
    PoolSettings.Builder settings =
        PoolSettings.builder().set(SCHEMES, List.of("equal", "static")).parse(PUBLISH, "equal");
    List<Event> events = oneGoodMember();
    Bench bench = new Bench(settings, new EncodedStorage());
    for (int from = 0; from < events.size(); from += 30) {
      bench.send(events.subList(from, from + 30)).restart(settings);
    }
    List<JsonNode> alerts = outperformed(bench.finish());
    assertThat(alerts).isEqualTo(outperformed(Bench.replay(settings, events)));
    assertThat(alerts)
        .extracting(alert -> alert.get("state").asText())
        .containsExactly("raised", "cleared");
    assertThat(alerts.get(0).get("subject").asText()).isEqualTo("equal");
    assertThat(alerts.get(0).at("/evidence/betterScheme").asText()).isEqualTo("static");
    assertThat(alerts.get(0).get("message").asText()).contains("consider publishing static");
    assertThat(bench.json(Alert.class))
        .extracting(
            alert -> alert.get("subjectType").asText() + " " + alert.get("severity").asText())
        .containsOnly("scheme action", "member info");
  }

  @Test
  void publishingTheBetterSchemeEndsTheAlert() {
    List<Event> events = oneGoodMember();
    Bench bench =
        new Bench(PoolSettings.builder().parse(PUBLISH, "equal"), new EncodedStorage())
            .send(events.subList(0, 300))
            .restart(PoolSettings.builder().parse(PUBLISH, "static"))
            .send(events.subList(300, 450));
    assertThat(story(bench, "equal")).containsSubsequence("outperformed+", "outperformed-");
    assertThat(outperformed(bench)).hasSize(2);
  }

  @Test
  void eachMembersShareOfDisagreementIsItsDivergenceFromThePool() {
    // The pool of the points 0, 0 and 3 is 1/3 from 0 and 4/3 from 3, under the CRPS.
    Bench bench =
        Bench.replay(
            PoolSettings.builder(),
            Panels.of(
                2,
                round ->
                    List.of(Sample.point(0), Sample.point(0), Sample.point(round == 0 ? 3 : 0)),
                round -> new Value.Scalar(0)));
    List<JsonNode> pooled = bench.json(PooledForecast.class);
    assertThat(Jsons.doubles(pooled.get(0).get("disagreementShares")))
        .containsExactly(new double[] {1 / 6.0, 1 / 6.0, 4 / 6.0}, within(1e-12));
    assertThat(Jsons.doubles(pooled.get(pooled.size() - 1).get("disagreementShares")))
        .containsExactly(new double[] {1 / 3.0, 1 / 3.0, 1 / 3.0}, within(1e-12));
  }

  @Test
  void aSilentMemberIsRaisedAfterThreeRoundsAndClearedOnItsReturn() {
    Bench bench =
        Bench.replay(
            PoolSettings.builder(),
            Panels.of(
                15,
                round -> Collections.nCopies(round >= 4 && round < 12 ? 1 : 2, STANDARD),
                round -> new Value.Scalar(even(round))));
    assertThat(story(bench, "m1")).containsExactly("member-silent+", "member-silent-");
    assertThat(bench.all(Alert.class))
        .extracting(alert -> alert.round().target())
        .containsExactly("t6", "t12");
  }
}
