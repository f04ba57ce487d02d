package io.kernelpool.backtest;

import static java.util.Comparator.naturalOrder;
import static java.util.Comparator.nullsLast;

import io.kernelpool.backtest.Summary.MemberSummary;
import io.kernelpool.backtest.Summary.SchemeSummary;
import io.kernelpool.backtest.Summary.TrackSummary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The answer over all tracks. Each track counts the same, whatever its scale.
 *
 * @param published the scheme that most tracks published
 * @param schemes best first
 * @param members best first
 */
public record Overall(
    int tracks,
    long rounds,
    String published,
    Map<String, OfScheme> schemes,
    Map<String, OfMember> members,
    Recommendation recommendation) {

  /** A ratio this near to 1 differs from it by rounding alone. */
  static final double ROUNDING = 1e-12;

  /**
   * One scheme.
   *
   * @param relativeScore the geometric mean over tracks of its score over the equal pool's
   * @param coverage90 the share of all its rounds whose outcome fell in its central 90% band
   * @param tracksAhead on how many of its tracks it beat the equal pool
   * @param dieboldMariano against the equal pool, with the tracks' gains summed by time
   */
  public record OfScheme(
      @Nullable Double relativeScore,
      @Nullable Double coverage90,
      int tracks,
      long tracksAhead,
      @Nullable Double dieboldMariano) {}

  /**
   * One member, over its own tracks.
   *
   * @param contribution how much worse the equal pool would score without it, as a share
   * @param earnsPlace whether the equal pool would be no better without it
   */
  public record OfMember(
      @Nullable Double relativeScore,
      int tracks,
      long rounds,
      double meanWeight,
      double contribution,
      boolean earnsPlace) {}

  private record OnTrack<T>(TrackSummary track, T figures) {}

  static Overall of(List<TrackSummary> tracks, GainsByTime gains) {
    Map<String, OfScheme> schemes =
        ranked(
            tracks,
            TrackSummary::schemes,
            (name, own) -> ofScheme(own, gains.dieboldMariano(name)),
            OfScheme::relativeScore);
    Map<String, OfMember> members =
        ranked(
            tracks, TrackSummary::members, (name, own) -> ofMember(own), OfMember::relativeScore);
    String published =
        tracks.stream()
            .collect(
                Collectors.groupingBy(
                    TrackSummary::published, LinkedHashMap::new, Collectors.counting()))
            .entrySet()
            .stream()
            .max(Map.Entry.comparingByValue())
            .orElseThrow()
            .getKey();
    return new Overall(
        tracks.size(),
        tracks.stream().mapToLong(TrackSummary::rounds).sum(),
        published,
        schemes,
        members,
        tracks.size() == 1
            ? tracks.get(0).recommendation()
            : Recommendation.overall(gains.periods(), schemes));
  }

  /** Gathers each name's figures from the tracks that have it, and sorts by the relative score. */
  private static <T, R> Map<String, R> ranked(
      List<TrackSummary> tracks,
      Function<TrackSummary, Map<String, T>> part,
      BiFunction<String, List<OnTrack<T>>, R> summary,
      Function<R, @Nullable Double> relativeScore) {
    Map<String, List<OnTrack<T>>> byName = new LinkedHashMap<>();
    for (TrackSummary track : tracks) {
      part.apply(track)
          .forEach(
              (name, figures) ->
                  byName
                      .computeIfAbsent(name, key -> new ArrayList<>())
                      .add(new OnTrack<>(track, figures)));
    }
    Map<String, R> ranked = new LinkedHashMap<>();
    byName.entrySet().stream()
        .map(each -> Map.entry(each.getKey(), summary.apply(each.getKey(), each.getValue())))
        .sorted(
            Map.Entry.comparingByValue(
                Comparator.comparing(relativeScore, nullsLast(naturalOrder()))))
        .forEachOrdered(each -> ranked.put(each.getKey(), each.getValue()));
    return ranked;
  }

  private static OfScheme ofScheme(
      List<OnTrack<SchemeSummary>> tracks, @Nullable Double dieboldMariano) {
    double covered = 0;
    long banded = 0;
    for (OnTrack<SchemeSummary> each : tracks) {
      Double coverage = each.figures.coverage90();
      if (coverage != null) {
        covered += coverage * each.track.rounds();
        banded += each.track.rounds();
      }
    }
    List<Double> ratios = known(tracks, SchemeSummary::relativeScore);
    return new OfScheme(
        geometricMean(ratios),
        banded == 0 ? null : covered / banded,
        tracks.size(),
        ratios.stream().filter(ratio -> ratio < 1 - ROUNDING).count(),
        dieboldMariano);
  }

  private static OfMember ofMember(List<OnTrack<MemberSummary>> tracks) {
    long rounds = 0;
    double weight = 0;
    double contribution = 0;
    for (OnTrack<MemberSummary> each : tracks) {
      rounds += each.figures.rounds();
      weight += each.figures.meanWeight() * each.figures.rounds();
      if (each.track.equalScore() > 0) {
        contribution += each.figures.contribution() / each.track.equalScore() / tracks.size();
      }
    }
    return new OfMember(
        geometricMean(known(tracks, MemberSummary::relativeScore)),
        tracks.size(),
        rounds,
        weight / rounds,
        contribution,
        contribution > -ROUNDING);
  }

  private static <T> List<Double> known(
      List<OnTrack<T>> tracks, Function<T, @Nullable Double> figure) {
    return tracks.stream().map(OnTrack::figures).map(figure).filter(Objects::nonNull).toList();
  }

  private static @Nullable Double geometricMean(List<Double> ratios) {
    OptionalDouble mean = ratios.stream().mapToDouble(Math::log).average();
    return mean.isPresent() ? Math.exp(mean.getAsDouble()) : null;
  }
}
