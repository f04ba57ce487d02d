package io.kernelpool.state;

import io.kernelpool.distribution.Shape;
import io.kernelpool.pool.Adjustment;
import io.kernelpool.pool.CombinedRound;
import java.util.List;

/** The layouts of a series' rounds, from open to settled. */
final class RoundCodecs {
  private static final Codec<Shape> SHAPE =
      new Codec<>(
          (out, shape) -> out.putText(shape.kind().name()).putInt(shape.dimension()),
          in -> new Shape(Shape.Kind.valueOf(in.getText()), in.getInt()));

  static final Codec<Remembered> REMEMBERED =
      new Codec<>(
          (out, each) -> out.putText(each.target()).putLong(each.settledAt()),
          in -> new Remembered(in.getText(), in.getLong()));

  private static final Codec<Head.Settled> SETTLED =
      new Codec<>(
          (out, settled) ->
              out.putLong(settled.count())
                  .putText(settled.greatest())
                  .putNullable(REMEMBERED, settled.oldest()),
          in -> new Head.Settled(in.getLong(), in.getText(), in.getNullable(REMEMBERED)));

  static final Codec<Head> HEAD =
      new Codec<>(
          (out, head) ->
              out.putNullable(SHAPE, head.shape())
                  .putText(head.signature())
                  .putLong(head.nextSerial())
                  .putLong(head.forecastClock())
                  .put(SETTLED, head.settled()),
          in ->
              new Head(
                  in.getNullable(SHAPE),
                  in.getText(),
                  in.getLong(),
                  in.getLong(),
                  in.get(SETTLED)));

  private static final Codec<Roster.Attendance> ATTENDANCE =
      new Codec<>(
          (out, round) -> out.putText(round.target()).putList(Codec.TEXT, round.members()),
          in -> new Roster.Attendance(in.getText(), in.getList(Codec.TEXT)));

  static final Codec<Roster> ROSTER =
      new Codec<>(
          (out, roster) -> out.putList(ATTENDANCE, roster.rounds()),
          in -> new Roster(in.getList(ATTENDANCE)));

  private static final Codec<Adjustment> ADJUSTMENT =
      new Codec<>(
          (out, each) -> out.putText(each.scheme()).putDouble(each.shift()).putDouble(each.scale()),
          in -> new Adjustment(in.getText(), in.getDouble(), in.getDouble()));

  private static final Codec<CombinedRound> COMBINATION =
      new Codec<>(
          (out, pool) ->
              out.putList(Codec.TEXT, pool.members())
                  .putList(Codec.MATRIX, pool.dressings())
                  .putList(ADJUSTMENT, pool.adjustments())
                  .put(TrackCodecs.GEOMETRY, pool.geometry())
                  .putMap(Codec.DOUBLES, pool.weights())
                  .putMap(Codec.DOUBLE, pool.shares())
                  .putList(Codec.TEXT, pool.reported())
                  .putText(pool.published())
                  .putList(Codec.TEXT, pool.notes())
                  .put(TrackCodecs.TRAITS, pool.traits()),
          in ->
              new CombinedRound(
                  in.getList(Codec.TEXT),
                  in.getList(Codec.MATRIX),
                  in.getList(ADJUSTMENT),
                  in.get(TrackCodecs.GEOMETRY),
                  in.getMap(Codec.DOUBLES),
                  in.getMap(Codec.DOUBLE),
                  in.getList(Codec.TEXT),
                  in.getText(),
                  in.getList(Codec.TEXT),
                  in.get(TrackCodecs.TRAITS)));

  private static final Codec<ForecastRef> FILED =
      new Codec<>(
          (out, filed) ->
              out.putLong(filed.serial()).putNullable(EventCodecs.DISTRIBUTION, filed.inline()),
          in -> new ForecastRef(in.getLong(), in.getNullable(EventCodecs.DISTRIBUTION)));

  private static final Codec<PoolRevision> POOLING =
      new Codec<>(
          (out, pooling) ->
              out.putList(FILED, pooling.forecasts())
                  .putLong(pooling.lessons())
                  .putLong(pooling.issuedAt())
                  .putNullable(Codec.LONG, pooling.asOf())
                  .put(COMBINATION, pooling.combination()),
          in ->
              new PoolRevision(
                  in.getList(FILED),
                  in.getLong(),
                  in.getLong(),
                  in.getNullable(Codec.LONG),
                  in.get(COMBINATION)));

  static final Codec<OpenRound.Key> ROUND_KEY =
      new Codec<>(
          (out, key) -> out.putInt(key.horizon()).putText(key.target()),
          in -> new OpenRound.Key(in.getInt(), in.getText()));

  private static final Codec<OpenRound.Entry> ENTRY =
      new Codec<>(
          (out, entry) ->
              out.putText(entry.member())
                  .putLong(entry.issuedAt())
                  .putFlag(entry.timeGiven())
                  .put(EventCodecs.ORIGIN, entry.origin())
                  .put(FILED, entry.filed())
                  .putFixed(entry.fingerprint())
                  .putInt(entry.numbers())
                  .putInt(entry.parts()),
          in ->
              new OpenRound.Entry(
                  in.getText(),
                  in.getLong(),
                  in.getFlag(),
                  in.get(EventCodecs.ORIGIN),
                  in.get(FILED),
                  in.getFixed(),
                  in.getInt(),
                  in.getInt()));

  static final Codec<OpenRound> OPEN_ROUND =
      new Codec<>(RoundCodecs::writeOpenRound, RoundCodecs::readOpenRound);

  static final Codec<Waiting> WAITING =
      new Codec<>(
          (out, waiting) ->
              out.putLong(waiting.serial())
                  .put(EventCodecs.OUTCOME, waiting.outcome())
                  .putFlag(waiting.stranded()),
          in -> new Waiting(in.getLong(), in.get(EventCodecs.OUTCOME), in.getFlag()));

  static final Codec<Revisable> REVISABLE =
      new Codec<>(
          (out, round) -> out.put(POOLING, round.pooling()).putInt(round.revision()),
          in -> new Revisable(in.get(POOLING), in.getInt()));

  private static final Codec<SettledTarget.Settlement> SETTLEMENT =
      new Codec<>(
          (out, round) ->
              out.putInt(round.horizon())
                  .putLong(round.place())
                  .putLong(round.observedAt())
                  .putFixed(round.valueFingerprint()),
          in ->
              new SettledTarget.Settlement(in.getInt(), in.getLong(), in.getLong(), in.getFixed()));

  static final Codec<SettledTarget> SETTLED_TARGET =
      new Codec<>(
          (out, target) ->
              out.putLong(target.settledAt())
                  .putFlag(target.closed())
                  .putList(SETTLEMENT, target.rounds())
                  .putHashes(target.seen()),
          in ->
              new SettledTarget(
                  in.getLong(), in.getFlag(), in.getList(SETTLEMENT), in.getHashes()));

  private RoundCodecs() {}

  /** The sealed pool is usually the published one, and is then written only once. */
  private static void writeOpenRound(ByteWriter out, OpenRound round) {
    PoolRevision sealed = round.sealed();
    boolean shared = sealed != null && sealed.hasSameBasisAs(round.published());
    out.put(ROUND_KEY, round.key())
        .putList(Codec.TEXT, round.expected())
        .putList(ENTRY, round.entries())
        .putInt(round.nextRevision())
        .putNullable(POOLING, round.published())
        .putNullable(POOLING, shared ? null : sealed)
        .putFlag(shared)
        .putLong(round.unsealedFrom());
  }

  private static OpenRound readOpenRound(ByteReader in) {
    OpenRound.Key key = in.get(ROUND_KEY);
    List<String> expected = in.getList(Codec.TEXT);
    List<OpenRound.Entry> entries = in.getList(ENTRY);
    int nextRevision = in.getInt();
    PoolRevision published = in.getNullable(POOLING);
    PoolRevision sealed = in.getNullable(POOLING);
    return new OpenRound(
        key,
        expected,
        entries,
        nextRevision,
        published,
        in.getFlag() ? published : sealed,
        in.getLong());
  }
}
