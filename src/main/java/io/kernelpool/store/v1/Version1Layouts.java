package io.kernelpool.store.v1;

import io.kernelpool.core.bytes.ByteReader;
import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.distribution.Normal;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.engine.state.open.OpenRound;
import io.kernelpool.engine.state.open.PoolRevision;
import io.kernelpool.engine.state.settled.RevisableRound;
import io.kernelpool.pool.round.Adjustment;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.scheme.adjusted.Adjusted;
import io.kernelpool.pool.scheme.rescaled.Rescaled;
import io.kernelpool.pool.window.MemberFigures;
import io.kernelpool.price.feed.Feed;
import io.kernelpool.price.feed.Stillness;
import io.kernelpool.price.forecaster.PriceMemory;
import io.kernelpool.store.codec.PriceCodecs;
import io.kernelpool.store.codec.RoundCodecs;
import io.kernelpool.store.codec.TrackCodecs;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * The records of format version 1 that are read where they lie. Each comes out as today's, and so
 * does a pool that was made then and has been stored again since.
 */
public final class Version1Layouts {
  private static final Codec<Adjustment> ADJUSTMENT =
      reading(in -> new Adjustment(in.getText(), in.getDouble(), in.getDouble(), null));

  private static final Codec<PoolRevision> POOL =
      reading(
          in ->
              new PoolRevision(
                  in.getList(RoundCodecs.FORECAST_REF),
                  in.getLong(),
                  in.getLong(),
                  in.getNullable(Codec.LONG),
                  readCombination(in)));

  public static final Codec<RevisableRound> REVISABLE =
      orVersion1(
          RoundCodecs.REVISABLE,
          in -> new RevisableRound(in.get(POOL), in.getInt()),
          round -> new RevisableRound(completed(round.pool()), round.revision()));

  public static final Codec<Feed> FEED =
      orVersion1(PriceCodecs.FEED, Version1Layouts::readFeed, UnaryOperator.identity());

  private Version1Layouts() {}

  static <T> Codec<T> reading(Function<ByteReader, T> reader) {
    return new Codec<>(
        (out, value) -> {
          throw new UnsupportedOperationException("Format version 1 is only read");
        },
        reader);
  }

  private static <T> Codec<T> orVersion1(
      Codec<T> current, Function<ByteReader, T> old, UnaryOperator<T> completion) {
    return new Codec<>(
        current.writer(),
        in -> completion.apply(in.version() == 1 ? old.apply(in) : in.get(current)));
  }

  public static Codec<OpenRound> openRound(Codec<OpenRound.Key> keys) {
    return orVersion1(
        RoundCodecs.openRound(keys),
        in -> readOpenRound(in.get(keys), in),
        round -> round.withPools(Version1Layouts::completed));
  }

  private static OpenRound readOpenRound(OpenRound.Key key, ByteReader in) {
    List<String> expected = in.getList(Codec.TEXT);
    List<OpenRound.Entry> entries = in.getList(RoundCodecs.ENTRY);
    int nextRevision = in.getInt();
    PoolRevision published = in.getNullable(POOL);
    PoolRevision sealed = in.getNullable(POOL);
    return new OpenRound(
        key,
        expected,
        entries,
        new OpenRound.Publication(published, nextRevision, 0),
        in.getFlag() ? published : sealed,
        in.getLong());
  }

  private static CombinedRound readCombination(ByteReader in) {
    return new CombinedRound(
        in.getList(Codec.TEXT),
        in.getList(Codec.MATRIX),
        in.getList(ADJUSTMENT),
        in.get(TrackCodecs.GEOMETRY),
        in.getMap(Codec.DOUBLES),
        in.getMap(Codec.DOUBLE),
        Map.of(),
        in.getList(Codec.TEXT),
        in.getText(),
        in.getList(Codec.TEXT),
        in.get(TrackCodecs.MEMBER_FIGURES));
  }

  /** It kept the members' means, where each scheme now keeps a memo. */
  private static PoolRevision completed(PoolRevision pool) {
    CombinedRound old = pool.combination();
    MemberFigures members = old.figures();
    if (members.means().length == 0) {
      return pool;
    }
    double mean = Vectors.mean(members.means());
    // Where all members were points, the scale of adjusted was the sd of a normal.
    List<Adjustment> adjustments =
        Lists.map(
            old.adjustments(),
            each ->
                each.scheme().equals(Adjusted.NAME) && members.deviation() == 0
                    ? new Adjustment(
                        each.scheme(),
                        each.shift(),
                        each.scale(),
                        Normal.of(
                            Range.USABLE.clamp(mean + each.shift()),
                            Range.USABLE.clamp(each.scale())))
                    : each);
    CombinedRound combination =
        new CombinedRound(
            old.members(),
            old.dressings(),
            adjustments,
            old.geometry(),
            old.weights(),
            old.shares(),
            Map.of(Rescaled.NAME, new double[] {mean, members.deviation()}),
            old.reported(),
            old.published(),
            old.notes(),
            new MemberFigures(new double[0], 0, members.points()));
    return new PoolRevision(
        pool.forecasts(), pool.lessons(), pool.issuedAt(), pool.asOf(), combination);
  }

  /** It had no bars, and one horizon. */
  private static Feed readFeed(ByteReader in) {
    long lastTime = in.getLong();
    double lastPrice = in.getDouble();
    PriceMemory returns = PriceMemory.ofReturns(in.getDoubles());
    String target = in.getNullable(Codec.TEXT);
    List<Feed.Awaited> awaited =
        target == null ? List.of() : List.of(new Feed.Awaited(1, target, 0, lastPrice, 0, true));
    return new Feed(0, 0, lastTime, lastPrice, awaited, returns, Stillness.NEW);
  }
}
