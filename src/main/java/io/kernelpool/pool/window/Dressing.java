package io.kernelpool.pool.window;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.VectorSample;
import io.kernelpool.core.math.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Turns a point forecast into a sample by adding the member's own recent errors to it. */
public final class Dressing {
  private static final double[] NO_POINT = {};

  private Dressing() {}

  /** The forecast's coordinates if it is a point, else an empty array. */
  public static double[] pointOf(Distribution forecast) {
    if (forecast instanceof VectorSample sample && sample.size() == 1) {
      return sample.draw(0);
    }
    boolean isPoint =
        (forecast instanceof Sample sample && sample.numbers() == 1)
            || (forecast instanceof Normal normal && normal.sd() == 0);
    return isPoint ? new double[] {((ScalarDistribution) forecast).mean()} : NO_POINT;
  }

  /** Up to {@code count} errors of a member's past point forecasts, newest first. */
  public static double[][] recentErrors(String member, List<PastRound> rounds, int count) {
    List<double[]> errors = new ArrayList<>();
    for (int t = rounds.size() - 1; t >= 0 && errors.size() < count; t--) {
      PastRound round = rounds.get(t);
      int at = Collections.binarySearch(round.members(), member);
      double[] point =
          at < 0 || round.figures().points().isEmpty()
              ? NO_POINT
              : round.figures().points().get(at);
      if (point.length > 0) {
        double[] error = round.outcome().clone();
        Arrays.setAll(error, axis -> error[axis] - point[axis]);
        errors.add(error);
      }
    }
    return errors.toArray(double[][]::new);
  }

  public static Distribution dressed(Distribution forecast, double[][] errors) {
    if (errors.length == 0) {
      return forecast;
    }
    double[] point = pointOf(forecast);
    double[][] draws = new double[errors.length][point.length];
    for (int k = 0; k < errors.length; k++) {
      double[] error = errors[k];
      Arrays.setAll(draws[k], axis -> Range.USABLE.clamp(point[axis] + error[axis]));
    }
    return forecast instanceof VectorSample
        ? VectorSample.of(draws)
        : Sample.of(Arrays.stream(draws).mapToDouble(draw -> draw[0]).toArray());
  }
}
