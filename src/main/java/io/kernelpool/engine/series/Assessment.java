package io.kernelpool.engine.series;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.dynatrace.hash4j.hashing.Hashing;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.id.RoundId;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.core.score.RankedProbabilityScore;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.state.open.PoolRevision;
import io.kernelpool.pool.RoundCombiner;
import io.kernelpool.pool.monitor.Surprise;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.window.PastRound;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A pooled round set against an outcome.
 *
 * @param scores one per component
 * @param publishedSurprise null where the published forecast has no spread
 * @param memberSurprises null for a member that has no spread
 */
public record Assessment(
    RoundId round,
    PoolRevision pool,
    Outcome outcome,
    List<Distribution> components,
    double[] scores,
    @Nullable Surprise publishedSurprise,
    List<@Nullable Surprise> memberSurprises,
    List<@Nullable Double> memberPits) {

  public static Assessment of(Series series, int horizon, PoolRevision pool, Outcome outcome) {
    RoundCombiner combiner = series.combiner();
    List<Distribution> components = series.components(pool);
    RoundId round = series.roundId(horizon, outcome.target());
    List<String> order =
        combiner.rule() instanceof RankedProbabilityScore
            ? series.settings().score().categories()
            : List.of();
    double noise = noise(round.series() + '\0' + round.target());
    // A live price feed names its targets otherwise than a backtest, yet its members' results
    // match.
    double unnamedNoise =
        noise(round.series() + '\0' + series.state().track(horizon).places().lessons());
    CombinedRound combination = pool.combination();
    Geometry geometry = combination.geometry();
    List<@Nullable Surprise> ofMembers = new ArrayList<>();
    List<@Nullable Double> pits = new ArrayList<>();
    double[] whole = {1};
    for (int i = 0; i < combination.members().size(); i++) {
      Surprise own =
          geometry.entropy(i) > 0
              ? Surprise.of(List.of(components.get(i)), whole, outcome.value(), order, noise)
              : null;
      ofMembers.add(own);
      pits.add(own == null ? null : own.standing().rank(unnamedNoise));
    }
    double[] weights = combination.weightsOf(combination.published());
    return new Assessment(
        round,
        pool,
        outcome,
        components,
        combination.scores(combiner.rule(), components, outcome.value()),
        geometry.poolEntropy(weights) > 0
            ? Surprise.of(components, weights, outcome.value(), order, noise)
            : null,
        ofMembers,
        pits);
  }

  /** What the window keeps of it. */
  PastRound past() {
    return pool.combination().settled(outcome.value(), scores);
  }

  Lesson lesson(Range bounds) {
    return new Lesson(
        outcome.observedAt(), pool.combination(), components, outcome.value(), scores, bounds);
  }

  public Scores.Score published() {
    return ofScheme(pool.combination().published());
  }

  public Scores.Score ofScheme(String scheme) {
    return Scores.Score.of(pool.combination(), scheme, scores);
  }

  public Scores toScores(int revision) {
    return Scores.of(
        round,
        revision,
        outcome,
        new RoundCombiner.Combined(pool.combination(), components),
        scores,
        publishedSurprise == null ? null : publishedSurprise.rank(),
        memberPits);
  }

  /** Uniform on (0, 1) and fixed by its seed, so that a replay breaks ties the same way. */
  private static double noise(String seed) {
    long hash = Hashing.murmur3_128().hashBytesToLong(seed.getBytes(UTF_8));
    return ((hash >>> 12) + 0.5) * 0x1p-52;
  }
}
