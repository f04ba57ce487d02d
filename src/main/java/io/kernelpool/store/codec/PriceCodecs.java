package io.kernelpool.store.codec;

import io.kernelpool.core.bytes.ByteReader;
import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.math.FadingMean;
import io.kernelpool.engine.state.open.PendingPrices.Queued;
import io.kernelpool.price.calendar.Bar;
import io.kernelpool.price.feed.BarStep;
import io.kernelpool.price.feed.Feed;
import io.kernelpool.price.feed.LatestTick;
import io.kernelpool.price.feed.Screen;
import io.kernelpool.price.feed.Stillness;
import io.kernelpool.price.feed.WaitsByHour;
import io.kernelpool.price.forecaster.PriceMemory;

/** The layouts of what is kept of prices. */
public final class PriceCodecs {
  private static final Codec<Bar> BAR =
      new Codec<>(
          (out, bar) -> out.putLong(bar.start()).putLong(bar.end()),
          in -> new Bar(in.getLong(), in.getLong()));

  private static final Codec<Screen> SCREEN =
      new Codec<Screen>(
              (out, screen) ->
                  out.put(FadingMean.CODEC, screen.moves())
                      .putDouble(screen.lately())
                      .put(FadingMean.CODEC, screen.spreads())
                      .put(FadingMean.CODEC, screen.pauses())
                      .putNullable(InputCodecs.TICK, screen.doubted())
                      .putFlag(screen.waits()),
              in ->
                  new Screen(
                      in.get(FadingMean.CODEC),
                      in.getDouble(),
                      in.get(FadingMean.CODEC),
                      in.get(FadingMean.CODEC),
                      in.getNullable(InputCodecs.TICK),
                      in.getFlag()))
          .since(3, Screen.NEW);

  private static final Codec<Stillness> STILLNESS =
      new Codec<Stillness>(
              (out, still) ->
                  out.putLong(still.changedAt())
                      .putLong(still.unchanged())
                      .putInt(still.changes())
                      .putDouble(still.usualWait())
                      .putDoubles(still.hours().waits())
                      .putInt(still.hours().running())
                      .putDouble(still.hours().longest())
                      .put(FadingMean.CODEC, still.unchangedShare())
                      .putFlag(still.overdue())
                      .putInt(still.staleAt()),
              in ->
                  new Stillness(
                      in.getLong(),
                      in.getLong(),
                      in.getInt(),
                      in.getDouble(),
                      new WaitsByHour(in.getDoubles(), in.getInt(), in.getDouble()),
                      in.get(FadingMean.CODEC),
                      in.getFlag(),
                      in.getInt()))
          .since(3, Stillness.NEW);

  public static final Codec<LatestTick> LATEST_TICK =
      new Codec<>(
          (out, latest) ->
              out.put(InputCodecs.TICK, latest.last())
                  .putNullable(BAR, latest.open())
                  .putLong(latest.closedUntil())
                  .put(SCREEN, latest.screen()),
          in ->
              new LatestTick(
                  in.get(InputCodecs.TICK), in.getNullable(BAR), in.getLong(), in.get(SCREEN)));

  private static final Codec<BarStep> STEP =
      new Codec<>(
          (out, step) ->
              out.putFlag(step.kind() == BarStep.Kind.CLOSED)
                  .put(BAR, step.bar())
                  .put(InputCodecs.TICK, step.tick()),
          in ->
              new BarStep(
                  in.getFlag() ? BarStep.Kind.CLOSED : BarStep.Kind.RESUMED,
                  in.get(BAR),
                  in.get(InputCodecs.TICK)));

  public static final Codec<Queued> QUEUED =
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

  public static final Codec<Feed> FEED = new Codec<>(PriceCodecs::writeFeed, PriceCodecs::readFeed);

  private PriceCodecs() {}

  private static void writeFeed(ByteWriter out, Feed feed) {
    out.putLong(feed.barMillis())
        .putLong(feed.position())
        .putLong(feed.lastEnd())
        .putDouble(feed.lastPrice())
        .putList(AWAITED, feed.awaited())
        .put(PriceMemory.CODEC, feed.learned())
        .put(STILLNESS, feed.stillness());
  }

  private static Feed readFeed(ByteReader in) {

    return new Feed(
        in.getLong(),
        in.getLong(),
        in.getLong(),
        in.getDouble(),
        in.getList(AWAITED),
        in.get(PriceMemory.CODEC),
        in.get(STILLNESS));
  }
}
