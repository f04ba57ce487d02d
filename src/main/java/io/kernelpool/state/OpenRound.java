package io.kernelpool.state;

import io.kernelpool.distribution.Lists;
import io.kernelpool.event.Origin;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A round that has not settled.
 *
 * <p>Forecasts can overtake outcomes, so any of the latest may yet prove late. A round therefore
 * keeps every version of each forecast, and two pools: the one last published, and the one that a
 * replay in time order would have made by now.
 *
 * @param entries by member, then by time and arrival
 * @param published the pool that was last sent out
 * @param sealed the pool of the forecasts issued before the last applied outcome
 * @param unsealedFrom the time of the earliest forecast that {@code sealed} has not considered
 */
public record OpenRound(
    Key key,
    List<String> expected,
    List<Entry> entries,
    int nextRevision,
    @Nullable PoolRevision published,
    @Nullable PoolRevision sealed,
    long unsealedFrom) {

  /** As {@link #unsealedFrom}: every forecast has been considered. */
  public static final long NEVER = Long.MAX_VALUE;

  private static final Comparator<Entry> ORDER =
      Comparator.comparing(Entry::member)
          .thenComparingLong(Entry::issuedAt)
          .thenComparingLong(entry -> entry.filed.serial());

  /** A round's address within its series. */
  public record Key(int horizon, String target) implements Comparable<Key> {
    @Override
    public int compareTo(Key other) {
      int byTarget = target.compareTo(other.target);
      return byTarget != 0 ? byTarget : Integer.compare(horizon, other.horizon);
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
      ForecastRef filed,
      long fingerprint,
      int numbers,
      int parts) {}

  public static OpenRound empty(Key key, List<String> expected) {
    return new OpenRound(key, expected, List.of(), 0, null, null, NEVER);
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
    return 300 * entries.size()
        + (published == null
            ? 0
            : Double.BYTES * published.combination().geometry().figures().length);
  }

  public OpenRound with(Entry entry) {
    List<Entry> next = new ArrayList<>(entries);
    next.add(-Collections.binarySearch(entries, entry, ORDER) - 1, entry);
    return new OpenRound(
        key,
        expected,
        next,
        nextRevision,
        published,
        sealed,
        Math.min(unsealedFrom, entry.issuedAt));
  }

  public OpenRound without(Collection<Entry> gone) {
    List<Entry> next = Lists.filter(entries, entry -> !gone.contains(entry));
    return new OpenRound(
        key, expected, next, nextRevision, published, sealed, earliest(next, unsealedFrom));
  }

  public OpenRound publishedAs(PoolRevision pooling) {
    return new OpenRound(key, expected, entries, nextRevision + 1, pooling, sealed, unsealedFrom);
  }

  public OpenRound sealedAs(PoolRevision pooling, long before) {
    return new OpenRound(
        key, expected, entries, nextRevision, published, pooling, earliest(entries, before));
  }

  /** The round with its sealed pool dropped, to be made again from what is known now. */
  public OpenRound unsealed() {
    return new OpenRound(
        key, expected, entries, nextRevision, published, null, earliest(entries, Long.MIN_VALUE));
  }

  /** The round with both pools dropped. */
  public OpenRound unpooled() {
    return new OpenRound(
        key, expected, entries, nextRevision, null, null, earliest(entries, Long.MIN_VALUE));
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
