package io.kernelpool.store;

import io.kernelpool.bytes.ByteReader;
import io.kernelpool.bytes.ByteWriter;
import io.kernelpool.bytes.Codec;
import io.kernelpool.distribution.ScalarDistribution;
import io.kernelpool.distribution.Shape;
import io.kernelpool.pool.Adjustment;
import io.kernelpool.pool.CombinedRound;
import io.kernelpool.state.EventCodecs;
import io.kernelpool.state.ForecastRef;
import io.kernelpool.state.GroupId;
import io.kernelpool.state.OpenRound;
import io.kernelpool.state.PoolRevision;
import io.kernelpool.state.Remembered;
import io.kernelpool.state.Revisable;
import io.kernelpool.state.SeriesState;
import io.kernelpool.state.SettledTarget;
import io.kernelpool.state.SettledTargets;
import io.kernelpool.state.Waiting;
import java.util.List;

/** The layouts of a series' rounds, from open to settled. */
final class RoundCodecs {
  static final Codec<Shape> SHAPE =
      new Codec<>(
          (out, shape) -> out.putText(shape.kind().name()).putInt(shape.dimension()),
          in -> new Shape(Shape.Kind.valueOf(in.getText()), in.getInt()));

  static final Codec<Remembered> REMEMBERED =
      new Codec<>(
          (out, each) -> out.putText(each.target()).putLong(each.settledAt()),
          in -> new Remembered(in.getText(), in.getLong()));

  static final Codec<SettledTargets.Outline> OUTLINE =
      new Codec<>(
          (out, settled) ->
              out.putLong(settled.count())
                  .putText(settled.greatest())
                  .putNullable(REMEMBERED, settled.oldest()),
          in -> new SettledTargets.Outline(in.getLong(), in.getText(), in.getNullable(REMEMBERED)));

  static final Codec<SeriesState.Rule> RULE =
      new Codec<>(
          (out, rule) -> out.put(SHAPE, rule.shape()).putText(rule.signature()),
          in -> new SeriesState.Rule(in.get(SHAPE), in.getText()));

  private static final Codec<Adjustment> ADJUSTMENT =
      new Codec<>(
          (out, each) ->
              out.putText(each.scheme())
                  .putDouble(each.shift())
                  .putDouble(each.scale())
                  .putNullable(EventCodecs.DISTRIBUTION, each.forecast()),
          in ->
              new Adjustment(
                  in.getText(),
                  in.getDouble(),
                  in.getDouble(),
                  (ScalarDistribution) in.getNullable(EventCodecs.DISTRIBUTION)));

  static final Codec<CombinedRound> COMBINATION =
      new Codec<>(
          (out, pool) ->
              out.putList(Codec.TEXT, pool.members())
                  .putList(Codec.MATRIX, pool.dressings())
                  .putList(ADJUSTMENT, pool.adjustments())
                  .put(TrackCodecs.GEOMETRY, pool.geometry())
                  .putMap(Codec.DOUBLES, pool.weights())
                  .putMap(Codec.DOUBLE, pool.shares())
                  .putMap(Codec.DOUBLES, pool.memos())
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
                  in.getMap(Codec.DOUBLES),
                  in.getList(Codec.TEXT),
                  in.getText(),
                  in.getList(Codec.TEXT),
                  in.get(TrackCodecs.TRAITS)));

  static final Codec<ForecastRef> FORECAST_REF =
      new Codec<>(
          (out, forecast) ->
              out.putLong(forecast.serial())
                  .putNullable(EventCodecs.DISTRIBUTION, forecast.inline()),
          in -> new ForecastRef(in.getLong(), in.getNullable(EventCodecs.DISTRIBUTION)));

  private static final Codec<PoolRevision> POOL =
      new Codec<>(
          (out, pool) ->
              out.putList(FORECAST_REF, pool.forecasts())
                  .putLong(pool.lessons())
                  .putLong(pool.issuedAt())
                  .putNullable(Codec.LONG, pool.asOf())
                  .put(COMBINATION, pool.combination()),
          in ->
              new PoolRevision(
                  in.getList(FORECAST_REF),
                  in.getLong(),
                  in.getLong(),
                  in.getNullable(Codec.LONG),
                  in.get(COMBINATION)));

  static final Codec<OpenRound.Entry> ENTRY =
      new Codec<>(
          (out, entry) ->
              out.putText(entry.member())
                  .putLong(entry.issuedAt())
                  .putFlag(entry.timeGiven())
                  .put(EventCodecs.ORIGIN, entry.origin())
                  .put(FORECAST_REF, entry.forecast())
                  .putFixed(entry.fingerprint())
                  .putInt(entry.numbers())
                  .putInt(entry.parts()),
          in ->
              new OpenRound.Entry(
                  in.getText(),
                  in.getLong(),
                  in.getFlag(),
                  in.get(EventCodecs.ORIGIN),
                  in.get(FORECAST_REF),
                  in.getFixed(),
                  in.getInt(),
                  in.getInt()));

  static final Codec<Waiting> WAITING =
      new Codec<>(
          (out, waiting) ->
              out.putLong(waiting.serial())
                  .put(EventCodecs.OUTCOME, waiting.outcome())
                  .putFlag(waiting.stranded()),
          in -> new Waiting(in.getLong(), in.get(EventCodecs.OUTCOME), in.getFlag()));

  static final Codec<Revisable> REVISABLE =
      new Codec<>(
          (out, round) -> out.put(POOL, round.pool()).putInt(round.revision()),
          in -> new Revisable(in.get(POOL), in.getInt()));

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
                  .putFlag(target.isClosed())
                  .putList(SETTLEMENT, target.rounds())
                  .putHashes(target.seen()),
          in ->
              new SettledTarget(
                  in.getLong(), in.getFlag(), in.getList(SETTLEMENT), in.getHashes()));

  private RoundCodecs() {}

  /** A lone series' rounds need not name it. */
  static Codec<OpenRound.Key> roundKey(GroupId group) {
    return new Codec<>(
        (out, key) ->
            (group.isLoneSeries() ? out : out.putText(key.series()))
                .putInt(key.horizon())
                .putText(key.target()),
        in ->
            new OpenRound.Key(
                group.isLoneSeries() ? group.name() : in.getText(), in.getInt(), in.getText()));
  }

  static Codec<OpenRound> openRound(Codec<OpenRound.Key> keys) {
    return new Codec<>(
        (out, round) -> writeOpenRound(out.put(keys, round.key()), round),
        in -> readOpenRound(in.get(keys), in));
  }

  /** The sealed pool is usually the published one, and is then written only once. */
  private static void writeOpenRound(ByteWriter out, OpenRound round) {
    PoolRevision sealed = round.sealed();
    boolean shared = sealed != null && sealed.hasSameBasisAs(round.published());
    out.putList(Codec.TEXT, round.expected())
        .putList(ENTRY, round.entries())
        .putInt(round.nextRevision())
        .putNullable(POOL, round.published())
        .putNullable(POOL, shared ? null : sealed)
        .putFlag(shared)
        .putLong(round.unsealedFrom())
        .putInt(round.passRevisions());
  }

  private static OpenRound readOpenRound(OpenRound.Key key, ByteReader in) {
    List<String> expected = in.getList(Codec.TEXT);
    List<OpenRound.Entry> entries = in.getList(ENTRY);
    int nextRevision = in.getInt();
    PoolRevision published = in.getNullable(POOL);
    PoolRevision sealed = in.getNullable(POOL);
    boolean shared = in.getFlag();
    long unsealedFrom = in.getLong();
    int passRevisions = in.getInt();
    return new OpenRound(
        key,
        expected,
        entries,
        new OpenRound.Publication(published, nextRevision, passRevisions),
        shared ? published : sealed,
        unsealedFrom);
  }
}
