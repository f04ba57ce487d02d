package io.kernelpool.pool;

import io.kernelpool.distribution.Distribution;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One round as the schemes see it. Views that several schemes share are built once. */
final class RoundContext {
  private final List<String> members;
  private final List<Distribution> forecasts;
  private final History history;
  private final PoolSettings settings;
  private final WeightSolver solver;
  private @Nullable Panel panel;
  private @Nullable AverageForecast consensus;
  private @Nullable ErrorRecord errors;

  RoundContext(
      List<String> members,
      List<Distribution> forecasts,
      History history,
      PoolSettings settings,
      WeightSolver solver) {
    this.members = members;
    this.forecasts = forecasts;
    this.history = history;
    this.settings = settings;
    this.solver = solver;
  }

  List<String> members() {
    return members;
  }

  History history() {
    return history;
  }

  WeightSolver solver() {
    return solver;
  }

  Window window() {
    return history.window();
  }

  boolean warmingUp() {
    return window().size() < settings.warmUp();
  }

  Panel panel() {
    if (panel == null) {
      panel = window().panel(members);
    }
    return panel;
  }

  AverageForecast consensus() {
    if (consensus == null) {
      consensus = new AverageForecast(forecasts, settings.bounds());
    }
    return consensus;
  }

  /** Null until enough rounds have recorded their means, which they do only when a scheme asks. */
  @Nullable ErrorRecord errors() {
    if (errors == null) {
      List<PastRound> usable =
          window().rounds().stream().filter(round -> round.traits().means().length > 0).toList();
      errors = usable.size() < settings.warmUp() ? null : ErrorRecord.of(usable, members);
    }
    return errors;
  }
}
