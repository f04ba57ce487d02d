package io.kernelpool.pool.round;

import static io.kernelpool.pool.round.PoolSettings.MIN_HISTORY;
import static java.util.Objects.requireNonNull;

import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.pool.window.Panel;
import io.kernelpool.pool.window.Window;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One round as the schemes see it. Views that several schemes share are built once. */
public final class RoundContext {
  private final List<String> members;
  private final List<Distribution> forecasts;
  private final History history;
  private final PoolSettings settings;
  private final WeightSolver solver;
  private final List<String> published;
  private final Map<RoundView<?>, Object> views = new HashMap<>(8);
  private final List<String> notes = new ArrayList<>();
  private final Map<String, double[]> memos = new LinkedHashMap<>();
  private @Nullable Geometry geometry;
  private @Nullable Panel panel;

  /** {@code published} are the scheme that is published and those that it blends. */
  public RoundContext(
      List<String> members,
      List<Distribution> forecasts,
      History history,
      PoolSettings settings,
      WeightSolver solver,
      List<String> published) {
    this.published = published;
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

  public PoolSettings settings() {
    return settings;
  }

  public WeightSolver solver() {
    return solver;
  }

  public Window window() {
    return history.window();
  }

  public boolean warmingUp() {
    return window().size() < settings.warmUp();
  }

  /** Whether a scheme that could learn from the first outcome has been told to wait. */
  public boolean heldBack() {
    return settings.isSet(MIN_HISTORY) && settings.get(MIN_HISTORY) > 0 && warmingUp();
  }

  /** Whether a scheme is the published one, or is blended into it. */
  public boolean publishes(String scheme) {
    return published.contains(scheme);
  }

  /**
   * The members' geometry. It is measured with the reshaped forecasts, so after they are fitted.
   */
  public Geometry geometry() {
    return requireNonNull(geometry);
  }

  public void setGeometry(Geometry ofMembers) {
    geometry = ofMembers;
  }

  /** Tells users of something unusual that was done; once, however often it is said. */
  public void note(String sentence) {
    if (!notes.contains(sentence)) {
      notes.add(sentence);
    }
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  public Panel panel() {
    if (panel == null) {
      panel = window().panel(members);
    }
    return panel;
  }

  /** Keeps a few numbers with the round, for the scheme to learn from when it settles. */
  public void keep(String scheme, double[] memo) {
    memos.put(scheme, memo);
  }

  public Map<String, double[]> memos() {
    return memos;
  }

  @SuppressWarnings("unchecked") // A view's entry is what that view derived.
  public <T> T view(RoundView<T> view) {
    Object known = views.get(view);
    if (known == null) {
      known = view.derive().apply(this);
      views.put(view, known);
    }
    return (T) known;
  }

  /** The forecasts, where the outcome is one number. */
  public List<ScalarDistribution> scalars() {
    return Lists.map(forecasts, ScalarDistribution.class::cast);
  }
}
