package io.kernelpool.store;

import io.kernelpool.bytes.ByteReader;
import io.kernelpool.bytes.Codec;
import io.kernelpool.distribution.Lists;
import io.kernelpool.distribution.Normal;
import io.kernelpool.distribution.Vectors;
import io.kernelpool.feed.Feed;
import io.kernelpool.forecaster.PriceMemory;
import io.kernelpool.pool.Adjusted;
import io.kernelpool.pool.Adjustment;
import io.kernelpool.pool.CombinedRound;
import io.kernelpool.pool.Rescaled;
import io.kernelpool.pool.Traits;
import io.kernelpool.state.OpenRound;
import io.kernelpool.state.PoolRevision;
import io.kernelpool.state.Revisable;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * The records of format version 1 that are read where they lie. Each comes out as today's, and so
 * does a pool that was made then and has been stored again since.
 */
final class Version1Layouts {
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

  static final Codec<Revisable> REVISABLE =
      orVersion1(
          RoundCodecs.REVISABLE,
          in -> new Revisable(in.get(POOL), in.getInt()),
          round -> new Revisable(completed(round.pool()), round.revision()));

  static final Codec<Feed> FEED =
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

  static Codec<OpenRound> openRound(Codec<OpenRound.Key> keys) {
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
        in.get(TrackCodecs.TRAITS));
  }

  /** It kept the members' means, where each scheme now keeps a memo. */
  private static PoolRevision completed(PoolRevision pool) {
    CombinedRound old = pool.combination();
    Traits members = old.traits();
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
                        Normal.of(mean + each.shift(), each.scale()))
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
            members);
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
    return new Feed(0, 0, lastTime, lastPrice, awaited, returns);
  }
}
