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

  /** How many targets two tables share, and at how many their outcomes agree and differ. */
  record Overlap(int shared, int agreeing, int differing) {}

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
    int differing = 0;
    for (int i = 0; i < targets.length && differing < agreeing + CLEAR_DIFFERENCE; ) {
      int at = Arrays.binarySearch(other.targets, targets[i]);
      if (at >= 0) {
        boolean known = !Float.isNaN(outcomes[i]) && !Float.isNaN(other.outcomes[at]);
        shared++;
        agreeing += known && agree(outcomes[i], other.outcomes[at]) ? 1 : 0;
        differing += known && !agree(outcomes[i], other.outcomes[at]) ? 1 : 0;
      }
      i = at == -other.targets.length - 1 ? targets.length : i + 1;
    }
    return new Overlap(shared, agreeing, differing);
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
