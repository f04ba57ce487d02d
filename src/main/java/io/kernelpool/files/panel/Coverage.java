package io.kernelpool.files.panel;

import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.value.Value;
import io.kernelpool.files.table.Stated;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The targets of a table that has no column of series, and their outcomes.
 *
 * @param targets in increasing order: times, or the hashes of labels
 * @param outcomes NaN where there is none
 */
record Coverage(long[] targets, float[] outcomes) {
  /** Tools write an outcome with as few as six or seven digits. */
  private static final double ROUNDING = 1e-5;

  /** So many more differences than agreements show two series, and spare reading the rest. */
  private static final int CLEAR_DIFFERENCE = 3;

  /** Outcomes within this share of each other may be one, revised or rounded. */
  private static final double NEAR = 0.01;

  /** One outcome that agrees may be chance, and one of 0 often is. */
  private static final int FEWEST_AGREEING = 3;

  /**
   * How many targets two tables share, and at how many their outcomes agree and differ.
   *
   * @param far those that differ and are not {@link #NEAR}
   * @param same whether the outcomes show that they are one series
   */
  record Overlap(int shared, int agreeing, int differing, int far, boolean same) {}

  static final class Builder {
    private final LongStream.Builder times = LongStream.builder();
    private final LongStream.Builder labels = LongStream.builder();
    private final DoubleStream.Builder outcomes = DoubleStream.builder();
    private Stated.@Nullable Target last;

    void add(Stated stated) {
      if (stated.outcome() != null || !stated.target().equals(last)) {
        last = stated.target();
        times.add(last.time());
        labels.add(ByteWriter.hashOf(out -> out.putText(stated.target().label())));
        outcomes.add(number(stated.outcome()));
      }
    }

    Coverage build(boolean dated) {
      long[] keys = (dated ? times : labels).build().toArray();
      double[] values = outcomes.build().toArray();
      long[] targets = Arrays.stream(keys).sorted().distinct().toArray();
      Coverage coverage = blank(targets);
      for (int i = 0; i < keys.length; i++) {
        coverage.put(keys[i], (float) values[i]);
      }
      return coverage;
    }
  }

  private static Coverage blank(long[] targets) {
    Coverage coverage = new Coverage(targets, new float[targets.length]);
    Arrays.fill(coverage.outcomes, Float.NaN);
    return coverage;
  }

  private void put(long target, float outcome) {
    if (!Float.isNaN(outcome)) {
      outcomes[Arrays.binarySearch(targets, target)] = outcome;
    }
  }

  private static double number(@Nullable Value outcome) {
    return outcome == null
        ? Double.NaN
        : outcome instanceof Value.Scalar scalar ? scalar.number() : outcome.hashCode();
  }

  /** Whether two outcomes are the same but for rounding. */
  static boolean agree(Value one, Value other) {
    return one instanceof Value.Scalar ? agree(number(one), number(other)) : one.equals(other);
  }

  private static boolean agree(double one, double other) {
    return one == other || Math.abs(one - other) <= ROUNDING * Math.abs(one);
  }

  boolean hasOutcomes() {
    return IntStream.range(0, outcomes.length).anyMatch(i -> !Float.isNaN(outcomes[i]));
  }

  Overlap with(Coverage other) {
    int shared = 0;
    int agreeing = 0;
    int telling = 0;
    int differing = 0;
    int far = 0;
    for (int i = 0; i < targets.length && far < agreeing + CLEAR_DIFFERENCE; ) {
      int at = Arrays.binarySearch(other.targets, targets[i]);
      shared += at >= 0 ? 1 : 0;
      if (at >= 0 && !Float.isNaN(outcomes[i]) && !Float.isNaN(other.outcomes[at])) {
        if (agree(outcomes[i], other.outcomes[at])) {
          agreeing++;
          telling += outcomes[i] != 0 ? 1 : 0;
        } else {
          differing++;
          far += Math.abs(outcomes[i] - other.outcomes[at]) > NEAR * Math.abs(outcomes[i]) ? 1 : 0;
        }
      }
      i = at == -other.targets.length - 1 ? targets.length : i + 1;
    }
    boolean same =
        differing == 0 && agreeing > 0 && (telling >= FEWEST_AGREEING || shared == targets.length);
    return new Overlap(shared, agreeing, differing, far, same);
  }

  Coverage and(Coverage other) {
    Coverage both =
        blank(
            LongStream.concat(Arrays.stream(targets), Arrays.stream(other.targets))
                .sorted()
                .distinct()
                .toArray());
    for (Coverage part : List.of(other, this)) {
      for (int i = 0; i < part.targets.length; i++) {
        both.put(part.targets[i], part.outcomes[i]);
      }
    }
    return both;
  }
}
