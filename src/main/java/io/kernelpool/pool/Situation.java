package io.kernelpool.pool;

import io.kernelpool.distribution.Distribution;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One round as the schemes see it. Views that several schemes share are built once. */
final class Situation {
  private final List<String> members;
  private final List<Distribution> forecasts;
  private final History history;
  private final PoolSettings settings;
  private final StaticMemo memo;
  private @Nullable Panel panel;
  private @Nullable Consensus consensus;
  private @Nullable ErrorRecord errors;

  Situation(
      List<String> members,
      List<Distribution> forecasts,
      History history,
      PoolSettings settings,
      StaticMemo memo) {
    this.members = members;
    this.forecasts = forecasts;
    this.history = history;
    this.settings = settings;
    this.memo = memo;
  }

  List<String> members() {
    return members;
  }

  History history() {
    return history;
  }

  StaticMemo memo() {
    return memo;
  }

  List<PastRound> window() {
    return history.window(settings.window());
  }

  boolean warmingUp() {
    return window().size() < settings.warmUp();
  }

  Panel panel() {
    if (panel == null) {
      panel = new Panel(window(), members);
    }
    return panel;
  }

  Consensus consensus() {
    if (consensus == null) {
      consensus = new Consensus(forecasts, settings.bounds());
    }
    return consensus;
  }

  /** Null until enough rounds have recorded their means, which they do only when a scheme asks. */
  @Nullable ErrorRecord errors() {
    if (errors == null) {
      List<PastRound> usable =
          window().stream().filter(round -> round.traits().means().length > 0).toList();
      errors = usable.size() < settings.warmUp() ? null : ErrorRecord.of(usable, members);
    }
    return errors;
  }
}
