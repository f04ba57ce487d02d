package io.kernelpool.app.summary;

import static java.util.Comparator.naturalOrder;
import static java.util.Comparator.nullsLast;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kernelpool.app.summary.Summary.TrackSummary;
import io.kernelpool.app.totals.OverallTally;
import io.kernelpool.pool.scheme.auto.Auto;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The answer over all tracks. Each track counts the same, whatever its scale.
 *
 * @param published the scheme that most tracks published
 * @param schemes best first
 * @param members best first
 * @param cautions a sentence on each thing that was left out of these figures, or that may mislead
 */
public record Overall(
    int tracks,
    long rounds,
    String published,
    Map<String, OfScheme> schemes,
    Map<String, OfMember> members,
    Recommendation recommendation,
    List<String> cautions) {

  /**
   * One scheme.
   *
   * @param relativeScore the geometric mean over tracks of its score over the equal pool's
   * @param coverage90 the share of all its rounds whose outcome fell in its central 90% band
   * @param tracks those that it was compared on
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

  static Overall of(
      List<TrackSummary> tracks,
      Map<String, OverallTally> ofSchemes,
      Map<String, OverallTally> ofMembers,
      GainsByTime gains,
      List<String> cautions) {
    Map<String, OfScheme> schemes =
        ranked(
            ofSchemes,
            (name, own) ->
                new OfScheme(
                    own.relativeScore(),
                    own.coverage90(),
                    own.tracksCompared(),
                    own.tracksAhead(),
                    gains.dieboldMariano(name)));
    Map<String, OfMember> members =
        ranked(
            ofMembers,
            (name, own) ->
                new OfMember(
                    own.relativeScore(),
                    own.tracks(),
                    own.rounds(),
                    requireNonNull(own.meanWeight()),
                    requireNonNullElse(own.contribution(), 0.0),
                    requireNonNullElse(own.earnsPlace(), true)));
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
            : recommendation(schemes, ofSchemes, gains),
        cautions);
  }

  private static Recommendation recommendation(
      Map<String, OfScheme> schemes, Map<String, OverallTally> tallies, GainsByTime gains) {
    Recommendation againstEqual =
        Recommendation.overall(
            gains.periods(), schemes, name -> requireNonNull(tallies.get(name)).leadsByOneTrack());
    OverallTally auto = tallies.get(Auto.NAME);
    if (auto == null) {
      return againstEqual;
    }
    OverallTally best = tallies.getOrDefault(againstEqual.best(), auto);
    return againstEqual.withAuto(
        new Recommendation.Challenge(
            auto.relativeScore(),
            best.relativeScore(),
            gains.dieboldMariano(againstEqual.best(), Auto.NAME),
            gains.periods(),
            schemes.size() - 1,
            best.isMostlyAheadOf(auto)));
  }

  /** Best first. */
  private static <R> Map<String, R> ranked(
      Map<String, OverallTally> tallies, BiFunction<String, OverallTally, R> figures) {
    Map<String, R> ranked = new LinkedHashMap<>();
    tallies.entrySet().stream()
        .sorted(
            Map.Entry.comparingByValue(
                Comparator.comparing(OverallTally::relativeScore, nullsLast(naturalOrder()))))
        .forEachOrdered(
            each -> ranked.put(each.getKey(), figures.apply(each.getKey(), each.getValue())));
    return ranked;
  }
}
