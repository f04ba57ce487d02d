package io.kernelpool.pool.window;

import io.kernelpool.core.score.Geometry;
import java.util.Collections;
import java.util.List;

/**
 * What the window keeps of a settled round.
 *
 * @param members sorted by name
 * @param outcome its numbers; empty unless there are traits to set against them
 */
public record PastRound(
    List<String> members,
    Geometry geometry,
    MemberFigures figures,
    double[] outcome,
    double[] scores) {

  private static final double[] NO_OUTCOME = {};

  /** Windows are most of the heap, so their rounds share the parts that are empty. */
  public PastRound {

    figures = figures.isEmpty() ? MemberFigures.NONE : figures;
    outcome = outcome.length == 0 ? NO_OUTCOME : outcome;
  }

  public PastRound sharingNames() {
    return new PastRound(MemberNames.shared(members), geometry, figures, outcome, scores);
  }

  /** Where each of the names stands among this round's members; negative for an absent one. */
  int[] positionsOf(List<String> names) {
    int[] positions = new int[names.size()];
    for (int i = 0, at = 0; i < positions.length; i++) {
      // Both lists are sorted, so a name is usually the next in line.
      boolean next = at < members.size() && members.get(at).equals(names.get(i));
      positions[i] = next ? at : Collections.binarySearch(members, names.get(i));
      at = positions[i] < 0 ? -positions[i] - 1 : positions[i] + 1;
    }
    return positions;
  }
}
