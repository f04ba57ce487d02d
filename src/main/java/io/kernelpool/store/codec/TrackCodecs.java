package io.kernelpool.store.codec;

import io.kernelpool.core.bytes.ByteReader;
import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.engine.result.Scores;
import io.kernelpool.engine.state.AlertState;
import io.kernelpool.engine.state.MemoryTimeline;
import io.kernelpool.engine.state.Roster;
import io.kernelpool.engine.state.Track;
import io.kernelpool.engine.state.settled.Row;
import io.kernelpool.pool.monitor.Detector;
import io.kernelpool.pool.monitor.Leaks;
import io.kernelpool.pool.monitor.Rivalry;
import io.kernelpool.pool.monitor.Severity;
import io.kernelpool.pool.window.MemberFigures;
import io.kernelpool.pool.window.MemberNames;
import io.kernelpool.pool.window.PastRound;
import io.kernelpool.price.risk.RiskWatch;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** The layouts of what a track has learned. */
public final class TrackCodecs {
  public static final Codec<Geometry> GEOMETRY =
      new Codec<>(
          (out, geometry) -> out.putInt(geometry.size()).putDoubles(geometry.figures()),
          in -> Geometry.ofFigures(in.getInt(), in.getDoubles()));

  public static final Codec<MemberFigures> MEMBER_FIGURES =
      new Codec<>(
          (out, traits) ->
              out.putDoubles(traits.means())
                  .putDouble(traits.deviation())
                  .putList(Codec.DOUBLES, traits.points()),
          in -> new MemberFigures(in.getDoubles(), in.getDouble(), in.getList(Codec.DOUBLES)));

  public static final Codec<PastRound> PAST_ROUND =
      new Codec<>(
          (out, round) -> writeFigures(out.putList(Codec.TEXT, round.members()), round),
          in -> readFigures(in, in.getList(Codec.TEXT)));

  public static final Codec<Row.Correction> CORRECTION =
      new Codec<>(
          (out, each) -> out.putLong(each.observedAt()).put(PAST_ROUND, each.round()),
          in -> new Row.Correction(in.getLong(), in.get(PAST_ROUND)));

  public static final Codec<Scores.Score> SCORE =
      new Codec<>(
          (out, score) ->
              out.putDouble(score.score())
                  .putDouble(score.entropy())
                  .putNullable(Codec.DOUBLE, score.disagreement()),
          in -> new Scores.Score(in.getDouble(), in.getDouble(), in.getNullable(Codec.DOUBLE)));

  /** The place is big-endian, so that a track's records lie in order. */
  public static final Codec<Row.Key> ROW_KEY =
      new Codec<>(
          (out, key) -> out.putInt(key.horizon()).putFixed(Long.reverseBytes(key.place())),
          in -> new Row.Key(in.getInt(), Long.reverseBytes(in.getFixed())));

  static final Codec<List<Row>> ROWS = new Codec<>(TrackCodecs::writeRows, TrackCodecs::readRows);

  private static final Codec<Roster.Reporters> ATTENDANCE =
      new Codec<>(
          (out, round) -> out.putText(round.target()).putList(Codec.TEXT, round.members()),
          in -> new Roster.Reporters(in.getText(), in.getList(Codec.TEXT)));

  public static final Codec<Roster> ROSTER =
      new Codec<>(
          (out, roster) -> out.putList(ATTENDANCE, roster.rounds()),
          in -> new Roster(in.getList(ATTENDANCE)));

  private static final Codec<Detector.Condition> CONDITION =
      new Codec<>(
          (out, each) -> out.putInt(each.departure()).putDouble(each.recovery()),
          in -> new Detector.Condition(in.getInt(), in.getDouble()));

  public static final Codec<Detector> DETECTOR =
      new Codec<>(
          (out, detector) ->
              out.putList(Detector.Lane.CODEC, detector.lanes())
                  .putList(CONDITION, detector.conditions())
                  .putDouble(detector.previous())
                  .putDouble(detector.variance()),
          in ->
              new Detector(
                  in.getList(Detector.Lane.CODEC),
                  in.getList(CONDITION),
                  in.getDouble(),
                  in.getDouble()));

  public static final Codec<AlertState.Member> WATCHED_MEMBER =
      new Codec<>(
          (out, member) -> out.put(DETECTOR, member.detector()).putInt(member.missed()),
          in -> new AlertState.Member(in.get(DETECTOR), in.getInt()));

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

  private static final Codec<Leaks> LEAKS =
      new Codec<Leaks>(
              (out, leaks) ->
                  out.putFixed(leaks.lastOutcome())
                      .putMap(Codec.DOUBLE, leaks.evidence())
                      .putList(Codec.TEXT, leaks.raised()),
              in -> new Leaks(in.getFixed(), in.getMap(Codec.DOUBLE), in.getList(Codec.TEXT)))
          .since(3, Leaks.NONE);

  private static final Codec<AlertState> ALERT_STATE =
      new Codec<>(
          (out, alerts) ->
              out.putText(alerts.scheme())
                  .put(DETECTOR, alerts.ofScheme())
                  .put(RIVALRY, alerts.rivalry())
                  .putMap(WATCHED_MEMBER, alerts.members())
                  .put(LEAKS, alerts.leaks())
                  .put(RiskWatch.CODEC, alerts.risk()),
          in ->
              new AlertState(
                  in.getText(),
                  in.get(DETECTOR),
                  in.get(RIVALRY),
                  new TreeMap<>(in.getMap(WATCHED_MEMBER)),
                  in.get(LEAKS),
                  in.get(RiskWatch.CODEC.since(3, RiskWatch.NONE))));

  private static final Codec<MemoryTimeline.Checkpoint> CHECKPOINT =
      new Codec<>(
          (out, each) ->
              out.putLong(each.serial()).putLong(each.learnedThrough()).putLong(each.lessons()),
          in -> new MemoryTimeline.Checkpoint(in.getLong(), in.getLong(), in.getLong()));

  public static final Codec<MemoryTimeline> TIMELINE =
      new Codec<>(
          (out, memory) ->
              out.put(Memories.CODEC, memory.latest())
                  .putLong(memory.learnedThrough())
                  .putLong(memory.lessons())
                  .putList(CHECKPOINT, memory.earlier()),
          in ->
              new MemoryTimeline(
                  in.get(Memories.CODEC), in.getLong(), in.getLong(), in.getList(CHECKPOINT)));

  public static final Codec<Track.Places> PLACES =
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

  private static final Codec<Track.Disagreement> DISAGREEMENT =
      new Codec<>(
          (out, state) ->
              out.putFlag(state.raised() != null)
                  .putLong(state.judgedAt())
                  .putFlag(state.raised() == Severity.INFO)
                  .putLong(state.actionAt()),
          in -> {
            Track.Disagreement state = Track.Disagreement.of(in.getFlag(), in.getLong());
            return in.version() < 3
                ? state
                : new Track.Disagreement(
                    in.getFlag() ? Severity.INFO : state.raised(), state.judgedAt(), in.getLong());
          });

  public static final Codec<Track> TRACK =
      new Codec<>(
          (out, track) ->
              out.putInt(track.horizon())
                  .put(PLACES, track.places())
                  .put(ROSTER, track.roster())
                  .put(DISAGREEMENT, track.disagreement())
                  .putNullable(ALERT_STATE, track.alerts())
                  .put(TIMELINE, track.memory())
                  .putLong(track.lastEventAt()),
          in ->
              new Track(
                  in.getInt(),
                  in.get(PLACES),
                  in.get(ROSTER),
                  in.get(DISAGREEMENT),
                  in.getNullable(ALERT_STATE),
                  in.get(TIMELINE),
                  in.getLong()));

  private TrackCodecs() {}

  private static void writeFigures(ByteWriter out, PastRound round) {
    out.put(GEOMETRY, round.geometry())
        .put(MEMBER_FIGURES, round.figures())
        .putDoubles(round.outcome())
        .putDoubles(round.scores());
  }

  private static PastRound readFigures(ByteReader in, List<String> members) {
    return new PastRound(
        members, in.get(GEOMETRY), in.get(MEMBER_FIGURES), in.getDoubles(), in.getDoubles());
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
