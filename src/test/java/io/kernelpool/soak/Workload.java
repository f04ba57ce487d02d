package io.kernelpool.soak;

import io.kernelpool.app.backtest.Backtest;
import io.kernelpool.app.settings.SettingsFile;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Forget;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.text.Times;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.ResultKind;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.feed.WindowLengths;
import io.kernelpool.support.Desk;
import io.kernelpool.support.Events;
import io.kernelpool.support.Panels;
import io.kernelpool.wire.json.Json;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Input in slices, each of which ends at one event time. The wait between two slices can therefore
 * change when a result is published, and never what it is.
 *
 * <ul>
 *   <li>Messy panels, alone and in a group, with absent members, corrections and {@code forget}.
 *   <li>Prices in bars, alone and in a group, with gaps, a basket and a desk's own member.
 *   <li>Prices that the screen rejects, and forecasts, outcomes and prices whose times leap ahead.
 *   <li>Rounds that only a timer can finish: by their deadline, their grace or their bar's end.
 * </ul>
 */
record Workload(String yaml, List<Slice> slices, Set<Input> leaps) {
  /** Of the one rolling window that forecasts prices. */
  static final int WINDOW = 2;

  /** A killed instance's transaction holds up the others for this long. */
  static final int TRANSACTION_MILLIS = 15_000;

  private static final List<String> PANELS =
      List.of("lone/a", "lone/b", "lone/c", "lone/d", "team/a", "team/b", "team/c");

  /** Enough of each kind to fall in every partition. */
  private static final int TIMED_SERIES = 8;

  private static final int STEPS = 4;
  private static final long STEP_MILLIS = 10_000;
  private static final int MINUTES = 5;

  /**
   * What is sent at once.
   *
   * @param orders given just before its inputs
   * @param published the rounds that only their deadline publishes
   * @param scored the rounds that only {@code grace} settles
   */
  record Slice(
      List<Forget> orders, List<Input> inputs, List<RoundId> published, List<RoundId> scored) {}

  static Workload of(long seed, int slices) {
    Random random = new Random(seed);
    List<? extends Input> panels = Panels.messy(PANELS, STEPS * slices, random.nextLong());
    List<Input> desks =
        Desk.of(MINUTES * slices, random.nextLong(), "fx/a", "cross/a", "cross/b").inTimeOrder();
    List<Slice> all = new ArrayList<>();
    Set<Input> leaps = new HashSet<>();
    for (int index = 0; index < slices; index++) {
      Slice slice = timed(index, random);
      slice.inputs.addAll(part(panels, 0, STEPS * STEP_MILLIS, index));
      slice.inputs.addAll(part(desks, Desk.START, MINUTES * Desk.MINUTE, index));
      slice.inputs.addAll(lastRounds(index, random));
      slice.inputs.sort(Input.TIME_ORDER);
      leaps.addAll(new WrongInput(slice.inputs, random).spoil());
      if (index > 0 && random.nextInt(3) == 0) {
        slice.orders.add(
            new Forget(
                PANELS.get(random.nextInt(PANELS.size())),
                random.nextBoolean() ? null : "m" + random.nextInt(4),
                index * STEPS * STEP_MILLIS - 1,
                Events.HERE));
      }
      all.add(slice);
    }
    return new Workload(yaml(random), all, leaps);
  }

  private static String yaml(Random random) {
    return """
    pool: {window: %d, minHistory: 3, schemes: all, publish: auto, resolution: 8, falseAlarms: 30,
           deadline: 4s, grace: 4s}
    series:
      - {match: "team/*", group: team}
      - {match: "fx/*", screen: true, bar: 1m, forecasters: volatility, horizons: [1, 3], risk: 0.99,
         members: [desk, volatility-fast]}
      - {match: "cross/ab", forecasters: volatility, horizons: [1, 3], risk: 0.9}
      - {match: "cross/*", group: cross, screen: true, bar: 1m, forecasters: volatility, horizons: [1, 3],
         members: [desk, volatility-fast]}
      - {match: "deadline/*", members: [here, absent]}
      - {match: "bar/*", bar: 1m, forecasters: windows}
    baskets:
      - {name: cross/ab, weights: {cross/a: 1, cross/b: -1}}
    kafka:
      num.stream.threads: %d
      transaction.timeout.ms: %d
    """
        .formatted(8 + random.nextInt(20), 1 + random.nextInt(2), TRANSACTION_MILLIS);
  }

  private static List<Input> part(List<? extends Input> inputs, long start, long span, int index) {
    return inputs.stream()
        .filter(input -> Math.max(0, Math.floorDiv(input.time() - start, span)) == index)
        .map(Input.class::cast)
        .toList();
  }

  /** A round for each panel whose outcome ends the slice, and so may still wait at a forget. */
  private static List<Input> lastRounds(int index, Random random) {
    List<Input> inputs = new ArrayList<>();
    long issuedAt = (index + 1) * STEPS * STEP_MILLIS - 2000;
    String target = "last" + index;
    for (String series : PANELS) {
      for (String member : List.of("m0", "m1", "m2")) {
        Normal forecast = Normal.of(random.nextGaussian(), 1);
        inputs.add(new Forecast(series, target, 1, member, issuedAt, true, forecast, Events.HERE));
      }
      Value value = new Value.Scalar(random.nextGaussian());
      long observedAt = issuedAt + random.nextInt(1, 1000);
      inputs.add(new Outcome(series, target, null, observedAt, value, Events.HERE));
    }
    return inputs;
  }

  private static Slice timed(int index, Random random) {
    Slice slice =
        new Slice(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    long time = Desk.START + index * Desk.MINUTE;
    String target = Times.target(Instant.ofEpochMilli(time));
    for (int series = 0; series < TIMED_SERIES; series++) {
      for (String kind : List.of("deadline/", "grace/")) {
        Normal forecast = Normal.of(random.nextGaussian(), 1);
        slice.inputs.add(
            new Forecast(kind + series, target, 1, "here", time, true, forecast, Events.HERE));
      }
      Value value = new Value.Scalar(random.nextGaussian());
      slice.inputs.add(new Outcome("grace/" + series, target, null, time + 1, value, Events.HERE));
      double rate = 1 + random.nextDouble() / 100;
      slice.inputs.add(new Tick("bar/" + series, time, rate, false, Events.HERE));
      slice.published.add(new RoundId("deadline/" + series, 1, target));
      slice.scored.add(new RoundId("grace/" + series, 1, target));
      if (index > WINDOW) {
        slice.scored.add(new RoundId("bar/" + series, 1, target));
      }
    }
    return slice;
  }

  Settings settings() {
    return SettingsFile.parse("settings", yaml).resolve(PoolSettings::builder, builder -> {});
  }

  /** A backtest would sort the leaps into their wrong places, so it is given the rest. */
  Ledger backtest() {
    Ledger ledger = new Ledger();
    leaps.forEach(
        leap ->
            ledger.add(
                ResultKind.REJECTED,
                Json.of(Rejected.of(leap, Reason.INVALID.because("at", "leaps")))));
    new Backtest(
            settings(),
            new WindowLengths(List.of(WINDOW)),
            result -> () -> ledger.add(result.kind(), Json.of(result)),
            caution -> {})
        .run(
            slices.stream()
                .flatMap(slice -> Stream.concat(slice.orders.stream(), slice.inputs.stream()))
                .filter(input -> !leaps.contains(input))
                .iterator(),
            done -> {});
    return ledger;
  }

  boolean forgets(String series) {
    return slices.stream()
        .flatMap(slice -> slice.orders.stream())
        .anyMatch(order -> order.series().equals(series));
  }
}
