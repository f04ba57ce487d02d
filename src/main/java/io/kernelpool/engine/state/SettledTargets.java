package io.kernelpool.engine.state;

import io.kernelpool.core.input.Event;
import io.kernelpool.engine.state.settled.RememberedTarget;
import io.kernelpool.engine.state.settled.SettledTarget;
import io.kernelpool.engine.state.undo.LazyMap;
import io.kernelpool.engine.state.undo.UndoLog;
import org.jspecify.annotations.Nullable;

/** The last 1,000 targets that a series settled. */
public final class SettledTargets {
  public static final int REMEMBERED = 1000;

  private final UndoLog undo;
  private final LazyMap<String, SettledTarget> byTarget;
  private final LazyMap<Long, RememberedTarget> inOrder;
  private Outline outline = Outline.NONE;

  /**
   * What is known without looking a target up.
   *
   * @param greatest the last of them by length, and then as text
   * @param oldest the oldest that is remembered, once any has been forgotten
   */
  public record Outline(long count, String greatest, @Nullable RememberedTarget oldest) {
    static final Outline NONE = new Outline(0, "", null);
  }

  SettledTargets(GroupState group) {
    undo = group.undo();
    byTarget = group.newMap(target -> 400);
    inOrder = group.newMap(target -> 100);
  }

  public LazyMap<String, SettledTarget> byTarget() {
    return byTarget;
  }

  /** A ring of the targets, in the order that they first settled. */
  public LazyMap<Long, RememberedTarget> inOrder() {
    return inOrder;
  }

  public Outline outline() {
    return outline;
  }

  /** Sets the outline as it is stored, which is no change. */
  public void restore(Outline stored) {
    outline = stored;
  }

  private void setOutline(Outline next) {
    Outline old = outline;
    undo.add(() -> outline = old);
    outline = next;
  }

  public @Nullable SettledTarget get(String target) {
    return isBeyondAll(target) ? null : byTarget.get(target);
  }

  /** Dates and counters only rise, so a new one is known to be new without asking the store. */
  private boolean isBeyondAll(String target) {
    String greatest = outline.greatest;
    return target.length() == greatest.length()
        ? target.compareTo(greatest) > 0
        : target.length() > greatest.length();
  }

  /** Whether an event is so old that its target may have been settled and forgotten. */
  public boolean predates(Event event) {
    return outline.oldest != null && event.time() < outline.oldest.settledAt();
  }

  /** Adds a target, or notes that it has changed. */
  public void put(String target, SettledTarget memory) {
    boolean isNew = get(target) == null;
    byTarget.put(target, memory);
    if (!isNew) {
      return;
    }
    long slot = outline.count % REMEMBERED;
    RememberedTarget oldest = outline.oldest;
    if (outline.count >= REMEMBERED) {
      byTarget.remove((oldest != null ? oldest : inOrder.require(slot)).target());
      oldest = inOrder.require((slot + 1) % REMEMBERED);
    }
    inOrder.put(slot, new RememberedTarget(target, memory.settledAt()));
    setOutline(
        new Outline(outline.count + 1, isBeyondAll(target) ? target : outline.greatest, oldest));
  }

  public void clear() {
    for (long slot = 0; slot < Math.min(outline.count, REMEMBERED); slot++) {
      byTarget.remove(inOrder.require(slot).target());
      inOrder.remove(slot);
    }
    setOutline(Outline.NONE);
  }
}
