package io.kernelpool.backtest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.distribution.Vectors;
import io.kernelpool.event.Scores;
import io.kernelpool.event.TrackId;
import io.kernelpool.monitor.NeweyWest;
import io.kernelpool.monitor.Sequence;
import io.kernelpool.pool.CombinedRound;
import io.kernelpool.pool.PoolSettings;
import io.kernelpool.pool.Schemes;
import io.kernelpool.score.Geometry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One track's sums over its rounds, and its schemes' scores in order, which the tests need. */
final class TrackTotals {
  private final TrackId id;
  private final String scoringRule;
  private final String published;
  private final Map<String, SchemeTotals> schemes = new LinkedHashMap<>();
  private final List<String> weighted;
  private final SortedMap<String, MemberTotals> members = new TreeMap<>();
  private long rounds;

  private static final class SchemeTotals {
    private final SpillFile.Column scores;
    private final SpillFile.Column entropies;
    private double disagreement;

    SchemeTotals(SpillFile spill) {
      scores = spill.newColumn();
      entropies = spill.newColumn();
    }
  }

  private static final class MemberTotals {
    private final int index;
    private final double[] weights;
    private long rounds;
    private double score;
    private double entropy;
    private double contribution;

    /** Sums and counts for the rounds shared with each member that was seen earlier. */
    private final double[] divergences;

    private final long[] shared;

    MemberTotals(int index, int schemes) {
      this.index = index;
      weights = new double[schemes];
      divergences = new double[index];
      shared = new long[index];
    }
  }

  TrackTotals(TrackId id, PoolSettings settings, Scores first, SpillFile spill) {
    this.id = id;
    scoringRule = settings.score().rule(first.value().shape()).name();
    settings.schemes().stream()
        .filter(first.schemes()::containsKey)
        .forEach(scheme -> schemes.put(scheme, new SchemeTotals(spill)));
    published = schemes.containsKey(settings.publish()) ? settings.publish() : Schemes.EQUAL;
    schemes.computeIfAbsent(published, scheme -> new SchemeTotals(spill));
    weighted = schemes.keySet().stream().filter(first.combination()::poolsMembers).toList();
  }

  boolean hasRounds() {
    return rounds > 0;
  }

  void add(Scores round) {
    rounds++;
    schemes.forEach(
        (name, totals) -> {
          Scores.Score score = requireNonNull(round.schemes().get(name));
          totals.scores.add(score.score());
          totals.entropies.add(score.entropy());
          totals.disagreement += requireNonNullElse(score.disagreement(), 0.0);
        });
    CombinedRound combination = round.combination();
    Geometry geometry = combination.memberGeometry();
    List<MemberTotals> present =
        combination.members().stream()
            .map(
                name ->
                    members.computeIfAbsent(
                        name, key -> new MemberTotals(members.size(), weighted.size())))
            .toList();
    double[] scores = round.members().values().stream().mapToDouble(Scores.Score::score).toArray();
    double[] contributions = contributions(geometry, scores);
    for (int i = 0; i < scores.length; i++) {
      MemberTotals member = present.get(i);
      member.rounds++;
      member.score += scores[i];
      member.entropy += geometry.entropy(i);
      member.contribution += contributions[i];
      for (int k = 0; k < weighted.size(); k++) {
        member.weights[k] += combination.weightsOf(weighted.get(k))[i];
      }
      for (int j = 0; j < scores.length; j++) {
        int other = present.get(j).index;
        if (other < member.index) {
          member.divergences[other] += geometry.divergence(i, j);
          member.shared[other]++;
        }
      }
    }
  }

  /** The equal pool's score without each member, less its score with all; 0 for a lone member. */
  private static double[] contributions(Geometry geometry, double[] scores) {
    int size = scores.length;
    double[] contributions = new double[size];
    if (size > 1) {
      double total = Vectors.sum(scores);
      double pairSum = geometry.equalDisagreement() * size * size;
      double[] meanDivergences = geometry.meanDivergences(Vectors.even(size));
      double withAll = total / size - geometry.equalDisagreement();
      Arrays.setAll(
          contributions,
          i ->
              (total - scores[i]) / (size - 1)
                  - (pairSum - size * meanDivergences[i]) / Math.pow(size - 1, 2)
                  - withAll);
    }
    return contributions;
  }

  Summary.TrackSummary summary() {
    Map<String, Summary.SchemeSummary> ofSchemes = new LinkedHashMap<>();
    Map<String, @Nullable Double> dieboldMariano = new LinkedHashMap<>();
    List<String> later = new ArrayList<>(schemes.keySet());
    schemes.forEach(
        (name, totals) -> {
          Sequence scores = totals.scores.toSequence();
          Sequence entropies = totals.entropies.toSequence();
          Double disagreement = weighted.contains(name) ? totals.disagreement / rounds : null;
          ofSchemes.put(
              name,
              new Summary.SchemeSummary(
                  scores.statistics().getAverage(),
                  entropies.statistics().getAverage(),
                  disagreement,
                  test(scores, entropies)));
          later.remove(name);
          later.forEach(
              other ->
                  dieboldMariano.put(
                      name + "-" + other,
                      test(scores, requireNonNull(schemes.get(other)).scores.toSequence())));
        });
    Map<String, Summary.MemberSummary> ofMembers = new LinkedHashMap<>();
    Map<String, Map<String, Double>> divergences = new LinkedHashMap<>();
    members.forEach(
        (name, member) -> {
          ofMembers.put(name, summary(member));
          divergences.put(name, meanDivergences(member));
        });
    return new Summary.TrackSummary(
        id.series(),
        id.horizon(),
        scoringRule,
        rounds,
        published,
        ofMembers,
        ofSchemes,
        dieboldMariano,
        divergences,
        Recommendation.of(rounds, ofSchemes, dieboldMariano));
  }

  private Summary.MemberSummary summary(MemberTotals member) {
    Map<String, Double> weights = new LinkedHashMap<>();
    for (int k = 0; k < weighted.size(); k++) {
      weights.put(weighted.get(k), member.weights[k] / member.rounds);
    }
    double meanWeight =
        Stream.concat(Stream.of(published, Schemes.DYNAMIC), weighted.stream())
            .filter(weights::containsKey)
            .findFirst()
            .map(weights::get)
            .orElse(1.0 / members.size());
    return new Summary.MemberSummary(
        member.rounds,
        member.score / member.rounds,
        member.entropy / member.rounds,
        member.contribution / rounds,
        meanWeight,
        weights);
  }

  private Map<String, Double> meanDivergences(MemberTotals member) {
    Map<String, Double> means = new LinkedHashMap<>();
    members.forEach(
        (name, other) -> {
          MemberTotals later = other.index > member.index ? other : member;
          int earlier = Math.min(other.index, member.index);
          if (other.index == member.index) {
            means.put(name, 0.0);
          } else if (later.shared[earlier] > 0) {
            means.put(name, later.divergences[earlier] / later.shared[earlier]);
          }
        });
    return means;
  }

  /** The t statistic of the differences; those that are only rounding are no evidence. */
  private static @Nullable Double test(Sequence first, Sequence second) {
    OptionalDouble statistic =
        NeweyWest.tStatistic(first.zip(second, (a, b) -> Math.abs(a - b) > 1e-13 * a ? a - b : 0));
    return statistic.isPresent() ? statistic.getAsDouble() : null;
  }
}
