package io.kernelpool.api;

import io.kernelpool.core.error.Reason;
import io.kernelpool.core.id.TrackId;
import io.kernelpool.store.codec.SavedPools;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Pools for several tracks that share what Kernelpool's own schemes learn, as the series of a
 * {@code group} do in the service. Neither it nor its pools are thread-safe.
 */
public final class ForecastGroup {
  private final KernelpoolSettings settings;
  private final SharedLearning shared;
  private final SortedMap<TrackId, ForecastPool> pools = new TreeMap<>();

  /** A group that has learned nothing. */
  public ForecastGroup(KernelpoolSettings settings) {
    this(settings, new SharedLearning());
  }

  private ForecastGroup(KernelpoolSettings settings, SharedLearning shared) {
    this.settings = settings;
    this.shared = shared;
  }

  /** A track's pool, under the settings for its series. The same one is returned each time. */
  public ForecastPool pool(String series, int horizon) {
    return pools.computeIfAbsent(
        new TrackId(series, horizon),
        track -> new ForecastPool(settings.internal().of(series), track, shared));
  }

  /** As {@link ForecastPool#save}, for every pool of the group. */
  public byte[] save(ForecastPool.Round... open) {
    List<SavedPools.Track> tracks =
        pools.values().stream()
            .map(pool -> pool.saved(Arrays.stream(open).filter(pool::made).toList()))
            .toList();
    if (tracks.stream().mapToInt(track -> track.open().size()).sum() < open.length) {
      throw Reason.INVALID.because("round", "was combined by a pool of another group");
    }
    return shared.save(tracks);
  }

  /** As {@link ForecastPool#restore}. */
  public static ForecastGroup restore(KernelpoolSettings settings, byte[] state) {
    SavedPools saved = SavedPools.fromBytes(state);
    ForecastGroup group = new ForecastGroup(settings, new SharedLearning(saved));
    saved
        .tracks()
        .forEach(track -> group.pool(track.id().series(), track.id().horizon()).load(track));
    return group;
  }
}
