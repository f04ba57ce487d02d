package io.kernelpool.pool.scheme.auto;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.bytes.MemoryFormat;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.pool.round.Adjustment;
import io.kernelpool.pool.round.Candidacy;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.round.Learned;
import io.kernelpool.pool.round.Lesson;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.Scheme;
import io.kernelpool.pool.scheme.adjusted.Adjusted;
import io.kernelpool.pool.scheme.group.Bounded;
import io.kernelpool.pool.scheme.paper.EqualWeights;
import io.kernelpool.pool.scheme.skill.SkillWeights;
import io.kernelpool.pool.window.Dressing;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * A pool of other schemes. It starts from shares that suit the kind of forecast, moves to those
 * that would have scored best over the group, and from there, slowly, to the track's own best. A
 * band that proves wrong even so gets a {@link Stretch}.
 */
public final class Auto implements Scheme.Blending {
  public static final String NAME = CombinedRound.BLEND;

  /**
   * From trials: the largest share of bare points. They may score a little, but this much leaves
   * only 88% in a 90% band.
   */
  private static final double MOST_POINTS = 0.15;

  private final List<Scheme> candidates;

  /** What works for one kind of round says little about another, so each has its own memory. */
  private record Kind(
      MemoryFormat<GroupBlend> ofGroup,
      MemoryFormat<TrackBlend> ofTrack,
      ToDoubleFunction<Candidacy> firstShare) {
    static final Kind POINTS = named("points", Candidacy::ofPoints);
    static final Kind DISTRIBUTIONS = named("distributions", Candidacy::ofDistributions);
    static final Kind OTHER = named("other", Candidacy::ofOthers);

    private static Kind named(String kind, ToDoubleFunction<Candidacy> firstShare) {
      String name = NAME + "/" + kind;
      return new Kind(
          new MemoryFormat<>(name, 1, GroupBlend.CODEC, GroupBlend.NONE),
          new MemoryFormat<>(name, 1, TrackBlend.CODEC, TrackBlend.NONE),
          firstShare);
    }

    /** By what most of the members sent. */
    static Kind of(List<Distribution> forecasts) {
      if (!(forecasts.get(0) instanceof ScalarDistribution)) {
        return OTHER;
      }
      int points = Lists.filter(forecasts, each -> Dressing.pointOf(each).length > 0).size();
      return 2 * points > forecasts.size() ? POINTS : DISTRIBUTIONS;
    }
  }

  /** A blend of those among some schemes that are candidates. */
  public Auto(List<Scheme> schemes) {
    candidates = Lists.filter(schemes, scheme -> scheme.candidacy().isPresent());
  }

  private List<Scheme> suiting(Distribution forecast) {
    return Lists.filter(candidates, scheme -> scheme.suits(forecast.shape()));
  }

  private static Candidacy candidacyOf(Scheme candidate) {
    return candidate.candidacy().orElseThrow();
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public List<String> drawsOn() {
    return Lists.map(candidates, Scheme::name);
  }

  @Override
  public Map<String, Double> shares(RoundContext round) {
    List<Scheme> suited = suiting(round.forecasts().get(0));
    List<String> names = Lists.map(suited, Scheme::name);
    Map<String, Double> shares = new LinkedHashMap<>();
    names.forEach(name -> shares.put(name, 0.0));
    if (round.heldBack()) {
      shares.put(EqualWeights.NAME, 1.0);
      avoidStrays(round, shares);
      return shares;
    }
    Kind kind = Kind.of(round.forecasts());
    Learned learned = round.learned();
    GroupBlend group = learned.shared().get(kind.ofGroup);
    TrackBlend track = learned.track().get(kind.ofTrack);
    round.keep(name(), new double[] {(double) group.clock().cycle()});
    double[] first =
        Lists.toDoubles(suited, each -> kind.firstShare.applyAsDouble(candidacyOf(each)));
    double[] best = group.shares(first, track, round.solver());
    int adjusted = names.indexOf(Adjusted.NAME);
    if (kind.equals(Kind.POINTS) && group.record().isLedBy(adjusted)) {
      best = withFewPoints(best, adjusted);
    }
    best =
        learned.track().get(InheritedShares.MEMORY).handOver(best, names, (double) track.rounds());
    for (int k = 0; k < best.length; k++) {
      shares.merge(suited.get(k).standIn(round), best[k], Double::sum);
    }
    avoidStrays(round, shares);
    return shares;
  }

  /** The least weight on a member in the wrong units would set the published tails. */
  private void avoidStrays(RoundContext round, Map<String, Double> shares) {
    List<String> far = Lists.flagged(round.members(), round.view(Bounded.STRAYS), true);
    double moved = 0;
    for (Scheme scheme : far.isEmpty() ? List.<Scheme>of() : candidates) {
      if (candidacyOf(scheme).blind() && shares.containsKey(scheme.name())) {
        moved += requireNonNull(shares.put(scheme.name(), 0.0));
      }
    }
    if (moved > 0) {
      shares.merge(SkillWeights.NAME, moved, Double::sum);
    }
    if (!far.isEmpty() && round.publishes(NAME)) {
      round.note(
          "auto left out what is far from the other members: " + String.join(", ", far) + ".");
    }
  }

  private static double[] withFewPoints(double[] shares, int adjusted) {
    double points = 1 - shares[adjusted];
    if (points <= MOST_POINTS) {
      return shares;
    }
    double[] fewer = Vectors.affine(shares, 0, MOST_POINTS / points);
    fewer[adjusted] = 1 - MOST_POINTS;
    return fewer;
  }

  @Override
  public boolean learns() {
    return true;
  }

  @Override
  public Learned learn(Lesson lesson, Learned before) {
    CombinedRound round = lesson.round();
    double[] issuedAtCycle = round.memos().get(name());
    if (issuedAtCycle == null) {
      return before;
    }
    int members = round.members().size();
    Kind kind = Kind.of(lesson.components().subList(0, members));
    TrackBlend track = before.track().get(kind.ofTrack);
    double[] memberScores = Arrays.copyOf(lesson.scores(), members);
    BlendRecord record =
        BlendRecord.ofRound(
            round.geometry(),
            lesson.scores(),
            Lists.map(suiting(lesson.components().get(0)), each -> weightsIn(round, each)),
            track.level().unit(round.memberGeometry(), memberScores));
    GroupBlend group =
        before
            .shared()
            .get(kind.ofGroup)
            .after(record, track, (long) issuedAtCycle[0], lesson.observedAt());
    return Stretch.learn(lesson, before, group.clock().overlapSince((long) issuedAtCycle[0]))
        .withShared(kind.ofGroup, group)
        .withTrack(kind.ofTrack, track.after(record, group.clock(), memberScores));
  }

  /** A round that was pooled before there was such a candidate has the equal pool in its place. */
  private static double[] weightsIn(CombinedRound round, Scheme candidate) {
    return round.weights().getOrDefault(candidate.name(), round.weightsOf(EqualWeights.NAME));
  }

  @Override
  public Optional<Adjustment> corrected(RoundContext round, ScalarDistribution pool) {
    Kind kind = Kind.of(round.forecasts());
    double overlap = Math.max(1, round.learned().shared().get(kind.ofGroup).overlap().value());
    // Points get their band from adjusted, which follows its errors already. Twice would overshoot.
    return kind.equals(Kind.POINTS) ? Optional.empty() : Stretch.of(round, pool, overlap);
  }
}
