package io.kernelpool.engine.state;

import io.kernelpool.core.value.Shape;
import io.kernelpool.engine.state.settled.RecentRows;
import io.kernelpool.engine.state.settled.RevisableRound;
import io.kernelpool.engine.state.settled.Row;
import io.kernelpool.engine.state.undo.LazyMap;
import io.kernelpool.price.feed.Feed;
import java.util.Collections;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What is remembered of one series, besides the rounds and outcomes that its group holds open. */
public final class SeriesState {
  /** As the time of the last event: the series has no state. */
  public static final long NEVER_HEARD = Long.MIN_VALUE;

  private final String name;
  private final GroupState group;
  private final SortedSet<Integer> horizons = new TreeSet<>();
  private final LazyMap<Integer, Track> tracks;
  private final LazyMap<Integer, RecentRows> windows;
  private final LazyMap<Row.Key, RevisableRound> revisable;
  private final LazyMap<String, Feed> feed;
  private final SettledTargets settled;
  private @Nullable Rule rule;
  private long forecastClock = Long.MIN_VALUE;
  private long lastEventAt = NEVER_HEARD;
  private List<String> retired = List.of();

  /**
   * How the series is scored.
   *
   * @param shape set by the first forecast
   * @param signature stands for the settings that stored scores depend on
   */
  public record Rule(Shape shape, String signature) {}

  SeriesState(String name, GroupState group) {
    this.name = name;
    this.group = group;
    tracks = group.newMap(Track::heapBytes);
    windows = group.newMap(RecentRows::heapBytes);
    revisable = group.newMap(round -> round.pool().heapBytes());
    feed = group.newMap(Feed::heapBytes);
    settled = new SettledTargets(group);
  }

  public String name() {
    return name;
  }

  public boolean exists() {
    return lastEventAt != NEVER_HEARD;
  }

  /** Null before the first forecast. */
  public @Nullable Rule rule() {
    return rule;
  }

  public void setRule(@Nullable Rule next) {
    Rule old = rule;
    group.undo().add(() -> rule = old);
    rule = next;
  }

  /** The latest issuedAt among its own forecasts. */
  public long forecastClock() {
    return forecastClock;
  }

  public void setForecastClock(long time) {
    long old = forecastClock;
    if (time != old) {
      group.undo().add(() -> forecastClock = old);
      forecastClock = time;
    }
  }

  /** By the wall clock. */
  public long lastEventAt() {
    return lastEventAt;
  }

  public void setLastEventAt(long time) {
    long old = lastEventAt;
    if (time == old) {
      return;
    }
    if (old == NEVER_HEARD || time == NEVER_HEARD) {
      group.countSeries(old == NEVER_HEARD ? 1 : -1);
    }
    group.undo().add(() -> lastEventAt = old);
    lastEventAt = time;
  }

  /** Members that the settings list, but that were forgotten and have not reported since. */
  public List<String> retired() {
    return retired;
  }

  public void setRetired(List<String> members) {
    List<String> old = retired;
    group.undo().add(() -> retired = old);
    retired = members;
  }

  /** Sets the plain fields as they are stored, which is no change. */
  public void restore(@Nullable Rule stored, long clock, long heardAt, List<String> gone) {
    rule = stored;
    forecastClock = clock;
    lastEventAt = heardAt;
    retired = gone;
  }

  /** Adds a track as it is stored, which is no change. */
  public void restore(Track track) {
    horizons.add(track.horizon());
    tracks.hold(track.horizon(), track);
  }

  public SortedSet<Integer> horizons() {
    return Collections.unmodifiableSortedSet(horizons);
  }

  /** A track, which is blank if it has no state. */
  public Track track(int horizon) {
    return horizons.contains(horizon) ? tracks.require(horizon) : Track.empty(horizon);
  }

  public void put(Track track) {
    int horizon = track.horizon();
    if (horizons.add(horizon)) {
      group.undo().add(() -> horizons.remove(horizon));
    }
    tracks.put(horizon, track);
  }

  public void removeTrack(int horizon) {
    if (horizons.remove(horizon)) {
      group.undo().add(() -> horizons.add(horizon));
      tracks.remove(horizon);
    }
  }

  /** By horizon. Change them through {@link #put} and {@link #removeTrack}. */
  public LazyMap<Integer, Track> tracks() {
    return tracks;
  }

  /** By horizon: each track's settled rounds. */
  public LazyMap<Integer, RecentRows> windows() {
    return windows;
  }

  public LazyMap<Row.Key, RevisableRound> revisable() {
    return revisable;
  }

  /** At most one entry, under the series' name. */
  public LazyMap<String, Feed> feed() {
    return feed;
  }

  public SettledTargets settled() {
    return settled;
  }

  void release() {
    tracks.release();
    windows.release();
    feed.release();
  }

  void discard() {
    release();
    tracks.discard();
  }
}
