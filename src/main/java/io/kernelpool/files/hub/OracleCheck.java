package io.kernelpool.files.hub;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Outcome;
import io.kernelpool.core.value.Value;
import io.kernelpool.files.reading.ReadingListener;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Sets a hub's oracle output against its other truth, target by target. */
final class OracleCheck {
  /**
   * From trials: values that differ by more than this share are other quantities, and no revision.
   */
  private static final double UNLIKE = 0.25;

  private final HubRounds rounds;
  private final Map<Place, Outcome> others = new HashMap<>();
  private final Map<Place, Outcome> oracle = new HashMap<>();

  private record Place(String series, String target) {}

  /** One of the hub's targets, over the rounds that both have. */
  private static final class Comparison {
    private long rounds;
    private long differing;
    private long unlike;
    private String lastOfOracle = "";
    private String lastOfOthers = "";
    private String files = "";
  }

  OracleCheck(HubRounds rounds) {
    this.rounds = rounds;
  }

  /** A round's revisions come in their files' order, so the latest is sought. */
  void note(Outcome outcome, boolean ofOracle) {
    if (outcome.value() instanceof Value.Scalar) {
      (ofOracle ? oracle : others)
          .merge(
              new Place(outcome.series(), outcome.target()),
              outcome,
              (old, next) -> next.observedAt() >= old.observedAt() ? next : old);
    }
  }

  /**
   * The series that the oracle should settle: where it holds another quantity, or a newer report.
   */
  List<String> seriesForOracle(ReadingListener listener) {
    Map<String, Comparison> byTarget = new TreeMap<>();
    others.forEach(
        (place, outcome) -> {
          Comparison comparison =
              byTarget.computeIfAbsent(targetOf(place.series), key -> new Comparison());
          comparison.lastOfOthers = Collections.max(List.of(comparison.lastOfOthers, place.target));
        });
    oracle.forEach(
        (place, outcome) ->
            compare(byTarget.get(targetOf(place.series)), others.get(place), outcome));
    Set<String> targets = new HashSet<>();
    byTarget.forEach(
        (target, comparison) -> {
          if (comparison.differing > 0) {
            boolean newer = comparison.lastOfOracle.compareTo(comparison.lastOfOthers) > 0;
            boolean wins = newer || 2 * comparison.unlike > comparison.rounds;
            listener.notice(
                "%s disagree on %d of %d outcomes of %s; those of the %s are used"
                    .formatted(
                        comparison.files,
                        comparison.differing,
                        comparison.rounds,
                        target,
                        wins ? "second" : "first"));
            if (wins) {
              targets.add(target);
            }
          }
        });
    return oracle.keySet().stream()
        .map(Place::series)
        .distinct()
        .filter(series -> targets.contains(targetOf(series)))
        .toList();
  }

  private static void compare(
      @Nullable Comparison comparison, @Nullable Outcome other, Outcome ofOracle) {
    if (comparison == null) {
      return;
    }
    comparison.lastOfOracle = Collections.max(List.of(comparison.lastOfOracle, ofOracle.target()));
    if (other != null) {
      double one = other.value().toArray()[0];
      double two = ofOracle.value().toArray()[0];
      double gap = Math.abs(one - two) / Math.max(Math.abs(one), Math.abs(two));
      comparison.rounds++;
      comparison.differing += gap > 1e-6 ? 1 : 0;
      comparison.unlike += gap > UNLIKE ? 1 : 0;
      comparison.files =
          ((Origin.Line) other.origin()).file()
              + " and "
              + ((Origin.Line) ofOracle.origin()).file();
    }
  }

  private String targetOf(String series) {
    return requireNonNull(rounds.tasks().get(series))
        .ids()
        .getOrDefault(HubTask.TARGET, "the target");
  }
}
