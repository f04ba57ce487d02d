package io.kernelpool.api;

import static java.util.Objects.requireNonNull;

import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.LinearPool;
import io.kernelpool.distribution.Shape;
import io.kernelpool.pool.CombinedRound;
import io.kernelpool.pool.History;
import io.kernelpool.pool.Learned;
import io.kernelpool.pool.Lesson;
import io.kernelpool.pool.PastRound;
import io.kernelpool.pool.PoolSettings;
import io.kernelpool.pool.RoundCombiner;
import io.kernelpool.pool.SchemeMemories;
import io.kernelpool.pool.Schemes;
import io.kernelpool.pool.WeightSolver;
import io.kernelpool.score.ScoreSettings;
import io.kernelpool.score.ScoringRule;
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
 * event time, corrections, alerts and durable state, use {@link KernelpoolTopology}.
 */
public final class ForecastPool {
  private final KernelScore score;
  private final PoolSettings settings;
  private final WeightSolver solver = new WeightSolver();
  private final List<PastRound> rounds = new ArrayList<>();
  private final Group group;
  private SchemeMemories own = SchemeMemories.NONE;
  private @Nullable Shape shape;

  /** What the pools of one group have in common. */
  private static final class Group {
    private SchemeMemories memories = SchemeMemories.NONE;
    private long lessons;
  }

  /**
   * A pool with the default settings but for these.
   *
   * @param scheme such as {@code equal}, {@code dynamic} or {@code auto}
   * @param window how many settled rounds the weights are learned from
   */
  public ForecastPool(KernelScore score, String scheme, int window) {
    this.score = score;
    group = new Group();
    ScoreSettings rule = score.settings();
    settings =
        PoolSettings.builder()
            .score(requireNonNull(rule.name()))
            .categories(rule.categories())
            .matrix(rule.matrix())
            .thresholds(rule.thresholds())
            .schemes(List.of(scheme))
            .window(window)
            .build();
  }

  private ForecastPool(ForecastPool other) {
    score = other.score;
    settings = other.settings;
    group = other.group;
  }

  /**
   * A pool for another track, with the same settings and in the same group: what {@code skill},
   * {@code adjusted} and {@code auto} learn on either helps on both. Use a group from one thread.
   */
  public ForecastPool newTrackInGroup() {
    return new ForecastPool(this);
  }

  private Learned learned() {
    return new Learned(own, group.memories);
  }

  /** Combines a round's forecasts, by member name. Members may come and go between rounds. */
  public Round combine(Map<String, Prediction> forecasts) {
    SortedMap<String, Prediction> sorted = new TreeMap<>(forecasts);
    List<Distribution> distributions = score.checked(sorted.values());
    if (shape != null) {
      settings.score().check(settings.score().rule(shape), shape, distributions.get(0));
    }
    shape = distributions.get(0).shape();
    RoundCombiner combiner = new RoundCombiner(settings, shape, solver);
    return new Round(
        sorted,
        combiner.rule(),
        combiner.combine(
            List.copyOf(sorted.keySet()),
            distributions,
            History.of(rounds, settings.window(), learned())));
  }

  /** Learns from a round's outcome, once, and returns the pooled forecast's score. */
  public double learn(Round round, Observation outcome) {
    score.check(round.forecasts.values(), outcome);
    CombinedRound combination = round.combined.combination();
    double[] scores = combination.scores(round.rule, round.combined.components(), outcome.value());
    long time = ++group.lessons;
    Learned next =
        Schemes.learn(
            new Lesson(
                1,
                time - 1,
                time,
                combination,
                round.combined.components(),
                outcome.value(),
                scores,
                settings.bounds(),
                () -> rounds),
            learned());
    own = next.track();
    group.memories = next.shared();
    rounds.add(combination.settled(outcome.value(), scores));
    if (rounds.size() > settings.lookback()) {
      rounds.remove(0);
    }
    return combination.geometry().poolScore(round.published(), scores);
  }

  /** A combined round. */
  public static final class Round {
    private final SortedMap<String, Prediction> forecasts;
    private final ScoringRule rule;
    private final RoundCombiner.Combined combined;

    private Round(
        SortedMap<String, Prediction> forecasts,
        ScoringRule rule,
        RoundCombiner.Combined combined) {
      this.forecasts = forecasts;
      this.rule = rule;
      this.combined = combined;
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
