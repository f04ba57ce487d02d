package io.kernelpool.pool;

import static java.util.Objects.requireNonNull;

import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Lists;
import io.kernelpool.score.Geometry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One round as the schemes see it. Views that several schemes share are built once. */
public final class RoundContext {
  private final List<String> members;
  private final List<Distribution> forecasts;
  private final History history;
  private final PoolSettings settings;
  private final WeightSolver solver;
  private final List<String> notes = new ArrayList<>();
  private @Nullable Geometry geometry;
  private @Nullable Panel panel;
  private @Nullable AverageForecast average;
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

  /** Sorted by name. */
  public List<String> members() {
    return members;
  }

  /** The members' forecasts, dressed and kept within bounds. */
  public List<Distribution> forecasts() {
    return forecasts;
  }

  public Learned learned() {
    return history.learned();
  }

  PoolSettings settings() {
    return settings;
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

  /** Whether a scheme is the published one, or is blended into it. */
  boolean publishes(String scheme) {
    return settings.publish().equals(scheme)
        || (Schemes.named(settings.publish()) instanceof Scheme.Blending blend
            && blend.candidates().contains(scheme));
  }

  /**
   * The members' geometry. It is measured with the reshaped forecasts, so after they are fitted.
   */
  Geometry geometry() {
    return requireNonNull(geometry);
  }

  void setGeometry(Geometry ofMembers) {
    geometry = ofMembers;
  }

  /** Tells users of something unusual that was done; once, however often it is said. */
  void note(String sentence) {
    if (!notes.contains(sentence)) {
      notes.add(sentence);
    }
  }

  List<String> notes() {
    return List.copyOf(notes);
  }

  Panel panel() {
    if (panel == null) {
      panel = window().panel(members);
    }
    return panel;
  }

  AverageForecast average() {
    if (average == null) {
      average = new AverageForecast(forecasts, settings.bounds());
    }
    return average;
  }

  /** Null until enough rounds have recorded their means, which they do only when a scheme asks. */
  @Nullable ErrorRecord errors() {
    if (errors == null) {
      List<PastRound> usable =
          Lists.filter(window().rounds(), round -> round.traits().means().length > 0);
      errors = usable.size() < settings.warmUp() ? null : ErrorRecord.of(usable, members);
    }
    return errors;
  }
}
