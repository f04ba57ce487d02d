package io.kernelpool.app.view;

import static java.util.Objects.requireNonNull;

import io.kernelpool.core.id.TrackId;
import io.kernelpool.core.text.Period;
import io.kernelpool.engine.series.Settings;
import io.kernelpool.wire.Published;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A backtest's report: the dashboard's page in one file, with its data inside. */
public final class Report {
  /** Keeps the report to a size that a browser opens quickly. */
  private static final int ROUNDS = 24_000;

  private static final int MOST_CHARTED = 2000;
  private static final int MOST_UNUSUAL_CHARTED = 200;

  private final Board board;
  private final PeriodFilter filter;

  /** As a {@code JsonView}, marks a part of the summary that is large and that no page shows. */
  public interface Omitted {}

  /** What the page is given in place of the HTTP API. */
  private record Data(
      Views.Soundness soundness,
      Views.Tracks overview,
      Views.Disagreements disagreements,
      List<Views.MemberDetail> members,
      List<Views.Detail> details,
      Object summary) {}

  /** Takes the summary's period. */
  public Report(Settings settings, Period period) {
    board = new Board(ROUNDS, settings);
    filter = new PeriodFilter(period, board::add);
  }

  /** What it returns must be run in the results' order. Null is a result that no view shows. */
  public Runnable prepare(@Nullable Published shown) {
    return shown == null ? () -> {} : () -> filter.add(shown);
  }

  /** Writes the page, which leads with the {@code overall} of a summary. */
  public void write(Path file, Object summary) throws IOException {
    filter.finish();
    Views.Tracks overview = board.tracks("", Integer.MAX_VALUE);
    Views.Disagreements disagreements = board.disagreements("", Integer.MAX_VALUE);
    Data data =
        new Data(
            board.soundness(),
            overview,
            disagreements,
            board.members(Integer.MAX_VALUE).members().stream()
                .map(each -> requireNonNull(board.member(each.member())))
                .toList(),
            charted(overview, disagreements),
            summary);
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
      Page.write(out, data);
    }
  }

  /** Every track, or else those at the top of the two lists. */
  private List<Views.Detail> charted(Views.Tracks overview, Views.Disagreements disagreements) {
    return Stream.concat(
            disagreements.tracks().stream()
                .limit(MOST_UNUSUAL_CHARTED)
                .map(each -> new TrackId(each.series(), each.horizon())),
            overview.tracks().stream().map(each -> new TrackId(each.series(), each.horizon())))
        .distinct()
        .limit(MOST_CHARTED)
        .map(id -> requireNonNull(board.track(id)))
        .toList();
  }
}
