package io.kernelpool.app.summary;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.app.totals.OverallTally;
import io.kernelpool.app.totals.Tally;
import io.kernelpool.core.id.TrackId;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.pool.Schemes;
import io.kernelpool.pool.monitor.NeweyWest;
import io.kernelpool.pool.monitor.Sequence;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.scheme.auto.Auto;
import io.kernelpool.pool.scheme.paper.EqualWeights;
import io.kernelpool.price.risk.RiskBacktest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One track's tallies, and what only the summary needs: divergences, and scores in order to test.
 */
final class TrackTotals {
  private final TrackId id;
  private final String scoringRule;
  private final String published;
  private final Map<String, SchemeTotals> schemes = new LinkedHashMap<>();
  private final List<String> weighted;
  private final Map<String, MemberTotals> members = new HashMap<>();
  private final SpillFile.Column times;
  private final SpillFile.Column equalScores;
  private final Tally equalPool = new Tally();
  private final @Nullable String weighting;
  private Cautions.@Nullable Round worst;

  private static final class SchemeTotals {
    private final SpillFile.Column scores;
    private final SpillFile.Column entropies;
    private final Tally tally = new Tally();
    private double disagreement;
    private OverallTally.@Nullable Standing standing;

    SchemeTotals(SpillFile spill) {
      scores = spill.newColumn();
      entropies = spill.newColumn();
    }
  }

  private static final class MemberTotals {
    private final int index;
    private final double[] weights;
    private final Tally tally = new Tally();
    private double entropy;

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
    Schemes.scored(settings).stream()
        .filter(first.schemes()::containsKey)
        .forEach(scheme -> schemes.put(scheme, new SchemeTotals(spill)));
    String wanted = Schemes.published(settings);
    published = schemes.containsKey(wanted) ? wanted : EqualWeights.NAME;
    schemes.computeIfAbsent(published, scheme -> new SchemeTotals(spill));
    weighted = schemes.keySet().stream().filter(first.combination()::poolsMembers).toList();
    weighting = Tally.weighting(published, weighted).orElse(null);
  }

  boolean hasRounds() {
    return equalPool.rounds() > 0;
  }

  void add(Scores round, long observedAt) {
    CombinedRound combination = round.combination();
    Geometry geometry = combination.memberGeometry();
    List<Scores.Member> own = List.copyOf(round.members().values());
    double ofEqual =
        geometry.poolScore(Vectors.even(own.size()), Lists.toDoubles(own, Scores.Member::score));
    times.add((double) observedAt);
    equalScores.add(ofEqual);
    equalPool.count(1, ofEqual, ofEqual, Double.NaN, Double.NaN);
    equalPool.observe(round.value() instanceof Value.Scalar scalar ? scalar.number() : Double.NaN);
    if (worst == null || ofEqual > worst.equalScore()) {
      worst = Cautions.Round.of(round, ofEqual);
    }
    schemes.forEach(
        (name, totals) -> {
          Scores.Score score = requireNonNull(round.schemes().get(name));
          totals.scores.add(score.score());
          totals.entropies.add(score.entropy());
          totals.disagreement += requireNonNullElse(score.disagreement(), 0.0);
          totals.tally.count(1, score.score(), ofEqual, Double.NaN, Double.NaN);
          totals.tally.cover(1, round.inBand(name));
        });
    List<MemberTotals> present =
        Lists.map(
            combination.members(),
            name ->
                members.computeIfAbsent(
                    name, key -> new MemberTotals(members.size(), weighted.size())));
    for (int i = 0; i < own.size(); i++) {
      MemberTotals member = present.get(i);
      member.tally.count(1, own.get(i).score(), ofEqual, Double.NaN, own.get(i).contribution());
      member.entropy += geometry.entropy(i);
      if (weighting != null) {
        member.tally.weigh(1, combination.weightsOf(weighting)[i]);
      }
      for (int k = 0; k < weighted.size(); k++) {
        member.weights[k] += combination.weightsOf(weighted.get(k))[i];
      }
      for (int j = 0; j < own.size(); j++) {
        int other = present.get(j).index;
        if (other < member.index) {
          member.divergences[other] += geometry.divergence(i, j);
          member.shared[other]++;
        }
      }
    }
  }

  /** Adds it to the overall tallies. Call once, after the last round. */
  void finish(
      Map<String, OverallTally> allSchemes,
      Map<String, OverallTally> allMembers,
      Cautions cautions) {
    cautions.add(id, equalPool, requireNonNull(worst));
    schemes.forEach(
        (name, totals) ->
            totals.standing =
                allSchemes
                    .computeIfAbsent(name, key -> new OverallTally())
                    .add(totals.tally, equalPool));
    membersInOrder()
        .forEach(
            (name, member) -> {
              if (weighting == null) {
                member.tally.weigh(member.tally.rounds(), 1.0 / members.size());
              }
              allMembers
                  .computeIfAbsent(name, key -> new OverallTally())
                  .add(member.tally, equalPool);
            });
  }

  /**
   * Call once every track has finished. Gains are shares of its whole score, so that tracks count
   * alike.
   */
  void addGains(Map<String, OverallTally> allSchemes, GainsByTime gains) {
    double whole = equalPool.equalScoreBelow(equalPool.absurdFrom());
    schemes.forEach(
        (name, totals) -> {
          if (whole > 0
              && requireNonNull(allSchemes.get(name)).counts(requireNonNull(totals.standing))) {
            gains.add(name, times.toSequence(), gainsOf(totals, whole));
          }
        });
  }

  /** Over the equal pool, in some unit. An absurd round has none. */
  private Sequence gainsOf(SchemeTotals scheme, double unit) {
    double absurd = equalPool.absurdFrom();
    return equalScores
        .toSequence()
        .zip(
            scheme.scores.toSequence(),
            (equal, own) -> equal < absurd ? difference(equal, own) / unit : 0);
  }

  private Recommendation recommendation() {
    Recommendation againstEqual = againstEqual();
    SchemeTotals auto = schemes.get(Auto.NAME);
    if (auto == null) {
      return againstEqual;
    }
    SchemeTotals best = schemes.getOrDefault(againstEqual.best(), auto);
    double absurd = equalPool.absurdFrom();
    return againstEqual.withAuto(
        new Recommendation.Challenge(
            auto.tally.relativeScoreBelow(absurd),
            best.tally.relativeScoreBelow(absurd),
            test(gainsOf(best, 1), gainsOf(auto, 1)),
            equalPool.rounds(),
            schemes.size() - 1,
            true));
  }

  private Recommendation againstEqual() {
    double absurd = equalPool.absurdFrom();
    Map.Entry<String, SchemeTotals> best =
        Collections.min(
            schemes.entrySet(),
            Comparator.comparingDouble(each -> each.getValue().tally.scoreBelow(absurd)));
    if (!schemes.containsKey(EqualWeights.NAME)) {
      return Recommendation.untested(best.getKey());
    }
    OptionalDouble statistic = NeweyWest.tStatistic(gainsOf(best.getValue(), 1));
    return Recommendation.judged(
        best.getKey(),
        best.getValue().tally.relativeScoreBelow(absurd),
        statistic.isPresent() ? statistic.getAsDouble() : null,
        equalPool.rounds(),
        schemes.size() - 1);
  }

  private SortedMap<String, MemberTotals> membersInOrder() {
    SortedMap<String, MemberTotals> inOrder = new TreeMap<>(NaturalOrder.OF_NAMES);
    inOrder.putAll(members);
    return inOrder;
  }

  Summary.TrackSummary summary(List<RiskBacktest.Summary> risk) {
    long rounds = equalPool.rounds();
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
                  totals.tally.meanScore(),
                  totals.tally.relativeScore(),
                  totals.tally.coverage90(),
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
    SortedMap<String, MemberTotals> inOrder = membersInOrder();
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
        equalPool.meanScore(),
        ofMembers,
        ofSchemes,
        dieboldMariano,
        divergences,
        recommendation(),
        risk);
  }

  private Summary.MemberSummary summary(MemberTotals member) {
    Tally tally = member.tally;
    Map<String, Double> weights = new LinkedHashMap<>();
    for (int k = 0; k < weighted.size(); k++) {
      weights.put(weighted.get(k), member.weights[k] / tally.rounds());
    }
    return new Summary.MemberSummary(
        tally.rounds(),
        tally.meanScore(),
        tally.relativeScore(),
        member.entropy / tally.rounds(),
        tally.contribution() / equalPool.rounds(),
        requireNonNull(tally.meanWeight()),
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
