package io.kernelpool.store;

import static io.kernelpool.pool.PoolSettings.BOUNDS;
import static io.kernelpool.pool.Schemes.SCHEMES;

import io.kernelpool.bytes.Memories;
import io.kernelpool.distribution.Lists;
import io.kernelpool.distribution.Range;
import io.kernelpool.distribution.Vectors;
import io.kernelpool.event.Origin;
import io.kernelpool.event.Tick;
import io.kernelpool.feed.Feed;
import io.kernelpool.feed.LatestTick;
import io.kernelpool.learn.Calibration;
import io.kernelpool.learn.GroupErrors;
import io.kernelpool.learn.MemberMoments;
import io.kernelpool.learn.RootScale;
import io.kernelpool.learn.Stretch;
import io.kernelpool.learn.TrackErrors;
import io.kernelpool.pool.Adjusted;
import io.kernelpool.pool.Auto;
import io.kernelpool.pool.PastRound;
import io.kernelpool.pool.PoolSettings;
import io.kernelpool.pool.Rescaled;
import io.kernelpool.pool.Schemes;
import io.kernelpool.state.GroupState;
import io.kernelpool.state.PendingPrices;
import io.kernelpool.state.RecentRows;
import io.kernelpool.state.SeriesState;
import io.kernelpool.state.Track;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * Rebuilds what format version 1 did not keep from what it did. A series may have been stored again
 * in a later format meanwhile, so this goes by what is there, and not by a version.
 */
final class Version1Memories {
  private static final Set<String> NEED_ERRORS = Set.of(Rescaled.NAME, Adjusted.NAME, Auto.NAME);

  private Version1Memories() {}

  static void complete(GroupState group, SeriesState series, PoolSettings settings) {
    restoreLatestTick(group.prices(), series);
    if (NEED_ERRORS.contains(Schemes.published(settings))
        || !Collections.disjoint(NEED_ERRORS, settings.get(SCHEMES))) {
      for (int horizon : series.horizons()) {
        replayErrors(group, series, series.track(horizon), settings);
      }
      group.keepChanges();
    }
  }

  /** The last price was in the feed alone. */
  private static void restoreLatestTick(PendingPrices prices, SeriesState series) {
    Feed feed = prices.series().isEmpty() ? series.feed().get(series.name()) : null;
    if (feed != null) {
      Tick last =
          new Tick(
              series.name(), feed.lastEnd(), feed.lastPrice(), false, new Origin.Topic("", -1, -1));
      LatestTick latest = new LatestTick(last, null, feed.lastEnd());
      prices.latestTicks().hold(series.name(), latest);
      prices.restore(latest);
    }
  }

  /**
   * {@code rescaled} and {@code adjusted} had no memories, but read the members' means in the
   * window.
   */
  private static void replayErrors(
      GroupState group, SeriesState series, Track track, PoolSettings settings) {
    Memories memories = track.memory().latest();
    Set<String> known = memories.names();
    RecentRows rows =
        known.contains(Rescaled.NAME) && known.contains(Adjusted.NAME)
            ? null
            : series.windows().get(track.horizon());
    if (rows == null) {
      return;
    }
    RecentRows.Knowledge past = rows.knownAt(Long.MAX_VALUE, settings);
    List<PastRound> rounds =
        Lists.filter(past.history().window().rounds(), round -> round.traits().means().length > 0);
    if (rounds.isEmpty()) {
      return;
    }
    if (!known.contains(Rescaled.NAME)) {
      memories = memories.with(Rescaled.MEMORY, spreads(rounds));
    }
    if (!known.contains(Adjusted.NAME)) {
      memories = memories.with(Adjusted.OF_TRACK, errors(rounds, settings.get(BOUNDS)));
    }
    series.put(track.with(track.memory().after(memories, past.asOf(), group)));
  }

  private static Stretch spreads(List<PastRound> rounds) {
    Stretch record = Stretch.NONE;
    for (PastRound round : rounds) {
      record =
          record.after(
              Vectors.mean(round.traits().means()), round.traits().deviation(), round.outcome()[0]);
    }
    return record;
  }

  private static TrackErrors errors(List<PastRound> rounds, Range bounds) {
    Calibration calibration =
        new Calibration(TrackErrors.blank(RootScale.of(bounds)), GroupErrors.NONE);
    for (int t = 0; t < rounds.size(); t++) {
      PastRound round = rounds.get(t);
      double[] means = round.traits().means();
      double[] deviations = new double[means.length];
      Arrays.fill(deviations, round.traits().deviation());
      MemberMoments moments = new MemberMoments(round.members(), means, deviations);
      Calibration.Fit fit = calibration.fit(moments, Vectors.even(means.length));
      calibration = calibration.after(moments, fit, round.outcome()[0], t);
    }
    return calibration.track();
  }
}
