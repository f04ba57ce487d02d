package io.kernelpool.backtest;

import static java.util.Objects.requireNonNull;

import io.kernelpool.event.Text;
import io.kernelpool.pool.Schemes;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A summary as text for a terminal. */
public final class SummaryTable {
  private SummaryTable() {}

  public static String of(Summary summary) {
    if (summary.tracks().isEmpty()) {
      return "No round was settled in the period, so there is nothing to summarise.\n";
    }
    StringBuilder text = new StringBuilder();
    text.append(
            "Lower scores are better. DM is the Diebold-Mariano statistic against equal weights:"
                + " above 2, the\n")
        .append(
            "scheme is better. Entropy test: above 2 is overconfident, below -2 underconfident."
                + " Contribution: how\n")
        .append("much worse the equal pool would score without the member.\n");
    summary.tracks().forEach(track -> append(text, track));
    return text.toString();
  }

  private static void append(StringBuilder text, Summary.TrackSummary track) {
    text.append(
        String.format(
            Locale.ROOT,
            "\n%s, horizon %d: %d rounds, %s\n\n",
            Text.printable(track.series()),
            track.horizon(),
            track.rounds(),
            track.scoringRule()));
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
                    fixed("%.3f", member.meanWeight()),
                    fixed("%+.2g", member.contribution())));
    TextTable schemes =
        new TextTable("scheme", "mean score", "against equal", "DM", "entropy test");
    Summary.SchemeSummary equal = track.schemes().get(Schemes.EQUAL);
    track
        .schemes()
        .forEach(
            (name, scheme) -> {
              boolean compared =
                  equal != null && equal.meanScore() > 0 && !name.equals(Schemes.EQUAL);
              schemes.add(
                  name,
                  TextTable.figure(scheme.meanScore()),
                  compared
                      ? fixed(
                          "%+.2f%%",
                          100 * (scheme.meanScore() / requireNonNull(equal).meanScore() - 1))
                      : "",
                  fixed("%.2f", track.dieboldMariano().get(Schemes.EQUAL + "-" + name)),
                  fixed("%.2f", scheme.entropyTest()));
            });
    text.append(members)
        .append('\n')
        .append(schemes)
        .append("\n  ")
        .append(track.recommendation().text())
        .append('\n');
  }

  private static String fixed(String format, @Nullable Double value) {
    return value == null ? "" : String.format(Locale.ROOT, format, value);
  }
}
