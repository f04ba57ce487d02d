package io.kernelpool.pool;

import static java.util.Objects.requireNonNull;

import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Lists;
import io.kernelpool.distribution.ScalarDistribution;
import io.kernelpool.distribution.Vectors;
import io.kernelpool.learn.BlendRecord;
import io.kernelpool.learn.GroupBlend;
import io.kernelpool.learn.TrackBlend;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A pool of other schemes. It starts from shares that suit the kind of forecast, moves to those
 * that would have scored best over the group, and from there, slowly, to the track's own best.
 */
final class Auto implements Scheme.Blending {
  /** The linear pools come first: they are all that suits vectors and labels. */
  private static final List<String> CANDIDATES =
      List.of(
          Schemes.EQUAL,
          Schemes.STATIC,
          Schemes.DYNAMIC,
          Schemes.ONLINE,
          Schemes.SKILL,
          SkillQuantiles.NAME,
          Rescaled.NAME,
          Adjusted.NAME);

  /** These weigh a member whatever it says. So do the paper's, which the guard looks after. */
  private static final List<String> BLIND = List.of(Schemes.EQUAL, Schemes.ONLINE);

  private static final int ADJUSTED = CANDIDATES.indexOf(Adjusted.NAME);

  /** Bare points may score a little, but this much of them leaves only 88% in a 90% band. */
  private static final double MOST_POINTS = 0.15;

  /** What works for one kind of round says little about another, so each has its own memory. */
  private record Kind(
      MemoryFormat<GroupBlend> ofGroup, MemoryFormat<TrackBlend> ofTrack, double[] firstShares) {
    static final Kind POINTS = named("points", 0, 0, 0, 0, 0, 0, 0, 1);
    static final Kind DISTRIBUTIONS = named("distributions", 0, 0, 0, 0.1, 0.4, 0.4, 0.1, 0);
    static final Kind OTHER = named("other", 0.2, 0, 0, 0.4, 0.4);

    private static Kind named(String kind, double... firstShares) {
      String name = Schemes.AUTO + "/" + kind;
      return new Kind(
          new MemoryFormat<>(name, 1, GroupBlend.CODEC, GroupBlend.NONE),
          new MemoryFormat<>(name, 1, TrackBlend.CODEC, TrackBlend.NONE),
          firstShares);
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

  @Override
  public String name() {
    return Schemes.AUTO;
  }

  @Override
  public List<String> drawsOn() {
    return CANDIDATES;
  }

  @Override
  public Map<String, Double> shares(RoundContext round, List<Scheme> candidates) {
    List<String> names = Lists.map(candidates, Scheme::name);
    Map<String, Double> shares = new LinkedHashMap<>();
    names.forEach(name -> shares.put(name, 0.0));
    if (round.heldBack()) {
      shares.put(Schemes.EQUAL, 1.0);
      return shares;
    }
    Kind kind = Kind.of(round.forecasts());
    Learned learned = round.learned();
    GroupBlend group = learned.shared().get(kind.ofGroup);
    TrackBlend track = learned.track().get(kind.ofTrack);
    round.keep(name(), new double[] {(double) group.clock().tick()});
    double[] best = group.shares(kind.firstShares, track, round.solver()::solve);
    if (kind.equals(Kind.POINTS) && group.record().isLedBy(ADJUSTED)) {
      best = withFewPoints(best);
    }
    best =
        learned.track().get(InheritedShares.MEMORY).handOver(best, names, (double) track.rounds());
    for (int k = 0; k < best.length; k++) {
      shares.merge(candidates.get(k).standIn(round), best[k], Double::sum);
    }
    avoidStrays(round, shares);
    return shares;
  }

  /** The least weight on a member in the wrong units would set the published tails. */
  private static void avoidStrays(RoundContext round, Map<String, Double> shares) {
    boolean[] strays = round.strays();
    List<String> far =
        IntStream.range(0, strays.length)
            .filter(i -> strays[i])
            .mapToObj(round.members()::get)
            .toList();
    double moved = 0;
    for (String scheme : far.isEmpty() ? List.<String>of() : BLIND) {
      moved += requireNonNull(shares.put(scheme, 0.0));
    }
    if (moved > 0) {
      shares.merge(Schemes.SKILL, moved, Double::sum);
      if (round.publishes(Schemes.AUTO)) {
        round.note(
            "auto put skill in place of equal and online, to leave out what is far from the other"
                + " members: "
                + String.join(", ", far)
                + ".");
      }
    }
  }

  private static double[] withFewPoints(double[] shares) {
    double points = 1 - shares[ADJUSTED];
    if (points <= MOST_POINTS) {
      return shares;
    }
    double[] fewer = Vectors.affine(shares, 0, MOST_POINTS / points);
    fewer[ADJUSTED] = 1 - MOST_POINTS;
    return fewer;
  }

  @Override
  public Learned learn(Lesson lesson, Learned before) {
    CombinedRound round = lesson.round();
    double[] issuedAtTick = round.memos().get(name());
    if (issuedAtTick == null) {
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
            Lists.map(CANDIDATES.subList(0, kind.firstShares.length), round::weightsOf),
            track.level().unit(round.memberGeometry(), memberScores));
    GroupBlend group =
        before
            .shared()
            .get(kind.ofGroup)
            .after(record, track, (long) issuedAtTick[0], lesson.observedAt());
    return before
        .withShared(kind.ofGroup, group)
        .withTrack(kind.ofTrack, track.after(record, group.clock(), memberScores));
  }
}
