package io.kernelpool.pool;

import static io.kernelpool.pool.round.PoolSettings.BOUNDS;
import static io.kernelpool.pool.round.PoolSettings.DRESS;
import static java.util.Objects.requireNonNull;

import io.kernelpool.core.distribution.Censored;
import io.kernelpool.core.distribution.Distribution;
import io.kernelpool.core.distribution.LinearPool;
import io.kernelpool.core.distribution.Quantiles;
import io.kernelpool.core.distribution.ScalarDistribution;
import io.kernelpool.core.math.Lists;
import io.kernelpool.core.math.Vectors;
import io.kernelpool.core.score.Crps;
import io.kernelpool.core.score.Geometry;
import io.kernelpool.core.score.ScoringRule;
import io.kernelpool.core.value.Shape;
import io.kernelpool.pool.round.Adjustment;
import io.kernelpool.pool.round.CombinedRound;
import io.kernelpool.pool.round.History;
import io.kernelpool.pool.round.PoolSettings;
import io.kernelpool.pool.round.RoundContext;
import io.kernelpool.pool.round.Scheme;
import io.kernelpool.pool.scheme.group.Bounded;
import io.kernelpool.pool.scheme.paper.EqualWeights;
import io.kernelpool.pool.scheme.paper.QuantileCombination;
import io.kernelpool.pool.solver.WeightSolver;
import io.kernelpool.pool.window.Dressing;
import io.kernelpool.pool.window.MemberFigures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Combines rounds of one shape under one set of settings. Thread-safe. */
public final class RoundCombiner {
  /** Keeps a dressed round of the most members as small as the largest that can be sent. */
  public static final int MOST_DRESSED_NUMBERS = 10_000;

  private static final double[][] UNDRESSED = {};

  private final PoolSettings settings;
  private final WeightSolver solver;
  private final ScoringRule rule;
  private final List<String> reported;
  private final Scheme.@Nullable Blending blend;
  private final String wanted;
  private final List<String> behindWanted;
  private final List<String> candidates;
  private final List<Scheme.Weighting> weightings;
  private final List<Scheme.Reshaping> reshapings;
  private final List<String> reshapingNames;
  private final boolean learns;

  /**
   * A combination with the distributions that its weights refer to.
   *
   * @param built the published pool, if it has been built already
   */
  public record Combined(
      CombinedRound combination, List<Distribution> components, @Nullable Distribution built) {
    public Combined(CombinedRound combination, List<Distribution> components) {
      this(combination, components, null);
    }

    public Distribution published() {
      return built != null
          ? built
          : LinearPool.of(components, combination.weightsOf(combination.published()));
    }
  }

  public RoundCombiner(PoolSettings settings, Shape shape, WeightSolver solver) {
    this.settings = settings;
    this.solver = solver;
    rule = settings.score().rule(shape);
    Predicate<String> suits = name -> Schemes.named(name).suits(shape);
    reported = Schemes.scored(settings).stream().filter(suits).toList();
    wanted = Schemes.published(settings);
    behindWanted =
        Stream.concat(
                Stream.of(wanted),
                Schemes.named(wanted) instanceof Scheme.Blending own
                    ? own.drawsOn().stream()
                    : Stream.empty())
            .toList();
    blend =
        reported.stream()
            .map(Schemes::named)
            .filter(Scheme.Blending.class::isInstance)
            .map(Scheme.Blending.class::cast)
            .findFirst()
            .orElse(null);
    candidates = blend == null ? List.of() : blend.drawsOn();
    List<Scheme> needed =
        Lists.filter(Schemes.all(), scheme -> scheme.suits(shape) && isNeeded(scheme.name()));
    weightings = only(Scheme.Weighting.class, needed);
    reshapings = only(Scheme.Reshaping.class, needed);
    reshapingNames = List.copyOf(Lists.map(reshapings, Scheme::name));
    learns = needed.stream().anyMatch(Scheme::learns);
  }

  private boolean isNeeded(String scheme) {
    return reported.stream()
        .anyMatch(name -> name.equals(scheme) || Schemes.named(name).drawsOn().contains(scheme));
  }

  private static <S extends Scheme> List<S> only(Class<S> kind, List<Scheme> schemes) {
    return schemes.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** The schemes that add a forecast of their own to each round. */
  public List<String> reshapingNames() {
    return reshapingNames;
  }

  /** The scheme that the settings publish. Another may stand in for it in a round. */
  public String wanted() {
    return wanted;
  }

  /** How many schemes a round's results show, at most. */
  public int mostReported() {
    return reported.size() + (reported.contains(wanted) ? 0 : 1);
  }

  /** The adjustments that results show. */
  public static List<Adjustment> corrections(CombinedRound combination) {
    return Lists.filter(
        combination.adjustments(),
        each -> !(Schemes.named(each.scheme()) instanceof Scheme.Reshaping own) || own.corrects());
  }

  /**
   * Each member's weight within a blend. A scheme that weighs no members leaves the sum short of 1.
   */
  public static double[] weightsInBlend(CombinedRound combination) {
    double[] inside = new double[combination.members().size()];
    combination
        .shares()
        .forEach(
            (name, share) -> {
              String weighting =
                  Schemes.named(name) instanceof Scheme.Reshaping own
                      ? own.averagesBy().orElse(name)
                      : name;
              double[] weights =
                  combination.weights().getOrDefault(weighting, new double[inside.length]);
              Arrays.setAll(inside, i -> inside[i] + share * weights[i]);
            });
    return inside;
  }

  public PoolSettings settings() {
    return settings;
  }

  public ScoringRule rule() {
    return rule;
  }

  /** Combines the forecasts of members who are sorted by name. */
  public Combined combine(List<String> members, List<Distribution> forecasts, History history) {

    List<double[]> points =
        settings.get(DRESS) == 0 ? List.of() : forecasts.stream().map(Dressing::pointOf).toList();
    List<double[][]> dressings = dressings(members, points, history);
    List<Distribution> prepared = prepared(forecasts, dressings);
    RoundContext round =
        new RoundContext(members, prepared, history, settings, solver, behindWanted);
    noteCrossings(round, forecasts);

    List<Adjustment> adjustments = Lists.map(reshapings, scheme -> scheme.fit(round));
    List<Distribution> components = withReshaped(prepared, adjustments, wanted);
    Geometry geometry = geometry(components, members.size(), adjustments);
    round.setGeometry(geometry.first(members.size()));
    if (learns) {
      Bounded.note(round);
    }

    Map<String, double[]> weights = unblendedWeights(round, adjustments);
    Map<String, Double> shares = Map.of();
    ScalarDistribution ofBlend = null;
    if (blend != null) {
      shares = blend.shares(round);
      double[] pool = blended(shares, weights, geometry.size());
      ofBlend =
          components.get(0) instanceof ScalarDistribution
              ? (ScalarDistribution) LinearPool.of(components, pool)
              : null;
      Adjustment corrected = ofBlend == null ? null : blend.corrected(round, ofBlend).orElse(null);
      if (corrected != null) {
        Distribution own = Censored.of(requireNonNull(corrected.forecast()), settings.get(BOUNDS));
        adjustments = Lists.with(adjustments, corrected);
        components = Lists.with(components, own);
        geometry = geometry.with(rule.entropy(own));
        int size = geometry.size();
        weights.replaceAll((scheme, each) -> Arrays.copyOf(each, size));
        pool = alone(size - 1, size);
        ofBlend = null;
      }
      weights.put(blend.name(), pool);
    }
    String published = published(round);
    List<String> shown = reported;
    if (!reported.contains(published)) {
      shown = Stream.concat(reported.stream(), Stream.of(published)).toList();
      weights.put(
          published, weigh((Scheme.Weighting) Schemes.named(published), round, geometry.size()));
    }
    CombinedRound combination =
        new CombinedRound(
            members,
            dressings,
            adjustments,
            geometry,
            weights,
            shares,
            round.memos(),
            shown,
            published,
            round.notes(),
            new MemberFigures(new double[0], 0, points));
    return new Combined(
        combination, components, published.equals(CombinedRound.BLEND) ? ofBlend : null);
  }

  private Map<String, double[]> unblendedWeights(RoundContext round, List<Adjustment> adjustments) {
    int members = round.members().size();
    int components = members + adjustments.size();
    Map<String, double[]> weights = new LinkedHashMap<>();
    for (Scheme.Weighting scheme : weightings) {
      weights.put(scheme.name(), weigh(scheme, round, components));
    }
    for (int k = 0; k < adjustments.size(); k++) {
      weights.put(adjustments.get(k).scheme(), alone(members + k, components));
    }
    return weights;
  }

  /** Rebuilds a combination's components from the forecasts that it was made of. */
  public List<Distribution> components(CombinedRound combination, List<Distribution> forecasts) {
    List<Distribution> prepared = prepared(forecasts, combination.dressings());
    return withReshaped(prepared, combination.adjustments(), combination.published());
  }

  private static void noteCrossings(RoundContext round, List<Distribution> forecasts) {
    for (int i = 0; i < forecasts.size(); i++) {
      if (forecasts.get(i) instanceof Quantiles quantiles && quantiles.crossed()) {
        round.note("The quantiles of " + round.members().get(i) + " cross, so they were sorted.");
      }
    }
  }

  private List<double[][]> dressings(List<String> members, List<double[]> points, History history) {
    if (points.isEmpty()) {
      return List.of();
    }
    return IntStream.range(0, points.size())
        .mapToObj(
            i ->
                points.get(i).length == 0
                    ? UNDRESSED
                    : Dressing.recentErrors(
                        members.get(i),
                        history.rounds(),
                        Math.min(settings.get(DRESS), MOST_DRESSED_NUMBERS / points.get(i).length)))
        .toList();
  }

  private List<Distribution> prepared(List<Distribution> forecasts, List<double[][]> dressings) {
    List<Distribution> prepared = new ArrayList<>(forecasts.size());
    for (int i = 0; i < forecasts.size(); i++) {
      Distribution forecast =
          dressings.isEmpty()
              ? forecasts.get(i)
              : Dressing.dressed(forecasts.get(i), dressings.get(i));
      prepared.add(
          forecast instanceof ScalarDistribution scalar
              ? Censored.of(scalar, settings.get(BOUNDS))
              : forecast);
    }
    return prepared;
  }

  private List<Distribution> withReshaped(
      List<Distribution> members, List<Adjustment> adjustments, String published) {
    if (adjustments.isEmpty()) {
      return members;
    }
    boolean onlyScored =
        rule.name().equals(Crps.PLAIN_NAME) && !published.equals(QuantileCombination.NAME);
    AverageForecast average =
        new AverageForecast(
            Lists.map(members, ScalarDistribution.class::cast), settings.get(BOUNDS), onlyScored);
    List<Distribution> components = new ArrayList<>(members);
    for (Adjustment adjustment : adjustments) {
      ScalarDistribution forecast = adjustment.forecast();
      components.add(
          forecast != null
              ? Censored.of(forecast, settings.get(BOUNDS))
              : average.under(adjustment));
    }
    return components;
  }

  /** Only components that some scheme mixes need divergences; the others need just an entropy. */
  private Geometry geometry(
      List<Distribution> components, int members, List<Adjustment> adjustments) {
    if (adjustments.isEmpty()) {
      return rule.geometry(components);
    }
    int[] at = new int[components.size()];
    List<Distribution> mixed = new ArrayList<>();
    for (int i = 0; i < at.length; i++) {
      boolean isMixed = i < members || candidates.contains(reshapings.get(i - members).name());
      at[i] = isMixed ? mixed.size() : -1;
      if (isMixed) {
        mixed.add(components.get(i));
      }
    }
    Geometry known = rule.geometry(mixed);
    double[] entropies = new double[at.length];
    Arrays.setAll(
        entropies, i -> at[i] < 0 ? rule.entropy(components.get(i)) : known.entropy(at[i]));
    return Geometry.of(
        entropies, (i, j) -> at[i] < 0 || at[j] < 0 ? 0 : known.divergence(at[i], at[j]));
  }

  private static double[] weigh(Scheme.Weighting scheme, RoundContext round, int components) {
    Geometry geometry = round.geometry();
    boolean equal = scheme.needsWarmUp() && round.warmingUp();
    return Arrays.copyOf(
        equal ? Vectors.even(geometry.size()) : scheme.weights(round, geometry), components);
  }

  private static double[] blended(
      Map<String, Double> shares, Map<String, double[]> weights, int components) {
    double[] blend = new double[components];
    shares.forEach(
        (scheme, share) -> {
          double[] own = requireNonNull(weights.get(scheme));
          Arrays.setAll(blend, i -> blend[i] + share * own[i]);
        });
    return blend;
  }

  private String published(RoundContext round) {

    if (!reported.contains(wanted)) {
      round.note(
          "The "
              + wanted
              + " scheme needs a single number as outcome, so equal weights were published.");
      return EqualWeights.NAME;
    }
    return Schemes.named(wanted).standIn(round);
  }

  private static double[] alone(int component, int components) {
    return Vectors.replacing(new double[components], component, 1);
  }
}
