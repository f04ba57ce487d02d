package io.kernelpool.core.math;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/**
 * Stands weighted draws in for a distribution, one for each of R slices of probability that are cut
 * at sin²(πk / 2R). A slice at level p is about π √(p(1 − p)) / R wide, so the divergence ∫(F − G)²
 * stays near (π / 2R)² of the entropy ∫F(1 − F) at worst, whatever the tails. Equal slices have no
 * such bound. The distribution is given as its quantiles at any increasing levels.
 */
public final class Thinning {
  /** From theory: over many gaps the divergence averages a third of that bound, here 5e-5. */
  private static final int BRIEF_SLICES = 128;

  /** From theory: with no gap over this share of the entropy, that average is of at least 25. */
  private static final double WIDEST_GAP = 0.04;

  /** Brief slices are cut at this many decimal places, so that their weights are short too. */
  private static final int CUT_PLACES = 4;

  /** From theory: one more slice in each tail reaches as far out as the last of 256 does. */
  private static final double OUTERMOST = 4e-5;

  /** From theory: rounding to a quarter of the gap between draws adds 6% to the divergence. */
  private static final double DIGIT_PER_GAP = 0.25;

  /** Gaps are averaged over runs of this many draws, since single ones may be as good as 0. */
  private static final int RUN = 8;

  /** A draw that stands for more slices than this is a point mass, and is not rounded. */
  private static final int MOST_SLICES_ROUNDED = 3;

  private static final double[] BRIEF_CUTS =
      DoubleStream.concat(
              Arrays.stream(cuts(BRIEF_SLICES)).map(cut -> Decimals.rounded(cut, CUT_PLACES)),
              DoubleStream.of(OUTERMOST, 1 - OUTERMOST))
          .sorted()
          .toArray();

  private static final double[] BRIEF_LEVELS = middles(BRIEF_CUTS);

  /** Values that do not fall, and weights that sum to 1. */
  public record Draws(double[] values, double[] weights) {}

  private Thinning() {}

  private static double[] cuts(int slices) {
    double[] cuts = new double[slices + 1];
    Arrays.setAll(cuts, k -> Math.pow(Math.sin(Math.PI * k / (2 * slices)), 2));
    return cuts;
  }

  private static double[] middles(double[] cuts) {
    double[] levels = new double[cuts.length - 1];
    Arrays.setAll(levels, k -> (cuts[k] + cuts[k + 1]) / 2);
    return levels;
  }

  /** So many draws, each with all its digits. */
  public static Draws plain(UnaryOperator<double[]> distribution, int size) {
    double[] cuts = cuts(size);
    double[] weights = new double[size];
    Arrays.setAll(weights, k -> cuts[k + 1] - cuts[k]);
    return new Draws(distribution.apply(middles(cuts)), weights);
  }

  /**
   * Few draws, none twice, each with only the digits that tell it from its neighbours. A
   * distribution with a wide gap gets the {@link #plain} draws of the full size.
   */
  public static Draws brief(UnaryOperator<double[]> distribution, int fullSize) {
    double[] quantiles = distribution.apply(BRIEF_LEVELS);
    if (hasWideGap(quantiles)) {
      return plain(distribution, fullSize);
    }
    int places = Decimals.placesFor(DIGIT_PER_GAP * narrowestGap(quantiles));
    double[] draws = new double[quantiles.length];
    double[] weights = new double[quantiles.length];
    int size = 0;
    for (int from = 0, to; from < quantiles.length; from = to) {
      to = from + 1;
      while (to < quantiles.length && quantiles[to] == quantiles[from]) {
        to++;
      }
      double draw = rounded(quantiles[from], to - from, places);
      // Rounding must not cross a bound, which the outermost quantiles respect.
      draw = Math.max(draw, size == 0 ? quantiles[0] : draws[size - 1]);
      draw = Math.min(draw, quantiles[quantiles.length - 1]);
      size += size > 0 && draws[size - 1] == draw ? 0 : 1;
      draws[size - 1] = draw;
      weights[size - 1] =
          Decimals.rounded(weights[size - 1] + BRIEF_CUTS[to] - BRIEF_CUTS[from], CUT_PLACES + 1);
    }
    return new Draws(Arrays.copyOf(draws, size), Arrays.copyOf(weights, size));
  }

  /** Moving a draw costs the square of its weight, so one for several slices keeps more digits. */
  private static double rounded(double draw, int slices, int places) {
    return slices > MOST_SLICES_ROUNDED
        ? draw
        : Decimals.rounded(draw, slices > 1 ? places + 1 : places);
  }

  private static boolean hasWideGap(double[] draws) {
    double entropy = 0;
    double widest = 0;
    for (int k = 1; k < draws.length; k++) {
      double part = (draws[k] - draws[k - 1]) * BRIEF_CUTS[k] * (1 - BRIEF_CUTS[k]);
      entropy += part;
      widest = part > widest ? part : widest;
    }
    return !(widest < WIDEST_GAP * entropy);
  }

  /** The mean gap where draws lie closest without all being equal. */
  private static double narrowestGap(double[] draws) {
    double narrowest = Double.POSITIVE_INFINITY;
    for (int from = 0; from + RUN < draws.length; from++) {
      double width = draws[from + RUN] - draws[from];
      narrowest = width > 0 && width < narrowest ? width : narrowest;
    }
    return narrowest / RUN;
  }
}
