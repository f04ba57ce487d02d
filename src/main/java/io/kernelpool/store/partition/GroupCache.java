package io.kernelpool.store.partition;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Policy;
import io.kernelpool.core.id.GroupId;
import io.kernelpool.engine.Engine;
import io.kernelpool.engine.state.GroupState;
import io.kernelpool.engine.timers.WallClockWaits;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The open groups of all partitions, under one budget. Each has been saved or is held by its
 * partition too, so no result depends on what is here.
 */
public final class GroupCache {
  /** A full cache takes in one of about this many groups that are offered. */
  private static final int ADMISSION_ODDS = 64;

  /** A group of this size is too dear to open again and again. */
  private static final int ALWAYS_ADMITTED = 1 << 20;

  private final Cache<Address, Entry> entries;
  private final Policy.Eviction<Address, Entry> eviction;
  private final long largestGroup;

  /** A group with its engine. */
  record Open(GroupState state, WallClockWaits waits, Engine engine) {}

  private record Address(StoredGroups partition, GroupId id) {}

  private record Entry(Open group, int bytes) {}

  public GroupCache(long budgetBytes) {
    entries =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(budgetBytes)
            .<Address, Entry>weigher((address, entry) -> entry.bytes)
            .build();
    eviction = entries.policy().eviction().orElseThrow();
    largestGroup = Math.min(Integer.MAX_VALUE / 2, budgetBytes / 4);
  }

  @Nullable Open get(StoredGroups partition, GroupId id) {
    Entry entry = entries.getIfPresent(new Address(partition, id));
    return entry == null ? null : entry.group;
  }

  /** Keeps a group that has just been saved, as much of it as there is room for. */
  void keep(StoredGroups partition, Open group) {
    GroupState state = group.state;
    Address address = new Address(partition, state.id());
    if (state.counters().seriesCount() == 0) {
      entries.invalidate(address);
      return;
    }
    if (!entries.asMap().containsKey(address) && !admits(state.heapBytes())) {
      return;
    }
    if (state.heldBytes() > largestGroup) {
      state.release();
    }
    // A huge backlog's indexes are counted light: reopening it for each event would never end.
    entries.put(address, new Entry(group, (int) Math.min(state.heapBytes(), largestGroup + 1)));
  }

  /**
   * Series take turns, so where they don't all fit, each newcomer would push out one that is needed
   * sooner, and leave the collector a window to move. A busy group is offered often, and soon gets
   * in.
   */
  private boolean admits(long bytes) {
    return eviction.weightedSize().orElseThrow() < 0.9 * eviction.getMaximum()
        || bytes >= ALWAYS_ADMITTED
        || ThreadLocalRandom.current().nextInt(ADMISSION_ODDS) == 0;
  }

  void drop(StoredGroups partition) {
    entries.asMap().keySet().removeIf(address -> address.partition.equals(partition));
  }
}
