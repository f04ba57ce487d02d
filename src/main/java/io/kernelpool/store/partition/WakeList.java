package io.kernelpool.store.partition;

import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.bytes.Codec;
import io.kernelpool.core.id.GroupId;
import io.kernelpool.engine.timers.DueQueue;
import io.kernelpool.store.codec.ByteStore;
import io.kernelpool.store.codec.Records;
import io.kernelpool.store.v1.Version1;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The stored list of groups that may be waiting for the clock, so that a restart opens those and no
 * others. A group stays on it until it has been calm for a while, so a busy one costs no writes.
 */
final class WakeList {
  private static final char DUE = 'd';
  static final long LINGER_MILLIS = 30_000;

  /** Stored once every series of format version 1, which kept no such list, has been opened. */
  private static final byte[] COMPLETE = {'V'};

  private static final byte[] PRESENT = {Codec.FORMAT_VERSION};

  private final ByteStore store;
  private final Set<GroupId> listed = new HashSet<>();
  private final Set<GroupId> unopened = new LinkedHashSet<>();
  private final DueQueue<GroupId> calm = new DueQueue<>();
  private boolean complete;

  WakeList(ByteStore store) {
    this.store = store;
    collect(DUE, true, listed);
    collect(Character.toUpperCase(DUE), false, listed);
    unopened.addAll(listed);
    complete = store.get(COMPLETE) != null;
    if (!complete) {
      collect(StateMapper.LONE_HEAD, true, unopened);
      collect(Version1.JOURNAL, true, unopened);
    }
  }

  private void collect(char tag, boolean lone, Set<GroupId> groups) {
    byte[] prefix = {(byte) tag};
    store.scanPrefix(
        prefix,
        prefix,
        (key, value) -> {
          groups.add(new GroupId(Records.ownerOf(key), lone));
          return true;
        });
  }

  /** A group whose waits have not been restarted yet, if there is any. */
  @Nullable GroupId nextUnopened() {
    return unopened.isEmpty() ? null : unopened.iterator().next();
  }

  /** Returns whether the group's waits must be restarted. */
  boolean opened(GroupId id) {
    return unopened.remove(id);
  }

  /** Notes whether a group that is being saved waits for anything. */
  void update(GroupId id, boolean waits, long now) {
    if (waits && listed.add(id)) {
      store.put(key(id), PRESENT);
    }
    calm.set(id, !waits && listed.contains(id) ? now + LINGER_MILLIS : DueQueue.NEVER);
  }

  /** Strikes off the groups that have been calm for long enough. All groups must be saved. */
  void tidy(long now) {
    while (calm.firstDue() <= now) {
      GroupId id = calm.take();
      listed.remove(id);
      store.put(key(id), null);
    }
    if (!complete && unopened.isEmpty()) {
      store.put(COMPLETE, PRESENT);
      complete = true;
    }
  }

  /** When {@link #tidy} next has a group to strike off. */
  long nextTidyAt() {
    return calm.firstDue();
  }

  private static byte[] key(GroupId id) {
    return ByteWriter.bytesOf(out -> out.putByte(StateMapper.tag(id, DUE)).putText(id.name()));
  }
}
