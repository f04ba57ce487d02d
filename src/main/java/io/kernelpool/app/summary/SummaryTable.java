package io.kernelpool.app.summary;

import io.kernelpool.app.summary.Summary.TrackSummary;
import io.kernelpool.core.text.Text;
import io.kernelpool.pool.scheme.paper.EqualWeights;
import io.kernelpool.price.risk.RiskBacktest;
import io.kernelpool.price.risk.TailRisk;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A summary as text for a terminal: the overall answer, then as much of the tracks as fits. */
public final class SummaryTable {
  private static final int TWO_SCREENS = 110;
  private static final int MOST_MEMBERS = 45;
  private static final int MOST_TRACK_LINES = 20;
  private static final int WIDTH = 100;

  private static final String LEGEND =
      """

      Lower scores are better. DM is the Diebold-Mariano statistic against equal weights: above 2, the
      scheme is better. Contribution: how much worse the equal pool would score without the member.
      """;

  private static final String TRACK_LEGEND =
      "Entropy test: above 2 is overconfident, below -2 underconfident.\n";

  private SummaryTable() {}

  /** With {@code everyTrack}, nothing is left out for want of room. */
  public static String of(Summary summary, boolean everyTrack) {
    Overall overall = summary.overall();
    if (overall == null) {
      return "No round was settled in the period, so there is nothing to summarise.\n";
    }
    String verdict =
        wrapped(overall.recommendation().text(), "")
            + overall.cautions().stream()
                .map(each -> wrapped(each, ""))
                .collect(Collectors.joining())
            + wrapped(places(overall), "");
    List<TrackSummary> tracks =
        summary.tracks().stream()
            .sorted(Comparator.comparing(TrackSummary::series, NaturalOrder.OF_NAMES))
            .toList();
    if (tracks.size() == 1) {
      return verdict + details(tracks.get(0)) + LEGEND + TRACK_LEGEND;
    }
    String lead =
        verdict
            + format("\nOverall: %d tracks, %d rounds\n\n", overall.tracks(), overall.rounds())
            + schemes(overall)
            + "\n"
            + members(overall, everyTrack ? Integer.MAX_VALUE : MOST_MEMBERS);
    long room = TWO_SCREENS - (lead + LEGEND).lines().count();
    if (everyTrack || tracks.stream().mapToLong(SummaryTable::height).sum() < room) {
      return lead
          + tracks.stream()
              .map(track -> details(track) + "\n" + wrapped(track.recommendation().text(), "  "))
              .collect(Collectors.joining())
          + LEGEND
          + TRACK_LEGEND;
    }
    return lead
        + (tracks.size() <= Math.min(MOST_TRACK_LINES, room - 2) ? "\n" + oneLineEach(tracks) : "")
        + LEGEND
        + "Add --tracks for every track's own tables.\n";
  }

  private static String places(Overall overall) {
    List<String> harmful =
        overall.members().entrySet().stream()
            .filter(member -> !member.getValue().earnsPlace())
            .sorted(Comparator.comparingDouble(member -> member.getValue().contribution()))
            .map(member -> Text.printable(member.getKey()))
            .toList();
    if (harmful.isEmpty()) {
      return "Every member earns its place.";
    }
    int named = Math.min(harmful.size(), 3);
    return format(
        "Members that earn their place: %d of %d. The equal pool would score better without %s%s.",
        overall.members().size() - harmful.size(),
        overall.members().size(),
        String.join(", or ", harmful.subList(0, named)),
        named == harmful.size() ? "" : ", or any of " + (harmful.size() - named) + " more");
  }

  private static TextTable schemes(Overall overall) {
    TextTable table = new TextTable("scheme", "against equal", "tracks ahead", "DM", "in 90% band");
    overall
        .schemes()
        .forEach(
            (name, scheme) -> {
              boolean compared = !name.equals(EqualWeights.NAME);
              table.add(
                  name,
                  compared ? change(scheme.relativeScore()) : "",
                  compared ? scheme.tracksAhead() + " of " + scheme.tracks() : "",
                  statistic(scheme.dieboldMariano()),
                  share(scheme.coverage90()));
            });
    return table;
  }

  private static String members(Overall overall, int most) {
    TextTable table =
        new TextTable(
            "member", "against equal", "rounds", "mean weight", "contribution", "earns place");
    for (Map.Entry<String, Overall.OfMember> each :
        overall.members().entrySet().stream().limit(most).toList()) {
      Overall.OfMember member = each.getValue();
      table.add(
          each.getKey(),
          change(member.relativeScore()),
          "" + member.rounds(),
          format("%.3f", member.meanWeight()),
          change(1 + member.contribution()),
          member.earnsPlace() ? "yes" : "no");
    }
    int left = overall.members().size() - most;
    return table + (left > 0 ? "  and " + left + " more that scored worse\n" : "");
  }

  private static TextTable oneLineEach(List<TrackSummary> tracks) {
    TextTable table =
        new TextTable("series", "horizon", "rounds", "equal's score", "best", "against equal");
    for (TrackSummary track : tracks) {
      String best = track.recommendation().best();
      Summary.SchemeSummary figures = track.schemes().get(best);
      table.add(
          track.series(),
          "" + track.horizon(),
          "" + track.rounds(),
          TextTable.figure(track.equalScore()),
          best,
          figures == null ? "" : change(figures.relativeScore()));
    }
    return table;
  }

  private static long height(TrackSummary track) {
    return 9L + track.members().size() + track.schemes().size() + risk(track).lines().count();
  }

  private static String details(TrackSummary track) {
    TextTable schemes =
        new TextTable("scheme", "mean score", "against equal", "DM", "entropy test", "in 90% band");
    track
        .schemes()
        .forEach(
            (name, scheme) ->
                schemes.add(
                    name,
                    TextTable.figure(scheme.meanScore()),
                    name.equals(EqualWeights.NAME) ? "" : change(scheme.relativeScore()),
                    statistic(track.dieboldMariano().get(EqualWeights.NAME + "-" + name)),
                    statistic(scheme.entropyTest()),
                    share(scheme.coverage90())));
    TextTable members =
        new TextTable("member", "mean score", "rounds", "mean weight", "contribution");
    track
        .members()
        .forEach(
            (name, member) ->
                members.add(
                    name,
                    TextTable.figure(member.meanScore()),
                    "" + member.rounds(),
                    format("%.3f", member.meanWeight()),
                    track.equalScore() > 0
                        ? change(1 + member.contribution() / track.equalScore())
                        : ""));
    return format(
        "\n%s, horizon %d: %d rounds, %s\n\n%s\n%s%s",
        Text.printable(track.series()),
        track.horizon(),
        track.rounds(),
        track.scoringRule(),
        schemes,
        members,
        risk(track));
  }

  private static String risk(TrackSummary track) {
    if (track.risk().isEmpty()) {
      return "";
    }
    boolean overlapping = track.risk().get(0).overlapping();
    TextTable table =
        new TextTable(
            cells(
                overlapping,
                "value at risk",
                "breached",
                "Kupiec's p",
                "Christoffersen's p",
                "light",
                "shortfall's Z2"));
    for (RiskBacktest.Summary risk : track.risk()) {
      String level = TailRisk.percent(risk.confidence());
      table.add(
          cells(
              overlapping,
              level + ", lower",
              format("%.2f%%", 100 * risk.lowerBreaches()),
              statistic(risk.lowerKupiec()),
              statistic(risk.lowerChristoffersen()),
              risk.lowerLight(),
              statistic(risk.lowerShortfallTest())));
      table.add(
          cells(
              overlapping,
              level + ", upper",
              format("%.2f%%", 100 * risk.upperBreaches()),
              statistic(risk.upperKupiec()),
              statistic(risk.upperChristoffersen()),
              risk.upperLight(),
              statistic(risk.upperShortfallTest())));
    }
    return "\n"
        + table
        + (overlapping
            ? "These rounds overlap, so breaches come in runs and the light changes too readily.\n"
            : "");
  }

  /** The third and fourth are p-values, which overlapping rounds make invalid. */
  private static String[] cells(boolean overlapping, String... all) {
    return overlapping ? new String[] {all[0], all[1], all[4], all[5]} : all;
  }

  private static String wrapped(String sentence, String indent) {
    return sentence.replaceAll("(.{1," + (WIDTH - indent.length()) + "})(?: |$)", indent + "$1\n");
  }

  private static String change(@Nullable Double ratio) {
    if (ratio == null) {
      return "";
    }
    return ratio < 11 ? format("%+.2f%%", 100 * (ratio - 1)) : TextTable.figure(ratio) + " times";
  }

  private static String share(@Nullable Double share) {
    return share == null ? "" : format("%.1f%%", 100 * share);
  }

  private static String statistic(@Nullable Double value) {
    return value == null ? "" : format("%.2f", value);
  }

  private static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
