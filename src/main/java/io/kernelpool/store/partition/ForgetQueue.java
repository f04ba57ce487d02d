package io.kernelpool.store.partition;

import io.kernelpool.core.bytes.ByteWriter;
import io.kernelpool.core.id.GroupId;
import io.kernelpool.core.input.Input;
import io.kernelpool.core.input.InputCodecs;
import io.kernelpool.core.input.PlacedForget;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.store.codec.ByteStore;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Gives each order to forget its place among a partition's inputs, however the topics interleave.
 * Inputs of its group that were sent after it are held back until all that were sent before it have
 * been processed. In a replay that may be most of them, so they are held in the store.
 *
 * <pre>
 * 'x' order            how far it has come: applied, or finished with nothing held
 * 'y' order position   an input that is held
 * </pre>
 *
 * <p>Every partition takes every order. One that has no such series has nothing to drop, and will
 * know the order as finished if the series is moved there later.
 */
final class ForgetQueue {
  private static final char PROGRESS = 'x';
  private static final char HELD = 'y';
  private static final byte[] APPLIED = {2, 'a'};
  private static final byte[] FINISHED = {2, 'f'};

  private final ByteStore store;
  private final Settings settings;
  private final Deque<Unfinished> inOrder = new ArrayDeque<>();
  private final Map<GroupId, Deque<Unfinished>> byGroup = new HashMap<>();

  private final class Unfinished {
    private final PlacedForget placed;
    private final GroupId group;
    private final byte[] progress;
    private final byte[] held;

    /** Scanning from the start would wade through the keys that have been deleted. */
    private byte[] nextHeld;

    Unfinished(PlacedForget placed) {
      this.placed = placed;
      group = settings.groupOf(placed.order().series());
      progress = key(PROGRESS);
      held = key(HELD);
      nextHeld = held;
    }

    /** With its time, since offsets start again in a topic that is made anew. */
    private byte[] key(char tag) {
      return ByteWriter.bytesOf(
          out ->
              out.putByte(tag)
                  .putFixed(placed.order().time())
                  .put(InputCodecs.ORIGIN, placed.order().origin()));
    }
  }

  ForgetQueue(ByteStore store, Settings settings) {
    this.store = store;
    this.settings = settings;
  }

  /** Takes the next order, which this partition may have finished in an earlier run. */
  void add(PlacedForget placed) {
    Unfinished order = new Unfinished(placed);
    if (!Arrays.equals(store.get(order.progress), FINISHED)) {
      inOrder.add(order);
      byGroup.computeIfAbsent(order.group, first -> new ArrayDeque<>()).add(order);
    }
  }

  boolean isEmpty() {
    return inOrder.isEmpty();
  }

  /**
   * Holds an input if it comes after an unfinished order, and returns whether it did.
   *
   * @param position grows from one input to the next
   */
  boolean holds(Input input, long position) {
    Deque<Unfinished> orders = isEmpty() ? null : byGroup.get(settings.groupOf(input.series()));
    if (orders == null) {
      return false;
    }
    for (Iterator<Unfinished> newestFirst = orders.descendingIterator(); newestFirst.hasNext(); ) {
      Unfinished order = newestFirst.next();
      if (order.placed.comesBefore(input.origin())) {
        // Big-endian, so that the keys lie in order.
        store.put(
            ByteWriter.bytesOf(out -> out.putRaw(order.held).putFixed(Long.reverseBytes(position))),
            InputCodecs.INPUT.encode(input));
        return true;
      }
    }
    return false;
  }

  /** Passes on the next order or held input whose time has come, and returns false if none has. */
  boolean advance(long caughtUpTo, Consumer<Input> engine) {
    Unfinished order = inOrder.peek();
    if (order == null) {
      return false;
    }
    if (store.get(order.progress) == null) {
      if (caughtUpTo <= order.placed.readAt()) {
        return false;
      }
      store.put(order.progress, APPLIED);
      engine.accept(order.placed.order());
      return true;
    }
    List<Input> next = new ArrayList<>(1);
    store.scanPrefix(
        order.held,
        order.nextHeld,
        (key, value) -> {
          order.nextHeld = key;
          next.add(InputCodecs.INPUT.decode(value));
          return false;
        });
    if (next.isEmpty()) {
      finish(order);
    } else {
      store.put(order.nextHeld, null);
      engine.accept(next.get(0));
    }
    return true;
  }

  private void finish(Unfinished order) {
    store.put(order.progress, FINISHED);
    inOrder.remove();
    byGroup.computeIfPresent(
        order.group,
        (group, orders) -> {
          orders.remove();
          return orders.isEmpty() ? null : orders;
        });
  }
}
