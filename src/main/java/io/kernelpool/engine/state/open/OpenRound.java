package io.kernelpool.engine.state.open;

import io.kernelpool.core.input.Forecast;
import io.kernelpool.core.input.Origin;
import io.kernelpool.core.math.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A round that has not settled.
 *
 * <p>Forecasts can overtake outcomes, so any of the latest may yet prove late. A round therefore
 * keeps every version of each forecast, and two pools: the one last published, and the one that a
 * replay in time order would have made by now.
 *
 * @param entries by member, then by time and arrival
 * @param sealed the pool of the forecasts issued before the last applied outcome
 * @param unsealedFrom the time of the earliest forecast that {@code sealed} has not considered
 */
public record OpenRound(
    Key key,
    List<String> expected,
    List<Entry> entries,
    Publication publication,
    @Nullable PoolRevision sealed,
    long unsealedFrom) {

  /** As {@link #unsealedFrom}: every forecast has been considered. */
  public static final long NEVER = Long.MAX_VALUE;

  /** A round's address. */
  public record Key(String series, int horizon, String target) implements Comparable<Key> {
    public static Key of(Forecast forecast) {
      return new Key(forecast.series(), forecast.horizon(), forecast.target());
    }

    @Override
    public int compareTo(Key other) {
      int order = target.compareTo(other.target);
      order = order != 0 ? order : Integer.compare(horizon, other.horizon);
      return order != 0 ? order : series.compareTo(other.series);
    }
  }

  /**
   * A stored forecast, with what the limits count.
   *
   * @param parts its normal components, its draws under the energy score, or its labels' bytes
   */
  public record Entry(
      String member,
      long issuedAt,
      boolean timeGiven,
      Origin origin,
      ForecastRef forecast,
      long fingerprint,
      int numbers,
      int parts)
      implements Comparable<Entry> {
    @Override
    public int compareTo(Entry other) {
      int order = member.compareTo(other.member);
      order = order != 0 ? order : Long.compare(issuedAt, other.issuedAt);
      return order != 0 ? order : Long.compare(forecast.serial(), other.forecast.serial());
    }
  }

  /**
   * What has been sent out of a round.
   *
   * @param passRevisions how many of its revisions were made in a lull, for an outcome it had
   *     missed
   */
  public record Publication(@Nullable PoolRevision last, int nextRevision, int passRevisions) {
    static final Publication NONE = new Publication(null, 0, 0);
  }

  public static OpenRound empty(Key key, List<String> expected) {
    return new OpenRound(key, expected, List.of(), Publication.NONE, null, NEVER);
  }

  /** The pool that was last sent out. */
  public @Nullable PoolRevision published() {
    return publication.last;
  }

  public int nextRevision() {
    return publication.nextRevision;
  }

  public int passRevisions() {
    return publication.passRevisions;
  }

  /** Each member's latest forecast issued before a time, sorted by member. */
  public List<Entry> latestBefore(long time) {
    List<Entry> latest = new ArrayList<>(entries.size());
    for (Entry entry : entries) {
      if (entry.issuedAt < time) {
        if (!latest.isEmpty() && latest.get(latest.size() - 1).member.equals(entry.member)) {
          latest.remove(latest.size() - 1);
        }
        latest.add(entry);
      }
    }
    return latest;
  }

  public List<Entry> latest() {
    return latestBefore(NEVER);
  }

  public long[] fingerprints() {
    long[] all = new long[entries.size()];
    Arrays.setAll(all, i -> entries.get(i).fingerprint);
    return all;
  }

  public List<String> missingAmong(List<String> sortedMembers) {
    return Lists.filter(expected, member -> Collections.binarySearch(sortedMembers, member) < 0);
  }

  /** Whether someone is expected, and all who are have reported. */
  public boolean isComplete() {
    return !expected.isEmpty()
        && entries.size() >= expected.size()
        && missingAmong(Lists.map(latest(), Entry::member)).isEmpty();
  }

  /** A rough size, for a cache's budget. */
  public int heapBytes() {
    PoolRevision published = published();
    return 300 * entries.size() + (published == null ? 0 : published.heapBytes());
  }

  public OpenRound with(Entry entry) {
    List<Entry> next = new ArrayList<>(entries.size() + 1);
    next.addAll(entries);
    next.add(-Collections.binarySearch(entries, entry) - 1, entry);
    return new OpenRound(
        key, expected, next, publication, sealed, Math.min(unsealedFrom, entry.issuedAt));
  }

  public OpenRound without(Collection<Entry> gone) {
    Set<ForecastRef> forecasts = gone.stream().map(Entry::forecast).collect(Collectors.toSet());
    List<Entry> next = Lists.filter(entries, entry -> !forecasts.contains(entry.forecast));
    return new OpenRound(key, expected, next, publication, sealed, earliest(next, unsealedFrom));
  }

  public OpenRound notExpecting(String member) {
    List<String> others = Lists.filter(expected, name -> !name.equals(member));
    return new OpenRound(key, others, entries, publication, sealed, unsealedFrom);
  }

  public OpenRound publishedAs(PoolRevision pool) {
    return with(new Publication(pool, nextRevision() + 1, passRevisions()));
  }

  public OpenRound revisedByPass() {
    return with(new Publication(published(), nextRevision(), passRevisions() + 1));
  }

  private OpenRound with(Publication next) {
    return new OpenRound(key, expected, entries, next, sealed, unsealedFrom);
  }

  public OpenRound sealedAs(PoolRevision pool, long before) {
    return new OpenRound(key, expected, entries, publication, pool, earliest(entries, before));
  }

  /** The round with its sealed pool dropped, to be made again from what is known now. */
  public OpenRound unsealed() {
    return new OpenRound(
        key, expected, entries, publication, null, earliest(entries, Long.MIN_VALUE));
  }

  /** The round with both pools dropped. */
  public OpenRound unpooled() {
    return unsealed().with(new Publication(null, nextRevision(), passRevisions()));
  }

  /** The round with each of its pools restated. */
  public OpenRound withPools(UnaryOperator<PoolRevision> change) {
    PoolRevision last = published();
    Publication next =
        new Publication(last == null ? null : change.apply(last), nextRevision(), passRevisions());
    return new OpenRound(
        key, expected, entries, next, sealed == null ? null : change.apply(sealed), unsealedFrom);
  }

  private static long earliest(List<Entry> entries, long time) {
    long earliest = NEVER;
    for (Entry entry : entries) {
      if (entry.issuedAt >= time) {
        earliest = Math.min(earliest, entry.issuedAt);
      }
    }
    return earliest;
  }
}
