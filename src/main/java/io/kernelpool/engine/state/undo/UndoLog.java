package io.kernelpool.engine.state.undo;

import java.util.ArrayList;
import java.util.List;

/** How to take back the changes of the engine's current step, should it fail. */
public final class UndoLog {
  private final List<Runnable> reversals = new ArrayList<>();

  public void add(Runnable reversal) {
    reversals.add(reversal);
  }

  /** Lets the step's changes stand, and returns whether there were any. */
  public boolean keep() {
    boolean any = !reversals.isEmpty();
    reversals.clear();
    return any;
  }

  public void rollBack() {
    for (int i = reversals.size() - 1; i >= 0; i--) {
      reversals.get(i).run();
    }
    reversals.clear();
  }
}
