package io.kernelpool.app.backtest;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.kernelpool.core.text.Times;
import io.kernelpool.core.value.Value;
import io.kernelpool.engine.result.Scores;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes a row per round and member or scheme. A corrected round keeps only its last scores. */
final class ScoresCsv implements Closeable {
  static final String NAME = "scores.csv";

  private static final List<String> HEADER =
      List.of(
          "series",
          "horizon",
          "target",
          "revision",
          "observedAt",
          "value",
          "kind",
          "name",
          "score",
          "entropy",
          "disagreement");

  /** The cells before the revision's, which name the round. */
  private static final int REVISION = HEADER.indexOf("revision");

  private final Path file;
  private final CsvWriter csv;
  private final Map<List<String>, String> lastRevisions = new HashMap<>();

  ScoresCsv(Path folder) throws IOException {
    file = folder.resolve(NAME);
    csv = CsvCells.writer(file);
    csv.writeRecord(HEADER);
  }

  /** As {@link Backtest.Sink#prepare}. */
  Runnable prepare(Scores scores) {
    String[] round = {
      CsvCells.text(scores.round().series()),
      String.valueOf(scores.round().horizon()),
      CsvCells.text(scores.round().target()),
      String.valueOf(scores.revision()),
      Times.format(scores.observedAt()),
      scores.value() instanceof Value.Label label
          ? CsvCells.text(label.label())
          : scores.value() instanceof Value.Scalar scalar ? CsvCells.number(scalar.number()) : ""
    };
    List<String[]> rows = new ArrayList<>();
    scores
        .members()
        .forEach(
            (name, own) ->
                rows.add(
                    row(
                        round,
                        "member",
                        name,
                        new Scores.Score(own.score(), own.entropy(), null))));
    scores.schemes().forEach((name, score) -> rows.add(row(round, "scheme", name, score)));
    boolean corrects = scores.revision() > 0;
    return () -> {
      rows.forEach(csv::writeRecord);
      if (corrects) {
        lastRevisions.put(List.of(Arrays.copyOf(round, REVISION)), round[REVISION]);
      }
    };
  }

  private static String[] row(String[] round, String kind, String name, Scores.Score score) {
    String[] cells = Arrays.copyOf(round, HEADER.size());
    int next = round.length;
    cells[next++] = kind;
    cells[next++] = CsvCells.text(name);
    cells[next++] = CsvCells.number(score.score());
    cells[next++] = CsvCells.number(score.entropy());
    cells[next] = CsvCells.number(score.disagreement());
    return cells;
  }

  @Override
  public void close() throws IOException {
    csv.close();
    if (!lastRevisions.isEmpty()) {
      CsvCells.rewrite(
          file,
          HEADER,
          cells -> {
            String revision = cells.get(REVISION);
            return lastRevisions.getOrDefault(cells.subList(0, REVISION), revision).equals(revision)
                ? cells
                : null;
          });
    }
  }
}
