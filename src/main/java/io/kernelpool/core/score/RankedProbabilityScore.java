package io.kernelpool.core.score;

import io.kernelpool.core.distribution.Categorical;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.error.Reason;
import io.kernelpool.core.value.Shape;
import io.kernelpool.core.value.Value;
import java.util.List;
import java.util.stream.IntStream;

/** The ranked probability score, with kernel |rank a − rank b|: the CRPS of the ranks. */
public final class RankedProbabilityScore implements ScoringRule {
  private static final Crps OF_RANKS = Crps.plain();

  private final List<String> categories;

  private RankedProbabilityScore(List<String> categories) {
    this.categories = List.copyOf(categories);
  }

  /** The rule for every possible label, in order. */
  public static RankedProbabilityScore of(List<String> categories) {
    if (categories.isEmpty()) {
      throw Reason.INVALID.because("categories", "rps needs the labels listed in order");
    }
    return new RankedProbabilityScore(categories);
  }

  @Override
  public String name() {
    return "rps";
  }

  @Override
  public String signature() {
    return name() + categories;
  }

  @Override
  public void checkShape(Shape shape) {
    if (!shape.equals(Shape.LABEL)) {
      throw Reason.MISMATCH.because("score", "rps needs category labels, not " + shape);
    }
  }

  @Override
  public Geometry geometry(List<? extends Distribution> forecasts) {
    return OF_RANKS.geometry(forecasts.stream().map(this::ranks).toList());
  }

  @Override
  public double score(Distribution forecast, double entropy, Value outcome) {
    int rank = categories.indexOf(((Value.Label) outcome).label());
    return OF_RANKS.score(ranks(forecast), entropy, new Value.Scalar(rank));
  }

  private Sample ranks(Distribution forecast) {
    return Sample.weighted(
        IntStream.range(0, categories.size()).asDoubleStream().toArray(),
        categories.stream().mapToDouble(((Categorical) forecast)::probability).toArray());
  }
}
