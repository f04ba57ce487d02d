package io.kernelpool.pool;

import io.kernelpool.distribution.Value;
import io.kernelpool.score.Geometry;
import java.util.Collections;
import java.util.List;

/**
 * What the window keeps of a settled round.
 *
 * @param members sorted by name
 */
public record PastRound(
    List<String> members, Geometry geometry, Traits traits, Value outcome, double[] scores) {

  /** Where each of the names stands among this round's members; negative for an absent one. */
  int[] positionsOf(List<String> names) {
    return names.stream().mapToInt(name -> Collections.binarySearch(members, name)).toArray();
  }
}
