package io.kernelpool.engine.cost;

import io.kernelpool.core.distribution.Mixture;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.distribution.PiecewiseLinear;
import io.kernelpool.core.distribution.Sample;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.distribution.StudentT;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Vectors;
import java.util.Arrays;
import java.util.List;

/** The nanoseconds of each step of a round of single numbers, for {@link WorkEstimate}. */
final class ScalarWork {
  /** The CDFs that quadrature takes between two knots. */
  private static final double NODES = 10;

  /** The CDFs that a search for one quantile takes. */
  private static final double SEARCH = 22;

  /** The quantiles that a search for one level of a quantile average takes. */
  private static final double BISECTION = 64;

  /** The mean distances that draws between two knots take at most, before they are interpolated. */
  private static final double CROWD = 72;

  /**
   * The standard deviations beyond which a normal's CDF is as good as 0 or 1, and quick to find.
   */
  private static final double REACH = 9;

  private static final double NORMAL_CDF = 32;
  private static final double FAR_NORMAL_CDF = 10;
  private static final double FAR_NORMAL_DISTANCE = 3;
  private static final double T_CDF = 200;
  private static final double PER_KNOT = 60;

  /** A straight piece under another forecast's tail; under a straight piece it takes a quarter. */
  private static final double PER_PIECE = 50;

  private static final double PER_DRAW = 250;
  private static final double PER_DRAW_AND_SAMPLE = 0.6;
  private static final double INTERPOLATION = 40;
  private static final int NORMAL_KNOTS = 18;
  private static final int TAIL_KNOTS = 16;

  /** How a forecast is set against another. */
  enum Form {
    SAMPLE,
    /** In closed form against its like. */
    GAUSSIAN,
    /** Piece by piece against its like, which is far quicker than quadrature. */
    PIECES,
    INTEGRATED
  }

  /**
   * What one forecast adds to the work.
   *
   * @param knots the points between which its CDF is smooth, or its draws
   * @param cdf the nanoseconds for one value of its CDF
   * @param quantile the same for one quantile
   * @param distance the same for its mean distance from a point
   */
  record Size(Form form, double knots, double cdf, double quantile, double distance) {
    Size(Form form, double knots, double cdf, double quantile) {
      this(form, knots, cdf, quantile, 2 * cdf);
    }

    /** A range that cuts a normal leaves no closed form. */
    static Size of(ScalarDistribution forecast, Range... ranges) {
      if (forecast instanceof Sample sample) {
        return ofDraws(sample.size());
      }
      if (forecast instanceof StudentT t) {
        // Its knots double until the tails, which fall as a power of df, are spent.
        double knots = 2 * Math.min(46, 6 + 43 / (t.df() - 1));
        return new Size(Form.INTEGRATED, knots, T_CDF, SEARCH * T_CDF);
      }
      if (forecast instanceof Normal normal) {
        double reach = REACH * normal.sd();
        Form form = gaussianWithin(normal.mean() - reach, normal.mean() + reach, ranges);
        return new Size(form, NORMAL_KNOTS, NORMAL_CDF, 2 * NORMAL_CDF);
      }
      if (forecast instanceof Mixture mixture) {
        double[] knots = mixture.knots();
        int near = mostOverlapping(mixture);
        int far = mixture.parts().size() - near;
        double cdf = NORMAL_CDF * near + FAR_NORMAL_CDF * far;
        Form form = gaussianWithin(knots[0], knots[knots.length - 1], ranges);
        long inside = Arrays.stream(knots).filter(knot -> isWithin(knot, ranges)).count();
        return new Size(
            form,
            inside + 2.0,
            cdf,
            SEARCH * cdf,
            1.5 * NORMAL_CDF * near + FAR_NORMAL_DISTANCE * far);
      }
      Size size = ofKnots(forecast.numbers() / 2.0);
      return hasPieces(forecast, ranges)
          ? new Size(Form.PIECES, size.knots, size.cdf, size.quantile)
          : size;
    }

    /** Pieces follow one range, but not a range within a range. */
    private static boolean hasPieces(ScalarDistribution forecast, Range... ranges) {
      int cuts = 0;
      for (Range range : ranges) {
        cuts += range.isAll() ? 0 : 1;
      }
      return cuts < 2 && forecast instanceof PiecewiseLinear linear && linear.hasPieces();
    }

    /** The most components that reach any one point. */
    private static int mostOverlapping(Mixture mixture) {
      double[] means = mixture.means();
      double[] sds = mixture.sds();
      double[] starts = new double[means.length];
      double[] ends = new double[means.length];
      Arrays.setAll(starts, i -> means[i] - REACH * sds[i]);
      Arrays.setAll(ends, i -> means[i] + REACH * sds[i]);
      Arrays.sort(starts);
      Arrays.sort(ends);
      int most = 0;
      for (int started = 0, ended = 0; started < starts.length; started++) {
        while (ends[ended] < starts[started]) {
          ended++;
        }
        most = Math.max(most, started + 1 - ended);
      }
      return most;
    }

    static Size ofDraws(double draws) {
      return new Size(Form.SAMPLE, draws, lookUp(draws), lookUp(draws));
    }

    static Size ofKnots(double knots) {
      return new Size(Form.INTEGRATED, knots + TAIL_KNOTS, lookUp(knots), lookUp(knots));
    }

    private static Form gaussianWithin(double from, double to, Range... ranges) {
      return isWithin(from, ranges) && isWithin(to, ranges) ? Form.GAUSSIAN : Form.INTEGRATED;
    }

    private static boolean isWithin(double x, Range... ranges) {
      for (Range range : ranges) {
        if (!range.contains(x)) {
          return false;
        }
      }
      return true;
    }

    /** A binary search, by the exponent so that no machine rounds it differently. */
    private static double lookUp(double entries) {
      return 8 + 1.6 * Math.getExponent(entries + 1);
    }

    /** An integral of its own CDF. */
    double integral() {
      return knots * (PER_KNOT + NODES * cdf);
    }
  }

  /** Sums over some forecasts, from which the sums over their pairs follow. */
  private static final class Sums {
    private int count;
    private double knots;
    private double cdfs;
    private double products;

    void add(Size size) {
      count++;
      knots += size.knots;
      cdfs += size.cdf;
      products += size.knots * size.cdf;
    }

    /** Each pair is integrated over the knots of both. */
    double pairs() {
      return NODES * ((count - 2) * products + knots * cdfs) + PER_KNOT * (count - 1) * knots;
    }
  }

  private ScalarWork() {}

  /** Every entropy and divergence under the CRPS. */
  static double geometry(List<Size> forecasts) {
    Sums samples = new Sums();
    Sums gaussians = new Sums();
    Sums pieced = new Sums();
    Sums smooth = new Sums();
    double work = 0;
    for (Size size : forecasts) {
      (size.form == Form.SAMPLE ? samples : smooth).add(size);
      if (size.form == Form.GAUSSIAN) {
        gaussians.add(size);
      } else if (size.form == Form.PIECES) {
        pieced.add(size);
      } else if (size.form == Form.INTEGRATED) {
        work += size.integral();
      }
    }
    work += smooth.pairs() - gaussians.pairs() - pieced.pairs();
    work += PER_PIECE * pieced.count * pieced.knots;
    work += 2 * gaussians.cdfs * gaussians.cdfs / NORMAL_CDF;
    work += samples.knots * (PER_DRAW_AND_SAMPLE * samples.count + INTERPOLATION * smooth.count);
    for (int i = 0; samples.count > 0 && i < forecasts.size(); i++) {
      Size other = forecasts.get(i);
      if (other.form != Form.SAMPLE) {
        double distances = Math.min(samples.knots, CROWD / 2 * other.knots * samples.count);
        work += other.distance * distances + PER_KNOT * other.knots * samples.count;
      }
    }
    return work;
  }

  /** Sorting, the members' summaries, and so many quantiles of their linear pool. */
  static double pool(List<Size> forecasts, int quantiles) {
    Sums all = new Sums();
    double work = 0;
    boolean allSamples = true;
    for (Size size : forecasts) {
      all.add(size);
      allSamples &= size.form == Form.SAMPLE;
      boolean closedForm = size.form == Form.SAMPLE || size.form == Form.GAUSSIAN;
      work += closedForm ? PER_DRAW * size.knots : 2 * size.integral();
    }
    return allSamples ? work : work + quantiles * SEARCH * all.cdfs;
  }

  /** Whether the quantile average is itself a sample or a normal, as then it is cheap to use. */
  static boolean hasSimpleAverage(List<Size> forecasts) {
    return Lists.all(forecasts, size -> size.form == Form.SAMPLE)
        || Lists.all(forecasts, size -> size.form == Form.GAUSSIAN && size.cdf == NORMAL_CDF);
  }

  /** The quantile average as a forecast. */
  static Size average(List<Size> forecasts) {
    double quantile = Vectors.sum(Lists.toDoubles(forecasts, Size::quantile));
    double knots = Vectors.sum(Lists.toDoubles(forecasts, Size::knots));
    return new Size(Form.INTEGRATED, knots + 110, BISECTION * quantile, quantile);
  }

  /** The variance of a quantile average. */
  static double spread(Size average) {
    return average.knots * NODES * average.quantile;
  }
}
