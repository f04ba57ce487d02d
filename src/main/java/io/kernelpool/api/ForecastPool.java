package io.kernelpool.api;

import static io.kernelpool.pool.round.PoolSettings.BOUNDS;
import static io.kernelpool.pool.round.PoolSettings.WINDOW;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.LinearPool;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.id.TrackId;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.score.ScoringRule;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.state.SeriesState;
import io.kernelpool.pool.RoundCombiner;
import io.kernelpool.pool.Schemes;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.round.History;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.pool.window.PastRound;
import io.kernelpool.store.codec.SavedPools;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Pools one track's rounds in memory, learning as the service does. It is not thread-safe.
 *
 * <p>A round learns from those that were {@linkplain #learn learned} before it was combined. For
 * event time, corrections and alerts, use {@link KernelpoolTopology}.
 */
public final class ForecastPool {
  private static final TrackId ALONE = new TrackId("", 1);

  private final PoolSettings settings;
  private final TrackId track;
  private final SharedLearning shared;
  private final WeightSolver solver = new WeightSolver();
  private final List<PastRound> rounds = new ArrayList<>();
  private final List<Round> restored = new ArrayList<>();
  private Memories memories = Memories.NONE;
  private @Nullable Shape shape;

  /**
   * A pool with the default settings but for these.
   *
   * @param scheme such as {@code equal}, {@code dynamic} or {@code auto}
   * @param window how many settled rounds the weights are learned from
   */
  public ForecastPool(KernelScore score, String scheme, int window) {
    this(KernelpoolSettings.builder().score(score).schemes(scheme).window(window).build());
  }

  /**
   * A pool that gives the settings' published scheme. It has no series, so takes none's changes.
   */
  public ForecastPool(KernelpoolSettings settings) {
    this(settings.internal().defaults(), ALONE, new SharedLearning());
  }

  ForecastPool(PoolSettings settings, TrackId track, SharedLearning shared) {
    this.settings = settings;
    this.track = track;
    this.shared = shared;
  }

  /** Combines a round's forecasts, by member name. Members may come and go between rounds. */
  public Round combine(Map<String, Prediction> forecasts) {
    SortedMap<String, Prediction> sorted = new TreeMap<>(forecasts);
    List<Distribution> distributions =
        sorted.values().stream().map(Prediction::distribution).toList();
    if (distributions.isEmpty()) {
      throw Reason.INVALID.because("forecasts", "must not be empty");
    }
    Shape fixed = requireNonNullElse(shape, distributions.get(0).shape());
    RoundCombiner combiner = new RoundCombiner(settings, fixed, solver);
    distributions.forEach(each -> settings.score().check(combiner.rule(), fixed, each));
    shape = fixed;
    History history =
        History.of(rounds, settings.get(WINDOW), new Learned(memories, shared.memories()));
    return new Round(
        this,
        distributions,
        combiner.combine(List.copyOf(sorted.keySet()), distributions, history),
        shared.issueTime());
  }

  /**
   * Learns from a round's outcome, and returns the pooled forecast's score.
   *
   * @throws IllegalArgumentException if the round was already learned, or another pool combined it
   */
  public double learn(Round round, Observation outcome) {
    requireOpen(round);
    ScoringRule rule = settings.score().rule(requireNonNull(shape));
    Value value = outcome.value();
    settings.score().check(rule, shape, value);
    if (value instanceof Value.Scalar scalar && !settings.get(BOUNDS).contains(scalar.number())) {
      throw Reason.MISMATCH.because(
          "value", scalar.number() + " lies outside the bounds, " + settings.get(BOUNDS));
    }
    CombinedRound combination = round.combined.combination();
    List<Distribution> components = round.combined.components();
    double[] scores = combination.scores(rule, components, value);
    Learned learned =
        Schemes.learn(
            new Lesson(
                shared.observationTime(),
                combination,
                components,
                value,
                scores,
                settings.get(BOUNDS)),
            new Learned(memories, shared.memories()));
    memories = learned.track();
    shared.setMemories(learned.shared());
    rounds.add(combination.settled(value, scores));
    rounds.subList(0, Math.max(0, rounds.size() - settings.lookback())).clear();
    round.learned = true;
    return combination.geometry().poolScore(round.published(), scores);
  }

  private void requireOpen(Round round) {
    if (!made(round)) {
      throw Reason.INVALID.because("round", "was combined by another pool");
    }
    if (round.learned) {
      throw Reason.INVALID.because("round", "has already been learned");
    }
  }

  boolean made(Round round) {
    return round.maker.equals(this);
  }

  /**
   * All that the pool has learned, as bytes that every later release can {@link #restore}.
   *
   * @param open rounds that still await their outcomes, to come back as {@link #restoredRounds}
   */
  public byte[] save(Round... open) {
    return shared.save(List.of(saved(List.of(open))));
  }

  SavedPools.Track saved(List<Round> open) {
    open.forEach(this::requireOpen);
    return new SavedPools.Track(
        track,
        shape == null ? null : new SeriesState.Rule(shape, settings.signature(shape)),
        rounds,
        memories,
        Lists.map(
            open,
            round ->
                new SavedPools.Open(
                    round.issuedAt, round.forecasts, round.combined.combination())));
  }

  /**
   * A pool that carries on from what {@link #save} gave, with the same numbers.
   *
   * @throws IllegalArgumentException if the bytes are damaged, or were saved under another score or
   *     other bounds
   */
  public static ForecastPool restore(KernelpoolSettings settings, byte[] state) {
    SavedPools saved = SavedPools.fromBytes(state);
    if (saved.tracks().size() != 1) {
      throw Reason.INVALID.because("state", "is that of a ForecastGroup, not of one pool");
    }
    SavedPools.Track track = saved.tracks().get(0);
    ForecastPool pool =
        new ForecastPool(settings.internal().defaults(), track.id(), new SharedLearning(saved));
    pool.load(track);
    return pool;
  }

  void load(SavedPools.Track saved) {
    SeriesState.Rule rule = saved.rule();
    if (rule == null) {
      return;
    }
    if (!rule.signature().equals(settings.signature(rule.shape()))) {
      throw Reason.MISMATCH.because(
          "state", "was saved under another score or other bounds, whose numbers can't be mixed");
    }
    shape = rule.shape();
    rounds.addAll(saved.rounds());
    memories = saved.memories();
    RoundCombiner combiner = new RoundCombiner(settings, shape, solver);
    for (SavedPools.Open open : saved.open()) {
      List<Distribution> components = combiner.components(open.combination(), open.forecasts());
      restored.add(
          new Round(
              this,
              open.forecasts(),
              new RoundCombiner.Combined(open.combination(), components),
              open.issuedAt()));
    }
  }

  /** The open rounds that were saved with this pool's state, in the order that they were given. */
  public List<Round> restoredRounds() {
    return List.copyOf(restored);
  }

  /** A combined round. */
  public static final class Round {
    private final ForecastPool maker;
    private final List<Distribution> forecasts;
    private final RoundCombiner.Combined combined;
    private final long issuedAt;
    private boolean learned;

    private Round(
        ForecastPool maker,
        List<Distribution> forecasts,
        RoundCombiner.Combined combined,
        long issuedAt) {
      this.maker = maker;
      this.forecasts = forecasts;
      this.combined = combined;
      this.issuedAt = issuedAt;
    }

    /** The exact pooled forecast. */
    public Prediction prediction() {
      return new Prediction(LinearPool.of(combined.components(), published()));
    }

    /** Each member's weight; empty if the scheme is not a linear pool of the members. */
    public Map<String, Double> weights() {
      Map<String, Double> weights = new LinkedHashMap<>();
      CombinedRound combination = combined.combination();
      if (combination.poolsMembers(combination.published())) {
        combination.members().forEach(member -> weights.put(member, published()[weights.size()]));
      }
      return weights;
    }

    /** The score that the pooled forecast expects of itself. */
    public double entropy() {
      return combined.combination().geometry().poolEntropy(published());
    }

    /** The members' mean divergence from their pool; under equal weights if there are no others. */
    public double disagreement() {
      return combined
          .combination()
          .memberGeometry()
          .disagreement(combined.combination().splitWeights());
    }

    /** Anything unusual that was done, such as the guard acting. */
    public List<String> notes() {
      return List.copyOf(combined.combination().notes());
    }

    private double[] published() {
      return combined.combination().weightsOf(combined.combination().published());
    }
  }
}
