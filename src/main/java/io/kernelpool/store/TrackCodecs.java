package io.kernelpool.store;

import io.kernelpool.bytes.ByteReader;
import io.kernelpool.bytes.ByteWriter;
import io.kernelpool.bytes.Codec;
import io.kernelpool.bytes.Memories;
import io.kernelpool.event.Scores;
import io.kernelpool.monitor.Detector;
import io.kernelpool.monitor.Rivalry;
import io.kernelpool.pool.MemberNames;
import io.kernelpool.pool.PastRound;
import io.kernelpool.pool.Traits;
import io.kernelpool.score.Geometry;
import io.kernelpool.state.MemoryTimeline;
import io.kernelpool.state.Roster;
import io.kernelpool.state.Row;
import io.kernelpool.state.Track;
import io.kernelpool.state.Watch;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** The layouts of what a track has learned. */
final class TrackCodecs {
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

  static final Codec<PastRound> PAST_ROUND =
      new Codec<>(
          (out, round) -> writeFigures(out.putList(Codec.TEXT, round.members()), round),
          in -> readFigures(in, in.getList(Codec.TEXT)));

  static final Codec<Row.Correction> CORRECTION =
      new Codec<>(
          (out, each) -> out.putLong(each.observedAt()).put(PAST_ROUND, each.round()),
          in -> new Row.Correction(in.getLong(), in.get(PAST_ROUND)));

  static final Codec<Scores.Score> SCORE =
      new Codec<>(
          (out, score) ->
              out.putDouble(score.score())
                  .putDouble(score.entropy())
                  .putNullable(Codec.DOUBLE, score.disagreement()),
          in -> new Scores.Score(in.getDouble(), in.getDouble(), in.getNullable(Codec.DOUBLE)));

  /** The place is big-endian, so that a track's records lie in order. */
  static final Codec<Row.Key> ROW_KEY =
      new Codec<>(
          (out, key) -> out.putInt(key.horizon()).putFixed(Long.reverseBytes(key.place())),
          in -> new Row.Key(in.getInt(), Long.reverseBytes(in.getFixed())));

  static final Codec<List<Row>> ROWS = new Codec<>(TrackCodecs::writeRows, TrackCodecs::readRows);

  private static final Codec<Roster.Attendance> ATTENDANCE =
      new Codec<>(
          (out, round) -> out.putText(round.target()).putList(Codec.TEXT, round.members()),
          in -> new Roster.Attendance(in.getText(), in.getList(Codec.TEXT)));

  static final Codec<Roster> ROSTER =
      new Codec<>(
          (out, roster) -> out.putList(ATTENDANCE, roster.rounds()),
          in -> new Roster(in.getList(ATTENDANCE)));

  private static final Codec<Detector.Lane> LANE =
      new Codec<>(
          (out, lane) -> out.putLong(lane.lastObservedAt()).putDoubles(lane.statistics()),
          in -> new Detector.Lane(in.getLong(), in.getDoubles()));

  private static final Codec<Detector.Condition> CONDITION =
      new Codec<>(
          (out, each) -> out.putInt(each.departure()).putDouble(each.recovery()),
          in -> new Detector.Condition(in.getInt(), in.getDouble()));

  static final Codec<Detector> DETECTOR =
      new Codec<>(
          (out, detector) ->
              out.putList(LANE, detector.lanes())
                  .putList(CONDITION, detector.conditions())
                  .putDouble(detector.previous())
                  .putDouble(detector.variance()),
          in ->
              new Detector(
                  in.getList(LANE), in.getList(CONDITION), in.getDouble(), in.getDouble()));

  static final Codec<Watch.Member> WATCHED_MEMBER =
      new Codec<>(
          (out, member) -> out.put(DETECTOR, member.detector()).putInt(member.missed()),
          in -> new Watch.Member(in.get(DETECTOR), in.getInt()));

  private static final Codec<Rivalry.Rival> RIVAL =
      new Codec<>(
          (out, rival) ->
              out.putLong(rival.rounds())
                  .putDouble(rival.lead())
                  .putDouble(rival.spread())
                  .putDoubles(rival.statistics()),
          in -> new Rivalry.Rival(in.getLong(), in.getDouble(), in.getDouble(), in.getDoubles()));

  private static final Codec<Rivalry> RIVALRY =
      new Codec<>(
          (out, rivalry) ->
              out.putLong(rivalry.rounds())
                  .putDouble(rivalry.level())
                  .putHashes(rivalry.laneEnds())
                  .putMap(RIVAL, rivalry.rivals())
                  .putNullable(Codec.TEXT, rivalry.leader())
                  .putDouble(rivalry.recovery()),
          in ->
              new Rivalry(
                  in.getLong(),
                  in.getDouble(),
                  in.getHashes(),
                  new TreeMap<>(in.getMap(RIVAL)),
                  in.getNullable(Codec.TEXT),
                  in.getDouble()));

  private static final Codec<Watch> WATCH =
      new Codec<>(
          (out, watch) ->
              out.putText(watch.scheme())
                  .put(DETECTOR, watch.ofScheme())
                  .put(RIVALRY, watch.rivalry())
                  .putMap(WATCHED_MEMBER, watch.members()),
          in ->
              new Watch(
                  in.getText(),
                  in.get(DETECTOR),
                  in.get(RIVALRY),
                  new TreeMap<>(in.getMap(WATCHED_MEMBER))));

  private static final Codec<MemoryTimeline.Checkpoint> CHECKPOINT =
      new Codec<>(
          (out, each) ->
              out.putLong(each.serial()).putLong(each.learnedThrough()).putLong(each.lessons()),
          in -> new MemoryTimeline.Checkpoint(in.getLong(), in.getLong(), in.getLong()));

  static final Codec<MemoryTimeline> TIMELINE =
      new Codec<>(
          (out, memory) ->
              out.put(Memories.CODEC, memory.latest())
                  .putLong(memory.learnedThrough())
                  .putLong(memory.lessons())
                  .putList(CHECKPOINT, memory.earlier()),
          in ->
              new MemoryTimeline(
                  in.get(Memories.CODEC), in.getLong(), in.getLong(), in.getList(CHECKPOINT)));

  static final Codec<Track.Places> PLACES =
      new Codec<>(
          (out, places) ->
              out.putLong(places.firstRow())
                  .putLong(places.firstRevisable())
                  .putLong(places.next())
                  .putLong(places.ownEntriesBefore())
                  .putLong(places.lessons()),
          in ->
              new Track.Places(
                  in.getLong(), in.getLong(), in.getLong(), in.getLong(), in.getLong()));

  static final Codec<Track> TRACK =
      new Codec<>(
          (out, track) ->
              out.putInt(track.horizon())
                  .put(PLACES, track.places())
                  .put(ROSTER, track.roster())
                  .putFlag(track.disagreement().raised())
                  .putLong(track.disagreement().judgedAt())
                  .putNullable(WATCH, track.watch())
                  .put(TIMELINE, track.memory())
                  .putLong(track.lastEventAt()),
          in ->
              new Track(
                  in.getInt(),
                  in.get(PLACES),
                  in.get(ROSTER),
                  new Track.Disagreement(in.getFlag(), in.getLong()),
                  in.getNullable(WATCH),
                  in.get(TIMELINE),
                  in.getLong()));

  private TrackCodecs() {}

  private static void writeFigures(ByteWriter out, PastRound round) {
    out.put(GEOMETRY, round.geometry())
        .put(TRAITS, round.traits())
        .putDoubles(round.outcome())
        .putDoubles(round.scores());
  }

  private static PastRound readFigures(ByteReader in, List<String> members) {
    return new PastRound(
        members, in.get(GEOMETRY), in.get(TRAITS), in.getDoubles(), in.getDoubles());
  }

  /** A row names its members only where they differ from the row before. */
  private static void writeRows(ByteWriter out, List<Row> rows) {
    out.putInt(rows.size());
    List<String> members = List.of();
    for (Row row : rows) {
      boolean same = members.equals(row.round().members());
      members = row.round().members();
      out.putList(Codec.TEXT, same ? List.of() : members)
          .putLong(row.issuedAt())
          .putLong(row.observedAt());
      writeFigures(out, row.round());
      out.putNullable(CORRECTION, row.correction()).put(SCORE, row.published());
    }
  }

  private static List<Row> readRows(ByteReader in) {
    int count = in.getInt();
    List<Row> rows = new ArrayList<>(count);
    List<String> members = List.of();
    while (rows.size() < count) {
      List<String> named = in.getList(Codec.TEXT);
      members = named.isEmpty() ? members : MemberNames.shared(named);
      rows.add(
          new Row(
              in.getLong(),
              in.getLong(),
              readFigures(in, members),
              in.getNullable(CORRECTION),
              in.get(SCORE)));
    }
    return rows;
  }
}
