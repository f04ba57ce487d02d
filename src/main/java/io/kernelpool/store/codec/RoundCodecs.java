package io.kernelpool.store.codec;

import io.kernelpool.core.bytes.ByteReader;
import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.id.GroupId;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.value.Shape;
import io.kernelpool.engine.state.SeriesState;
import io.kernelpool.engine.state.SettledTargets;
import io.kernelpool.engine.state.open.ForecastRef;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.state.open.PoolRevision;
import io.kernelpool.engine.state.open.WaitingOutcome;
import io.kernelpool.engine.state.settled.RememberedTarget;
import io.kernelpool.engine.state.settled.RevisableRound;
import io.kernelpool.engine.state.settled.SettledTarget;
import io.kernelpool.pool.round.Adjustment;
import io.kernelpool.pool.round.CombinedRound;
import java.util.List;

/** The layouts of a series' rounds, from open to settled. */
public final class RoundCodecs {
  public static final Codec<Shape> SHAPE =
      new Codec<>(
          (out, shape) -> out.putText(shape.kind().name()).putInt(shape.dimension()),
          in -> new Shape(Shape.Kind.valueOf(in.getText()), in.getInt()));

  public static final Codec<RememberedTarget> REMEMBERED =
      new Codec<>(
          (out, each) -> out.putText(each.target()).putLong(each.settledAt()),
          in -> new RememberedTarget(in.getText(), in.getLong()));

  public static final Codec<SettledTargets.Outline> OUTLINE =
      new Codec<>(
          (out, settled) ->
              out.putLong(settled.count())
                  .putText(settled.greatest())
                  .putNullable(REMEMBERED, settled.oldest()),
          in -> new SettledTargets.Outline(in.getLong(), in.getText(), in.getNullable(REMEMBERED)));

  public static final Codec<SeriesState.Rule> RULE =
      new Codec<>(
          (out, rule) -> out.put(SHAPE, rule.shape()).putText(rule.signature()),
          in -> new SeriesState.Rule(in.get(SHAPE), in.getText()));

  private static final Codec<Adjustment> ADJUSTMENT =
      new Codec<>(
          (out, each) ->
              out.putText(each.scheme())
                  .putDouble(each.shift())
                  .putDouble(each.scale())
                  .putNullable(InputCodecs.DISTRIBUTION, each.forecast()),
          in ->
              new Adjustment(
                  in.getText(),
                  in.getDouble(),
                  in.getDouble(),
                  (ScalarDistribution) in.getNullable(InputCodecs.DISTRIBUTION)));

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
                  .put(TrackCodecs.MEMBER_FIGURES, pool.figures()),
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
                  in.get(TrackCodecs.MEMBER_FIGURES)));

  private static final Codec<ForecastRef.Suffix> SUFFIX =
      new Codec<>(
          (out, suffix) -> out.putLong(suffix.entry()).putInt(suffix.length()),
          in -> new ForecastRef.Suffix(in.getLong(), in.getInt()));

  public static final Codec<ForecastRef> FORECAST_REF =
      new Codec<>(
          (out, forecast) ->
              out.putLong(forecast.serial())
                  .putNullable(InputCodecs.DISTRIBUTION, forecast.inline())
                  .putNullable(SUFFIX, forecast.suffix()),
          in ->
              new ForecastRef(
                  in.getLong(),
                  in.getNullable(InputCodecs.DISTRIBUTION),
                  in.version() < 3 ? null : in.getNullable(SUFFIX)));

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

  public static final Codec<OpenRound.Entry> ENTRY =
      new Codec<>(
          (out, entry) ->
              out.putText(entry.member())
                  .putLong(entry.issuedAt())
                  .putFlag(entry.timeGiven())
                  .put(InputCodecs.ORIGIN, entry.origin())
                  .put(FORECAST_REF, entry.forecast())
                  .putFixed(entry.fingerprint())
                  .putInt(entry.numbers())
                  .putInt(entry.parts()),
          in ->
              new OpenRound.Entry(
                  in.getText(),
                  in.getLong(),
                  in.getFlag(),
                  in.get(InputCodecs.ORIGIN),
                  in.get(FORECAST_REF),
                  in.getFixed(),
                  in.getInt(),
                  in.getInt()));

  public static final Codec<WaitingOutcome> WAITING =
      new Codec<>(
          (out, waiting) ->
              out.putLong(waiting.serial())
                  .put(InputCodecs.OUTCOME, waiting.outcome())
                  .putFlag(waiting.stranded()),
          in -> new WaitingOutcome(in.getLong(), in.get(InputCodecs.OUTCOME), in.getFlag()));

  public static final Codec<RevisableRound> REVISABLE =
      new Codec<>(
          (out, round) -> out.put(POOL, round.pool()).putInt(round.revision()),
          in -> new RevisableRound(in.get(POOL), in.getInt()));

  private static final Codec<SettledTarget.Settlement> SETTLEMENT =
      new Codec<>(
          (out, round) ->
              out.putInt(round.horizon())
                  .putLong(round.place())
                  .putLong(round.observedAt())
                  .putFixed(round.valueFingerprint()),
          in ->
              new SettledTarget.Settlement(in.getInt(), in.getLong(), in.getLong(), in.getFixed()));

  public static final Codec<SettledTarget> SETTLED_TARGET =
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
  public static Codec<OpenRound.Key> roundKey(GroupId group) {
    return new Codec<>(
        (out, key) ->
            (group.isLoneSeries() ? out : out.putText(key.series()))
                .putInt(key.horizon())
                .putText(key.target()),
        in ->
            new OpenRound.Key(
                group.isLoneSeries() ? group.name() : in.getText(), in.getInt(), in.getText()));
  }

  public static Codec<OpenRound> openRound(Codec<OpenRound.Key> keys) {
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
