package io.kernelpool.pool;

import com.github.benmanes.caffeine.cache.Interner;
import io.kernelpool.score.Geometry;
import java.util.Collections;
import java.util.List;

/**
 * What the window keeps of a settled round.
 *
 * @param members sorted by name
 * @param outcome its numbers; empty unless there are traits to set against them
 */
public record PastRound(
    List<String> members, Geometry geometry, Traits traits, double[] outcome, double[] scores) {

  private static final Interner<List<String>> MEMBER_LISTS = Interner.newWeakInterner();
  private static final double[] NO_OUTCOME = {};

  /** Windows are most of the heap, so their rounds share the parts that are alike. */
  public PastRound {
    members = shared(members);
    traits = traits.isEmpty() ? Traits.NONE : traits;
    outcome = outcome.length == 0 ? NO_OUTCOME : outcome;
  }

  /** The one copy of a list of names, which is found equal to itself at a glance. */
  static List<String> shared(List<String> names) {
    return MEMBER_LISTS.intern(List.copyOf(names));
  }

  /** Where each of the names stands among this round's members; negative for an absent one. */
  int[] positionsOf(List<String> names) {
    return names.stream().mapToInt(name -> Collections.binarySearch(members, name)).toArray();
  }
}
