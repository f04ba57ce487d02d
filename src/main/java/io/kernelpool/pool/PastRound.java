package io.kernelpool.pool;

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

  public PastRound {
    members = shared(members);
  }

  /** One copy of each name serves every window, and makes comparing them a matter of identity. */
  static List<String> shared(List<String> names) {
    return List.of(names.stream().map(String::intern).toArray(String[]::new));
  }

  boolean hasExactly(List<String> names) {
    if (names.size() != members.size()) {
      return false;
    }
    for (int i = 0; i < names.size(); i++) {
      if (!names.get(i).equals(members.get(i))) {
        return false;
      }
    }
    return true;
  }

  /** Where each of the names stands among this round's members; negative for an absent one. */
  int[] positionsOf(List<String> names) {
    return names.stream().mapToInt(name -> Collections.binarySearch(members, name)).toArray();
  }
}
