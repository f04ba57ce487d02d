package io.kernelpool.core.distribution;

import io.kernelpool.core.math.Quadrature;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.StandardNormal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A CDF as a run of pieces that are each a straight line or a stretch of a normal: what quantiles,
 * histograms and normals come to, within bounds or not. Integrals over straight pieces are then
 * closed forms, and only the normal stretches need quadrature.
 */
public final class CdfPieces {
  /** In standard deviations: the widest panel for each rule, at which it is right to 12 digits. */
  private static final double WIDEST_FOR_TEN = 2.5;

  private static final double WIDEST_FOR_SIX = 0.6;
  private static final double WIDEST_FOR_FOUR = 0.15;

  /** Piece i runs from starts[i] to starts[i + 1]. The first is flat at 0, and the last at 1. */
  private final double[] starts;

  /**
   * The level or, in a normal stretch, the standard score: at the start, and per unit from there.
   */
  private final double[] origins;

  private final double[] slopes;
  private final boolean[] curved;
  private int size = 1;

  CdfPieces(int mostPieces) {
    starts = new double[mostPieces + 3];
    origins = new double[starts.length];
    slopes = new double[starts.length];
    curved = new boolean[starts.length];
    starts[0] = Double.NEGATIVE_INFINITY;
  }

  /** Null for any other kind of distribution, and where the pieces would lose digits. */
  public static @Nullable CdfPieces of(ScalarDistribution distribution) {
    if (distribution instanceof Censored censored) {
      return of(censored.base(), censored.range());
    }
    return of(distribution, Range.ALL);
  }

  private static @Nullable CdfPieces of(ScalarDistribution base, Range range) {
    CdfPieces pieces = null;
    if (base instanceof PiecewiseLinear linear) {
      pieces = linear.pieces(range);
    } else if (base instanceof Normal normal && normal.sd() > 0) {
      pieces = new CdfPieces(1);
      double reach = StandardNormal.REACH * normal.sd();
      pieces.addCurve(
          normal.mean() - reach, normal.mean() + reach, normal.mean(), 0, normal.sd(), range);
      pieces.end(normal.mean() + reach, range);
    }
    return pieces != null && pieces.isWellScaled() ? pieces : null;
  }

  /** Adds the part within a range of a line from one value and level to another. */
  void addLine(double from, double to, double fromLevel, double toLevel, Range range) {
    double slope = (toLevel - fromLevel) / (to - from);
    add(from, to, range, false, fromLevel + (range.clamp(from) - from) * slope, slope);
  }

  /** The same for a stretch of the normal that has the standard score {@code z} at {@code at}. */
  void addCurve(double from, double to, double at, double z, double sd, Range range) {
    add(from, to, range, true, z + (range.clamp(from) - at) / sd, 1 / sd);
  }

  private void add(
      double from, double to, Range range, boolean curve, double origin, double slope) {
    if (range.clamp(from) < range.clamp(to)) {
      starts[size] = range.clamp(from);
      origins[size] = origin;
      slopes[size] = slope;
      curved[size++] = curve;
    }
  }

  /** Adds the last piece, from where all the mass has been passed. */
  void end(double from, Range range) {
    starts[size] = range.clamp(from);
    origins[size++] = 1;
    starts[size] = Double.POSITIVE_INFINITY;
  }

  private boolean isWellScaled() {
    for (int piece = 1; piece < size; piece++) {
      if (!(slopes[piece] < 1e100)
          || (curved[piece] && slopes[piece] * Math.abs(starts[piece]) > 1e12)) {
        return false;
      }
    }
    return true;
  }

  /** A piece's level or standard score at x. The first piece has no start to measure from. */
  private double along(int piece, double x) {
    return piece == 0 ? 0 : origins[piece] + (x - starts[piece]) * slopes[piece];
  }

  private double level(int piece, double along) {
    return curved[piece] ? StandardNormal.cdf(along) : along;
  }

  /** Cramér's divergence ∫(F − G)². */
  public double divergence(CdfPieces other) {
    double sum = 0;
    int own = 0;
    int theirs = 0;
    double from = Math.min(starts[1], other.starts[1]);
    while (true) {
      own += starts[own + 1] <= from ? 1 : 0;
      theirs += other.starts[theirs + 1] <= from ? 1 : 0;
      double to = Math.min(starts[own + 1], other.starts[theirs + 1]);
      if (to == Double.POSITIVE_INFINITY) {
        return sum;
      }
      double width = to - from;
      if (curved[own] || other.curved[theirs]) {
        sum += curvedPanel(own, other, theirs, from, width);
      } else {
        double left = along(own, from) - other.along(theirs, from);
        double rise = (slopes[own] - other.slopes[theirs]) * width;
        sum += width * (left * (left + rise) + rise * rise / 3);
      }
      from = to;
    }
  }

  private double curvedPanel(int own, CdfPieces other, int theirs, double from, double width) {
    double ownStart = along(own, from);
    double theirStart = other.along(theirs, from);
    double ownRise = slopes[own] * width;
    double theirRise = other.slopes[theirs] * width;
    double deviations = Math.max(curved[own] ? ownRise : 0, other.curved[theirs] ? theirRise : 0);
    double[] rule =
        deviations <= WIDEST_FOR_FOUR
            ? Quadrature.FOUR_POINTS
            : deviations <= WIDEST_FOR_SIX ? Quadrature.SIX_POINTS : Quadrature.TEN_POINTS;
    int panels = 1 + (int) (deviations / WIDEST_FOR_TEN);
    double share = 1.0 / panels;
    double sum = 0;
    for (int panel = 0; panel < panels; panel++) {
      for (int k = 0; k < rule.length; k += 2) {
        double t = (panel + rule[k]) * share;
        double gap =
            level(own, ownStart + t * ownRise) - other.level(theirs, theirStart + t * theirRise);
        sum += rule[k + 1] * gap * gap;
      }
    }
    return sum * share * width;
  }

  /** The entropy ∫F(1 − F) under the CRPS. */
  public double entropy() {
    double sum = 0;
    for (int piece = 1; piece < size - 1; piece++) {
      double width = starts[piece + 1] - starts[piece];
      double start = origins[piece];
      double rise = slopes[piece] * width;
      if (!curved[piece]) {
        sum += width * (start * (1 - start) + rise * (0.5 - start) - rise * rise / 3);
        continue;
      }
      double[] rule = Quadrature.TEN_POINTS;
      int panels = 1 + (int) (2 * rise / WIDEST_FOR_TEN);
      for (int panel = 0; panel < panels; panel++) {
        for (int k = 0; k < rule.length; k += 2) {
          double lesser = StandardNormal.cdf(-Math.abs(start + (panel + rule[k]) / panels * rise));
          sum += rule[k + 1] * lesser * (1 - lesser) * width / panels;
        }
      }
    }
    return Math.max(0, sum);
  }

  /** Twice the integral of F(x)(m − x) below the mean m, and of (1 − F(x))(x − m) above it. */
  double variance(double mean) {
    double sum = 0;
    for (int piece = 1; piece < size - 1; piece++) {
      double split = Math.max(starts[piece], Math.min(starts[piece + 1], mean));
      sum +=
          moment(piece, starts[piece], split, mean) + moment(piece, split, starts[piece + 1], mean);
    }
    return 2 * sum;
  }

  private double moment(int piece, double from, double to, double mean) {
    double width = to - from;
    double start = along(piece, from);
    double rise = slopes[piece] * width;
    double[] rule = curved[piece] ? Quadrature.TEN_POINTS : Quadrature.FOUR_POINTS;
    int panels = curved[piece] ? 1 + (int) (rise / WIDEST_FOR_TEN) : 1;
    double sum = 0;
    for (int panel = 0; panel < panels && width > 0; panel++) {
      for (int k = 0; k < rule.length; k += 2) {
        double t = (panel + rule[k]) / panels;
        double level = level(piece, start + t * rise);
        double gap = (from - mean) + t * width;
        sum += rule[k + 1] * (gap < 0 ? -gap * level : gap * (1 - level));
      }
    }
    return sum * width / panels;
  }

  /** Where the pieces meet, in order. */
  double[] joints() {
    return Arrays.copyOfRange(starts, 1, size);
  }

  /** The piece that holds x, sought from a piece near it. */
  int pieceAt(double x, int near) {
    int piece = near;
    while (starts[piece + 1] <= x) {
      piece++;
    }
    while (starts[piece] > x) {
      piece--;
    }
    return piece;
  }

  /** The CDF at x as a piece has it, which at the piece's end is the limit from below. */
  double cdf(int piece, double x) {
    return level(piece, along(piece, x));
  }
}
