package io.kernelpool.store;

import io.kernelpool.bytes.ByteReader;
import io.kernelpool.bytes.ByteWriter;
import io.kernelpool.bytes.Codec;
import io.kernelpool.feed.BarStep;
import io.kernelpool.feed.Feed;
import io.kernelpool.feed.Ticker;
import io.kernelpool.market.Bar;
import io.kernelpool.state.EventCodecs;
import io.kernelpool.state.PendingPrices.Queued;

/** The layouts of what is kept of prices. */
final class PriceCodecs {
  private static final Codec<Bar> BAR =
      new Codec<>(
          (out, bar) -> out.putLong(bar.start()).putLong(bar.end()),
          in -> new Bar(in.getLong(), in.getLong()));

  static final Codec<Ticker> TICKER =
      new Codec<>(
          (out, ticker) ->
              out.put(EventCodecs.TICK, ticker.last())
                  .putNullable(BAR, ticker.open())
                  .putLong(ticker.closedUntil()),
          in -> new Ticker(in.get(EventCodecs.TICK), in.getNullable(BAR), in.getLong()));

  private static final Codec<BarStep> STEP =
      new Codec<>(
          (out, step) ->
              out.putFlag(step.kind() == BarStep.Kind.CLOSED)
                  .put(BAR, step.bar())
                  .put(EventCodecs.TICK, step.price()),
          in ->
              new BarStep(
                  in.getFlag() ? BarStep.Kind.CLOSED : BarStep.Kind.RESUMED,
                  in.get(BAR),
                  in.get(EventCodecs.TICK)));

  static final Codec<Queued> QUEUED =
      new Codec<>(
          (out, queued) ->
              out.putLong(queued.serial()).putLong(queued.since()).put(STEP, queued.step()),
          in -> new Queued(in.getLong(), in.getLong(), in.get(STEP)));

  private static final Codec<Feed.Awaited> AWAITED =
      new Codec<>(
          (out, round) ->
              out.putInt(round.horizon())
                  .putText(round.target())
                  .putLong(round.position())
                  .putDouble(round.startRate())
                  .putDouble(round.change())
                  .putFlag(round.forecast()),
          in ->
              new Feed.Awaited(
                  in.getInt(),
                  in.getText(),
                  in.getLong(),
                  in.getDouble(),
                  in.getDouble(),
                  in.getFlag()));

  static final Codec<Feed> FEED = new Codec<>(PriceCodecs::writeFeed, PriceCodecs::readFeed);

  private PriceCodecs() {}

  private static void writeFeed(ByteWriter out, Feed feed) {
    out.putLong(feed.barMillis())
        .putLong(feed.position())
        .putLong(feed.lastEnd())
        .putDouble(feed.lastRate())
        .putList(AWAITED, feed.awaited())
        .putBytes(feed.learned());
  }

  private static Feed readFeed(ByteReader in) {
    if (in.version() == 1) {
      return Feed.ofReturns(
          in.getLong(), in.getDouble(), in.getDoubles(), in.getNullable(Codec.TEXT));
    }
    return new Feed(
        in.getLong(),
        in.getLong(),
        in.getLong(),
        in.getDouble(),
        in.getList(AWAITED),
        in.getBytes());
  }
}
