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
import io.kernelpool.risk.RiskBacktest;
import io.kernelpool.score.Geometry;
import java.util.ArrayList;
import java.util.HashMap;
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
  private final Map<String, MemberTotals> members = new HashMap<>();
  private final SpillFile.Column times;
  private final SpillFile.Column equalScores;
  private double equalScore;
  private long rounds;

  private static final class SchemeTotals {
    private final SpillFile.Column scores;
    private final SpillFile.Column entropies;
    private double score;
    private double disagreement;
    private long banded;
    private long covered;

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
    private double equalScore;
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
    times = spill.newColumn();
    equalScores = spill.newColumn();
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

  void add(Scores round, long observedAt) {
    rounds++;
    schemes.forEach(
        (name, totals) -> {
          Scores.Score score = requireNonNull(round.schemes().get(name));
          totals.scores.add(score.score());
          totals.entropies.add(score.entropy());
          totals.disagreement += requireNonNullElse(score.disagreement(), 0.0);
          totals.score += score.score();
          List<String> inBand = round.inBand();
          if (inBand != null) {
            totals.banded++;
            totals.covered += inBand.contains(name) ? 1 : 0;
          }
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
    double[] scores = round.members().values().stream().mapToDouble(Scores.Member::score).toArray();
    double[] contributions =
        round.members().values().stream().mapToDouble(Scores.Member::contribution).toArray();
    double ofEqual = geometry.poolScore(Vectors.even(scores.length), scores);
    times.add((double) observedAt);
    equalScores.add(ofEqual);
    equalScore += ofEqual;
    for (int i = 0; i < scores.length; i++) {
      MemberTotals member = present.get(i);
      member.rounds++;
      member.score += scores[i];
      member.equalScore += ofEqual;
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

  /** Adds each round's gains as shares of the track's whole score, so that tracks count alike. */
  void addGainsTo(GainsByTime gains) {
    if (equalScore > 0) {
      schemes.forEach(
          (name, totals) ->
              gains.add(
                  name,
                  times.toSequence(),
                  equalScores
                      .toSequence()
                      .zip(totals.scores.toSequence(), (a, b) -> difference(a, b) / equalScore)));
    }
  }

  Summary.TrackSummary summary(List<RiskBacktest.Summary> risk) {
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
                  ratio(totals.score, equalScore),
                  ratio((double) totals.covered, (double) totals.banded),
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
    SortedMap<String, MemberTotals> inOrder = new TreeMap<>(NaturalOrder.OF_NAMES);
    inOrder.putAll(members);
    inOrder.forEach(
        (name, member) -> {
          ofMembers.put(name, summary(member));
          divergences.put(name, meanDivergences(member, inOrder));
        });
    return new Summary.TrackSummary(
        id.series(),
        id.horizon(),
        scoringRule,
        rounds,
        published,
        equalScore / rounds,
        ofMembers,
        ofSchemes,
        dieboldMariano,
        divergences,
        Recommendation.of(rounds, ofSchemes, dieboldMariano),
        risk);
  }

  private Summary.MemberSummary summary(MemberTotals member) {
    Map<String, Double> weights = new LinkedHashMap<>();
    for (int k = 0; k < weighted.size(); k++) {
      weights.put(weighted.get(k), member.weights[k] / member.rounds);
    }
    double meanWeight =
        Stream.concat(Stream.of(published, Schemes.SKILL, Schemes.DYNAMIC), weighted.stream())
            .filter(weights::containsKey)
            .findFirst()
            .map(weights::get)
            .orElse(1.0 / members.size());
    return new Summary.MemberSummary(
        member.rounds,
        member.score / member.rounds,
        ratio(member.score, member.equalScore),
        member.entropy / member.rounds,
        member.contribution / rounds,
        meanWeight,
        weights);
  }

  private static Map<String, Double> meanDivergences(
      MemberTotals member, Map<String, MemberTotals> others) {
    Map<String, Double> means = new LinkedHashMap<>();
    others.forEach(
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

  private static @Nullable Double ratio(double part, double whole) {
    return whole > 0 && Double.isFinite(part / whole) ? part / whole : null;
  }

  /** A difference that is only rounding is no evidence. */
  private static double difference(double first, double second) {
    return Math.abs(first - second) > 1e-9 * Math.abs(first) ? first - second : 0;
  }

  /** The t statistic of the differences. */
  private static @Nullable Double test(Sequence first, Sequence second) {
    OptionalDouble statistic = NeweyWest.tStatistic(first.zip(second, TrackTotals::difference));
    return statistic.isPresent() ? statistic.getAsDouble() : null;
  }
}
