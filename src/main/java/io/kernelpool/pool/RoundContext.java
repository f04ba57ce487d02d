package io.kernelpool.pool;

import static java.util.Objects.requireNonNull;

import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Lists;
import io.kernelpool.distribution.ScalarDistribution;
import io.kernelpool.learn.MemberMoments;
import io.kernelpool.learn.Stretch;
import io.kernelpool.score.Geometry;
import java.util.ArrayList;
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
  private final List<String> notes = new ArrayList<>();
  private final Map<String, double[]> memos = new LinkedHashMap<>();
  private @Nullable Geometry geometry;
  private @Nullable Panel panel;
  private double @Nullable [] skill;
  private boolean @Nullable [] strays;
  private @Nullable Stretch stretch;
  private @Nullable MemberMoments moments;
  private @Nullable SkillAverage average;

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

  /** Whether a scheme that could learn from the first outcome has been told to wait. */
  boolean heldBack() {
    return settings.minHistorySet() && settings.minHistory() > 0 && warmingUp();
  }

  /** Whether a scheme is the published one, or is blended into it. */
  boolean publishes(String scheme) {
    return settings.publish().equals(scheme)
        || (Schemes.named(settings.publish()) instanceof Scheme.Blending blend
            && blend.drawsOn().contains(scheme));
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

  /** The members' weights by their records in the group. */
  double[] skill() {
    if (skill == null) {
      skill = SkillWeights.byRecord(this);
    }
    return skill;
  }

  /** Which members lie absurdly far from the others, by their geometry. */
  boolean[] strays() {
    if (strays == null) {
      strays = SkillWeights.strays(this);
    }
    return strays;
  }

  Stretch stretch() {
    if (stretch == null) {
      stretch = Rescaled.recall(learned(), window()::rounds);
    }
    return stretch;
  }

  MemberMoments moments() {
    if (moments == null) {
      moments = MemberMoments.of(members, scalars());
    }
    return moments;
  }

  /** The quantile average by skill, without any stray member. */
  SkillAverage skillAverage() {
    if (average == null) {
      double[] weights =
          heldBack() ? skill() : MemberMoments.without(stretch().strays(moments()), skill());
      average = SkillAverage.of(scalars(), moments(), weights);
    }
    return average;
  }

  private List<ScalarDistribution> scalars() {
    return Lists.map(forecasts, ScalarDistribution.class::cast);
  }
}
