package io.kernelpool.core.score;

import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.Sorting;
import io.kernelpool.core.math.Steps;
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
  /** Draws are merged about this many at a time, which stay in the processor's cache. */
  private static final int BLOCK = 4096;

  private static final int LEAST_STRIDE = 64;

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
    int count = samples.size();
    int stride = Math.max(LEAST_STRIDE, BLOCK / count);
    int room = 0;
    for (Steps steps : samples) {
      room += Math.min(steps.size(), stride);
    }
    double[] values = new double[room];
    double[] levels = new double[room];
    int[] owners = new int[room];
    int[] taken = new int[count];
    double[] cdfs = new double[count];
    double[] areas = new double[count];
    double reached = 0;
    while (true) {
      // A block ends where the first sample would have to give more than its stride.
      double end = Double.POSITIVE_INFINITY;
      for (int owner = 0; owner < count; owner++) {
        if (taken[owner] + stride < samples.get(owner).size()) {
          end = Math.min(end, samples.get(owner).value(taken[owner] + stride - 1));
        }
      }
      int size = 0;
      for (int owner = 0; owner < count; owner++) {
        Steps steps = samples.get(owner);
        int step = taken[owner];
        for (int last = Math.min(steps.size(), step + stride);
            step < last && steps.value(step) <= end;
            step++, size++) {
          values[size] = steps.value(step);
          levels[size] = steps.level(step);
          owners[size] = owner;
        }
        taken[owner] = step;
      }
      if (size == 0) {
        return;
      }
      for (int draw : Sorting.order(values, size)) {
        int owner = owners[draw];
        add(excesses[owner], levels[draw] - cdfs[owner], areas, values[draw] - reached, cdfs);
        cdfs[owner] = levels[draw];
        reached = values[draw];
      }
    }
  }

  private static void add(double[] row, double mass, double[] areas, double width, double[] cdfs) {
    for (int j = 0; j < areas.length; j++) {
      double area = areas[j] + width * cdfs[j];
      areas[j] = area;
      row[j] += mass * area;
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
