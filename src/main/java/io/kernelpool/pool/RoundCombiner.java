package io.kernelpool.pool;

import static java.util.Objects.requireNonNull;

import io.kernelpool.distribution.Censored;
import io.kernelpool.distribution.Distribution;
import io.kernelpool.distribution.Quantiles;
import io.kernelpool.distribution.ScalarDistribution;
import io.kernelpool.distribution.Shape;
import io.kernelpool.distribution.Vectors;
import io.kernelpool.score.Geometry;
import io.kernelpool.score.ScoringRule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Combines rounds of one shape under one set of settings. It is not thread-safe. */
public final class RoundCombiner {
  /** Keeps a dressed round of the most members as small as the largest that can be sent. */
  private static final int MOST_DRESSED_NUMBERS = 10_000;

  private static final double[][] UNDRESSED = {};

  private final PoolSettings settings;
  private final WeightSolver solver;
  private final ScoringRule rule;
  private final List<String> reported;
  private final List<String> candidates;
  private final List<Scheme.Weighting> weightings;
  private final List<Scheme.Reshaping> reshapings;

  /** A combination with the distributions that its weights refer to. */
  public record Combined(CombinedRound combination, List<Distribution> components) {}

  public RoundCombiner(PoolSettings settings, Shape shape, WeightSolver solver) {
    this.settings = settings;
    this.solver = solver;
    rule = settings.score().rule(shape);
    Predicate<String> suits = name -> Schemes.named(name).suits(shape);
    reported = settings.schemes().stream().filter(suits).toList();
    candidates =
        reported.contains(Schemes.AUTO.name())
            ? Schemes.AUTO.candidates().stream().filter(suits).toList()
            : List.of();
    weightings = needed(Scheme.Weighting.class);
    reshapings = needed(Scheme.Reshaping.class);
  }

  private <S extends Scheme> List<S> needed(Class<S> kind) {
    return Schemes.ALL.stream()
        .filter(scheme -> reported.contains(scheme.name()) || candidates.contains(scheme.name()))
        .filter(kind::isInstance)
        .map(kind::cast)
        .toList();
  }

  public ScoringRule rule() {
    return rule;
  }

  /** Combines the forecasts of members who are sorted by name. */
  public Combined combine(List<String> members, List<Distribution> forecasts, History history) {
    List<String> notes = crossingNotes(members, forecasts);
    List<double[]> points =
        settings.dress() == 0 ? List.of() : forecasts.stream().map(Dressing::pointOf).toList();
    List<double[][]> dressings = dressings(members, points, history);
    List<Distribution> prepared = prepared(forecasts, dressings);
    RoundContext round = new RoundContext(members, prepared, history, settings, solver);

    List<Adjustment> adjustments = reshapings.stream().map(scheme -> scheme.fit(round)).toList();
    List<Distribution> components = withReshaped(prepared, round::consensus, adjustments);
    Geometry geometry = geometry(components, members.size(), adjustments);
    Geometry ofMembers = geometry.first(members.size());

    Map<String, double[]> weights = new LinkedHashMap<>();
    weightings.forEach(
        scheme -> weights.put(scheme.name(), weigh(scheme, round, ofMembers, geometry.size())));
    for (int k = 0; k < adjustments.size(); k++) {
      double[] alone = new double[geometry.size()];
      alone[members.size() + k] = 1;
      weights.put(adjustments.get(k).scheme(), alone);
    }

    boolean guarded = guardActs(round, ofMembers, notes);
    Map<String, Double> shares = shares(round, guarded);
    if (!shares.isEmpty()) {
      weights.put(Schemes.AUTO.name(), blended(shares, weights, geometry.size()));
    }
    String published = published(guarded, notes);
    List<String> shown = reported;
    if (!reported.contains(published)) {
      shown = Stream.concat(reported.stream(), Stream.of(published)).toList();
      weights.put(
          published,
          weigh((Scheme.Weighting) Schemes.named(published), round, ofMembers, geometry.size()));
    }
    CombinedRound combination =
        new CombinedRound(
            members,
            dressings,
            adjustments,
            geometry,
            weights,
            shares,
            shown,
            published,
            notes,
            traits(round, adjustments, points));
    return new Combined(combination, components);
  }

  /** Rebuilds a combination's components from the forecasts that it was made of. */
  public List<Distribution> components(CombinedRound combination, List<Distribution> forecasts) {
    List<Distribution> prepared = prepared(forecasts, combination.dressings());
    return withReshaped(
        prepared,
        () -> new AverageForecast(prepared, settings.bounds()),
        combination.adjustments());
  }

  private static List<String> crossingNotes(List<String> members, List<Distribution> forecasts) {
    List<String> notes = new ArrayList<>();
    for (int i = 0; i < members.size(); i++) {
      if (forecasts.get(i) instanceof Quantiles quantiles && quantiles.crossed()) {
        notes.add("The quantiles of " + members.get(i) + " cross, so they were sorted.");
      }
    }
    return notes;
  }

  private List<double[][]> dressings(List<String> members, List<double[]> points, History history) {
    return IntStream.range(0, points.size())
        .mapToObj(
            i ->
                points.get(i).length == 0
                    ? UNDRESSED
                    : Dressing.recentErrors(
                        members.get(i),
                        history.rounds(),
                        Math.min(settings.dress(), MOST_DRESSED_NUMBERS / points.get(i).length)))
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
              ? Censored.of(scalar, settings.bounds())
              : forecast);
    }
    return prepared;
  }

  private static List<Distribution> withReshaped(
      List<Distribution> members, Supplier<AverageForecast> source, List<Adjustment> adjustments) {
    if (adjustments.isEmpty()) {
      return members;
    }
    AverageForecast consensus = source.get();
    List<Distribution> components = new ArrayList<>(members);
    for (Adjustment adjustment : adjustments) {
      components.add(
          ((Scheme.Reshaping) Schemes.named(adjustment.scheme())).build(consensus, adjustment));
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
      boolean isMixed = i < members || candidates.contains(adjustments.get(i - members).scheme());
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

  private static double[] weigh(
      Scheme.Weighting scheme, RoundContext round, Geometry ofMembers, int components) {
    boolean equal = scheme.learns() && round.warmingUp();
    return Arrays.copyOf(
        equal ? Vectors.even(ofMembers.size()) : scheme.weights(round, ofMembers), components);
  }

  /** Dynamic weights reward whoever differs most, which a broken forecast does. */
  private boolean guardActs(RoundContext round, Geometry ofMembers, List<String> notes) {
    boolean usesDynamic =
        settings.publish().equals(Schemes.DYNAMIC)
            || settings.publish().equals(Schemes.AUTO.name());
    if (!usesDynamic || settings.guard() == 0 || round.warmingUp()) {
      return false;
    }
    double usual = round.window().usualLargestDivergence();
    if (ofMembers.largestDivergence() <= settings.guard() * usual) {
      return false;
    }
    notes.add(
        String.format(
            Locale.ROOT,
            "The guard put static weights in place of dynamic ones: the largest divergence, %.4g,"
                + " is over %.3g times the window's 90th percentile, %.4g.",
            ofMembers.largestDivergence(),
            settings.guard(),
            usual));
    return true;
  }

  private Map<String, Double> shares(RoundContext round, boolean guarded) {
    if (candidates.isEmpty()) {
      return Map.of();
    }
    Experience experience = round.history().experience();
    // The schemes are much alike, so their regrets part slowly; squaring backs the leader sooner.
    double[] learned =
        Vectors.normalised(
            Arrays.stream(experience.ofSchemes().weights(candidates))
                .map(weight -> weight * weight)
                .toArray());
    // The blend is itself an estimate, so the warm-up's rounds keep a vote for the safest schemes.
    double trust =
        round.warmingUp()
            ? 0
            : 1 - (double) settings.warmUp() / Math.max(settings.warmUp(), experience.rounds());
    List<String> safest =
        round.warmingUp()
            ? List.of(Schemes.EQUAL)
            : Schemes.AUTO.safest().stream().filter(candidates::contains).toList();
    Map<String, Double> shares = new LinkedHashMap<>();
    for (int k = 0; k < learned.length; k++) {
      shares.put(
          candidates.get(k),
          trust * learned[k]
              + (safest.contains(candidates.get(k)) ? (1 - trust) / safest.size() : 0));
    }
    if (guarded) {
      shares.merge(Schemes.STATIC, requireNonNull(shares.put(Schemes.DYNAMIC, 0.0)), Double::sum);
    }
    return shares;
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

  private String published(boolean guarded, List<String> notes) {
    String wanted = settings.publish();
    if (!reported.contains(wanted)) {
      notes.add(
          "The "
              + wanted
              + " scheme needs a single number as outcome, so equal weights were published.");
      return Schemes.EQUAL;
    }
    return guarded && wanted.equals(Schemes.DYNAMIC) ? Schemes.STATIC : wanted;
  }

  private static Traits traits(
      RoundContext round, List<Adjustment> adjustments, List<double[]> points) {
    if (adjustments.stream().allMatch(each -> each.scheme().equals(QuantileCombination.NAME))) {
      return new Traits(new double[0], 0, points);
    }
    return new Traits(round.consensus().memberMeans(), round.consensus().deviation(), points);
  }
}
