package io.kernelpool.engine.series;

import io.kernelpool.engine.cost.ResultRoom;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.price.feed.WindowLengths;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What the engines of all groups share. Thread-safe. */
public final class EngineSetup {
  private final Settings settings;
  private final WindowLengths windows;
  private final WeightSolver solver;
  private final Listener listener;
  private final @Nullable ResultRoom resultRoom;
  private final Set<String> cautions = ConcurrentHashMap.newKeySet();

  /** Hears of what an operator should know, though no result says it. */
  public interface Listener {
    Listener NONE = new Listener() {};

    /** A series' score or bounds changed, so its windows were dropped. */
    default void ruleChanged(String series) {}

    /** A step of the engine threw, and was taken back. */
    default void failed(String series, Throwable cause) {}

    /** A series, or a track of it, was dropped because it was idle. */
    default void droppedIdle(String series) {}

    /** A series, or a member of it, was dropped on an order. */
    default void forgot(String series) {}

    /** A calendar or a basket does not do what its settings ask. Each message comes once. */
    default void cautioned(String message) {}
  }

  public EngineSetup(
      Settings settings, WindowLengths windows, WeightSolver solver, Listener listener) {
    this(settings, windows, solver, listener, null);
  }

  /** With a limit on the size of a round's results, unless that is null. */
  public EngineSetup(
      Settings settings,
      WindowLengths windows,
      WeightSolver solver,
      Listener listener,
      @Nullable ResultRoom resultRoom) {
    this.resultRoom = resultRoom;
    this.settings = settings;
    this.windows = windows;
    this.solver = solver;
    this.listener = listener;
  }

  /** With the paper's windows, and nobody listening. */
  public static EngineSetup of(Settings settings) {
    return new EngineSetup(settings, WindowLengths.PAPER, new WeightSolver(), Listener.NONE);
  }

  public Settings settings() {
    return settings;
  }

  public WindowLengths windows() {
    return windows;
  }

  public WeightSolver solver() {
    return solver;
  }

  public @Nullable ResultRoom resultRoom() {
    return resultRoom;
  }

  public void caution(String message) {
    if (cautions.add(message)) {
      listener.cautioned(message);
    }
  }

  public Listener listener() {
    return listener;
  }
}
