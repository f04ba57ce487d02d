package io.kernelpool.app.view;

import io.kernelpool.core.math.Vectors;
import io.kernelpool.wire.Published;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sets a track's newest disagreement against the rounds before it. Like the alert, it goes by equal
 * weights: a scheme that picks one member has no disagreement, however far apart they all are.
 */
final class DisagreementWindow {
  private static final int LONGEST = 1000;
  private static final int RECENT_ROUNDS = 24;
  private static final int MAIN_CAUSES = 3;

  private final int length;

  /** Of the rounds that have left the charts, as a ring. */
  private float[] older = new float[0];

  private long olderCount;

  DisagreementWindow(int length) {
    this.length = Math.min(length, LONGEST);
  }

  static double underEqualWeights(double[][] divergences) {
    double sum = 0;
    for (double[] row : divergences) {
      sum += Vectors.sum(row);
    }
    return sum / (2.0 * divergences.length * divergences.length);
  }

  /** Each member's divergence from the equal pool, as a share of them all. */
  static double[] shares(double[][] divergences) {
    int size = divergences.length;
    double whole = underEqualWeights(divergences);
    if (!(whole > 0)) {
      return Vectors.even(size);
    }
    double[] shares = new double[size];
    Arrays.setAll(shares, i -> Math.max(0, Vectors.mean(divergences[i]) - whole) / (size * whole));
    return shares;
  }

  void keep(Views.Charted leaving) {
    int at = (int) (olderCount++ % length);
    if (at == older.length) {
      older = Arrays.copyOf(older, Math.min(length, 2 * at + 8));
    }
    older[at] = leaving.equalDisagreement();
  }

  /** The charts' rounds come oldest first, and end with {@code latest}. */
  Views.Disagreement judge(
      Published.PooledRecord latest, Collection<Views.Charted> charted, boolean raised) {
    double[] all = new double[(int) Math.min(olderCount, length) + charted.size()];
    int next = 0;
    for (long round = Math.max(0, olderCount - length); round < olderCount; round++) {
      all[next++] = older[(int) (round % length)];
    }
    for (Views.Charted round : charted) {
      all[next++] = round.equalDisagreement();
    }
    int newest = all.length - 1;
    double[] window = Arrays.copyOfRange(all, Math.max(0, newest - length), newest);
    float[] recent = new float[Math.min(all.length, RECENT_ROUNDS)];
    for (int i = 0; i < recent.length; i++) {
      recent[i] = (float) all[all.length - recent.length + i];
    }
    return new Views.Disagreement(
        latest.series(),
        latest.horizon(),
        latest.target(),
        latest.members().size(),
        underEqualWeights(latest.divergences()),
        window.length,
        window.length == 0 ? null : percentile(all[newest], window),
        window.length == 0 ? null : Vectors.percentile(window, 0.5),
        raised,
        mainCauses(latest),
        recent);
  }

  /** Ties count half, so a disagreement that never changes is at 50. */
  private static double percentile(double value, double[] window) {
    double below = 0;
    for (double past : window) {
      below += past < value ? 1 : past == value ? 0.5 : 0;
    }
    return 100 * below / window.length;
  }

  private static List<Views.Cause> mainCauses(Published.PooledRecord latest) {
    if (!(underEqualWeights(latest.divergences()) > 0)) {
      return List.of();
    }
    double[] shares = shares(latest.divergences());
    return IntStream.range(0, shares.length)
        .mapToObj(i -> new Views.Cause(latest.members().get(i), shares[i]))
        .sorted(Comparator.comparingDouble(Views.Cause::share).reversed())
        .limit(MAIN_CAUSES)
        .toList();
  }
}
