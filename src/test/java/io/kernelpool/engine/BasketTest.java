package io.kernelpool.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kernelpool.app.settings.SettingsFile;
import io.kernelpool.core.input.Forget;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.math.Lists;
import io.kernelpool.engine.result.PooledForecast;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.series.EngineSetup;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.support.Bench;
import io.kernelpool.support.Desk;
import io.kernelpool.support.Events;
import io.kernelpool.support.Jsons;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BasketTest {
  private static final String CROSS = "baskets: [{name: x, weights: {a: 1, b: -0.5}}]\n";
  private static final long MINUTE = Desk.MINUTE;

  private static Settings settings(String yaml) {
    return SettingsFile.parse("settings", yaml).resolve(PoolSettings::builder, builder -> {});
  }

  private static Settings withCross(String pool) {
    return settings(CROSS + "pool: {group: fx, " + pool + "}");
  }

  private static Bench bench(Settings settings) {
    return new Bench(PoolSettings.builder()).windows(1).restart(settings);
  }

  /** A price is given as 100 × its logarithm. */
  private static Tick at(String series, int minute, double level) {
    return new Tick(series, minute * MINUTE, Math.exp(level / 100), false, Events.HERE);
  }

  private static List<String> outcomes(Bench bench) {
    return bench.all(Scores.class).stream()
        .filter(each -> each.round().series().equals("x"))
        .map(each -> each.observedAt() / MINUTE + ": " + Math.round(each.value().toArray()[0]))
        .toList();
  }

  private static Map<String, JsonNode> last(Bench bench, Class<? extends Result> kind) {
    Map<String, JsonNode> byRound = new TreeMap<>(Jsons.lastRevisions(bench.json(kind)));
    byRound.values().forEach(record -> ((ObjectNode) record).remove("revision"));
    return byRound;
  }

  @Test
  void itStartsOnceEveryLegHasAPriceAndALegWithNoneKeepsItsLast() {
    Bench bench =
        bench(withCross("bar: 1m"))
            .replay(
                List.of(
                    at("a", 0, 7),
                    at("a", 1, 0),
                    at("b", 1, 0),
                    at("a", 2, 1),
                    at("b", 2, 0),
                    at("a", 3, 4),
                    at("b", 4, 4),
                    at("b", 8, 2),
                    at("a", 8, 10),
                    at("a", 9, 10)));
    assertThat(outcomes(bench)).containsExactly("4: 3", "5: -2", "9: 7", "10: 0");
    assertThat(bench.reasons()).isEmpty();
  }

  @Test
  void withNoBarsItWaitsForTheLegsThatShareATimeButNoLongerThanGrace() {
    Bench bench = bench(withCross("grace: 1s"));
    bench.send(at("a", 0, 0), at("b", 0, 0), at("a", 1, 1), at("b", 1, 0), at("b", 2, 2));
    assertThat(outcomes(bench.restart(withCross("grace: 1s")))).isEmpty();
    assertThat(outcomes(bench.send(at("a", 2, 9)))).containsExactly("2: 7");
    assertThat(outcomes(bench.send(at("a", 3, 5)).idle(999))).hasSize(1);
    assertThat(outcomes(bench.idle(1))).endsWith("3: -4");
    assertThat(outcomes(bench.send(at("a", 4, 6), at("b", 5, 2)))).endsWith("4: 1");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.6, 1})
  void withADesksMemberAScreenAndRestartsItGivesTheBacktestsResults(double pricesFirst) {
    Desk desk = Desk.of(50, 5, "a", "b", "x");
    List<Tick> legs = Lists.filter(desk.prices(), tick -> !tick.series().equals("x"));
    Settings settings =
        withCross(
            "bar: 1m, horizons: [1, 3], screen: true, publish: auto, resolution: 4, forecasters:"
                + " volatility, members: [desk, volatility-fast]");
    Bench live = bench(settings);
    Deque<Input> prices = new ArrayDeque<>(legs);
    Deque<Input> forecasts = new ArrayDeque<>(desk.forecasts());
    Random random = new Random(7);
    while (!prices.isEmpty() || !forecasts.isEmpty()) {
      boolean price =
          forecasts.isEmpty() || (!prices.isEmpty() && random.nextDouble() < pricesFirst);
      live.send((price ? prices : forecasts).remove());
      if (random.nextInt(30) == 0) {
        live.restart(settings);
      }
    }
    Bench backtest = bench(settings).replay(new Desk(legs, desk.forecasts()).inTimeOrder());
    assertThat(outcomes(backtest)).hasSizeGreaterThan(80);
    assertThat(backtest.all(PooledForecast.class))
        .anyMatch(each -> each.round().series().equals("x") && each.members().size() == 4);
    assertThat(last(live.finish(), Scores.class)).isEqualTo(last(backtest, Scores.class));
    assertThat(last(live, PooledForecast.class)).isEqualTo(last(backtest, PooledForecast.class));
    assertThat(live.reasons()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"x, '3: 1, 4: 1, 7: 1, 8: 1'", "b, '3: 1, 4: 1, 5: 1, 6: 1, 7: 1, 8: 1'"})
  void itStartsAfreshWhenForgottenAndOutlivesALegThatIs(String forgotten, String scored) {
    Bench bench = bench(withCross("bar: 1m"));
    for (int minute = 0; minute < 8; minute++) {
      bench.send(at("a", minute, minute), at("b", minute, 0));
      if (minute == 3) {
        bench.idle(10 * MINUTE).send(new Forget(forgotten, null, 4 * MINUTE, Events.HERE));
      }
    }
    assertThat(String.join(", ", outcomes(bench.finish()))).isEqualTo(scored);
  }

  @Test
  void aLegWithNoPriceIsReportedOnceAndAPriceForTheBasketIsRejected() {
    List<String> cautions = new ArrayList<>();
    Bench bench =
        bench(withCross("bar: 1m"))
            .with(
                new EngineSetup.Listener() {
                  @Override
                  public void cautioned(String message) {
                    cautions.add(message);
                  }
                },
                null)
            .restart(withCross("bar: 1m"));
    IntStream.range(0, 9).forEach(minute -> bench.send(at("a", minute, minute)));
    assertThat(cautions).singleElement().asString().contains("basket x", "leg b");
    assertThat(bench.send(at("x", 8, 0)).last(Rejected.class).message()).contains("is a basket");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          pool: {bar: 1m}                                            | basket x: its leg a is in no group
          series: [{match: a, group: one}, {match: b, group: two}]   | a is in one, and b in two
          series: [{match: a, group: g, bar: 1m}, {match: b, group: g}] | legs a and b differ in bar
          series: [{match: x, horizons: 2}, {match: '*', group: g}]  | can't reach beyond those of its leg a
          """,
      quoteCharacter = '"')
  void legsThatAreNotInStepAreRefusedByName(String yaml, String cause) {
    assertThatThrownBy(() -> settings(CROSS + yaml)).hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {name: x}                                                | needs name and weights
          {name: x, weights: {a: 0}}                               | a weight other than 0
          {name: x, weights: {a: much}}                            | line 2: a: must be a number
          {name: x, wieghts: {a: 1}}                               | did you mean 'weights'
          {name: x, weights: {x: 1}}                               | its leg x is a basket
          {name: x, weights: {a: 1}}, {name: x, weights: {b: 1}}   | is listed twice
          """)
  void aBadDefinitionIsRefused(String baskets, String cause) {
    assertThatThrownBy(() -> settings("pool: {group: g}\nbaskets: [" + baskets + "]"))
        .hasMessageContaining(cause);
  }
}
