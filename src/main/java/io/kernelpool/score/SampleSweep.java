package io.kernelpool.score;

import io.kernelpool.distribution.Sample;
import io.kernelpool.distribution.ScalarDistribution;
import io.kernelpool.distribution.Sorting;
import io.kernelpool.distribution.Steps;
import java.util.ArrayList;
import java.util.List;

/**
 * The CRPS terms among all of a round's samples, from one pass over their merged draws.
 *
 * <p>The pass keeps each sample's CDF, and the area under it so far, which is E max(x − Xⱼ, 0).
 * Summing that over the draws x of sample i gives E max(Xᵢ − Xⱼ, 0). Every term is positive, and
 * none involves a third sample, so one wild member costs the others no digits.
 */
final class SampleSweep {
  /** For each forecast, its row in {@link #excesses}, or -1 if it is not a sample. */
  private final int[] rows;

  private final double[][] excesses;

  SampleSweep(List<ScalarDistribution> forecasts) {
    List<Steps> samples = new ArrayList<>();
    rows = new int[forecasts.size()];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = forecasts.get(i) instanceof Sample ? samples.size() : -1;
      if (forecasts.get(i) instanceof Sample sample) {
        samples.add(sample.steps());
      }
    }
    excesses = new double[samples.size()][samples.size()];
    if (!samples.isEmpty()) {
      sweep(samples);
    }
  }

  private void sweep(List<Steps> samples) {
    int total = samples.stream().mapToInt(Steps::size).sum();
    double[] values = new double[total];
    double[] levels = new double[total];
    int[] owners = new int[total];
    for (int owner = 0, at = 0; owner < samples.size(); owner++) {
      Steps steps = samples.get(owner);
      for (int step = 0; step < steps.size(); step++, at++) {
        values[at] = steps.value(step);
        levels[at] = steps.level(step);
        owners[at] = owner;
      }
    }
    int[] order = Sorting.order(values);
    double[] cdfs = new double[samples.size()];
    double[] areas = new double[samples.size()];
    double reached = values[order[0]];
    for (int draw : order) {
      int owner = owners[draw];
      double width = values[draw] - reached;
      double mass = levels[draw] - cdfs[owner];
      double[] row = excesses[owner];
      for (int j = 0; j < areas.length; j++) {
        double area = areas[j] + width * cdfs[j];
        areas[j] = area;
        row[j] += mass * area;
      }
      cdfs[owner] = levels[draw];
      reached = values[draw];
    }
  }

  boolean covers(int forecast) {
    return rows[forecast] >= 0;
  }

  double entropy(int forecast) {
    return excesses[rows[forecast]][rows[forecast]];
  }

  double divergence(int i, int j) {
    return Geometry.divergenceFrom(
        excesses[rows[i]][rows[j]] + excesses[rows[j]][rows[i]], entropy(i), entropy(j));
  }
}
