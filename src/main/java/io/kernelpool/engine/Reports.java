package io.kernelpool.engine;

import io.kernelpool.distribution.Categorical;
import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.LinearPool;
import io.kernelpool.distribution.Lists;
import io.kernelpool.distribution.PublishedDistribution;
import io.kernelpool.distribution.ScalarDistribution;
import io.kernelpool.distribution.VectorSample;
import io.kernelpool.distribution.Vectors;
import io.kernelpool.event.PooledForecast;
import io.kernelpool.event.RoundId;
import io.kernelpool.event.Weights;
import io.kernelpool.pool.CombinedRound;
import io.kernelpool.pool.Panel;
import io.kernelpool.pool.Schemes;
import io.kernelpool.pool.Window;
import io.kernelpool.risk.PriceQuantiles;
import io.kernelpool.risk.TailRisk;
import io.kernelpool.score.Geometry;
import io.kernelpool.state.OpenRound;
import io.kernelpool.state.PoolRevision;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Builds the pooled and weights results. */
final class Reports {
  private static final double[] NONE = {};
  private static final double[] SKETCH_LEVELS = {0.05, 0.25, 0.5, 0.75, 0.95};

  /** Beyond this many axes or labels a sketch would only make the record large. */
  private static final int LONGEST_SKETCH = 32;

  private Reports() {}

  static PooledForecast pooled(
      Series series, OpenRound round, PoolRevision revision, List<Distribution> components) {
    CombinedRound combination = revision.combination();
    List<String> members = combination.members();
    Map<String, double[]> weights = new LinkedHashMap<>();
    for (String scheme : combination.reported()) {
      if (combination.poolsMembers(scheme)) {
        weights.put(scheme, Arrays.copyOf(combination.weightsOf(scheme), members.size()));
      }
    }
    double[] published = combination.weightsOf(combination.published());
    double[] split = combination.splitWeights();
    Distribution pool = LinearPool.of(components, published);
    Geometry geometry = combination.memberGeometry();
    PooledForecast.Summary summary = summary(pool, series.settings().levels());
    Double startRate = new PriceRounds(series).startRate(round.key());
    return new PooledForecast(
        series.roundId(round.key().horizon(), round.key().target()),
        round.nextRevision(),
        revision.issuedAt(),
        revision.asOf(),
        series.combiner().rule().name(),
        combination.published(),
        members,
        round.missingAmong(members),
        weights,
        PublishedDistribution.of(pool, series.settings().resolution()),
        summary,
        combination.geometry().poolEntropy(published),
        geometry.memberEntropy(split),
        geometry.disagreement(split),
        geometry.disagreementShares(split),
        geometry,
        combination.corrections(),
        combination.shares(),
        Lists.map(components.subList(0, members.size()), member -> sketch(member, pool)),
        combination.notes(),
        startRate == null || !(pool instanceof ScalarDistribution)
            ? null
            : PriceQuantiles.of(startRate, summary.levels(), summary.quantiles()),
        pool instanceof ScalarDistribution scalar
            ? Lists.map(series.settings().risk(), confidence -> TailRisk.of(scalar, confidence))
            : List.of());
  }

  private static PooledForecast.Summary summary(Distribution pool, List<Double> wanted) {
    if (pool instanceof ScalarDistribution scalar) {
      double sd = Math.sqrt(scalar.variance());
      double[] levels = Lists.toDoubles(wanted, Double::doubleValue);
      return new PooledForecast.Summary(
          new double[] {scalar.mean()},
          Double.isFinite(sd) ? new double[] {sd} : NONE,
          levels,
          scalar.quantiles(levels));
    }
    if (pool instanceof VectorSample sample) {
      return new PooledForecast.Summary(
          sample.mean(), Arrays.stream(sample.variances()).map(Math::sqrt).toArray(), NONE, NONE);
    }
    return new PooledForecast.Summary(NONE, NONE, NONE, NONE);
  }

  private static double[] sketch(Distribution member, Distribution pool) {
    if (member instanceof ScalarDistribution scalar) {
      return scalar.quantiles(SKETCH_LEVELS);
    }
    if (member instanceof VectorSample sample) {
      return Arrays.stream(sample.mean()).limit(LONGEST_SKETCH).toArray();
    }
    return ((Categorical) pool)
        .labels().stream()
            .limit(LONGEST_SKETCH)
            .mapToDouble(((Categorical) member)::probability)
            .toArray();
  }

  static Weights weights(
      Series series, RoundId round, Window window, List<String> members, Geometry newest) {
    Panel panel = window.panel(members);
    boolean warmingUp = window.size() < series.settings().warmUp();
    Map<String, double[]> weights = new LinkedHashMap<>();
    weights.put(
        Schemes.STATIC,
        warmingUp ? Vectors.even(members.size()) : panel.staticWeights(series.setup().solver()));
    weights.put(
        Schemes.DYNAMIC,
        warmingUp
            ? Vectors.even(members.size())
            : panel.dynamicWeights(newest, series.setup().solver()));
    return new Weights(round, window.size(), members, weights, panel.meanScores());
  }
}
