package io.kernelpool.pool;

import static io.kernelpool.pool.PoolSettings.MIN_HISTORY;
import static java.util.Objects.requireNonNull;

import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Lists;
import io.kernelpool.distribution.ScalarDistribution;
import io.kernelpool.score.Geometry;
import java.util.ArrayList;
import java.util.IdentityHashMap;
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
  private final Map<RoundView<?>, Object> views = new IdentityHashMap<>(8);
  private final List<String> notes = new ArrayList<>();
  private final Map<String, double[]> memos = new LinkedHashMap<>();
  private @Nullable Geometry geometry;
  private @Nullable Panel panel;

  /** {@code published} are the scheme that is published and those that it blends. */
  RoundContext(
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

  /** Whether a scheme that could learn from the first outcome has been told to wait. */
  boolean heldBack() {
    return settings.isSet(MIN_HISTORY) && settings.get(MIN_HISTORY) > 0 && warmingUp();
  }

  /** Whether a scheme is the published one, or is blended into it. */
  boolean publishes(String scheme) {
    return published.contains(scheme);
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

  /** Keeps a few numbers with the round, for the scheme to learn from when it settles. */
  void keep(String scheme, double[] memo) {
    memos.put(scheme, memo);
  }

  Map<String, double[]> memos() {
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
