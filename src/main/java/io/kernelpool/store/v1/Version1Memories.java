package io.kernelpool.store.v1;

import static io.kernelpool.pool.Schemes.SCHEMES;
import static io.kernelpool.pool.round.PoolSettings.BOUNDS;
import static io.kernelpool.pool.round.PoolSettings.WINDOW;

import io.kernelpool.core.bytes.Memories;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.input.Tick;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Range;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.value.Shape;
import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.state.MemoryTimeline;
import io.kernelpool.engine.state.SeriesState;
import io.kernelpool.engine.state.Track;
import io.kernelpool.engine.state.open.PendingPrices;
import io.kernelpool.engine.state.settled.RecentRows;
import io.kernelpool.engine.state.settled.Row;
import io.kernelpool.pool.Schemes;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.scheme.adjusted.Adjusted;
import io.kernelpool.pool.scheme.adjusted.Calibration;
import io.kernelpool.pool.scheme.adjusted.GroupErrors;
import io.kernelpool.pool.scheme.adjusted.RootScale;
import io.kernelpool.pool.scheme.adjusted.TrackErrors;
import io.kernelpool.pool.scheme.auto.Auto;
import io.kernelpool.pool.scheme.group.MemberMoments;
import io.kernelpool.pool.scheme.rescaled.Rescaled;
import io.kernelpool.pool.scheme.rescaled.SpreadRecord;
import io.kernelpool.pool.window.PastRound;
import io.kernelpool.price.feed.Feed;
import io.kernelpool.price.feed.LatestTick;
import io.kernelpool.price.feed.Screen;
import java.util.Arrays;
import java.util.List;

/**
 * Rebuilds what format version 1 did not keep from what it did. A series may have been stored again
 * in a later format meanwhile, so this goes by what is there, and not by a version.
 */
public final class Version1Memories {

  private Version1Memories() {}

  public static void complete(GroupState group, SeriesState series, PoolSettings settings) {
    restoreLatestTick(group.prices(), series);
    SeriesState.Rule rule = series.rule();
    if (rule == null || !rule.shape().equals(Shape.SCALAR)) {
      return;
    }
    for (int horizon : series.horizons()) {
      List<String> known = series.track(horizon).memory().latest().names();
      List<String> lacking =
          Lists.filter(
              List.of(Rescaled.NAME, Adjusted.NAME),
              name -> !known.contains(name) && (runs(name, settings) || runs(Auto.NAME, settings)));
      RecentRows rows = lacking.isEmpty() ? null : series.windows().get(horizon);
      if (rows != null) {
        List<Row> old =
            Lists.filter(
                rows.newest(settings.get(WINDOW)), row -> row.round().figures().means().length > 0);
        if (!old.isEmpty()) {
          Track track = series.track(horizon);
          series.put(
              track.with(replayed(old, lacking, settings.get(BOUNDS), track.memory(), group)));
        }
      }
    }
    group.keepChanges();
  }

  private static boolean runs(String scheme, PoolSettings settings) {
    return settings.get(SCHEMES).contains(scheme) || Schemes.published(settings).equals(scheme);
  }

  /** The last price was in the feed alone. */
  private static void restoreLatestTick(PendingPrices prices, SeriesState series) {
    Feed feed = prices.series().isEmpty() ? series.feed().get(series.name()) : null;
    if (feed != null) {
      Tick last =
          new Tick(
              series.name(), feed.lastEnd(), feed.lastPrice(), false, new Origin.Topic("", -1, -1));
      LatestTick latest = new LatestTick(last, null, feed.lastEnd(), Screen.NEW);
      prices.latestTicks().hold(series.name(), latest);
      prices.restore(latest);
    }
  }

  /**
   * {@code rescaled} and {@code adjusted} had no memories, but read the members' means in the
   * window. Each row gets its place in the timeline, so that a straggler knows those before it and
   * no others.
   */
  private static MemoryTimeline replayed(
      List<Row> rows, List<String> schemes, Range bounds, MemoryTimeline stored, GroupState group) {
    SpreadRecord spread = SpreadRecord.NONE;
    Calibration calibration =
        new Calibration(TrackErrors.blank(RootScale.of(bounds)), GroupErrors.NONE);
    MemoryTimeline timeline = MemoryTimeline.EMPTY;
    long time = Long.MIN_VALUE;
    for (int t = 0; t < rows.size(); t++) {
      PastRound round = rows.get(t).knownAt(Long.MAX_VALUE);
      double[] means = round.figures().means();
      double[] deviations = new double[means.length];
      Arrays.fill(deviations, round.figures().deviation());
      MemberMoments moments = new MemberMoments(round.members(), means, deviations);
      spread = spread.after(Vectors.mean(means), deviations[0], round.outcome()[0]);
      boolean[] strays = moments.strays(0, calibration.track().lastOutcome());
      calibration =
          calibration.after(
              moments,
              strays,
              calibration.fit(moments, strays, Vectors.even(means.length)),
              round.outcome()[0],
              t);

      time = Math.max(time, rows.get(t).changedBy(Long.MAX_VALUE));
      time = t == rows.size() - 1 ? Math.max(time, stored.learnedThrough()) : time;
      Memories memories = stored.knownAt(time, group).memories();
      memories =
          schemes.contains(Rescaled.NAME) ? memories.with(Rescaled.MEMORY, spread) : memories;
      memories =
          schemes.contains(Adjusted.NAME)
              ? memories.with(Adjusted.OF_TRACK, calibration.track())
              : memories;
      timeline = timeline.after(memories, time, group);
    }
    stored.dropCheckpoints(group);
    return timeline;
  }
}
