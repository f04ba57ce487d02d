package io.kernelpool.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.dynatrace.hash4j.hashing.Hashing;
import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Lists;
import io.kernelpool.distribution.Range;
import io.kernelpool.distribution.Value;
import io.kernelpool.event.Outcome;
import io.kernelpool.event.RoundId;
import io.kernelpool.event.Scores;
import io.kernelpool.monitor.Surprise;
import io.kernelpool.pool.Bands;
import io.kernelpool.pool.CombinedRound;
import io.kernelpool.pool.Lesson;
import io.kernelpool.pool.PastRound;
import io.kernelpool.pool.RoundCombiner;
import io.kernelpool.score.Geometry;
import io.kernelpool.score.RankedProbabilityScore;
import io.kernelpool.state.PoolRevision;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A pooled round set against an outcome.
 *
 * @param scores one per component
 * @param order the labels in order, where the score gives them one
 */
record Assessment(
    RoundId round,
    PoolRevision pool,
    Outcome outcome,
    List<Distribution> components,
    double[] scores,
    List<String> order) {

  static Assessment of(Series series, int horizon, PoolRevision pool, Outcome outcome) {
    RoundCombiner combiner = series.combiner();
    List<Distribution> components =
        combiner.components(pool.combination(), series.distributions(pool.forecasts()));
    return new Assessment(
        series.roundId(horizon, outcome.target()),
        pool,
        outcome,
        components,
        pool.combination().scores(combiner.rule(), components, outcome.value()),
        combiner.rule() instanceof RankedProbabilityScore
            ? series.settings().score().categories()
            : List.of());
  }

  /** What the window keeps of it. */
  PastRound past() {
    return pool.combination().settled(outcome.value(), scores);
  }

  Lesson lesson(Range bounds, Supplier<List<PastRound>> window) {
    return new Lesson(
        round.horizon(),
        pool.issuedAt(),
        outcome.observedAt(),
        pool.combination(),
        components,
        outcome.value(),
        scores,
        bounds,
        window);
  }

  Scores.Score published() {
    return ofScheme(pool.combination().published());
  }

  private Scores.Score ofScheme(String scheme) {
    CombinedRound combination = pool.combination();
    Geometry geometry = combination.geometry();
    double[] weights = combination.weightsOf(scheme);
    return new Scores.Score(
        geometry.poolScore(weights, scores),
        geometry.poolEntropy(weights),
        combination.poolsMembers(scheme) ? geometry.disagreement(weights) : null);
  }

  Scores toScores(int revision) {
    CombinedRound combination = pool.combination();
    Map<String, Scores.Score> members = new LinkedHashMap<>();
    for (int i = 0; i < combination.members().size(); i++) {
      members.put(
          combination.members().get(i),
          new Scores.Score(scores[i], combination.geometry().entropy(i), null));
    }
    Map<String, Scores.Score> schemes = new LinkedHashMap<>();
    combination.reported().forEach(scheme -> schemes.put(scheme, ofScheme(scheme)));
    Surprise surprise = publishedSurprise(noise());
    return new Scores(
        round,
        revision,
        outcome.observedAt(),
        outcome.value(),
        combination.published(),
        members,
        schemes,
        surprise == null ? null : surprise.rank(),
        inBand(),
        combination);
  }

  private @Nullable List<String> inBand() {
    if (!(outcome.value() instanceof Value.Scalar scalar)) {
      return null;
    }
    CombinedRound combination = pool.combination();
    Bands bands = new Bands(components, scalar.number());
    return Lists.filter(combination.reported(), name -> bands.holds(combination.weightsOf(name)));
  }

  /**
   * Uniform on (0, 1) and seeded by series and target, so that a replay breaks ties the same way.
   */
  double noise() {
    long hash =
        Hashing.murmur3_128()
            .hashBytesToLong((round.series() + '\0' + round.target()).getBytes(UTF_8));
    return ((hash >>> 12) + 0.5) * 0x1p-52;
  }

  /** Null where the published forecast has no spread. */
  @Nullable Surprise publishedSurprise(double noise) {
    CombinedRound combination = pool.combination();
    double[] weights = combination.weightsOf(combination.published());
    return combination.geometry().poolEntropy(weights) > 0
        ? Surprise.of(components, weights, outcome.value(), order, noise)
        : null;
  }

  /** Null where the member has no spread. */
  @Nullable Surprise memberSurprise(int member, double noise) {
    return pool.combination().geometry().entropy(member) > 0
        ? Surprise.of(
            List.of(components.get(member)), new double[] {1}, outcome.value(), order, noise)
        : null;
  }
}
