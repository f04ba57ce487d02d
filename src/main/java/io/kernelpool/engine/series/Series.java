package io.kernelpool.engine.series;

import static io.kernelpool.pool.round.PoolSettings.GRACE;
import static io.kernelpool.pool.round.PoolSettings.MEMBERS;
import static java.util.Objects.requireNonNull;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.error.RefusedException;
import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.input.Event;
import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.score.ScoringRule;
import io.kernelpool.core.value.Shape;
import io.kernelpool.engine.result.Rejected;
import io.kernelpool.engine.result.Result;
import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.state.SeriesState;
import io.kernelpool.engine.state.open.ForecastRef;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.state.open.OpenRounds;
import io.kernelpool.engine.state.open.PoolRevision;
import io.kernelpool.engine.timers.WallClockWaits;
import io.kernelpool.pool.RoundCombiner;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.price.calendar.PriceSettings;
import io.kernelpool.price.forecaster.Forecasters;
import java.lang.ref.WeakReference;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One series as the engine's parts see it: its state, its settings, and where its results go. */
public final class Series {
  private final String name;
  private final PoolSettings settings;
  private final PriceSettings prices;
  private final GroupState group;
  private final WallClockWaits waits;
  private final EngineSetup setup;
  private final Consumer<Result> out;
  private @Nullable Scoring scoring;
  private @Nullable Forecasters forecasters;
  private WeakReference<RoundCombiner.Combined> lastCombined = new WeakReference<>(null);

  /** What the settings come to for one shape of outcome. */
  private record Scoring(SeriesState.Rule rule, RoundCombiner combiner) {}

  public Series(
      String name,
      GroupState group,
      WallClockWaits waits,
      EngineSetup setup,
      Consumer<Result> out) {
    this.name = name;
    this.settings = setup.settings().of(name);
    this.prices = PriceSettings.of(settings);
    this.group = group;
    this.waits = waits;
    this.setup = setup;
    this.out = out;
  }

  public String name() {
    return name;
  }

  public PoolSettings settings() {
    return settings;
  }

  public PriceSettings prices() {
    return prices;
  }

  public Forecasters forecasters() {
    if (forecasters == null) {
      forecasters = new Forecasters(prices, setup.windows().lengths());
    }
    return forecasters;
  }

  /** When a wait of {@code grace} ends that starts at a time. */
  public long graceEnd(long start) {
    return start + settings.get(GRACE).toMillis();
  }

  public EngineSetup setup() {
    return setup;
  }

  public GroupState group() {
    return group;
  }

  /** Not to be kept from one step to the next, since memory may be freed in between. */
  public SeriesState state() {
    return group.series(name);
  }

  public OpenRounds rounds() {
    return group.rounds();
  }

  public WallClockWaits waits() {
    return waits;
  }

  /** Null before the first forecast. */
  public @Nullable Shape shape() {
    SeriesState.Rule rule = state().rule();
    return rule == null ? null : rule.shape();
  }

  /** Fixes the series' shape under today's rule, or leaves it to the next forecast. */
  public void setShape(@Nullable Shape shape) {
    state().setRule(shape == null ? null : scoring(shape).rule);
  }

  public boolean ruleChanged() {
    SeriesState.Rule stored = state().rule();
    return stored != null && !stored.equals(scoring(stored.shape()).rule);
  }

  /** Available once a forecast has fixed the shape. */
  public RoundCombiner combiner() {
    return scoring(requireNonNull(shape())).combiner;
  }

  public ScoringRule rule(Shape shape) {
    return scoring(shape).combiner.rule();
  }

  private Scoring scoring(Shape shape) {
    if (scoring == null || !scoring.rule.shape().equals(shape)) {
      RoundCombiner combiner = new RoundCombiner(settings, shape, setup.solver());
      scoring = new Scoring(new SeriesState.Rule(shape, settings.signature(shape)), combiner);
    }
    return scoring;
  }

  /** The members that the settings expect, less any that were forgotten. */
  public List<String> listedMembers() {
    List<String> retired = state().retired();
    return retired.isEmpty()
        ? settings.get(MEMBERS)
        : Lists.filter(settings.get(MEMBERS), member -> !retired.contains(member));
  }

  /** Notes a pool's components, which are often wanted again at once, and are dear to rebuild. */
  public void remember(RoundCombiner.Combined combined) {
    if (!combined.combination().adjustments().isEmpty()) {
      lastCombined = new WeakReference<>(combined);
    }
  }

  /** The members as they were pooled, then the reshaped forecasts. */
  @SuppressWarnings("ReferenceEquality")
  public List<Distribution> components(PoolRevision pool) {
    RoundCombiner.Combined last = lastCombined.get();
    return last != null && last.combination() == pool.combination()
        ? last.components()
        : combiner().components(pool.combination(), distributions(pool.forecasts()));
  }

  public List<Distribution> distributions(List<ForecastRef> forecasts) {
    return Lists.map(forecasts, group::distribution);
  }

  /** A forecast of an open round, as it was sent. */
  public Forecast forecast(OpenRound.Key round, OpenRound.Entry entry) {
    return new Forecast(
        name,
        round.target(),
        round.horizon(),
        entry.member(),
        entry.issuedAt(),
        entry.timeGiven(),
        group.distribution(entry.forecast()),
        entry.origin());
  }

  /** Deletes forecasts, and returns the round without them for the caller to keep. */
  public OpenRound discard(OpenRound round, List<OpenRound.Entry> entries) {
    if (entries.isEmpty()) {
      return round;
    }
    OpenRound rest = round.without(entries);
    Set<Long> needed = new HashSet<>(Lists.map(rest.entries(), each -> each.forecast().entry()));
    for (OpenRound.Entry entry : entries) {
      if (!needed.contains(entry.forecast().entry())) {
        group.removeDistribution(entry.forecast());
      }
    }
    return rest;
  }

  /** As {@link #discard}, with a rejection for each. */
  public OpenRound reject(
      OpenRound round,
      List<OpenRound.Entry> entries,
      Function<Forecast, RefusedException> refusal) {
    for (OpenRound.Entry entry : entries) {
      Forecast forecast = forecast(round.key(), entry);
      reject(forecast, refusal.apply(forecast));
    }
    return discard(round, entries);
  }

  public RoundId roundId(int horizon, String target) {
    return new RoundId(name, horizon, target);
  }

  public void emit(Result result) {
    out.accept(result);
  }

  public void reject(Input input, RefusedException refusal) {
    emit(Rejected.of(input, refusal));
  }

  /** Runs a check that changes nothing, and rejects the event if it refuses. */
  public boolean admits(Event event, Runnable check) {
    try {
      check.run();
      return true;
    } catch (RefusedException refusal) {
      reject(event, refusal);
      return false;
    }
  }
}
