package io.kernelpool.state;

import io.kernelpool.event.Scores;
import io.kernelpool.monitor.Detector;
import io.kernelpool.pool.Experience;
import io.kernelpool.pool.PastRound;
import io.kernelpool.pool.Regrets;
import io.kernelpool.pool.Traits;
import io.kernelpool.score.Geometry;
import java.util.TreeMap;

/** The layouts of what a track has learned. */
final class TrackCodecs {
  static final Codec<Track> TRACK =
      new Codec<>(
          (out, track) ->
              out.putInt(track.horizon())
                  .putLong(track.firstRow())
                  .putLong(track.firstRevisable())
                  .putLong(track.nextPlace())
                  .putLong(track.ownEntriesBefore())
                  .putLong(track.lessons())
                  .putFlag(track.disagreeing())
                  .putLong(track.judgedAt()),
          in ->
              new Track(
                  in.getInt(),
                  in.getLong(),
                  in.getLong(),
                  in.getLong(),
                  in.getLong(),
                  in.getLong(),
                  in.getFlag(),
                  in.getLong()));

  static final Codec<Geometry> GEOMETRY =
      new Codec<>(
          (out, geometry) -> out.putInt(geometry.size()).putDoubles(geometry.figures()),
          in -> Geometry.ofFigures(in.getInt(), in.getDoubles()));

  static final Codec<Traits> TRAITS =
      new Codec<>(
          (out, traits) ->
              out.putDoubles(traits.means())
                  .putDouble(traits.deviation())
                  .putList(Codec.DOUBLES, traits.points()),
          in -> new Traits(in.getDoubles(), in.getDouble(), in.getList(Codec.DOUBLES)));

  private static final Codec<PastRound> PAST_ROUND =
      new Codec<>(
          (out, round) ->
              out.putList(Codec.TEXT, round.members())
                  .put(GEOMETRY, round.geometry())
                  .put(TRAITS, round.traits())
                  .putDoubles(round.outcome())
                  .putDoubles(round.scores()),
          in ->
              new PastRound(
                  in.getList(Codec.TEXT),
                  in.get(GEOMETRY),
                  in.get(TRAITS),
                  in.getDoubles(),
                  in.getDoubles()));

  private static final Codec<Row.Correction> CORRECTION =
      new Codec<>(
          (out, each) -> out.putLong(each.observedAt()).put(PAST_ROUND, each.round()),
          in -> new Row.Correction(in.getLong(), in.get(PAST_ROUND)));

  private static final Codec<Regrets.Regret> REGRET =
      new Codec<>(
          (out, regret) -> out.putDouble(regret.sum()).putDouble(regret.size()),
          in -> new Regrets.Regret(in.getDouble(), in.getDouble()));

  private static final Codec<Regrets> REGRETS =
      new Codec<>(
          (out, regrets) -> out.putMap(REGRET, regrets.byName()).putDouble(regrets.largest()),
          in -> new Regrets(in.getMap(REGRET), in.getDouble()));

  private static final Codec<Scores.Score> SCORE =
      new Codec<>(
          (out, score) ->
              out.putDouble(score.score())
                  .putDouble(score.entropy())
                  .putNullable(Codec.DOUBLE, score.disagreement()),
          in -> new Scores.Score(in.getDouble(), in.getDouble(), in.getNullable(Codec.DOUBLE)));

  /** The place is big-endian, so that a track's rows lie in order. */
  static final Codec<Row.Key> ROW_KEY =
      new Codec<>(
          (out, key) -> out.putInt(key.horizon()).putFixed(Long.reverseBytes(key.place())),
          in -> new Row.Key(in.getInt(), Long.reverseBytes(in.getFixed())));

  static final Codec<Row> ROW =
      new Codec<>(
          (out, row) ->
              out.putLong(row.issuedAt())
                  .putLong(row.observedAt())
                  .put(PAST_ROUND, row.round())
                  .putNullable(CORRECTION, row.correction())
                  .put(REGRETS, row.experience().ofMembers())
                  .put(REGRETS, row.experience().ofSchemes())
                  .putLong(row.experience().rounds())
                  .putLong(row.learnedThrough())
                  .put(SCORE, row.published()),
          in ->
              new Row(
                  in.getLong(),
                  in.getLong(),
                  in.get(PAST_ROUND),
                  in.getNullable(CORRECTION),
                  new Experience(in.get(REGRETS), in.get(REGRETS), in.getLong()),
                  in.getLong(),
                  in.get(SCORE)));

  private static final Codec<Detector.Lane> LANE =
      new Codec<>(
          (out, lane) -> out.putLong(lane.lastObservedAt()).putDoubles(lane.statistics()),
          in -> new Detector.Lane(in.getLong(), in.getDoubles()));

  private static final Codec<Detector.Condition> CONDITION =
      new Codec<>(
          (out, each) -> out.putInt(each.departure()).putDouble(each.recovery()),
          in -> new Detector.Condition(in.getInt(), in.getDouble()));

  private static final Codec<Detector> DETECTOR =
      new Codec<>(
          (out, detector) ->
              out.putList(LANE, detector.lanes())
                  .putList(CONDITION, detector.conditions())
                  .putDouble(detector.previous())
                  .putDouble(detector.variance()),
          in ->
              new Detector(
                  in.getList(LANE), in.getList(CONDITION), in.getDouble(), in.getDouble()));

  private static final Codec<Watch.Member> WATCHED_MEMBER =
      new Codec<>(
          (out, member) -> out.put(DETECTOR, member.detector()).putInt(member.missed()),
          in -> new Watch.Member(in.get(DETECTOR), in.getInt()));

  static final Codec<Watch> WATCH =
      new Codec<>(
          (out, watch) ->
              out.putText(watch.scheme())
                  .put(DETECTOR, watch.ofScheme())
                  .putMap(WATCHED_MEMBER, watch.members()),
          in ->
              new Watch(in.getText(), in.get(DETECTOR), new TreeMap<>(in.getMap(WATCHED_MEMBER))));

  private TrackCodecs() {}
}
