package io.kernelpool.store;

import io.kernelpool.bytes.ByteReader;
import io.kernelpool.bytes.ByteWriter;
import io.kernelpool.bytes.Codec;
import io.kernelpool.feed.BarStep;
import io.kernelpool.feed.Feed;
import io.kernelpool.feed.LatestTick;
import io.kernelpool.forecaster.PriceMemory;
import io.kernelpool.market.Bar;
import io.kernelpool.state.EventCodecs;
import io.kernelpool.state.PendingPrices.Queued;

/** The layouts of what is kept of prices. */
final class PriceCodecs {
  private static final Codec<Bar> BAR =
      new Codec<>(
          (out, bar) -> out.putLong(bar.start()).putLong(bar.end()),
          in -> new Bar(in.getLong(), in.getLong()));

  static final Codec<LatestTick> LATEST_TICK =
      new Codec<>(
          (out, latest) ->
              out.put(EventCodecs.TICK, latest.last())
                  .putNullable(BAR, latest.open())
                  .putLong(latest.closedUntil()),
          in -> new LatestTick(in.get(EventCodecs.TICK), in.getNullable(BAR), in.getLong()));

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
                  .putDouble(round.startPrice())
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
        .putDouble(feed.lastPrice())
        .putList(AWAITED, feed.awaited())
        .put(PriceMemory.CODEC, feed.learned());
  }

  private static Feed readFeed(ByteReader in) {

    return new Feed(
        in.getLong(),
        in.getLong(),
        in.getLong(),
        in.getDouble(),
        in.getList(AWAITED),
        in.get(PriceMemory.CODEC));
  }
}
