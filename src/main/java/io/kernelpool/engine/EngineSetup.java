package io.kernelpool.engine;

import io.kernelpool.feed.Windows;
import io.kernelpool.pool.WeightSolver;

/** What the engines of all groups share. Thread-safe. */
public final class EngineSetup {
  private final Settings settings;
  private final Windows windows;
  private final WeightSolver solver;
  private final Listener listener;

  /** Hears of what an operator should know, though no result says it. */
  public interface Listener {
    Listener NONE = new Listener() {};

    /** A series' score or bounds changed, so its windows were dropped. */
    default void ruleChanged(String series) {}

    /** A step of the engine threw, and was taken back. */
    default void failed(String series, Throwable cause) {}

    /** A series, or a track of it, was dropped because it was idle. */
    default void droppedIdle(String series) {}
  }

  public EngineSetup(Settings settings, Windows windows, WeightSolver solver, Listener listener) {
    this.settings = settings;
    this.windows = windows;
    this.solver = solver;
    this.listener = listener;
  }

  /** With the paper's windows, and nobody listening. */
  public static EngineSetup of(Settings settings) {
    return new EngineSetup(settings, Windows.PAPER, new WeightSolver(), Listener.NONE);
  }

  public Settings settings() {
    return settings;
  }

  Windows windows() {
    return windows;
  }

  public WeightSolver solver() {
    return solver;
  }

  Listener listener() {
    return listener;
  }
}
